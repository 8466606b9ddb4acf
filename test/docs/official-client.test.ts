// Holds each row of the README's comparison, with both clients on one fake shop.
import { inspect } from 'node:util';
import WooCommerceRestApi from '@woocommerce/woocommerce-rest-api';
import { ConfigError, WooCommerce } from 'storewire';
import { createFakeShop } from 'storewire/testing';
import { expect, test } from 'vitest';
import { failureOf, listen } from '../support/http.js';

/** The official client sends its keys only to an https URL, so a relay on loopback stands in for the TLS. */
async function clients(options = {}) {
  const shop = createFakeShop(options);
  const relay = await listen(async (request, response) => {
    const body = request.method === 'GET' ? undefined : Buffer.concat(await request.toArray());
    const reply = await shop.fetch(shop.url + request.url, { method: request.method, headers: request.headers, body });
    response.writeHead(reply.status, Object.fromEntries(reply.headers)).end(await reply.text());
  });
  const { consumerKey, consumerSecret } = shop.options;
  const Official = WooCommerceRestApi.default ?? WooCommerceRestApi;
  const official = new Official({ url: relay, consumerKey, consumerSecret, axiosConfig: { proxy: false } });
  official.isHttps = true;
  return { shop, official, woo: new WooCommerce({ ...shop.options, onWarning: () => {} }) };
}

test('a page loop that completes orders skips some, and a scan none', async () => {
  const orders = Array.from({ length: 250 }, () => ({ status: 'processing' }));
  const left = (shop) => shop.orders.all().filter((order) => order.status === 'processing').length;

  const theirs = await clients({ orders });
  for (let page = 1; ; page++) {
    const { data } = await theirs.official.get('orders', { status: 'processing', per_page: 100, page });
    if (data.length === 0) break;
    for (const { id } of data) theirs.shop.orders.update(id, { status: 'completed' });
  }
  expect(left(theirs.shop)).toBe(100);

  const { shop, woo } = await clients({ orders });
  for await (const { id } of woo.orders().where('status', 'processing'))
    shop.orders.update(id, { status: 'completed' });
  expect(left(shop)).toBe(0);
});

test('a misspelt filter', async () => {
  // A real shop ignores an unknown parameter, where the fake would refuse it.
  const { official, woo } = await clients({ orders: 10, ignoreParams: ['stauts'] });
  expect((await official.get('orders', { stauts: 'failed' })).data).toHaveLength(10);
  expect(() => woo.orders().where('stauts', 'failed')).toThrow(ConfigError);
});

test('an order that is sent again after a 504', async () => {
  const { shop, official, woo } = await clients({ orders: 0 });
  const lose = () => shop.inject({ type: 'status', status: 504, method: 'POST', applied: true });
  lose();
  await official.post('orders', {}).catch(() => official.post('orders', {}));
  expect(shop.orders.ids()).toHaveLength(2);

  lose();
  await woo.orders().create({}, { key: 'cart' });
  await woo.orders().create({}, { key: 'cart' });
  expect(shop.orders.ids()).toHaveLength(3);
});

test('a PHP notice before the JSON', async () => {
  const { shop, official, woo } = await clients({ orders: 3 });
  shop.inject({ type: 'junk', times: Infinity });
  expect((await official.get('orders')).data).toBeTypeOf('string');
  expect(await woo.orders().get()).toHaveLength(3);
});

test('a logged error', async () => {
  const { shop, official, woo } = await clients();
  const secret = shop.options.consumerSecret;
  expect(inspect(await failureOf(official.get('orders/1')))).toContain(secret);
  expect(inspect(await failureOf(woo.orders().findOrFail(1)), { depth: null })).not.toContain(secret);
});
