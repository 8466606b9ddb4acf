import { ApiError, ConfigError, ShopRenter, TimeoutError, Utb, WooCommerce, WordPress } from 'storewire';
import { sync } from 'storewire/sync';
import { createFakeShop, createFakeShopRenter } from 'storewire/testing';
import { describe, expect, test } from 'vitest';
import { failureOf, html, json, scripted } from '../support/http.js';
import { connect, listReply, rowsUpTo } from '../support/things.js';

const descending = (count) => Array.from({ length: count }, (_, index) => count - index);
const sizeOf = (url) => Number(url.searchParams.get('per_page') ?? url.searchParams.get('limit'));
const sizesOf = (fetch) => fetch.calls.map(({ url }) => sizeOf(url));
const idsOf = (rows) => rows.map((row) => row.id);

const FAILURES = {
  500: () => html('There has been a critical error on this website.', 500),
  502: () => html('Bad Gateway', 502),
  504: () => html('Gateway Time-out', 504),
  'a timeout': () => new Promise(() => {}),
  'an empty body': () => new Response(''),
  'half a body': () => new Response('[{"id":'),
  'a broken connection': () => Promise.reject(new TypeError('fetch failed', { cause: { code: 'ECONNRESET' } })),
};

/** A shop of `count` rows that answers with `fail` whenever `isTooMuch`. */
function weakShop(count, isTooMuch, fail: any = FAILURES[504]) {
  const rows = rowsUpTo(count);
  return scripted((call) => (isTooMuch(sizeOf(call.url), call.url) ? fail() : listReply(rows, call)));
}

describe('a page that is too heavy', () => {
  test.each(Object.entries(FAILURES))('is halved after %s', async (name, fail) => {
    const fetch = weakShop(230, (size) => size > 50, fail);
    const { things } = connect({ fetch, ...(name === 'a timeout' && { timeoutMs: 500 }) });
    expect(idsOf(await things.get())).toEqual(descending(230));
    expect(sizesOf(fetch).slice(-6)).toEqual([100, 50, 50, 50, 50, 50]);
  });

  test('is not repeated after a 504, and only once after a 500', async () => {
    for (const [status, sizes] of [
      [504, [100, 50]],
      [500, [100, 100, 50]],
    ]) {
      const fetch = weakShop(20, (size) => size > 50, FAILURES[status as number]);
      await connect({ fetch, retries: 5 }).things.get();
      expect(sizesOf(fetch)).toEqual(sizes);
    }
  });

  test('is not what a single failure means: that is retried, or reported when there are no retries', async () => {
    const failingOnce = () => scripted(FAILURES[500], (call) => listReply(rowsUpTo(20), call));
    const fetch = failingOnce();
    expect(await connect({ fetch, retries: 1 }).things.get()).toHaveLength(20);
    expect(sizesOf(fetch)).toEqual([100, 100]);
    await expect(connect({ fetch: failingOnce(), retries: 0 }).things.get()).rejects.toMatchObject({ status: 500 });
  });

  test('is halved when its reply passes maxResponseBytes', async () => {
    const { things } = connect({ fetch: weakShop(230, () => false), maxResponseBytes: 1500 });
    expect(idsOf(await things.get())).toEqual(descending(230));
  });

  test.each([2, 3, 10])('goes down as far as %i rows', async (most) => {
    const { things } = connect({ fetch: weakShop(120, (size) => size > most) });
    expect(idsOf(await things.get())).toEqual(descending(120));
    expect(idsOf(await things.limit(30).get())).toEqual(descending(120).slice(0, 30));
  });

  test('in mid-scan slows only that stretch', async () => {
    const fetch = weakShop(6000, (size, url) => size > 12 && url.searchParams.get('offset') === '297');
    expect(idsOf(await connect({ fetch }).things.get())).toEqual(descending(6000));
    expect(sizesOf(fetch).at(-1)).toBe(100);
  });

  test('is tried again only rarely in a long scan, and afresh by the next call', async () => {
    const fetch = weakShop(6000, (size) => size > 50);
    const { things } = connect({ fetch });
    expect(await things.get()).toHaveLength(6000);
    expect(sizesOf(fetch).filter((size) => size > 50).length).toBeLessThanOrEqual(3);
    fetch.calls.length = 0;
    await things.limit(200).get();
    expect(sizesOf(fetch)[0]).toBe(100);
  });
});

