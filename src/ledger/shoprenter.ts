/** Reads a ShopRenter shop's entries, a page at a time. Its API has no refunds. */
import { handleOf } from '../query/builder.js';
import type { Signal } from '../query/source.js';
import type { Rows } from '../query/types.js';
import { currencies } from '../shoprenter/resources/read-only.js';
import type { Shop } from '../shoprenter/rest/resource.js';
import type { ShopRenterOrder } from '../shoprenter/schemas/order.js';
import { tableQuery } from '../shoprenter/table/declare.js';
import type { TableQuery } from '../shoprenter/table/types.js';
import type { Entry } from './entry.js';
import { shopRenterEntry } from './shoprenter-entries.js';

/** A reply normally includes an order's currency and deposits. Those that it only links to are read. */
export async function completedEntries(
  orders: readonly ShopRenterOrder[],
  query: Rows<unknown>,
  signal: Signal,
): Promise<Entry[]> {
  const shop = handleOf(query).source.shop as Shop;
  const known = orders.some(({ currency }) => currency?.code === '') ? await currencies(shop).get({ signal }) : [];
  const addons = tableQuery(shop, 'orderProductAddons') as unknown as TableQuery<'orderProductAddons'>;
  const complete = async (order: ShopRenterOrder): Promise<ShopRenterOrder> => ({
    ...order,
    currency: known.find(({ id }) => id === order.currency?.id) ?? order.currency,
    orderProductAddons:
      order.orderProductAddons ??
      ((await addons.where('orderId', order.id).get({ signal })) as unknown as ShopRenterOrder['orderProductAddons']),
  });
  return (await Promise.all(orders.map(complete))).map(shopRenterEntry);
}

/** Without unfinished carts, which are orders that have no status. */
export async function* shopRenterEntries(query: Rows<unknown>, signal: Signal): AsyncGenerator<Entry[]> {
  const whole = handleOf(query).with({ fields: undefined }) as Rows<ShopRenterOrder>;
  for await (const orders of whole.pages({ signal })) {
    const placed = orders.filter(({ orderStatus }) => orderStatus !== null);
    yield await completedEntries(placed, query, signal);
  }
}
