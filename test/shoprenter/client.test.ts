import { inspect } from 'node:util';
import { AuthError, ConfigError, NotFoundError, ShopRenter } from 'storewire';
import { describe, expect, it, vi } from 'vitest';
import * as z from 'zod';
import { parseShopName } from '../../src/shoprenter/shop-name.js';
import { createFakeShopRenter } from '../../src/testing/shoprenter/index.js';
import { QUIRKS } from '../../src/testing/shoprenter/quirks.js';
import { failure, numbers, setUp } from './setup.js';

function recording(options: object) {
  const fake = createFakeShopRenter({ orders: 1 });
  const urls: string[] = [];
  const fetch = (url: string, init: RequestInit) => {
    urls.push(url.replace(/\?.*/, ''));
    return fake.fetch(url, init);
  };
  return { fake, urls, sr: new ShopRenter({ ...fake.options, fetch, ...options }) };
}

describe('the shop name', () => {
  it.each([
    'demo',
    ' Demo ',
    'demo.myshoprenter.hu',
    'https://demo.myshoprenter.hu/admin',
    'demo.api2.myshoprenter.hu/api',
  ])('is read from %j', (text) => expect(parseShopName(text)).toBe('demo'));

  it.each([
    '',
    'a.b',
    'a/b',
    'a#',
    'a?',
    'a@b',
    'a:1',
    '-a',
    'a\nb',
    'demo.myshoprenter.hu.example',
    'x.demo.myshoprenter.hu',
    '\u212Aey',
    7,
    undefined,
  ])('cannot be %j', (text) => expect(() => parseShopName(text)).toThrow(ConfigError));
});

describe('the client', () => {
  it('uses the token host and api2, and follows no link', async () => {
    const { sr, urls } = recording({ shop: 'demo.myshoprenter.hu' });
    const [order] = await sr.orders().get();
    await sr.customers().findOrFail(order!.customer!.id);
    expect(order!.customer!.href).toContain('demo.api.myshoprenter.hu');
    expect(urls).toEqual([
      'https://oauth.app.shoprenter.net/demo/app/token',
      'https://demo.api2.myshoprenter.hu/api/orderExtend',
      `https://demo.api2.myshoprenter.hu/api/customerExtend/${order!.customer!.id}`,
    ]);
    expect([sr.platform, sr.shop]).toEqual(['shoprenter', 'demo']);
    expect(() => Object.assign(sr, { shop: 'other' })).toThrow(TypeError);
  });

  it('uses the legacy host with Basic auth', async () => {
    const { clientId: username, clientSecret: password } = createFakeShopRenter().options;
    const { sr, urls } = recording({ clientId: undefined, clientSecret: undefined, username, password });
    expect(await sr.orders().count()).toBe(1);
    expect(urls).toEqual(['https://demo.api.myshoprenter.hu/orderExtend']);
  });

  it('works over a port', async () => {
    const served = await createFakeShopRenter({ orders: 3 }).listen();
    try {
      expect(numbers(await new ShopRenter(served.options).orders().get())).toEqual([3, 2, 1]);
    } finally {
      await served.close();
    }
  });

  it.each([
    [{ ratelimit: 5 }, /no option "ratelimit"/],
    [{ clientSecret: '' }, /clientSecret is missing/],
    [{ username: 'a', password: 'b' }, /Use one kind/],
    [{ timeZone: 'Budapest' }, /not a time zone/],
    [{ baseUrl: 'https://api.example/?a=b' }, /cannot have a query/],
  ])('refuses %j', (options, message) => expect(() => setUp({}, options)).toThrow(message));

  it('comes from the environment, which options override', async () => {
    const { fetch, clientId, clientSecret } = createFakeShopRenter({ orders: 2 }).options;
    const env = { SHOPRENTER_SHOP: 'other', SHOPRENTER_CLIENT_ID: clientId, SHOPRENTER_CLIENT_SECRET: clientSecret };
    expect(await ShopRenter.fromEnv({ fetch, shop: 'demo' }, env).orders().count()).toBe(2);
    expect(() => ShopRenter.fromEnv({ shop: 'demo' }, {})).toThrow(
      /SHOPRENTER_CLIENT_ID, SHOPRENTER_CLIENT_SECRET are not set/,
    );
  });

  it.each([
    [undefined, 3],
    [5, 5],
  ])('with rateLimit %s starts %i requests in the first second', async (rateLimit, expected) => {
    const { sr, sent } = setUp({}, { rateLimit });
    await sr.request('GET', 'languages');
    vi.useFakeTimers({ now: Date.now() + 5000 });
    try {
      const calls = Promise.all(Array.from({ length: 7 }, () => sr.request('GET', 'currencies')));
      await vi.advanceTimersByTimeAsync(900);
      expect(sent()).toHaveLength(1 + expected);
      await vi.advanceTimersByTimeAsync(3000);
      await calls;
    } finally {
      vi.useRealTimers();
    }
  });

  it('renews a revoked token, and shows no secret when inspected', async () => {
    const { sr, fake } = setUp({ orders: 1 });
    await sr.orders().count();
    fake.revokeTokens();
    expect(await sr.orders().count()).toBe(1);
    expect(inspect([sr, sr.orders()], { depth: 9, showHidden: true }) + JSON.stringify(sr)).not.toContain(
      fake.options.clientSecret,
    );
  });

  it('reaches other routes, but no other host', async () => {
    const { sr } = setUp({ quirks: { wrapper: 'response' } });
    const schema = z.object({ pageCount: z.number() });
    expect(await sr.request('GET', '/languages', { query: { limit: 1 }, schema })).toEqual({ pageCount: 2 });
    expect(await failure(sr.request('GET', 'https://demo.api.myshoprenter.hu/orders'))).toBeInstanceOf(ConfigError);
  });

  it('caches until a write or an event invalidates', async () => {
    const { sr, fake } = setUp({ orders: 1 }, { cache: { ttl: 60 } });
    await sr.orders().count();
    fake.orders.add();
    await sr.invalidate({ topic: 'newsletter_subscribe' });
    expect(await sr.orders().count()).toBe(1);
    for (const [index, target] of [{ topic: 'order_confirm' }, 'orders' as const, undefined].entries()) {
      await sr.invalidate(target);
      expect(await sr.orders().count()).toBe(index + 2);
      fake.orders.add();
    }
    await sr.orders().update(1, { comment: 'x' });
    expect(await sr.orders().count()).toBe(5);
    expect(await failure(sr.invalidate('order' as never))).toBeInstanceOf(ConfigError);
  });
});

