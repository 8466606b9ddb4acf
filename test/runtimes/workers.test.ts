import { get } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { ShopRenter, WooCommerce } from 'storewire';
import { createFakeShop, createFakeShopRenter } from 'storewire/testing';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { listen } from '../support/http.js';
import { installEngines } from './setup.js';
import { serveWorker } from './workers/serve.js';

const ORDERS = 600;
const woo = createFakeShop({ orders: ORDERS });
const shoprenter = createFakeShopRenter({ orders: 20 });
const times = (count, start) => Promise.all(Array.from({ length: count }, start));

/** A Worker, behind which a relay passes requests to the fake shops, or leaves those that match `stall` unanswered. */
async function setUp(compatibility: string) {
  const relay = { stall: undefined as RegExp | undefined, stalled: 0, starts: [] as number[], endEarly: () => {} };
  const address = await listen(async (request, response) => {
    const url = request.url.slice(1).replace(/:\/+/, '://');
    if (url === 'early') return Object.assign(relay, { endEarly: () => response.end() });
    if (relay.stall?.test(url)) return relay.stalled++;
    if (url === 'hook') return response.end('done');
    relay.starts.push(performance.now());
    const { method, headers } = request;
    const body = method === 'GET' ? undefined : await buffer(request);
    const reply = await (url.includes('/wp-json') ? woo : shoprenter).fetch(url, { method, headers, body });
    response.writeHead(reply.status, Object.fromEntries(reply.headers)).end(await reply.text());
  });
  const order = await new WooCommerce(woo.options).orders().first();
  const setup = { relay: address, woo: woo.options, shoprenter: shoprenter.options, order };
  const worker = await serveWorker(setup, compatibility);
  onTestFinished(worker.close);

  async function call(job: string) {
    const response = await fetch(`${worker.url}/${job}`, { signal: AbortSignal.timeout(25_000) });
    return response.ok ? response.json() : `${response.status} ${worker.log()}`;
  }

  /** Starts a job, and gives the function that ends its request. workerd cancels one only when its socket is reset. */
  function begin(job: string, how: string) {
    const request = get(`${worker.url}/${job}?size=200${how === 'answers early' ? '&early' : ''}`, { agent: false });
    request.on('error', () => {}).on('response', (response) => response.resume());
    return async () => {
      if (how === 'answers early') relay.endEarly();
      else request.socket.resetAndDestroy();
      await new Promise((resolve) => request.on('close', resolve));
    };
  }
  return { relay, call, begin };
}

beforeAll(installEngines, 1_800_000);

describe.each([
  'compatibilityDate = "2025-05-05"',
  'compatibilityDate = "2026-06-01", compatibilityFlags = ["nodejs_compat"]',
])('clients at module level, with %s', (compatibility) => {
  test('serve concurrent requests within the rate limit, and later ones', async () => {
    const { relay, call } = await setUp(compatibility);
    expect(await times(12, () => call('count'))).toEqual(Array(12).fill(ORDERS));
    expect(await call('count')).toBe(ORDERS);
    // Thirteen requests at five a second span two windows. One is allowed for a slow first connection.
    expect(relay.starts.at(-1) - relay.starts[0]).toBeGreaterThan(1000);
  });

  test('serve on after a break out of a scan', async () => {
    const { call } = await setUp(compatibility);
    for (let scan = 0; scan < 4; scan++) expect(await call('scan')).toBe(150);
  });

  test('serve approvals of a WooCommerce app', async () => {
    const { call } = await setUp(compatibility);
    expect([...(await times(3, () => call('approval'))), await call('approval')]).toEqual([3, 3, 3, 3]);
  });

  const sr = new ShopRenter(shoprenter.options);
  const held = [
    ['the concurrency cap', 'crowd', /orders/, () => ORDERS],
    ['a cached read', 'cache', /orders/, () => ORDERS],
    ['the time zone', 'zone', /timezone/, () => new WooCommerce(woo.options).timeZone()],
    ['a token renewal', 'token', /token/, () => sr.products().count()],
    ['status names', 'statuses', /orderStatusDescriptions/, () => sr.orders().where('status', 'Pending').count()],
    ["an app's client", 'app', /token/, () => sr.products().count()],
    ["a memory store's lock", 'lock', /hook/, () => 'done'],
    ['a webhook delivery', 'webhook', /hook/, () => 200],
  ] as const;

  test.each(['is cancelled', 'answers early'])(
    'serve on when a request that holds something shared %s',
    async (how) => {
      const { relay, call, begin } = await setUp(compatibility);
      const results = [];
      for (const [name, job, stall] of held) {
        Object.assign(relay, { stall, stalled: 0 });
        const end = begin(job, how);
        await expect.poll(() => relay.stalled, { timeout: 20_000, message: name }).toBe(job === 'crowd' ? 5 : 1);
        relay.stall = undefined;
        // One that waits already, and one that comes afterwards.
        const waiting = call(job);
        await call('count');
        await end();
        results.push([name, ...(await Promise.all([waiting, call(job)]))]);
      }
      const expected = await Promise.all(held.map(async ([name, , , value]) => [name, await value(), await value()]));
      expect(results).toEqual(expected);
    },
    180_000,
  );
});
