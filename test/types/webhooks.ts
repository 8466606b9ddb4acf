import { createServer } from 'node:http';
import { createServer as createHttp2Server } from 'node:http2';
import express from 'express';
import type { Coupon, Customer, Order, Product, ShopRenter, ShopRenterOrder, UtbOrder, WooCommerce } from 'storewire';
import {
  createReceiver,
  type ShopRenterDeliveredOrder,
  type ShopRenterSubscriber,
  toNodeHandler,
  type WebhookEvent,
} from 'storewire/webhooks';
import { expectTypeOf } from 'vitest';

declare const wooClient: WooCommerce;
declare const shopRenterClient: ShopRenter;

const receiver = createReceiver({ scheme: 'woocommerce', secret: 's' });
receiver.on('order.created', (event) => expectTypeOf(event.data).toEqualTypeOf<Order>());
receiver.on('product.restored', (event) => expectTypeOf(event.data).toEqualTypeOf<Product>());
receiver.on('customer.updated', (event) => expectTypeOf(event.data).toEqualTypeOf<Customer>());
receiver.on(['coupon.created', 'coupon.updated'], (event) => expectTypeOf(event.data).toEqualTypeOf<Coupon>());
receiver.on('order.deleted', (event) => expectTypeOf(event.data).toEqualTypeOf<{ id: number }>());
receiver.on('action.woocommerce_add_to_cart', (event) => expectTypeOf(event.data.arg).toBeUnknown());
receiver.on('action.*', (event) => expectTypeOf(event.data.action).toBeString());
receiver.on('error', (event) => expectTypeOf(event.data.code).toBeString());
receiver.on('order.*', (event) => {
  // @ts-expect-error a deletion has only the id
  event.data.total;
  if (event.topic !== 'order.deleted') expectTypeOf(event.data).toEqualTypeOf<Order>();
});
receiver.on('*', (event) => {
  expectTypeOf(event.data).toBeUnknown();
  if (event.resource === 'order' && event.topic === 'order.created') expectTypeOf(event.data).toEqualTypeOf<Order>();
  return wooClient.invalidate(event);
});
// @ts-expect-error misspelt
receiver.on('order.craeted', () => {});
// @ts-expect-error another scheme's topic
receiver.on('order_confirm', () => {});
expectTypeOf<WebhookEvent<'woocommerce', 'order.updated'>['data']>().toEqualTypeOf<Order>();

const utb = createReceiver({ scheme: 'utb', secret: ['new', 'old'] });
utb.on(['order_completed', 'order_on-hold', 'order.*'], (event) => expectTypeOf(event.data).toEqualTypeOf<UtbOrder>());
utb.on('custom', (event) => expectTypeOf(event.data).toBeUnknown());

const shopRenter = createReceiver({
  scheme: 'shoprenter',
  secret: async ({ source }) => ({ secret: 's', source }),
  onError: (_error, { event }) => expectTypeOf(event?.scheme).toEqualTypeOf<'shoprenter' | undefined>(),
});
shopRenter.on('order.*', async (event) => {
  expectTypeOf(event.data).toEqualTypeOf<ShopRenterDeliveredOrder>();
  expectTypeOf(await event.refetch(shopRenterClient)).toEqualTypeOf<ShopRenterOrder>();
  // @ts-expect-error another platform's client
  await event.refetch(wooClient);
});
shopRenter.on('newsletter.*', (event) => expectTypeOf(event.data).toEqualTypeOf<ShopRenterSubscriber>());

createServer(toNodeHandler(receiver));
createHttp2Server(toNodeHandler(utb));
express().post('/webhooks', toNodeHandler(shopRenter));