describe('rows', () => {
  it.each(QUIRKS.empty.flatMap((empty) => QUIRKS.oneItem.map((oneItem) => ({ empty, oneItem }))))(
    'are the same under %j',
    async (quirks) => {
      const { sr, fake } = setUp({ orders: 3, products: 2, customers: 1, quirks });
      const withoutLinks = (rows: unknown) =>
        JSON.parse(JSON.stringify(rows, (key, value) => (key === 'href' ? undefined : value)));
      for (const name of ['orders', 'products', 'customers'] as const)
        expect(withoutLinks(await sr[name]().get())).toEqual(fake[name].all().reverse());
    },
  );

  it.each(QUIRKS.errors)('are found by id or innerId, and missing ones are null, with %s errors', async (errors) => {
    const { sr, fake } = setUp({ orders: 2, quirks: { errors, noMatches: 'error' } });
    const [id] = fake.orders.ids();
    expect((await sr.orders().find(id!))?.innerId).toBe(1);
    expect((await sr.orders().find(2))?.innerId).toBe(2);
    fake.orders.remove(1);
    for (const missing of [id!, 'outer id?', 9]) expect(await sr.orders().find(missing)).toBeNull();
    expect(await failure(sr.orders().findOrFail(id!))).toMatchObject({ name: 'NotFoundError', code: '40401' });
  });

  it.each([
    '<html>Not found</html>',
    { message: 'no Route matched with those values' },
    { error: 'Not Found' },
    { code: 404, message: 'Not Found' },
  ])("are not taken for missing behind a gateway's 404 with the body %j", async (body) => {
    for (const id of ['abc', 1]) {
      const { sr, fake } = setUp();
      fake.inject({ type: 'status', status: 404, body, path: /orderExtend/ });
      expect(await failure(sr.orders().find(id))).toBeInstanceOf(NotFoundError);
    }
  });

  it.each(['', '..', 'a/b', undefined, 0, 1.5])('cannot have the id %j', async (id) => {
    const { sr, sent } = setUp();
    expect(await failure(sr.orders().find(id as never))).toBeInstanceOf(ConfigError);
    expect(sent()).toEqual([]);
  });

  it('are not taken for errors when a coupon is called 40005', async () => {
    const { sr } = setUp();
    const { id } = await sr.coupons().create({ code: '40005' });
    expect((await sr.coupons().find(id))?.code).toBe('40005');
  });
});

