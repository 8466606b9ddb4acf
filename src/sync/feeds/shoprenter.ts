import { zoneOffsetMs } from '../../core/dates.js';
import { AuthError } from '../../core/errors.js';
import { once } from '../../core/once.js';
import { handleOf } from '../../query/builder.js';
import type { DateBound, Signal } from '../../query/source.js';
import type { Findable, Rows } from '../../query/types.js';
import type { ShopRenter } from '../../shoprenter/client.js';
import type { Values } from '../sql/driver.js';
import { contact, type Entry, text, time } from '../store/entry.js';
import { serialise } from '../store/serialise.js';
import { type Feed, type List, listOf, shopTimeOf } from './feed.js';

type Name = 'orders' | 'products' | 'customers';
type Details = Pick<Entry, 'columns' | 'lines'>;

interface Row {
  id: string;
  innerId: number;
  dateCreated: string | null;
  dateUpdated: string | null;
}

function stockOf(row: Record<`stock${1 | 2 | 3 | 4}`, number>): number {
  return row.stock1 + row.stock2 + row.stock3 + row.stock4;
}

function feedOf<Dto extends Row>(
  sr: ShopRenter,
  name: Name,
  query: Rows<Dto> & Findable<number, Dto>,
  detailsOf: (row: Dto) => Details | Promise<Details>,
  signal: Signal,
): Feed {
  const rows = handleOf(query).with({ fresh: true });
  const ascending = handleOf(rows).with({ sort: { by: 'innerId', direction: 'asc' } });

  async function toEntry(row: Dto): Promise<Entry> {
    const zone = await sr.timeZone({ signal });
    const { columns: own, lines } = await detailsOf(row);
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
      columns,
      lines,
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
    async mark(_earlier, overlapMs) {
      const zone = await sr.timeZone({ signal });
      // The API cannot sort by date, so any small request will do to read its clock.
      await rows.count({ signal });
      const now = shopTimeOf(rows);
      if (now === undefined) return { scope: zone };
      // Whether its dates are in the shop's zone or in UTC is unconfirmed, so the watermark is early enough for both.
      return { scope: zone, watermark: now - overlapMs - Math.max(0, zoneOffsetMs(now, zone)) };
    },
    lists(from) {
      const watermark = from?.watermark;
      if (watermark === undefined) return [list(ascending)];
      // A row that was never edited may have no dateUpdated. An order always has.
      const bounds: DateBound[] = name === 'orders' ? ['modifiedAfter'] : ['modifiedAfter', 'after'];
      return bounds.map((bound) => list(handleOf(ascending).withDate(bound, new Date(watermark))));
    },
    async find(id) {
      const row = await rows.find(id, { signal });
      return row && toEntry(row);
    },
  };
}

/** By status id, each in the first language that has it. Empty without the scope order.status:read. */
async function loadStatusNames(sr: ShopRenter, signal: Signal): Promise<Map<string | undefined, string>> {
  try {
    const descriptions = await sr.orderStatusDescriptions().fresh().get({ signal });
    const byLanguage = descriptions.sort((a, b) => (b.language?.id ?? '').localeCompare(a.language?.id ?? '', 'en'));
    return new Map(byLanguage.map(({ orderStatus, name }) => [orderStatus?.id, name]));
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
          price: text(product.price),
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
        currency_rate: text(order.value),
        total: text(order.total),
        ...contact([order.firstname, order.lastname], order.email, order.phone),
      },
      lines: order.orderProducts.map((line) => ({
        sku: text(line.sku),
        name: text(line.name),
        quantity: stockOf(line),
        total: text(line.total),
        tax_rate: text(line.taxRate),
      })),
    }),
    signal,
  );
}
