import { zoneOffsetMs } from '../../core/dates.js';
import { AuthError } from '../../core/errors.js';
import { once } from '../../core/once.js';
import { handleOf } from '../../query/builder.js';
import type { DateBound, Signal } from '../../query/source.js';
import type { Rows } from '../../query/types.js';
import type { ShopRenter } from '../../shoprenter/client.js';
import type { ShopRenterOrderStatusDescription } from '../../shoprenter/schemas/order.js';
import type { Values } from '../sql/driver.js';
import { amount, contact, day, type Entry, text, time } from '../store/entry.js';
import { shopRenterOrderParts, stockOf } from '../store/order-parts.js';
import { serialise } from '../store/serialise.js';
import type { Feed, List } from './feed.js';
import { findIn, forSync, listOf, readingOf, shopTimeOf } from './read.js';

type Name = 'orders' | 'products' | 'customers';
type Details = Pick<Entry, 'columns' | 'lines'>;

interface Row {
  id: string;
  innerId: number;
  dateCreated: string | null;
  dateUpdated: string | null;
}

function feedOf<Dto extends Row>(
  sr: ShopRenter,
  name: Name,
  query: Rows<Dto>,
  detailsOf: (row: Dto) => Details | Promise<Details>,
  signal: Signal,
): Feed {
  const rows = forSync(query);
  const ascending = handleOf(rows).with({ sort: { by: 'innerId', direction: 'asc' } });

  async function toEntry(row: Dto): Promise<Entry> {
    const zone = await sr.timeZone({ signal });
    const { columns: own, ...parts } = await detailsOf(row);
    const columns: Values = {
      resource_id: text(row.id),
      ...own,
      created_at: time(row.dateCreated, zone),
      modified_at: time(row.dateUpdated, zone),
    };
    // The key is innerId, since an outer id can replace `id`. There is no version: local times repeat in autumn.
    return {
      resource: name,
      id: row.innerId,
      version: null,
      trashed: false,
      ...serialise(row, columns),
      columns: { ...columns, created_day: day(row.dateCreated), modified_day: day(row.dateUpdated) },
      ...parts,
    };
  }

  const list =
    (listed: Rows<Dto>): List =>
    (after) =>
      listOf(
        after && name === 'orders' ? handleOf(listed).where('innerIdMin', after.id) : listed,
        toEntry,
        signal,
      )(undefined);

  return {
    name,
    table: `shoprenter_${name}`,
    reading: readingOf(rows),
    async mark(_earlier, overlapMs) {
      const zone = await sr.timeZone({ signal });
      // The API cannot sort by date, so the count also serves to read its clock.
      const total = await rows.count({ signal });
      const now = shopTimeOf(rows);
      if (now === undefined) return { scope: zone };
      // Whether its dates are in the shop's zone or in UTC is unconfirmed, so the watermark is early enough for both.
      return { scope: zone, total, watermark: now - overlapMs - Math.max(0, zoneOffsetMs(now, zone)) };
    },
    lists(from) {
      const watermark = from?.watermark;
      if (watermark === undefined) return [list(ascending)];
      // A row that was never edited may have no dateUpdated. An order always has.
      const bounds: DateBound[] = name === 'orders' ? ['modifiedAfter'] : ['modifiedAfter', 'after'];
      return bounds.map((bound) => list(handleOf(ascending).withDate(bound, new Date(watermark))));
    },
    find: (id) => findIn(rows, id, toEntry, signal),
    counted: () => ({ count: async () => ({ total: await rows.count({ signal }) }), holds: 'live' }),
  };
}

/** By status id, each in the first language that has it. */
export function namesById(descriptions: readonly ShopRenterOrderStatusDescription[]): Map<string | undefined, string> {
  const byLanguage = descriptions.toSorted((a, b) => (b.language?.id ?? '').localeCompare(a.language?.id ?? '', 'en'));
  return new Map(byLanguage.map(({ orderStatus, name }) => [orderStatus?.id, name]));
}

/** Empty without the scope order.status:read. */
async function loadStatusNames(sr: ShopRenter, signal: Signal): Promise<Map<string | undefined, string>> {
  try {
    return namesById(await sr.orderStatusDescriptions().fresh().get({ signal }));
  } catch (error) {
    if (error instanceof AuthError) return new Map();
    throw error;
  }
}

export function shopRenterFeed(sr: ShopRenter, name: Name, signal: Signal): Feed {
  if (name === 'customers') {
    return feedOf(
      sr,
      name,
      sr.customers(),
      (customer) => ({
        columns: contact([customer.firstname, customer.lastname], customer.email, customer.telephone),
      }),
      signal,
    );
  }
  if (name === 'products') {
    return feedOf(
      sr,
      name,
      sr.products(),
      (product) => ({
        columns: {
          status: ['disabled', 'enabled', 'discontinued'][product.status] ?? String(product.status),
          sku: text(product.sku),
          name: text(product.productDescriptions[0]?.name),
          price: amount(product.price),
          stock_quantity: stockOf(product),
        },
      }),
      signal,
    );
  }
  const statusNames = once(() => loadStatusNames(sr, signal));
  return feedOf(
    sr,
    name,
    sr.orders(),
    async (order) => ({
      columns: {
        status: text(order.orderStatus && (await statusNames()).get(order.orderStatus.id)),
        status_id: text(order.orderStatus?.id),
        currency: text(order.currency?.code),
        currency_rate: amount(order.value),
        total: amount(order.total),
        ...contact([order.firstname, order.lastname], order.email, order.phone),
      },
      ...shopRenterOrderParts(order),
    }),
    signal,
  );
}
