import * as field from '../../core/schema/fields.js';
import { handleOf } from '../../query/builder.js';
import type { Context } from '../context.js';
import type { AnyQuery, Row } from './any-query.js';

/** What a list of refunds is of little use without, and only their orders know. */
export const ofOrder = (): field.Shape => ({ order_number: field.text(), currency: field.text() });

export async function withOrders(
  refunds: readonly Row[],
  query: AnyQuery,
  { host, messages }: Context,
): Promise<Row[]> {
  const { readParents } = await import('../../ledger/woocommerce.js');
  const parentOf = (refund: Row): number => Number(refund.parent_id);
  const orders = await readParents(refunds.map(parentOf), handleOf(query), [], host.signal);
  // Only HPOS lists these. Dropping them would set the list at odds with --count and --limit.
  if ([...orders.values()].some(({ status }) => status === 'trash')) {
    const message = 'This includes refunds of orders in the trash. --lines and reports leave them out.';
    messages.warnOnce({ code: 'trashed_order', message });
  }
  return refunds.map((refund) => {
    const order = orders.get(parentOf(refund));
    return { ...refund, order_number: order?.number ?? '', currency: order?.currency ?? '' };
  });
}
