import { inspect } from 'node:util';
import { ConfigError, memoryStore, RateLimitError } from 'storewire';
import { CartExpiredError, Storefront } from 'storewire/storefront';
import { createFakeShop } from 'storewire/testing';
import { describe, expect, test, vi } from 'vitest';
import { address, MUG, purchase, setUp } from './support.js';

describe('keys', () => {
  test.each([
    { consumerKey: 'ck_secret', consumerSecret: 'cs_secret' },
    { username: 'admin', appPassword: 'secret' },
    { headers: { Authorization: `Basic ${btoa('ck_secret:cs_secret')}` } },
    { url: 'https://shop.example/?consumer_key=ck_secret' },
    { params: { consumer_key: 'ck_secret' } },
  ])('are refused, unquoted: %o', (options) => {
    const make = () => new Storefront({ url: 'https://shop.example', ...options });
    expect(make).toThrow(ConfigError);
    expect(make).not.toThrow(/[cs][ks]_secret/);
  });

  test('are refused when the shop says that a header has signed somebody in', async () => {
    const { username, appPassword } = createFakeShop().wordpressOptions;
    const { shop, sent } = setUp({ headers: { Authorization: `Basic ${btoa(`${username}:${appPassword}`)}` } });
    await expect(shop.cart().add({ id: MUG })).rejects.toThrow('takes no keys');
    expect(sent()).toEqual(['GET cart']);
  });
});

test('bad input is refused before anything is sent', async () => {
  const { shop, sent } = setUp();
  const cart = shop.cart();
  const calls = [
    () => shop.cart({ token: 'a' }),
    () => shop.cart('a\r\nb'),
    () => cart.add(7),
    () => cart.add({ id: MUG, quantity: 0 }),
    () => cart.add({ id: MUG, qty: 2 }),
    () => cart.add({ id: MUG, variation: { Size: 'L' } }),
    () => cart.update('key', -1),
    () => cart.remove(''),
    () => cart.applyCoupon(undefined),
    () => cart.selectShippingRate('flat_rate:1'),
    () => cart.selectShippingRate({ rate_id: 'flat_rate:1', packageId: 1 }),
    () => cart.updateCustomer({ billing: address }),
    () => cart.updateCustomer({ billing_address: { zip: '9021' } }),
    () => cart.checkout({ ...purchase, note: 'Ring' }),
    () => shop.order(1, { key: 'key' }),
    () => shop.order('1/../2', { key: 'key', billing_email: '' }),
    () => shop.products().find('a/b'),
    () => shop.products().where('attributes', { attribute: 'pa_colour' }),
    () => shop.products().where('category', 'Pots and pans').get(),
    () => shop.reviews().where('product_id', 1).where('category_id', 1).get(),
  ];
  for (const call of calls) await expect((async () => call())(), String(call)).rejects.toThrow(ConfigError);
  expect(sent()).toEqual([]);
});

test('by default, fifty shoppers are served at once, and the rest wait', async () => {
  const fake = createFakeShop({ orders: 0 });
  let open: any;
  const gate = new Promise((resolve) => {
    open = resolve;
  });
  let started = 0;
  async function fetch(url, init) {
    started++;
    await gate;
    return fake.fetch(url, init);
  }
  vi.useFakeTimers();
  const shop = new Storefront({ url: fake.url, fetch });
  const carts = Array.from({ length: 60 }, () => shop.cart().get());
  await vi.advanceTimersByTimeAsync(1);
  expect(started).toBe(50);
  vi.useRealTimers();
  open();
  expect(await Promise.all(carts)).toHaveLength(60);
});

test('a scan reads only a few pages ahead', async () => {
  const { shop, fake } = setUp({ pageSize: 3 }, { products: 60 });
  let seen = 0;
  for await (const _product of shop.products()) if (++seen === 4) break;
  expect(fake.requests.length).toBeLessThanOrEqual(6);
});

test("the shop's own rate limit is waited out, or reported with its wait", async () => {
  const { shop, fake } = setUp();
  const body = { code: 'rate_limit_exceeded', message: 'Too many requests.', data: { status: 400 } };
  const limit = (seconds) =>
    fake.inject({ type: 'status', status: 400, method: 'POST', body, headers: { 'RateLimit-Retry-After': seconds } });
  limit('0');
  expect((await shop.cart().add({ id: MUG })).items_count).toBe(1);
  limit('61');
  const error = await shop
    .cart()
    .add({ id: MUG })
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RateLimitError);
  expect(error).toMatchObject({ code: 'rate_limit_exceeded', retryAfterMs: 61_000, outcomeUnknown: false });
});

