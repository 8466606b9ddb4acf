import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { encryptedStore, WooCommerce, WooCommerceApp } from '../../src/index.js';
import { createFakeShop } from '../../src/testing/index.js';

const identity = {
  name: 'Parcel labels',
  scope: 'read_write',
  callbackUrl: 'https://app.example/callback?from=woo',
  returnUrl: 'https://app.example/return',
} as const;
const PUBLIC = ['93.184.215.14'];
const emptyShop = { orders: 2, products: 1, customers: 1, coupons: 0, posts: 0 };

/** The least that a store can be: no lock, no expiry. */
function mapStore(entries = new Map<string, string>()) {
  return {
    entries,
    get: (key) => entries.get(key),
    set: (key, value) => entries.set(key, value),
    delete: (key) => entries.delete(key),
  };
}

function setUp(options: any = {}, shopOptions = {}) {
  const shop = createFakeShop({ ...emptyShop, ...shopOptions });
  const store = mapStore();
  const seen = { installs: [] as any[], warnings: [] as any[], errors: [] as any[], bodies: [] as any[] };
  const fetch = vi.fn(shop.fetch);
  const newApp = (more = {}) =>
    new WooCommerceApp({
      ...identity,
      store,
      client: { fetch, rateLimit: false, retries: 0 },
      onInstall: (event) => seen.installs.push(event),
      onReturn: (event) => Response.json(event),
      onWarning: (warning) => seen.warnings.push(warning),
      onError: (error) => seen.errors.push(error),
      ...options,
      ...more,
    });
  const app = newApp();
  const approve = async (link?: string, to = app) =>
    shop.approve(link ?? (await to.approvalUrl(shop.url)), async (request) => {
      seen.bodies.push(await request.clone().json());
      return to.handleCallback(request);
    });
  const post = (body) =>
    app.handleCallback(
      new Request(identity.callbackUrl, {
        method: 'POST',
        body: typeof body === 'string' ? body : JSON.stringify(body),
      }),
    );
  /** A callback that someone other than the shop makes. */
  const forge = (link, { consumerKey, consumerSecret }) =>
    post({
      user_id: valueIn(link),
      consumer_key: consumerKey,
      consumer_secret: consumerSecret,
      key_permissions: 'read_write',
    });
  const comeBack = async (url) => (await app.handleReturn(new Request(url))).json();
  const count = async (from = app) => (await from.clientFor(shop.url)).orders().count();
  return { shop, store, seen, fetch, app, newApp, approve, post, forge, comeBack, count };
}

const valueIn = (link: string) => new URL(link).searchParams.get('user_id');

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