describe('status names', () => {
  function shop() {
    const made = setUp();
    for (const status of ['Pending', 'Complete', 'Canceled', 'Pending']) made.fake.orders.add({ status });
    made.fake.orders.add({ orderStatus: null });
    return made;
  }

  it('work in any language and case, alone or several, and are read once', async () => {
    const { sr, sent } = shop();
    expect(numbers(await sr.orders().where('status', 'FÜGGŐBEN LÉVŐ'.normalize('NFD')).get())).toEqual([4, 1]);
    const several = sr.orders().where('status', ['complete', 'Pending']);
    expect(numbers(await several.get())).toEqual([4, 2, 1]);
    expect(await several.count()).toBe(3);
    expect(await several.paginate(2, 2)).toMatchObject({ data: [{ innerId: 1 }], total: 3, hasNext: false });
    expect(await sr.orders().where('status', []).get()).toEqual([]);
    expect(sent().filter(({ path }) => path.endsWith('Descriptions'))).toHaveLength(1);
  });

  it('are listed when one is unknown', async () => {
    expect((await failure(shop().sr.orders().where('status', 'Done').get())).message).toMatch(/"Done".*"Complete"/);
  });

  it('leave carts and storno to their own filters', async () => {
    const { sr } = shop();
    expect(numbers(await sr.orders().where('excludeAbandonedCart', true).where('excludeStorno', true).get())).toEqual([
      4, 2, 1,
    ]);
    expect(await sr.orders().where('excludeStorno', false).count()).toBe(5);
  });
});

describe.each(QUIRKS.bounds)('dates, where the bounds of the API are %s', (bounds) => {
  const stamps = ['2026-06-30T23:59:58', '2026-06-30T23:59:59', '2026-07-01T00:00:00', '2026-07-01T00:00:01'];

  it.each(['orders', 'products', 'customers'] as const)('include after and exclude before, for %s', async (name) => {
    const { sr, fake } = setUp({ quirks: { bounds } });
    for (const dateCreated of stamps) fake[name].add({ dateCreated });
    const all: any = sr[name]();
    for (const time of ['2026-07-01', '2026-06-30T22:00:00Z', new Date('2026-06-30T21:59:59.001Z')]) {
      for (const [method, expected] of Object.entries({
        after: [4, 3],
        before: [2, 1],
        modifiedAfter: [4, 3],
        modifiedBefore: [2, 1],
      })) {
        const query = all[method](time);
        expect(numbers(await query.get())).toEqual(expected);
        expect(await query.count()).toBe(2);
        expect(await query.paginate(1, 1)).toMatchObject({ data: [{ innerId: expected[0] }], total: 2 });
      }
    }
    expect(await all.after('2026-06-01').before('2026-08-01').count()).toBe(4);
  });

  it('lose no row of the hour that repeats', async () => {
    const { sr, fake } = setUp({ quirks: { bounds } });
    // 02:10 of the second pass, forty minutes after the bound.
    for (const dateCreated of ['2026-10-25T01:59:59', '2026-10-25T02:10:00']) fake.orders.add({ dateCreated });
    expect(numbers(await sr.orders().after('2026-10-25T00:30:00Z').get())).toEqual([2]);
    expect(numbers(await sr.orders().before('2026-10-25T00:30:00Z').get())).toEqual([1]);
  });
});

describe('the time zone', () => {
  it('is read once, and not at all when it is given or not needed', async () => {
    const { sr, sent } = setUp({ timeZone: 'Europe/Lisbon' });
    await sr.orders().after('2026-01-01').get();
    expect(sent()).toHaveLength(1);
    expect(await Promise.all([sr.timeZone(), sr.timeZone()])).toEqual(['Europe/Lisbon', 'Europe/Lisbon']);
    expect(sent()).toHaveLength(2);
    const given = setUp({}, { timeZone: 'Asia/Tokyo' });
    expect(given.sr.orders().after('2026-01-01T00:00:00Z').toRequest().query.createdAtMin).toBe('2026-01-01T08:59:59');
  });

  it('is never guessed', async () => {
    const { sr, fake } = setUp();
    fake.inject({ type: 'status', status: 403, body: { message: 'Forbidden' }, path: '/settings' });
    const error = await failure(sr.orders().after(new Date()).get());
    expect(error).toBeInstanceOf(AuthError);
    expect(error.message).toMatch(/timeZone option.*store\.setting:read/);
    fake.inject({ type: 'status', status: 200, body: { items: [] }, path: '/settings' });
    expect((await failure(sr.timeZone())).message).toMatch(/timeZone option/);
    expect(await sr.timeZone()).toBe('Europe/Budapest');
  });
});
