import { ConfigError, memoryStore, ShopRenter, Utb, WooCommerce, WordPress } from 'storewire';
import { sync } from 'storewire/sync';
import { createFakeShop, createFakeShopRenter } from 'storewire/testing';
import { expect, test } from 'vitest';
import { json, scripted } from '../support/http.js';

function watched(fake, options = {}) {
  const urls: URL[] = [];
  const fetch = (input, init) => {
    const url = new URL(input);
    if (!url.pathname.endsWith('/token')) urls.push(new URL(url));
    return fake.fetch(input, init);
  };
  const without = (value) => urls.filter((url) => url.searchParams.get('lang') !== value).map(String);
  return { urls, without, options: { ...fake.options, fetch, ...options } };
}

test('params reach look-ups, checks before writes, writes, request() and sync', async () => {
  const fake = createFakeShop({ ignoreParams: ['lang', 'a'], products: 3, orders: 2 });
  const { options, urls, without } = watched(fake, { params: { lang: 'all' } });
  const woo = new WooCommerce(options);
  const { slug } = await woo.categories().first();
  await woo.products().where('category', slug).sku(['A,B', 'C']).get();
  await woo.products().create({ name: 'Mug', tax_class: 'reduced-rate' });
  await woo.request('GET', 'orders');
  await woo.timeZone();
  await sync(woo, { db: ':memory:' });
  expect(urls.map((url) => url.pathname)).toContain('/wp-json/wc/v3/taxes/classes');
  expect(without('all')).toEqual([]);
});

test('params are sent and shown by every client, and yield to param()', async () => {
  const fetch = scripted(() => json([], 200, { 'x-wp-total': '0' }));
  const options = { url: 'https://shop.example', fetch, params: { lang: 'all' } };
  const sr = new ShopRenter({ ...createFakeShopRenter().options, params: options.params });
  const lists = [new WordPress(options).posts(), new Utb({ ...options, apiKey: 'invented-key' }).orders()];
  for (const list of [...lists, sr.orders()]) expect(list.toRequest().query.lang).toBe('all');
  for (const list of lists) await Promise.all([list.get(), list.param('lang', 'hu').get()]);
  expect(fetch.calls.map(({ url }) => url.searchParams.get('lang')).sort()).toEqual(['all', 'all', 'hu', 'hu']);
});

test('params are signed by OAuth1', async () => {
  const { options } = watched(createFakeShop({ ignoreParams: ['lang', 'a'], orders: 2, url: 'http://shop.example' }), {
    params: { lang: 'é à' },
  });
  expect(await new WooCommerce(options).orders().count()).toBe(2);
});

test('clients share cached reads only when their params are equal', async () => {
  const { options, urls } = watched(createFakeShop({ ignoreParams: ['lang', 'a'], products: 1 }), {
    cache: { ttl: 60, store: memoryStore() },
  });
  for (const params of [{ lang: 'en', a: 1 }, { lang: 'hu', a: 1 }, { a: 1, lang: 'en' }, undefined])
    await new WooCommerce({ ...options, params }).products().get();
  expect(urls.map((url) => url.searchParams.get('lang'))).toEqual(['en', 'hu', null]);
});

test("param() reaches the query's own look-ups, unless it would filter the terms", async () => {
  const fake = createFakeShop({ ignoreParams: ['lang', 'a'], products: 6 });
  const plain = new WooCommerce(fake.options);
  const { slug } = await plain.categories().first();
  const attribute = await plain.attributes().create({ name: 'Glaze' });
  await plain.attributes().terms(attribute.id).create({ name: 'Matt' });
  const { options, urls, without } = watched(fake);
  const products = new WooCommerce(options).products().param('lang', 'all');
  await products.where('category', slug).where('attribute', 'glaze').where('attribute_term', 'matt').get();
  await products.sku(['A,B', 'C']).get();
  await products.param('search', 'no such term').where('category', slug).get();
  expect(urls.length).toBeGreaterThan(6);
  expect(without('all')).toEqual([]);
});

test.each([
  { per_page: 5 },
  { offset: 1 },
  { _fields: 'id' },
  { consumer_key: 'x' },
  { lang: null },
  'lang=all',
  ['a'],
])('params %j are refused', (params) => {
  expect(() => new WordPress({ url: 'https://shop.example', params })).toThrow(ConfigError);
});
