import { handleOf } from '../../query/builder.js';
import type { WooCommerce } from '../../woocommerce/client.js';
import type { Order } from '../../woocommerce/schemas/order.js';

export type FoundOrder = Pick<Order, 'id' | 'number' | 'status'>;

/** The API cannot filter by number, so the newest orders are read. */
export const MAX_SEARCHED = 5000;

/** Customers see a number as `#1042`. */
export const numberKey = (number: unknown): string => String(number).replace(/^#\s*/, '').toLowerCase();

/** The orders that have one of these as their id, and the newest that have one as their number. Some others too. */
export async function findOrders(
  woo: WooCommerce,
  keys: readonly string[],
  signal: AbortSignal,
): Promise<FoundOrder[]> {
  if (keys.length === 0) return [];
  const orders = handleOf(woo.orders().select('id', 'number', 'status')).with({ fresh: true, onInvalidRow: false });
  const ids = keys.filter((key) => /^[1-9]\d{0,14}$/.test(key)).map(Number);
  const found = new Map((await orders.where('include', ids).get({ signal })).map((order) => [order.id, order]));

  const hasOwnNumber = ({ id, number }: FoundOrder): boolean => number !== String(id);
  const newest = await orders.limit(20).get({ signal });
  if (![...newest, ...found.values()].some(hasOwnNumber)) return [...found.values()];

  const wanted = new Set(keys);
  for await (const page of orders.limit(MAX_SEARCHED).pages({ signal })) {
    for (const order of page) {
      found.set(order.id, order);
      wanted.delete(numberKey(order.number));
    }
    if (wanted.size === 0) break;
  }
  return [...found.values()];
}
