import * as field from '../../core/schema/fields.js';
import { handleOf } from '../../query/builder.js';
import type { AnyQuery, Row } from './any-query.js';

/** What a list of refunds is of little use without, and only their orders know. */
export const ofOrder = (): field.Shape => ({ order_number: field.text(), currency: field.text() });

export async function withOrders(refunds: readonly Row[], query: AnyQuery, signal: AbortSignal): Promise<Row[]> {
  const { readParents } = await import('../../ledger/woocommerce.js');
  const parentOf = (refund: Row): number => Number(refund.parent_id);
  const orders = await readParents(refunds.map(parentOf), handleOf(query), [], signal);
  return refunds.map((refund) => {
    const order = orders.get(parentOf(refund));
    return { ...refund, order_number: order?.number ?? '', currency: order?.currency ?? '' };
  });
}