describe('a shop that is down', () => {
  test('gives its own error after two sizes and a single row', async () => {
    const fetch = weakShop(230, () => true);
    const error = await failureOf(connect({ fetch, retries: 1 }).things.get());
    expect(error).toBeInstanceOf(ApiError);
    expect([error.status, sizesOf(fetch)]).toEqual([504, [100, 50, 1, 1]]);
  });

  test('may be silent', async () => {
    const fetch = weakShop(230, () => true, FAILURES['a timeout']);
    await expect(connect({ fetch, timeoutMs: 10 }).things.get()).rejects.toThrow(TimeoutError);
  });

  test.each([
    ['503', () => html('Maintenance', 503)],
    ['429', () => json({}, 429)],
    ['400', () => json({ code: 'rest_invalid_param', message: 'No' }, 400)],
    ['a refused connection', () => Promise.reject(new TypeError('fetch failed', { cause: { code: 'ECONNREFUSED' } }))],
  ])('is not asked for less after %s', async (_, fail) => {
    const fetch = weakShop(230, () => true, fail);
    await failureOf(connect({ fetch }).things.get());
    expect(sizesOf(fetch)).toEqual([100]);
  });
});

describe('on every platform', () => {
  /** The fake's options, with a host in front that fails above `most` rows. */
  function behindWeakHost(fake, most, options = {}) {
    const sizes: number[] = [];
    const fetch = (input, init) => {
      const size = sizeOf(new URL(input));
      if (size) sizes.push(size);
      return size > most ? FAILURES[504]() : fake.fetch(input, init);
    };
    return { sizes, options: { ...fake.options, fetch, rateLimit: false, retries: 0, ...options } };
  }

  const shop = createFakeShop({ orders: 130, products: 0 });
  const shopRenter = createFakeShopRenter({ orders: 230 });
  const numbered = (wrap) => ({
    options: { url: 'https://shop.example' },
    fetch(input) {
      const { searchParams: query, pathname } = new URL(input);
      const size = Number(query.get('per_page'));
      const start = Number(
        pathname.endsWith('posts') ? query.get('offset') : (Number(query.get('page') ?? 1) - 1) * size,
      );
      return json(
        descending(130)
          .slice(start, start + size)
          .map(wrap),
        200,
        { 'x-wp-total': '130' },
      );
    },
  });
  const site = numbered((id) => ({ id }));
  const utb = numbered((id) => ({ order: { id } }));
  const orderIds = shop.orders.ids().sort((a, b) => b - a);

  const LISTS = [
    ['WooCommerce orders', shop, (options) => new WooCommerce(options).orders().select('id'), orderIds],
    [
      'a long list of ids',
      shop,
      (options) => new WooCommerce(options).orders().where('include', orderIds).select('id'),
      orderIds,
    ],
    ['posts', site, (options) => new WordPress(options).posts().select('id'), descending(130)],
    ['categories', site, (options) => new WordPress(options).categories().select('id'), descending(130)],
    ['UTB orders', utb, (options) => new Utb({ ...options, apiKey: 'invented-key' }).orders(), descending(130)],
    ['ShopRenter orders', shopRenter, (options) => new ShopRenter(options).orders(), descending(230)],
  ] as any[];
  const keysOf = (rows) => rows.map((row) => row.innerId ?? row.order?.id ?? row.id);

  test.each(LISTS)('%s are read and counted behind a weak host', async (_, fake, list, expected) => {
    const { options, sizes } = behindWeakHost(fake, 50);
    expect(keysOf(await list(options).get())).toEqual(expected);
    expect(sizes.filter((size) => size > 50).length).toBeLessThanOrEqual(2);
    expect(await list(options).count()).toBe(expected.length);
  });

  test.each(LISTS)('%s are asked for by pageSize', async (_, fake, list, expected) => {
    for (const pageSize of [3, 40]) {
      const { options, sizes } = behindWeakHost(fake, 200, { pageSize });
      expect(keysOf(await list(options).get())).toEqual(expected);
      expect(Math.max(...sizes)).toBe(pageSize);
    }
  });

  test('a sync gets every order', async () => {
    const woo = new WooCommerce(behindWeakHost(shop, 30).options);
    const { resources } = await sync(woo, { db: ':memory:', resources: ['orders'] });
    expect(resources).toMatchObject([{ resource: 'orders', total: 130 }]);
  });

  test("pageSize is a whole number up to the API's largest page", () => {
    for (const pageSize of [0, 1.5, 101, '50'])
      expect(() => new WooCommerce({ ...shop.options, pageSize })).toThrow(ConfigError);
    expect(new ShopRenter({ ...shopRenter.options, pageSize: 150 }).orders().toRequest().query.limit).toBe('150');
  });
});