test('a cart and an order pass every cache, and only send headers that CORS allows', async () => {
  const fake = createFakeShop({ orders: 0, products: [{ id: MUG, regular_price: '10' }] });
  const seen: any[] = [];
  function fetch(url, init) {
    seen.push({ url, ...init });
    return fake.fetch(url, init);
  }
  const shop = new Storefront({ url: fake.url, fetch, cache: { ttl: 600 } });
  const cart = shop.cart();
  await cart.add({ id: MUG });
  await cart.get();
  const { order_id, order_key: key } = await cart.checkout(purchase);
  for (const _twice of [1, 2]) await shop.order(order_id, { key, billing_email: address.email });
  expect(seen.map(({ cache }) => cache)).toEqual(Array(8).fill('no-store'));
  expect(new Set(seen.map(({ url }) => url)).size).toBe(8);

  await shop.products().get();
  expect(seen.at(-1).cache).toBeUndefined();
  expect(seen.at(-1).headers.has('cart-token')).toBe(false);
  const names = new Set(seen.flatMap(({ headers }) => [...headers.keys()]));
  expect(names).toEqual(new Set(['accept', 'cart-token', 'content-type']));
});

test("a token and an order's key stay out of errors, events and inspection", async () => {
  const events: unknown[] = [];
  const { shop, fake } = setUp({ onRequest: (event) => events.push(event) });
  const cart = shop.cart();
  await cart.get();
  fake.inject({ type: 'status', status: 400, body: { code: 'echo', message: `Bad ${cart.token}` } });
  const errors = [
    await cart.get().catch((error) => error),
    await shop.order(5, { key: 'wc_order_secret', billing_email: '' }).catch((error) => error),
  ];
  expect(errors.map(({ code }) => code)).toEqual(['echo', 'woocommerce_rest_invalid_order']);
  const shown = inspect([errors, events, shop, cart], { depth: 9 });
  expect(shown).not.toContain(cart.token);
  expect(shown).not.toContain('wc_order_secret');
});

describe('tokens', () => {
  test('each call renews the token, and an old one expires after 48 hours', async () => {
    let now = Date.now();
    const { shop } = setUp({}, { now: () => now });
    const cart = shop.cart();
    await cart.add({ id: MUG });
    const first = cart.token;
    now += 47 * 3600_000;
    await cart.get();
    now += 2 * 3600_000;
    expect((await cart.get()).items_count).toBe(1);
    await expect(shop.cart(first).get()).rejects.toThrow(CartExpiredError);
  });

  test('two tokens of one cart share its turn, through the given store', async () => {
    let now = Date.now();
    const store = memoryStore();
    const lock = vi.spyOn(store, 'lock');
    const { shop } = setUp({ store }, { now: () => (now += 1000) });
    const cart = shop.cart();
    await cart.get();
    const older = shop.cart(cart.token);
    await cart.get();
    expect(older.token).not.toBe(cart.token);
    await Promise.all([cart, older, cart, older].map((one) => one.add({ id: MUG })));
    expect((await cart.get()).items_count).toBe(4);
    expect(new Set(lock.mock.calls.map(([key]) => key)).size).toBe(1);
  });

  test('a host that drops the header is reported', async () => {
    const { shop, fake } = setUp();
    fake.inject({ type: 'stripHeaders', names: ['cart-token'] });
    await expect(shop.cart().add({ id: MUG })).rejects.toThrow('no Cart-Token header');
  });
});

test('a call that is aborted while it waits is never sent, and a failed one does not hold up the next', async () => {
  const { shop, fake, sent } = setUp({ timeoutMs: 60_000 });
  const cart = shop.cart();
  await cart.get();
  fake.inject({ type: 'stall', method: 'POST' });
  const [first, second] = [new AbortController(), new AbortController()];
  const stalled = cart.add({ id: MUG }, { signal: first.signal }).catch((error) => error);
  const waiting = shop.cart(cart.token).add({ id: MUG, quantity: 5 }, { signal: second.signal });
  const last = cart.add({ id: MUG, quantity: 2 });
  await expect.poll(sent).toContain('POST cart/add-item');
  second.abort(new Error('left'));
  await expect(waiting).rejects.toThrow('left');
  first.abort();
  expect(await stalled).toMatchObject({ outcomeUnknown: true });
  expect((await last).items_count).toBe(2);
});
