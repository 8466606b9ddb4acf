import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { cli, configured, records, serveShop, serveShopRenter } from './support.js';

const requestsIn = (err) => [...err.matchAll(/^GET (\S+)/gm)].map(([, url]) => new URL(url));
const sizesIn = (err) => new Set(requestsIn(err).map((url) => url.searchParams.get('per_page')));

describe('flags for a slow shop', () => {
  test('--page-size wins over the config file, and loses no row', async () => {
    const { connection } = await serveShop({ orders: 12 });
    const cwd = configured({ main: { ...connection, pageSize: 7 } });
    expect(sizesIn((await cli('orders -v', { cwd })).err)).toContain('7');
    const { out, err } = await cli('orders -v --page-size 5', { cwd });
    expect(Math.max(...[...sizesIn(err)].map(Number))).toBe(5);
    expect(new Set(records(out).map(({ id }) => id)).size).toBe(12);
  });

  test("--page-size stops at each platform's largest page", async () => {
    expect(await cli('orders --demo -q --page-size 101')).toMatchObject({
      code: 2,
      err: 'error: --page-size must be a whole number from 1 to 100, but is 101.\n',
    });
    const { cwd } = await serveShopRenter();
    expect((await cli('orders --page-size 200', { cwd })).code).toBe(0);
    expect((await cli('orders --page-size 201', { cwd })).err).toContain(
      '--page-size must be a whole number from 1 to 200',
    );
  });

  test.each([
    ['50ms', '50 ms'],
    ['0.05', '50 ms'],
  ])('--timeout %s ends a request that hangs', async (flag, said) => {
    const { shop, cwd } = await serveShop();
    shop.inject({ type: 'stall', times: Infinity });
    const { code, err } = await cli(`orders 1 --timeout ${flag}`, { cwd });
    expect([code, err]).toEqual([5, expect.stringContaining(`within ${said}`)]);
  });

  test('--concurrency caps the requests in flight', async () => {
    const { shop, cwd } = await serveShop({ orders: 30, latencyMs: 5 });
    let [open, most] = [0, 0];
    const spy = vi.spyOn(globalThis, 'fetch').mockImplementation((url, init) => {
      most = Math.max(most, ++open);
      return shop.fetch(url, init).finally(() => open--);
    });
    onTestFinished(() => spy.mockRestore());
    const { out } = await cli('orders --page-size 4 --concurrency 1', { cwd });
    expect([records(out).length, most]).toEqual([30, 1]);
  });

  test('--rate-limit takes the place of the one in the config file', async () => {
    const { cwd } = await serveShop({ orders: 5 });
    const start = performance.now();
    const { err } = await cli('orders -v --page-size 3 --rate-limit 1', { cwd });
    expect(requestsIn(err).length).toBeGreaterThan(1);
    expect(performance.now() - start).toBeGreaterThan(950);
    expect((await cli('orders --rate-limit off', { cwd })).code).toBe(0);
  });

  test.each([
    '--timeout 0',
    '--timeout soon',
    '--timeout 30000',
    '--concurrency 0',
    '--rate-limit 1.5',
    '--page-size x',
  ])('%s is refused by its name', async (flag) => {
    const { code, err } = await cli(`orders --demo ${flag}`);
    expect([code, err]).toEqual([2, expect.stringMatching(`^error: ${flag.split(' ')[0]} (takes|must)`)]);
  });

  test('a command that reaches no shop refuses them', async () => {
    expect((await cli('sync --status --db shop.db --page-size 5')).err).toContain('--page-size would have no effect');
  });
});

describe('parameters for every request', () => {
  test('sync takes them from the config file and from --param', async () => {
    const { connection } = await serveShop({ ignoreParams: ['lang', 'site'] });
    const cwd = configured({ main: { ...connection, params: { lang: 'hu', site: { env: 'SITE' } } } });
    const { code, err } = await cli('sync products --db shop.db -v --param lang=all', { cwd, env: { SITE: 'b' } });
    const sent = requestsIn(err).map(({ searchParams }) => `${searchParams.get('lang')} ${searchParams.get('site')}`);
    expect([code, new Set(sent)]).toEqual([0, new Set(['all b'])]);
  });

  test.each([
    ['sync --db a.db --param lang', '--param takes key=value'],
    ['sync --db a.db --param lang=', '--param lang is empty'],
    ['sync --db a.db --param a=1 --param a=2', '--param a is given twice'],
    ['orders --param per_page=5', '--param cannot set per_page'],
  ])('%s is refused', async (args, message) => {
    expect(await cli(`${args} --demo`)).toMatchObject({ code: 2, err: expect.stringContaining(message) });
  });
});
