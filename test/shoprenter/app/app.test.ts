import Keyv from 'keyv';
import { describe, expect, test } from 'vitest';
import { ConfigError, memoryStore } from '../../../src/core/index.js';
import { createServer } from '../../auth/oauth2/support.js';
import { everyRendering, html, json } from '../../support/http.js';
import { createApp, get, now } from './support.js';

const home = 'https://demo.myshoprenter.hu/admin/app/55';
const statusOf = async (handle, query) => (await handle(get(query))).status;
const tokenOf = async (app, shop) => (await app.clientFor(shop).request('GET', 'orders')).token;

test.each(['Install', 'Entry', 'Uninstall'])('handle%s runs its hook only for a signed GET', async (name) => {
  const made = createApp();
  const [handle, hook] = [made.app[`handle${name}`], made[`on${name}`]];
  const query = await made.app.sign({ shop: 'demo' });
  expect(await statusOf(handle, `${query}0`)).toBe(403);
  expect((await handle(new Request(get(query), { method: 'HEAD' }))).status).toBe(405);
  expect(hook).not.toHaveBeenCalled();
  expect(made.onWarning.mock.calls).toEqual([[expect.objectContaining({ code: 'app_request_refused' })]]);

  const { status, headers } = await handle(get(query));
  expect(status).toBe(name === 'Install' ? 302 : 200);
  expect([headers.get('cache-control'), headers.get('referrer-policy')]).toEqual(['no-store', 'strict-origin']);
  expect(hook.mock.calls.map(([event]) => event.shop)).toEqual(['demo']);
});

test('the entry answers as onEntry does, and says when that is missing', async () => {
  const query = await createApp().app.sign({ shop: 'demo' });
  expect(await (await createApp().app.handleEntry(get(query))).text()).toBe('Hello, demo');
  const { app, onError } = createApp({ onEntry: undefined });
  expect(await statusOf(app.handleEntry, query)).toBe(500);
  expect(onError.mock.calls[0]![0].message).toContain('onEntry');
});

test.each([
  [`${home}?tab=1`, `${home}?tab=1`],
  ['https://demo.shoprenter.hu/admin/app/55/', 'https://demo.shoprenter.hu/admin/app/55'],
  ['https://own.example/admin/app/55', 'https://own.example/admin/app/55'],
  ['https://user:pass@own.example/admin/app/55', 'https://own.example/admin/app/55'],
  ...[
    undefined,
    'https://other.example/admin/app/55',
    'https://other.myshoprenter.hu/admin/app/55',
    'https://demo.myshoprenter.hu.other.example/admin/app/55',
    'https://demo.myshoprenter.hu@other.example/admin/app/55',
    'https://demo.myshoprenter.hu:8443/admin/app/55',
    'http://own.example/admin/app/55',
    'https://own.example/admin/app/55/../../redirect',
    '//other.example/admin/app/55',
    'javascript:alert(1)',
  ].map((appUrl) => [appUrl, home]),
])('an install with app_url %s goes to %s', async (appUrl, expected) => {
  const { app } = createApp({ shopDomains: async (shop) => (shop === 'demo' ? ['Own.example'] : []) });
  const query = await app.sign({ shop: 'demo', params: appUrl ? { app_url: appUrl } : {} });
  expect((await app.handleInstall(get(query))).headers.get('location')).toBe(expected);
});

