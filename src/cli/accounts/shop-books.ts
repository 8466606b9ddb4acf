import { parseMoment, readMoment } from '../../core/dates.js';
import { NotFoundError } from '../../core/errors.js';
import type { Entry } from '../../ledger/entry.js';
import { shopRenterEntries } from '../../ledger/shoprenter.js';
import { placedOrders, readRefunds, refundEntries } from '../../ledger/woocommerce.js';
import { type ParentOrder, refundEntry, saleEntry } from '../../ledger/woocommerce-entries.js';
import { handleOf } from '../../query/builder.js';
import type { ShopRenter } from '../../shoprenter/client.js';
import type { ShopRenterOrder } from '../../shoprenter/schemas/order.js';
import { readStatuses } from '../../shoprenter/status-names.js';
import { namesById } from '../../sync/feeds/shoprenter.js';
import type { WooCommerce } from '../../woocommerce/client.js';
import type { OrderQuery } from '../../woocommerce/resources/orders.js';
import type { Refund } from '../../woocommerce/schemas/order.js';
import type { Context } from '../context.js';
import { watched } from '../query/watch.js';
import { type Books, type Candidate, countsStatus, type Scope } from './scope.js';

const DAY_MS = 86_400_000;

export function shopBooks(context: Context, client: WooCommerce | ShopRenter): Books {
  return {
    platform: client.platform,
    read: (scope) =>
      client.platform === 'woocommerce'
        ? readWooCommerce(context, client, scope)
        : readShopRenter(context, client, scope),
  };
}

function within<Query>(query: Query, { bounds, date }: Pick<Scope, 'bounds' | 'date'>): Query {
  return bounds.reduce(
    (bounded, { side, text }) =>
      date === 'created' ? handleOf(bounded).withDate(side, text) : handleOf(bounded).where(`${date}_${side}`, text),
    query,
  );
}

const candidateOf = (entry: Entry): Candidate => ({ entry, status: (entry.order as ParentOrder).status });

/** By name, since on some shops `any` leaves out the statuses of plugins. */
async function countedOrders(woo: WooCommerce, scope: Scope, signal: AbortSignal): Promise<OrderQuery> {
  const orders = woo.orders().orderBy('id');
  if (scope.statuses && !scope.statuses.includes('any')) return orders.where('status', scope.statuses);
  try {
    const slugs = (await woo.orderStatuses().get({ signal })).map(({ slug }) => slug);
    return orders.where(
      'status',
      slugs.filter((slug) => countsStatus('woocommerce', scope, slug)),
    );
  } catch (error) {
    if (error instanceof NotFoundError) return orders;
    throw error;
  }
}

async function* readWooCommerce(context: Context, woo: WooCommerce, scope: Scope): AsyncGenerator<Candidate[]> {
  const { signal } = context.host;
  const counted = await countedOrders(woo, scope, signal);
  const sales = within(counted, scope);
  for await (const orders of watched(context, sales, placedOrders(sales, scope.orderFields, signal)))
    yield orders.map(saleEntry).map(candidateOf);

  const refunds = within(woo.refunds().orderBy('id'), { ...scope, date: 'created' });
  let hasList = false;
  try {
    for await (const entries of watched(context, refunds, refundEntries(refunds, scope.orderFields, signal))) {
      hasList = true;
      yield entries.map(candidateOf);
    }
  } catch (error) {
    if (hasList || !(error instanceof NotFoundError)) throw error;
    yield* refundsThroughOrders(counted, scope, signal);
  }
}

/** WooCommerce before 9.0 has no list of all refunds, but making one changes its order. */
async function* refundsThroughOrders(all: OrderQuery, scope: Scope, signal: AbortSignal): AsyncGenerator<Candidate[]> {
  const bounds = scope.bounds.map(({ side, flag, text }) => ({ side, ...parseMoment(flag, text) }));
  const isWithin = (refund: Refund): boolean =>
    bounds.every(({ side, ms, local }) => {
      const made = readMoment((local ? refund.date_created : refund.date_created_gmt) ?? '');
      return made !== undefined && (side === 'after' ? made.ms >= ms : made.ms < ms);
    });
  const lower = bounds.find(({ side }) => side === 'after');
  const changed = lower ? all.modifiedAfter(new Date(lower.ms - DAY_MS)) : all;
  for await (const orders of placedOrders(changed, scope.orderFields, signal)) {
    const found = await readRefunds(orders, handleOf(all), signal);
    yield orders.flatMap((order) =>
      order.refunds
        .flatMap(({ id }) => found.get(id) ?? [])
        .filter(isWithin)
        .map((refund) => candidateOf(refundEntry(refund, order))),
    );
  }
}

async function* readShopRenter(context: Context, sr: ShopRenter, scope: Scope): AsyncGenerator<Candidate[]> {
  const descriptions = await readStatuses(sr.orderStatusDescriptions());
  // --status may name one in any of the shop's languages.
  const named = descriptions.filter(({ name }) => scope.statuses && countsStatus('shoprenter', scope, name));
  const names = new Map([...namesById(descriptions), ...namesById(named)]);
  const orders = within(sr.orders().where('excludeAbandonedCart', true).orderBy('innerId'), scope);
  for await (const entries of watched(context, orders, shopRenterEntries(orders, context.host.signal)))
    yield entries.map((entry) => ({
      entry,
      status: names.get((entry.order as ShopRenterOrder).orderStatus?.id) ?? '',
    }));
}
