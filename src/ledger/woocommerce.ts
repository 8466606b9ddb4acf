/** Reads a WooCommerce shop's entries, a page at a time. */
import { NotFoundError } from '../core/errors.js';
import { handleOf } from '../query/builder.js';
import type { QueryHandle } from '../query/handle.js';
import type { Signal } from '../query/source.js';
import type { Rows } from '../query/types.js';
import { customStatuses } from '../woocommerce/resources/order-statuses.js';
import { orders as ordersOf } from '../woocommerce/resources/orders.js';
import { orderRefunds, refunds as refundsOf } from '../woocommerce/resources/refunds.js';
import type { Refund } from '../woocommerce/schemas/order.js';
import type { Connection } from '../wordpress/rest/connection.js';
import { DRAFT_STATUSES } from './drafts.js';
import type { Entry } from './entry.js';
import {
  type LedgerOrder,
  type LedgerRefund,
  ORDER_FIELDS,
  PARENT_FIELDS,
  type ParentOrder,
  refundEntry,
  saleEntry,
} from './woocommerce-entries.js';

type Handle = Pick<QueryHandle, 'source' | 'state'>;

const connectionOf = ({ source }: Handle): Connection => source.shop as Connection;

/** A query for what belongs to another's rows: with the same decimals, and never without a row that is unreadable. */
function beside<Query>(query: Query, { state }: Handle): Query {
  const dp = state.filters.dp ?? state.params.dp;
  return handleOf(query).with({ filters: dp === undefined ? {} : { dp }, fresh: state.fresh, onInvalidRow: false });
}

/** Pages of a query's orders, with these fields beside those of the ledger. Drafts come only if it names them. */
export async function* placedOrders(
  query: Rows<unknown>,
  fields: readonly string[],
  signal: Signal,
): AsyncGenerator<LedgerOrder[]> {
  const handle = handleOf(query);
  const named = [handle.state.filters.status ?? 'any'].flat();
  const isPlaced = ({ status }: LedgerOrder): boolean => !DRAFT_STATUSES.includes(status) || named.includes(status);
  const narrowed = handle.with({ fields: [...new Set([...ORDER_FIELDS, ...fields])] }) as Rows<LedgerOrder>;
  const seen = { ids: new Set<number>(), statuses: new Set<string>() };
  for await (const orders of narrowed.pages({ signal })) {
    for (const { id, status } of orders) {
      seen.ids.add(id);
      seen.statuses.add(status);
    }
    yield orders.filter(isPlaced);
  }
  if (!named.includes('any') || handle.state.limit !== undefined) return;

  // The list may have left out a status of which it showed no order.
  const custom = await customStatuses({ connection: connectionOf(handle), signal });
  const status = custom.filter((slug) => !seen.statuses.has(slug) && !DRAFT_STATUSES.includes(slug));
  const unlisted = handleOf(narrowed).with({ filters: { ...handle.state.filters, status } });
  for await (const orders of unlisted.pages({ signal })) yield orders.filter(({ id }) => !seen.ids.has(id));
}

/** The refunds that these orders name, by id, in one request for each hundred. */
export async function readRefunds(
  orders: readonly LedgerOrder[],
  handle: Handle,
  signal: Signal,
): Promise<Map<number, Refund>> {
  const connection = connectionOf(handle);
  const ids = orders.flatMap((order) => order.refunds.map(({ id }) => id));
  const listed = await beside(refundsOf(connection), handle)
    .where('include', ids)
    .get({ signal })
    .catch((error: unknown) => (error instanceof NotFoundError ? [] : Promise.reject(error)));
  const found = new Map(listed.map((refund) => [refund.id, refund]));
  // WooCommerce before 9.0 has no list of all refunds, and a plugin may keep some out of it.
  const incomplete = orders.filter((order) => order.refunds.some(({ id }) => !found.has(id)));
  const own = incomplete.map(({ id }) => beside(orderRefunds(connection, id), handle).get({ signal }));
  for (const refund of (await Promise.all(own)).flat()) found.set(refund.id, refund);
  return found;
}

/** Each order's sale, followed by its refunds, oldest first. */
export async function withRefunds(orders: readonly LedgerOrder[], handle: Handle, signal: Signal): Promise<Entry[]> {
  const found = await readRefunds(orders, handle, signal);
  const detailsOf = ({ id, reason, total }: LedgerOrder['refunds'][number]): LedgerRefund =>
    // A refund that was deleted a moment ago still belongs to the order as it was read.
    found.get(id) ?? {
      id,
      reason,
      amount: total.replace(/^-/, ''),
      date_created: null,
      line_items: [],
      shipping_lines: [],
      fee_lines: [],
    };
  return orders.flatMap((order) => [
    saleEntry(order),
    ...order.refunds.toSorted((a, b) => a.id - b.id).map((refund) => refundEntry(detailsOf(refund), order)),
  ]);
}

export async function* orderEntries(
  query: Rows<unknown>,
  fields: readonly string[],
  signal: Signal,
): AsyncGenerator<Entry[]> {
  for await (const orders of placedOrders(query, fields, signal))
    yield await withRefunds(orders, handleOf(query), signal);
}

/** The orders of a query's refunds, by id, with these fields beside those that an entry needs. */
export async function readParents(
  ids: readonly number[],
  handle: Handle,
  fields: readonly string[],
  signal: Signal,
): Promise<Map<number, ParentOrder>> {
  const orders = handleOf(beside(ordersOf(connectionOf(handle)), handle)).with({
    fields: [...new Set([...PARENT_FIELDS, ...fields])],
  });
  const wanted = [...new Set(ids)].filter((id) => id > 0);
  const found = new Map((await orders.where('include', wanted).get({ signal })).map((order) => [order.id, order]));
  // A list leaves out the trash, and on some shops the statuses of plugins too.
  const unlisted = wanted.filter((id) => !found.has(id)).map((id) => orders.find(id, { signal }));
  for (const order of await Promise.all(unlisted)) if (order) found.set(order.id, order);
  return found;
}

/** The refunds of a query, but for those of orders in the trash. `fields` are further ones of the orders. */
export async function* refundEntries(
  query: Rows<unknown>,
  fields: readonly string[],
  signal: Signal,
): AsyncGenerator<Entry[]> {
  const handle = handleOf(query);
  // An order's own list of refunds does not name the order, but its path does.
  const inPath = Number(/^orders\/(\d+)\//.exec(handle.source.path)?.[1]);
  const parentOf = ({ parent_id }: Refund): number => parent_id ?? inPath;

  for await (const refunds of (handle.with({ fields: undefined }) as Rows<Refund>).pages({ signal })) {
    const orders = await readParents(refunds.map(parentOf), handle, fields, signal);
    yield refunds.flatMap((refund) => {
      const order = orders.get(parentOf(refund));
      return order && order.status !== 'trash' ? refundEntry(refund, order) : [];
    });
  }
}
