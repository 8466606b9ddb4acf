import { ShopRenter, Utb, WooCommerce, WordPress } from 'storewire';
import { buildOrder } from 'storewire/testing';
import { createReceiver, createSender, signWebhook } from 'storewire/webhooks';
import { afterEach, expect, test } from 'vitest';
import { failureOf, scripted } from '../support/http.js';

const FIELD = '"__proto__":{"polluted":true}';
const TAINTED = `{${FIELD}}`;
const META = `"meta_data":[{"id":1,"key":"__proto__","value":${TAINTED}}]`;
const url = 'https://shop.example';
const login = { url, consumerKey: 'ck_sample', consumerSecret: 'cs_sample', rateLimit: false as const };
const replying = (text, status = 200) => scripted(new Response(text, { status }));

/** The key is there this many times as a field, and nothing has inherited from it. */
function expectData(value, times) {
  const text = JSON.stringify(value, (_, item) => {
    if (typeof item === 'object' && item && !Object.hasOwn(item, 'polluted')) expect(item.polluted).toBeUndefined();
    return item;
  });
  expect(text.split(FIELD).length - 1).toBe(times);
}

afterEach(() => expect(({} as any).polluted).toBeUndefined());

test.each<any>([
  ['WooCommerce', (options) => new WooCommerce({ ...login, ...options }).orders(), `"billing":${TAINTED},${META}`, 3],
  ['WordPress', (options) => new WordPress({ url, ...options }).posts(), `"title":${TAINTED},"meta":${TAINTED}`, 3],
  [
    'Utb',
    (options) => new Utb({ url, apiKey: 'sample', ...options }).orders(),
    `"order":{"id":1},"items":[{"form_data":${TAINTED}}]`,
    2,
  ],
])('__proto__ in a row of %s stays a field, also from the cache', async (_, create, fields, times) => {
  const fetch = replying(`{"id":1,${FIELD},${fields}}`);
  const query = create({ fetch, cache: { ttl: 60 } });
  expectData(await query.find(1), times);
  expectData(await query.find(1), times);
  expect(fetch.calls).toHaveLength(1);
});

test('so it does in a row of ShopRenter', async () => {
  const fetch = replying(`{"id":"YQ==","innerId":"1",${FIELD}}`);
  const sr = new ShopRenter({ shop: 'demo', username: 'sample', password: 'sample', fetch });
  expectData(await sr.customers().find('YQ=='), 1);
});

test("so it does in an error's details", async () => {
  const woo = new WooCommerce({ ...login, fetch: replying(`{"code":"x","message":"y","data":${TAINTED}}`, 400) });
  expectData((await failureOf(woo.orders().get())).details, 1);
});

test('so it does in the input of a write, a batch and request(), at any level', async () => {
  const fetch = replying('{"id":1,"create":[{"id":1}]}');
  const woo = new WooCommerce({ ...login, fetch });
  const input = JSON.parse(
    `{${FIELD},"billing":{"city":"Győr",${FIELD}},"meta_data":[{"key":"__proto__","value":${TAINTED}}]}`,
  );
  await woo.orders().create(input);
  await woo.orders().batch({ create: [input] });
  await woo.request('POST', 'orders', { body: input });
  for (const { body } of fetch.calls) expectData(body, 3);
});

test.each(['basic', 'oauth1'] as const)('so it does in a query, with %s', async (auth) => {
  const fetch = replying('[]');
  const woo = new WooCommerce({ ...login, auth, fetch });
  await woo.orders().param('__proto__', 'a').get();
  await woo.request('GET', 'orders', { query: JSON.parse(TAINTED) });
  expect(fetch.calls[0]!.url.searchParams.get('__proto__')).toBe('a');
  expect(fetch.calls[1]!.url.searchParams.get('__proto__[polluted]')).toBe('true');
  expect(() => (woo.orders() as any).where('__proto__', 'a')).toThrow(/no filter/);
  expect(() => (woo.orders() as any).select('__proto__')).toThrow(/no field/);
});

test.each<any>([
  ['woocommerce', 'order.created', `{"id":1,"order_key":"k",${FIELD},${META}}`, 2],
  ['woocommerce', 'action.a', `{"action":"a",${FIELD},"arg":${TAINTED}}`, 2],
  ['utb', '', `{"order":{"id":1,"total":"1","status":"completed"},"customer":${TAINTED},"items":[]}`, 1],
  ['shoprenter', 'order_confirm', `{"orders":{"order":{"innerId":"1",${FIELD}}}}`, 1],
])('so it does in a %s webhook (%s)', async (scheme, topic, body, times) => {
  const receiver = createReceiver({ scheme, secret: 'sample' });
  const events: any[] = [];
  receiver.on('*', (event) => events.push(event));
  const signature = scheme === 'shoprenter' ? '' : await signWebhook({ scheme, secret: 'sample', body });
  const headers = {
    'x-wc-webhook-topic': topic,
    'x-wc-webhook-signature': signature,
    'x-utb-webhook-signature': signature,
  };
  await receiver.handle(new Request(`${url}/?token=sample&event=${topic}`, { method: 'POST', headers, body }));
  expectData(events[0].data, times);
});

test('so it does in the form data that the sender posts', async () => {
  const fetch = replying('ok');
  const sender = createSender({ secret: 'sample', fetch });
  const order = buildOrder({ line_items: [{ meta_data: [{ id: 1, key: '_utb_form_data', value: TAINTED }] }] });
  await sender.send(order, { url: 'https://crm.example' }).finally(sender.close);
  expectData(fetch.calls[0]!.body, 1);
});