describe('an approval', () => {
  it('starts at a link with all five parameters, however the address was typed', async () => {
    const { app } = setUp({}, { url: 'https://shop.example/store' });
    const values = new Set();
    for (const typed of ['shop.example/store', ' https://SHOP.example/store/wp-admin/index.php?a=1#b']) {
      const link = new URL(await app.approvalUrl(typed, { state: 'a+b&c=d/e%41' }));
      expect(link.origin + link.pathname).toBe('https://shop.example/store/wc-auth/v1/authorize');
      expect(Object.fromEntries(link.searchParams)).toEqual({
        app_name: 'Parcel labels',
        scope: 'read_write',
        user_id: expect.stringMatching(/^[a-z][a-z\d]{40,}$/),
        return_url: identity.returnUrl,
        callback_url: identity.callbackUrl,
      });
      values.add(valueIn(link.href));
    }
    expect(values.size).toBe(2);
  });

  it('gives every process a client, and carries any state', async () => {
    const { shop, app, newApp, approve, comeBack, count, seen } = setUp();
    const event = { shop: 'https://shop.example', state: 'a+b&c=d/e%41 ő' };
    await expect(app.clientFor(shop.url)).rejects.toThrow(/has not approved/);
    const back = await approve(await app.approvalUrl(shop.url, { state: event.state }), newApp());
    expect(seen.installs).toEqual([event]);
    expect(await comeBack(back)).toEqual({ ...event, approved: true });
    expect(await count()).toBe(2);
    expect(await app.clientFor('shop.example/')).toBe(await app.clientFor(shop.url));
    await expect(newApp({ appId: 'other' }).clientFor(shop.url)).rejects.toThrow(/has not approved/);
    expect(seen.warnings).toEqual([]);

    await newApp().forget(shop.url);
    await expect(count()).rejects.toThrow(/has not approved/);
  });

  it.each([
    ['read', true, false],
    ['write', false, true],
    ['read_write', true, true],
  ])('for %s tries those rights, and changes nothing in the shop', async (scope, reads, writes) => {
    const { shop, app, approve } = setUp({ scope });
    const before = shop.orders.all();
    await approve();
    expect(shop.requests.map(({ method }) => method)).toEqual([reads && 'GET', writes && 'POST'].filter(Boolean));
    expect(shop.orders.all()).toEqual(before);
    const woo = await app.clientFor(shop.url);
    const ends = await Promise.allSettled([
      woo.orders().count(),
      woo.request('POST', 'coupons', { body: { code: 'a' } }),
    ]);
    expect(ends.map(({ status }) => status === 'fulfilled')).toEqual([reads, writes]);
  });

  it('counts only when the keys have come, whatever the return URL says', async () => {
    const { shop, app, approve, comeBack } = setUp();
    const link = await app.approvalUrl(shop.url);
    const denied = shop.deny(link);
    expect(denied).toBe(`${identity.returnUrl}?success=0&user_id=${valueIn(link)}`);
    expect(await comeBack(denied.replace('success=0', 'success=1'))).toMatchObject({ approved: false });
    expect(await comeBack(await approve(link))).toMatchObject({ approved: true });
    for (const query of ['?success=1', '?success=1&user_id=unknown']) {
      expect((await app.handleReturn(new Request(identity.returnUrl + query))).status).toBe(403);
    }
  });

  it('replaces earlier keys in every process', async () => {
    const { newApp, approve, count, seen, fetch } = setUp();
    await approve();
    await count();
    await approve(undefined, newApp());
    await count();
    const { consumer_key, consumer_secret } = seen.bodies[1];
    const { headers } = fetch.mock.lastCall![1]!;
    expect(new Headers(headers).get('authorization')).toBe(`Basic ${btoa(`${consumer_key}:${consumer_secret}`)}`);
  });

  it('keeps the earlier keys when onInstall fails, since the shop deletes the new ones', async () => {
    const { shop, app, newApp, approve, count, seen } = setUp();
    const failing = newApp({ onInstall: async () => Promise.reject(new Error(`Saw ${await count()} orders`)) });
    const link = await app.approvalUrl(shop.url);
    await expect(approve(link, failing)).rejects.toThrow(/answered 500/);
    await expect(count()).rejects.toThrow(/has not approved/);
    await approve(link);
    await expect(approve(undefined, failing)).rejects.toThrow(/answered 500/);
    expect(await count()).toBe(2);
    expect(seen.errors).toMatchObject([{ message: 'Saw 2 orders' }, { message: 'Saw 2 orders' }]);
  });

  it('gives up on an onInstall before the shop does', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const onInstall = vi.fn(() => new Promise(() => void setImmediate(() => vi.advanceTimersByTime(59_000))));
    const { approve, count, seen } = setUp({ onInstall });
    await expect(approve()).rejects.toThrow(/answered 500/);
    expect(seen.errors).toMatchObject([{ name: 'TimeoutError' }]);
    await expect(count()).rejects.toThrow(/has not approved/);
  });
});