describe('replay', () => {
  const twoProcesses = (store: any = new Keyv()) => [createApp({ store }), createApp({ store })] as const;

  test.each(['handleInstall', 'handleEntry'])('after %s, no process takes the URL for an uninstall', async (name) => {
    const [one, two] = twoProcesses();
    const query = await one.app.sign({ shop: 'demo' });
    await one.app[name](get(query));
    const respelt = [`${query}&x=1`, `${query}`.replace(/\w{64}$/, (hmac) => hmac.toUpperCase())];
    for (const replay of [query, ...respelt])
      expect(await two.app.verify('uninstall', replay)).toEqual({ ok: false, reason: 'replayed' });
    expect(await statusOf(two.app.handleUninstall, query)).toBe(403);
    expect(two.onUninstall).not.toHaveBeenCalled();
    expect(await statusOf(two.app.handleEntry, query)).toBe(200);
  });

  test('an uninstall works once, opens nothing, and ends earlier requests of that shop alone', async () => {
    const [{ app }, other] = twoProcesses();
    const earlier = await app.sign({ shop: 'demo', timestamp: now() - 5 });
    const query = await app.sign({ shop: 'demo' });
    expect(await statusOf(app.handleUninstall, query)).toBe(200);
    for (const handle of [other.app.handleEntry, other.app.handleInstall, other.app.handleUninstall])
      expect([await statusOf(handle, query), await statusOf(handle, earlier)]).toEqual([403, 403]);
    expect(await statusOf(app.handleInstall, await app.sign({ shop: 'demo' }))).toBe(302);
    expect(await statusOf(app.handleEntry, await app.sign({ shop: 'next', timestamp: now() - 5 }))).toBe(200);
  });

  test('racing uses never both pass, even when both look before either writes', async () => {
    const memory = memoryStore();
    const waiting: (() => void)[] = [];
    const set = async (key, value) => {
      await new Promise<void>((resolve) => {
        if (waiting.push(resolve) === 2) for (const release of waiting) release();
      });
      memory.set(key, value);
    };
    const [one, two] = twoProcesses({ ...memory, set });
    const query = await one.app.sign({ shop: 'demo' });
    const verdicts = await Promise.all([one.app.verify('entry', query), two.app.verify('uninstall', query)]);
    expect(verdicts.filter(({ ok }) => ok).length).toBeLessThan(2);
  });

  test.each([
    ['get', () => Promise.reject(new Error('redis://user:hunter2@db'))],
    ['set', () => false],
  ])("nothing passes when the store's %s fails", async (method, failure) => {
    const { app, onUninstall, onError } = createApp({ store: { ...memoryStore(), [method]: failure } });
    expect(await statusOf(app.handleUninstall, await app.sign({ shop: 'demo' }))).toBe(500);
    expect(onUninstall).not.toHaveBeenCalled();
    expect(onError.mock.calls[0]![0].message).toContain('store failed');
    expect(everyRendering(onError.mock.calls)).not.toContain('hunter2');
  });

  test('without a store it is still refused in this process, with one warning', async () => {
    const { app, onWarning } = createApp({ store: undefined });
    const query = await app.sign({ shop: 'demo' });
    expect([(await app.verify('entry', query)).ok, (await app.verify('uninstall', query)).ok]).toEqual([true, false]);
    expect(onWarning.mock.calls.map(([{ code }]) => code)).toEqual(['app_store_missing']);
  });

  test.each([
    ['issues a token', undefined, 403],
    ['refuses the app', () => json({ error: 'invalid_client' }, 401), 200],
    ['is down', () => html('', 503), 500],
    ['is not what answers', () => html('<html>Not found</html>', 404), 500],
  ])('with confirmUninstall, when the token server %s', async (_, intercept, status) => {
    const { app, server, onUninstall } = createApp({ confirmUninstall: true });
    await tokenOf(app, 'demo');
    server.intercept = intercept;
    expect(await statusOf(app.handleUninstall, await app.sign({ shop: 'demo' }))).toBe(status);
    expect(onUninstall).toHaveBeenCalledTimes(status === 200 ? 1 : 0);
  });
});

describe('clients', () => {
  test('are one a shop, with tokens that processes share and shops do not', async () => {
    const [store, server] = [memoryStore(), createServer()];
    const [{ app }, other] = [createApp({ store }, server), createApp({ store }, server)];
    expect(app.clientFor('Demo.myshoprenter.hu')).toBe(app.clientFor('demo'));
    const tokens = [await tokenOf(app, 'demo'), await tokenOf(app, 'next'), await tokenOf(other.app, 'demo')];
    expect(tokens).toEqual(['access-1', 'access-2', 'access-1']);
    expect(server.tokenCalls[1].url).toBe('https://oauth.app.shoprenter.net/next/app/token');
    expect(everyRendering(app)).not.toMatch(/sample-secret|access-1/);
  });

  test('are dropped when 1,000 others have been used since', () => {
    const { app } = createApp();
    const [idle, busy] = [app.clientFor('idle'), app.clientFor('busy')];
    for (let index = 0; index < 999; index++) app.clientFor(`shop-${index}`);
    expect(app.clientFor('busy')).toBe(busy);
    expect(app.clientFor('idle')).not.toBe(idle);
  });

  test.each([undefined, 'https://auth.example/token'])(
    "lose one shop's tokens at an uninstall, even one that fails, with the tokenUrl %s",
    async (tokenUrl) => {
      const server = createServer();
      const { app, onUninstall, onError } = createApp({ client: () => ({ fetch: server.fetch, tokenUrl }) });
      await tokenOf(app, 'demo');
      await tokenOf(app, 'next');
      const query = await app.sign({ shop: 'demo' });
      onUninstall.mockRejectedValueOnce(new Error('The database is down.'));
      expect(await statusOf(app.handleUninstall, query)).toBe(500);
      expect(onError).toHaveBeenCalledWith(new Error('The database is down.'));
      expect([await tokenOf(app, 'demo'), await tokenOf(app, 'next')]).toEqual(['access-3', 'access-2']);
      expect(await statusOf(app.handleUninstall, query)).toBe(200);
      expect(await tokenOf(app, 'demo')).toBe('access-4');
    },
  );
});

test("admin URLs stay on the shop's host", () => {
  const { app } = createApp();
  expect(app.installUrl('https://demo.myshoprenter.hu/admin')).toBe(home);
  expect(app.approveScopesUrl('demo')).toBe('https://demo.myshoprenter.hu/admin/app/sample-client/approveScopes');
  for (const method of ['installUrl', 'approveScopesUrl', 'clientFor'])
    expect(() => app[method]('other.example/')).toThrow(ConfigError);
});

test.each([
  { appId: undefined },
  { appId: '55/../x' },
  { clientSecret: ' ' },
  { store: {} },
  { onUninstall: true },
  { onUnistall: () => {} },
  { confirmUninstall: 'false' },
  { client: { shop: 'demo' } },
])('refuses the options %o', (options) => {
  expect(() => createApp(options)).toThrow(ConfigError);
});
