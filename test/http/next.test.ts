import { createHmac } from 'node:crypto';
import { ShopRenter, WooCommerce, WordPress } from 'storewire';
import { createFakeShop, createFakeShopRenter } from 'storewire/testing';
import { createReceiver } from 'storewire/webhooks';
import { expect, onTestFinished, test, vi } from 'vitest';

/** The `cache` modes of the requests that `use` makes. */
async function modesOf(Client, options, use) {
  const modes = new Set();
  const fetch = (url, init) => modes.add(init.cache) && options.fetch(url, init);
  await use(new Client({ ...options, fetch }));
  return [...modes];
}

const shop = createFakeShop({ orders: 3 });
const plain = new WooCommerce(shop.options);
const [product, category, order] = await Promise.all([
  plain.products().first(),
  plain.categories().first(),
  plain.orders().first(),
]);

test.each([
  ['find', (query) => query.find(product.id)],
  ['get, with a slug to look up', (query) => query.where('category', category.slug).get()],
  ['count', (query) => query.count()],
  ['paginate', (query) => query.paginate()],
])("%s leaves the runtime's cache to the application, unless it is fresh", async (_, read) => {
  expect(await modesOf(WooCommerce, shop.options, (woo) => read(woo.products()))).toEqual([undefined]);
  expect(await modesOf(WooCommerce, shop.options, (woo) => read(woo.products().fresh()))).toEqual(['no-store']);
});

test('a list of posts leaves it to the application too', async () => {
  expect(await modesOf(WordPress, shop.wordpressOptions, (blog) => blog.posts().get())).toEqual([undefined]);
});

test.each([
  ['a write', (woo) => woo.products().update(product.id, { stock_quantity: 1 })],
  [
    'a write that reads first',
    (woo) => woo.orders().update(order.id, { line_items: [{ id: order.line_items[0].id, quantity: 2 }] }),
  ],
  ['a transition', (woo) => woo.orders().transition([order.id], 'completed')],
  ['request()', (woo) => woo.request('GET', 'products')],
])('%s passes every cache', async (_, use) => {
  expect(await modesOf(WooCommerce, shop.options, use)).toEqual(['no-store']);
});

test("ShopRenter's token requests and fresh reads pass every cache", async () => {
  const { options } = createFakeShopRenter({ orders: 1 });
  expect(await modesOf(ShopRenter, options, (sr) => sr.products().fresh().get())).toEqual(['no-store']);
});

test('in Next.js, only plain reads can have the same cache key twice', async () => {
  vi.stubEnv('NEXT_RUNTIME', 'nodejs');
  onTestFinished(() => void vi.unstubAllEnvs());
  const keys = new Set();
  const fetch = (url, init) => keys.add(JSON.stringify([url, ...init.headers])) && shop.fetch(url, init);
  const products = new WooCommerce({ ...shop.options, fetch }).products();
  for (const query of [products, products, products.fresh(), products.fresh()]) await query.find(product.id);
  expect(keys.size).toBe(3);
});

test('in Next.js, nothing is sent as no-store, which would fail a static export', async () => {
  vi.stubEnv('NEXT_RUNTIME', 'nodejs');
  onTestFinished(() => void vi.unstubAllEnvs());
  const use = (woo) => Promise.all([woo.request('GET', 'products'), woo.products().fresh().get()]);
  expect(await modesOf(WooCommerce, shop.options, use)).toEqual([undefined]);
  const { options } = createFakeShopRenter({ orders: 1 });
  expect(await modesOf(ShopRenter, options, (sr) => sr.products().get())).toEqual([undefined]);
});

test.each([
  ['', 'phase-production-build'],
  [undefined, 'phase-production-build'],
  [() => '', undefined],
])('a receiver whose secret is %o can be built (%s), and accepts nothing', async (secret, phase) => {
  vi.stubEnv('NEXT_PHASE', phase);
  onTestFinished(() => void vi.unstubAllEnvs());
  const [onError, handler] = [vi.fn(), vi.fn()];
  const receiver = createReceiver({ scheme: 'woocommerce', secret, onError });
  receiver.on('*', handler);
  const body = JSON.stringify(order);
  const signature = createHmac('sha256', '').update(body).digest('base64');
  const headers = { 'x-wc-webhook-topic': 'order.created', 'x-wc-webhook-signature': signature };
  const response = await receiver.handle(new Request('https://app.example/', { method: 'POST', headers, body }));
  expect([response.status, handler.mock.calls.length]).toEqual([500, 0]);
  expect(onError.mock.calls[0][0].message).toMatch(/secret is missing/);
});