describe('the callback', () => {
  it('is accepted once, also when the link is used twice at a time', async () => {
    const { shop, app, approve, post, count, seen } = setUp();
    const link = await app.approvalUrl(shop.url);
    const ends = await Promise.allSettled([approve(link), approve(link)]);
    expect(ends.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    for (const body of seen.bodies) expect(await (await post(body)).text()).toBe('Refused: replayed.');
    expect(seen.installs).toHaveLength(1);
    expect(await count()).toBe(2);
  });

  it("is refused, without a request, for a value that is unknown, expired or another app's", async () => {
    const { shop, app, newApp, forge, fetch } = setUp();
    const expired = await app.approvalUrl(shop.url);
    vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_001);
    for (const link of [`${shop.url}?user_id=sw00`, expired, await newApp({ appId: 'other' }).approvalUrl(shop.url)]) {
      expect(await (await forge(link, shop.options)).text()).toBe('Refused: expired.');
    }
    expect(fetch).not.toHaveBeenCalled();
  });

  it('cannot plant keys that are wrong or weaker, nor spoil the real approval with them', async () => {
    const { shop, app, approve, forge, count, seen } = setUp();
    const link = await app.approvalUrl(shop.url);
    const wrong = [
      { consumerKey: 'ck_of_another_shop', consumerSecret: 'cs_of_another_shop' },
      { ...shop.options, consumerSecret: 'cs_of_another_shop' },
      shop.readOnlyKeys,
    ];
    for (const keys of wrong) expect(await (await forge(link, keys)).text()).toBe('Refused: bad_keys.');
    await expect(count()).rejects.toThrow(/has not approved/);
    expect(seen.warnings).toMatchObject(wrong.map(() => ({ code: 'app_request_refused' })));
    expect(inspect(seen, { depth: 9 })).not.toContain('cs_');
    await approve(link);
  });

  it.each([
    ['a redirect', () => Response.redirect('https://www.shop.example/', 301)],
    ['a page', () => new Response('<html></html>')],
    ['other JSON', () => Response.json({ ok: true })],
  ])('keeps nothing when the shop answers with %s', async (_name, reply) => {
    const { approve, count, fetch } = setUp();
    fetch.mockImplementation(async () => reply());
    await expect(approve()).rejects.toThrow(/answered 403/);
    expect(fetch.mock.calls).toMatchObject([
      [expect.stringMatching(/^https:\/\/shop\.example\//), { redirect: 'manual' }],
    ]);
    await expect(count()).rejects.toThrow(/has not approved/);
  });

  it('refuses what is not one', async () => {
    const { shop, app, post } = setUp();
    const good = {
      user_id: valueIn(await app.approvalUrl(shop.url)),
      consumer_key: 'ck_fake_read_write',
      consumer_secret: 'cs_fake_read_write',
    };
    const changes = [
      { user_id: 0 },
      { consumer_key: ['ck_a'] },
      { consumer_secret: 'cs_a\r\nb' },
      { more: 'x'.repeat(5000) },
    ];
    for (const body of ['', '{', 'null', '[]', ...changes.map((change) => ({ ...good, ...change }))]) {
      expect(await (await post(body)).text()).toBe('Refused: malformed.');
    }
    expect((await app.handleCallback(new Request(identity.callbackUrl))).status).toBe(405);
    expect((await post(good)).status).toBe(200);
  });

  it('answers 500 when the store fails, without its message', async () => {
    const { shop, app, store, approve, seen } = setUp();
    const link = await app.approvalUrl(shop.url);
    vi.spyOn(store, 'set').mockRejectedValue(new Error('redis://user:hunter2@host'));
    await expect(approve(link)).rejects.toThrow(/answered 500/);
    expect(seen.errors).toMatchObject([{ message: expect.stringContaining('store failed') }]);
    expect(inspect(seen.errors)).not.toContain('hunter2');
  });
});

describe('the address guard', () => {
  it.each([
    'http://shop.example',
    'localhost',
    'https://127.0.0.1',
    'https://0x7f.1',
    'https://[::1]',
    'https://10.0.0.5',
    'https://db.internal',
    'https://a:b@shop.example',
    'ftp://shop.example',
    '',
    `shop.example/${'a'.repeat(2000)}`,
  ])('refuses %.30s', async (address) => {
    const resolve = vi.fn(() => PUBLIC);
    const { app, store } = setUp({ resolve });
    await expect(app.approvalUrl(address)).rejects.toMatchObject({ name: 'ConfigError' });
    expect([store.entries.size, resolve.mock.calls.length]).toEqual([0, 0]);
  });

  it.each([['127.0.0.1'], [...PUBLIC, '10.0.0.5'], ['::ffff:10.0.0.5'], ['fd00::1'], ['no.address']])(
    'refuses a name that leads to %s, before an approval, during it and after it',
    async (...addresses) => {
      const resolve = vi.fn(() => PUBLIC);
      const { shop, app, approve, fetch } = setUp({ resolve });
      await approve();
      const link = await app.approvalUrl(shop.url);
      const woo = await app.clientFor(shop.url);
      resolve.mockReturnValue(addresses);
      fetch.mockClear();
      const refused = { name: 'ConfigError', message: expect.stringContaining('allowPrivate') };
      await expect(app.approvalUrl(shop.url)).rejects.toMatchObject(refused);
      await expect(approve(link)).rejects.toThrow(/answered 403/);
      await expect(woo.orders().count()).rejects.toMatchObject(refused);
      await expect(woo.request('POST', 'coupons', { body: {} })).rejects.toMatchObject(refused);
      expect(fetch).not.toHaveBeenCalled();
    },
  );

  it('sends nothing to a name that cannot be resolved', async () => {
    const resolve = vi.fn(async () => PUBLIC);
    const { shop, app, approve } = setUp({ resolve });
    await approve();
    resolve.mockResolvedValue([]);
    await expect(app.approvalUrl(shop.url)).rejects.toThrow(/could not be found/);
    const write = (await app.clientFor(shop.url)).request('POST', 'coupons', { body: {} });
    await expect(write).rejects.toMatchObject({ name: 'NetworkError', outcomeUnknown: false });
  });

  it('can be lifted for one host, and holds again for its stored keys', async () => {
    const lifted = { allowHttp: true, allowPrivate: ['Shop.Internal:8080'] };
    const { app, newApp, approve, count } = setUp(lifted, { url: 'http://shop.internal:8080' });
    await approve();
    expect(await count()).toBe(2);
    await expect(app.approvalUrl('http://shop.internal:8081')).rejects.toThrow(/allowPrivate/);
    await expect(count(newApp({ allowPrivate: false }))).rejects.toThrow(/allowPrivate/);
  });

  it("asks the system's resolver when it sends through the global fetch", async () => {
    const lookup = vi.fn(async () => PUBLIC.map((address) => ({ address })));
    vi.spyOn(process, 'getBuiltinModule').mockReturnValue({ promises: { lookup } } as any);
    const { fetch, approve, count } = setUp({ client: { rateLimit: false } });
    vi.stubGlobal('fetch', fetch);
    await approve();
    expect(lookup).toHaveBeenCalledWith('shop.example', { all: true });
    lookup.mockResolvedValue([{ address: '127.0.0.1' }]);
    await expect(count()).rejects.toThrow(/allowPrivate/);
  });
});

describe('what is stored', () => {
  const fixture = JSON.parse(readFileSync(new URL('fixtures/app-v1.json', import.meta.url), 'utf8'));
  const holding = (entries) => mapStore(new Map(Object.entries(entries)));

  it('opens in version 1, plain and encrypted, and is still written so', async () => {
    vi.spyOn(Date, 'now').mockReturnValue(fixture.now);
    const plain = holding(fixture.plain);
    for (const store of [plain, encryptedStore(holding(fixture.encrypted), { key: fixture.key })]) {
      const { shop, app, forge, count, seen } = setUp({ store });
      expect(await count()).toBe(2);
      await app.forget(shop.url);
      expect((await forge(`${shop.url}?user_id=${fixture.value}`, shop.options)).status).toBe(200);
      expect(seen.installs).toEqual([{ shop: shop.url, state: 'account-7' }]);
    }
    const [keys, approval] = Object.keys(fixture.plain) as [string, string];
    expect(plain.get(keys)).toBe(fixture.plain[keys]);
    const used = { approved: true, expiresAt: fixture.now + 600_000 };
    expect(JSON.parse(plain.get(approval)!)).toEqual({ ...JSON.parse(fixture.plain[approval]), ...used });
  });

  it('shows neither keys nor the one-time value when encrypted', async () => {
    const inner = mapStore();
    const { app, approve, seen } = setUp({ store: encryptedStore(inner, { key: fixture.key }) });
    await approve();
    const visible = JSON.stringify([...inner.entries]) + inspect(app, { depth: 9, showHidden: true });
    for (const name of ['user_id', 'consumer_key', 'consumer_secret'])
      expect(visible).not.toContain(seen.bodies[0][name]);
  });

  it.each([
    ['{"version":2}', /format version 2/],
    ['{"version":1,"consumerSecret":"cs_', /cannot be read/],
    ['storewire:enc:1:a:b', /encryptedStore/],
  ])('is left as it is when it reads %s', async (text, message) => {
    const key = Object.keys(fixture.plain)[0]!;
    const store = holding({ [key]: text });
    const { approve, count } = setUp({ store });
    await expect(count()).rejects.toThrow(message);
    await expect(approve()).rejects.toThrow(/answered 500/);
    expect(store.get(key)).toBe(text);
  });

  it('is in memory without a store, with one warning', async () => {
    const { approve, count, seen } = setUp({ store: undefined });
    await approve();
    await approve();
    expect(await count()).toBe(2);
    expect(seen.warnings).toMatchObject([{ code: 'app_store_missing' }]);
  });
});

it.each([
  [{ name: '' }, /^name/],
  [{ name: 'Pick & pack' }, /^name/],
  [{ scope: 'all' }, /^scope/],
  [{ callbackUrl: 'http://app.example/callback' }, /must be https/],
  [{ callbackUrl: 'https://app.example/callback?state=a%2Bb' }, /decodes/],
  [{ returnUrl: 'https://app.example/köszönjük' }, /decodes/],
  [{ returnUrl: undefined }, /^returnUrl/],
  [{ store: {} }, /^store/],
  [{ client: { url: 'https://other.example' } }, /cannot set url/],
  [{ onInstal() {} }, /onInstall/],
])('WooCommerceApp refuses %o', (change, message) => {
  expect(() => new WooCommerceApp({ ...identity, ...change } as any)).toThrow(message);
});

describe("the fake shop's approval", () => {
  const linkWith = (changes = {}) =>
    `https://shop.example/wc-auth/v1/authorize?${new URLSearchParams({ app_name: 'A', scope: 'read', user_id: 'u', return_url: identity.returnUrl, callback_url: identity.callbackUrl, ...changes })}`;

  it('makes another key each time, and deletes it on any answer but 200', async () => {
    const shop = createFakeShop(emptyShop);
    const clients: WooCommerce[] = [];
    const answering = (status) => async (request) => {
      expect([request.url, request.headers.get('content-type')]).toEqual([
        identity.callbackUrl,
        'application/json;charset=UTF-8',
      ]);
      const { consumer_key: consumerKey, consumer_secret: consumerSecret, ...rest } = await request.json();
      expect(rest).toEqual({ key_id: clients.length + 1, user_id: 'u', key_permissions: 'read' });
      expect([consumerKey.length, consumerSecret.length]).toEqual([43, 43]);
      clients.push(new WooCommerce({ ...shop.options, consumerKey, consumerSecret }));
      return new Response(null, { status });
    };
    expect(await shop.approve(linkWith(), answering(200))).toBe(`${identity.returnUrl}?success=1&user_id=u`);
    await expect(shop.approve(linkWith(), answering(204))).rejects.toThrow(/answered 204/);
    expect(await clients[0]!.orders().count()).toBe(2);
    await expect(clients[1]!.orders().count()).rejects.toMatchObject({ status: 401 });
  });

  it('decodes URLs twice, and leaves user_id raw', () => {
    const link = linkWith({ return_url: 'https://app.example/?a=%41', user_id: 'b&c' });
    expect(createFakeShop(emptyShop).deny(link)).toBe('https://app.example/?a=A&success=0&user_id=b&c');
  });

  it.each([{ user_id: '0' }, { app_name: '' }, { scope: 'all' }, { callback_url: 'http://app.example/' }])(
    'refuses %o',
    async (change) => {
      await expect(createFakeShop(emptyShop).approve(linkWith(change), () => new Response())).rejects.toThrow(
        /denied access/,
      );
    },
  );
});
