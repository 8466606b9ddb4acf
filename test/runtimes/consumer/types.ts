import {
  NotFoundError,
  type Order,
  orderSchema,
  type Rows,
  type ShopRenter,
  unified,
  WooCommerce,
  type WordPress,
} from 'storewire';
import { bullmqQueue, type RedisClient } from 'storewire/redis';
import { Storefront } from 'storewire/storefront';
import { sync } from 'storewire/sync';
import { createFakeShop } from 'storewire/testing';
import { createReceiver, verifyWebhook } from 'storewire/webhooks';

export async function useEveryEntry(redis: RedisClient): Promise<unknown[]> {
  const woo = new WooCommerce(createFakeShop().options);
  const orders: Order[] = await woo.orders().where('status', 'processing').get();
  const parsed: Order = orderSchema().parse(orders[0]);
  const picked = await woo.orders().select('id', 'total').first();
  // @ts-expect-error: not selected
  picked?.status;
  // @ts-expect-error: not a filter
  woo.orders().where('stauts', 'processing');
  // @ts-expect-error: money is text
  const total: number = parsed.total;

  const queue = bullmqQueue(redis, { name: 'events' });
  createReceiver({ scheme: 'woocommerce', secret: 'sample', queue }).on('order.created', ({ data }) => {
    orders.push(data);
    // @ts-expect-error: an order's id is a number
    data.id.trim();
  });
  const valid: boolean = await verifyWebhook({ scheme: 'woocommerce', secret: 'sample', body: '', signature: '' });
  return [total, valid, NotFoundError, await sync(woo, { db: 'shop.db' })];
}

// With `declaration`, the compiler must be able to name the type of each of these.
declare const woo: WooCommerce;
declare const wp: WordPress;
declare const sr: ShopRenter;

export const open = woo.orders().where('status', 'processing');
export const view = unified(woo).orders();
export const status = async () => (await woo.products().findOrFail(1)).status;
export const posts = () => wp.posts().get();
export const shopRenterOrders = () => sr.orders().paginate();
export const totals: Rows<Pick<Order, 'id' | 'total'>> = woo.orders().select('id', 'total');
export const queries = {
  refunds: woo.refunds(),
  orderStatuses: woo.orderStatuses(),
  products: woo.products(),
  variations: woo.variations(),
  categories: woo.categories(),
  tags: woo.tags(),
  attributes: woo.attributes(),
  reviews: woo.reviews(),
  customers: woo.customers(),
  coupons: woo.coupons(),
  webhooks: woo.webhooks(),
  taxRates: woo.taxRates(),
  taxClasses: woo.taxClasses(),
  shippingZones: woo.shippingZones(),
  shippingMethods: woo.shippingMethods(),
  paymentGateways: woo.paymentGateways(),
  settingGroups: woo.settingGroups(),
  reports: woo.reports(),
  settings: woo.settings('general'),
  nested: [
    woo.orders().notes(1),
    woo.orders().refunds(1),
    woo.products().variations(1),
    woo.customers().downloads(1),
    woo.attributes().terms(1),
    woo.shippingZones().locations(1),
    woo.shippingZones().methods(1),
  ] as const,
  shopRenter: [sr.addresses(), sr.categories(), sr.coupons(), sr.webhooks(), sr.languages()] as const,
};
declare const storefront: Storefront;
export const cheap = storefront.products().where('max_price', '9.99');
export const contents = new Storefront(createFakeShop().storefrontOptions).cart().add({ id: 7 });
