import { signalOf } from '../core/call-options.js';
import type { CallOptions } from '../core/options.js';
import type { Rows } from '../query/types.js';
import type { ShopRenterOrder } from '../shoprenter/schemas/order.js';
import type { Order, Refund } from '../woocommerce/schemas/order.js';
import { rowsOf } from './entry.js';
import { entriesOf } from './read-entries.js';
import type { LedgerRow } from './types.js';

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
