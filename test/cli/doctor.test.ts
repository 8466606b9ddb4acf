import { WooCommerce } from 'storewire';
import { createFakeShop } from 'storewire/testing';
import { afterEach, expect, test, vi } from 'vitest';
import { cli, configured, serveShop, serveShopRenter } from './support.js';

const ALWAYS = Number.POSITIVE_INFINITY;
afterEach(() => vi.unstubAllGlobals());

async function examine(options) {
  const { code, out } = await cli('doctor --format json', options);
  const report = JSON.parse(out);
  const faults = report.filter(({ status }) => status !== 'ok');
  const said = faults.map(({ status, check, detail, fix }) => `${status} ${check}: ${detail} ${fix}`);
  return { code, report, said };
}

/** A shop on https, which only `fetch` can stand in for. */
function secureShop() {
  const shop = createFakeShop();
  vi.stubGlobal('fetch', shop.fetch);
  const { fetch: _, ...options } = shop.options;
  return { shop, cwd: configured({ main: { platform: 'woocommerce', ...options } }) };
}

test('passes a healthy shop and site, and only reads', async () => {
  const { shop, env, wpEnv } = await serveShop();
  const { code, said, report } = await examine({ env: { ...env, ...wpEnv } });
  expect({ code, said }).toEqual({ code: 0, said: [] });
  expect(report.filter(({ connection }) => connection === 'woocommerce').map(({ check }) => check)).toEqual([
    'url',
    'redirects',
    'firewall',
    'permalinks',
    'auth',
    'clock',
    'time zone',
    'version',
    'webhooks',
  ]);
  expect(report.find(({ check }) => check === 'version').detail).toMatch(/^WooCommerce 10.5.2 .* HPOS/);
  expect(report.at(-1).connection).toBe('wordpress');
  expect(new Set(shop.requests.map(({ method }) => method))).toEqual(new Set(['GET']));
});

test.each([
  [{ type: 'reset', times: ALWAYS }, /^failed url/],
  [{ type: 'status', status: 301, headers: { location: '/shop/wp-json/' } }, /^failed redirects.*Set url to \S+\/shop/],
  [{ type: 'status', status: 403, body: '<title>Just a moment</title>' }, /^failed firewall/],
  [{ type: 'status', status: 403, body: 'Blocked by the firewall', path: '/orders' }, /^failed firewall/],
  [
    { type: 'status', status: 404, body: '<html>Not found</html>', times: 2 },
    /^failed permalinks.*"apiPath": "\?rest_route="/,
  ],
  [{ type: 'status', status: 404, body: '<html>Not found</html>', times: ALWAYS }, /^failed permalinks.*Permalinks/],
  [{ type: 'status', status: 503 }, /^failed server/],
  [{ type: 'rewrite', body: (index) => ({ ...index, namespaces: ['wp/v2'] }) }, /^failed woocommerce.*Activate/],
])('names the cause of %j', async (fault, finding) => {
  const { shop, cwd } = await serveShop();
  shop.inject(fault as any);
  expect(await examine({ cwd })).toMatchObject({ code: 1, said: [expect.stringMatching(finding)] });
});

test('finds the mode that works when the host strips the Authorization header', async () => {
  const { shop, cwd } = secureShop();
  shop.inject({ type: 'stripHeaders', names: ['authorization'], times: ALWAYS });
  expect((await examine({ cwd })).said).toEqual([expect.stringMatching(/^failed auth.*"auth": "oauth1"/)]);
});

test('puts keys in a URL only when nothing else works', async () => {
  const { shop, cwd } = secureShop();
  const fetch = vi.fn(shop.fetch);
  vi.stubGlobal('fetch', fetch);
  expect((await examine({ cwd })).code).toBe(0);
  expect(fetch.mock.calls.join()).not.toContain('consumer_secret');
  shop.inject({ type: 'status', status: 401, path: '/orders', times: 2 });
  expect((await examine({ cwd })).said).toEqual([expect.stringContaining('"auth": "query"')]);
});

test('reports wrong keys and missing ones, and goes on to the next connection', async () => {
  const { connection } = await serveShop();
  const cwd = configured({
    a: { ...connection, consumerKey: { env: 'A' } },
    b: { ...connection, consumerSecret: 'cs_wrong' },
  });
  const { code, out } = await cli('doctor', { cwd });
  expect(code).toBe(1);
  expect(out).toMatch(/failed +settings .*lacks A[\s\S]*failed +auth/);
  expect(out).not.toContain('cs_wrong');
});

test('warns of a skewed clock, a fixed offset and a disabled webhook, with a fix for each', async () => {
  const { shop, cwd } = await serveShop({ now: () => Date.now() - 600_000, timeZone: '+01:00' });
  const webhooks = new WooCommerce(shop.options).webhooks();
  const { id } = await webhooks.create({ topic: 'order.created', delivery_url: 'http://127.0.0.1/', secret: 'sample' });
  await webhooks.update(id, { status: 'disabled' });
  expect(await examine({ cwd })).toMatchObject({
    code: 0,
    said: [
      /^warning clock.* min ahead.*NTP/,
      /^warning time zone.*UTC\+1.*city/,
      /^warning webhooks.*order.created.*Active/,
    ].map((pattern) => expect.stringMatching(pattern)),
  });
});

test('checks ShopRenter', async () => {
  const { shop, cwd } = await serveShopRenter();
  expect(await examine({ cwd })).toMatchObject({ code: 0, said: [] });
  shop.inject({ type: 'status', status: 401, path: '/token', body: { error: 'invalid_client' } });
  expect(await examine({ cwd })).toMatchObject({ code: 1, said: [expect.stringMatching(/^failed auth/)] });
});
