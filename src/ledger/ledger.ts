import { signalOf } from '../core/call-options.js';
import { ConfigError } from '../core/errors.js';
import type { CallOptions } from '../core/options.js';
import { isRecord } from '../core/values.js';
import { handleOf } from '../query/builder.js';
import type { Signal } from '../query/source.js';
import type { Rows } from '../query/types.js';
import type { ShopRenterOrder } from '../shoprenter/schemas/order.js';
import type { Order, Refund } from '../woocommerce/schemas/order.js';
import { type Entry, rowsOf } from './entry.js';
import { shopRenterEntries } from './shoprenter.js';
import type { LedgerRow } from './types.js';
import { orderEntries, refundEntries } from './woocommerce.js';

/**
 * Streams a row for each product, shipping, fee and refund line of a query's orders. An order's `gross` adds up to its
 * total less its refunds, exactly. All its refunds follow it, each with its own date, even one outside the query's.
 * For the refunds that were made in a period, pass a query of `woo.refunds()`.
 *
 * Every status that the query matches is included, but for unfinished carts.
 *
 * @example
 * const may = woo.orders().after('2026-05-01').before('2026-06-01');
 * for await (const row of ledger(may.where('status', ['processing', 'completed', 'refunded']))) {
 *   console.log(row.order_number, row.kind, row.name, row.net, row.tax, row.gross);
 * }
 */
export async function* ledger(
  query: Rows<Order> | Rows<Refund> | Rows<ShopRenterOrder>,
  options?: CallOptions,
): AsyncGenerator<LedgerRow, void, undefined> {
  const signal = signalOf(options);
  for await (const entries of entriesOf(query, [], signal)) {
    for (const row of entries.flatMap(rowsOf)) {
      signal?.throwIfAborted();
      yield row;
    }
  }
}

/** Pages of entries. `fields` are those that each entry's `order` needs beyond the ledger's own. */
export function entriesOf(query: Rows<unknown>, fields: readonly string[], signal: Signal): AsyncGenerator<Entry[]> {
  const source = isRecord(query) && 'toRequest' in query ? handleOf(query).source : undefined;
  const has = (field: string): boolean => source?.shop !== undefined && field in source.schema().shape;
  if (has('orderTotals')) return shopRenterEntries(query, signal);
  if (has('refunded_by')) return refundEntries(query, fields, signal);
  if (has('coupon_lines')) return orderEntries(query, fields, signal);
  throw new ConfigError(
    'ledger() takes a query of woo.orders(), woo.refunds() or sr.orders(), as in ledger(woo.orders().after(date)). Pass the query itself, not its rows.',
  );
}
