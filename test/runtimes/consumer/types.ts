import { NotFoundError, type Order, orderSchema, WooCommerce } from 'storewire';
import { bullmqQueue, type RedisClient } from 'storewire/redis';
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
