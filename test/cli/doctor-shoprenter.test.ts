import { createFakeShopRenter } from 'storewire/testing';
import { afterEach, expect, test, vi } from 'vitest';
import { cli, configured } from './support.js';

afterEach(() => vi.unstubAllGlobals());

async function examine(fake, fetch = fake.fetch) {
  vi.stubGlobal('fetch', fetch);
  const { fetch: _, ...options } = fake.options;
  const { code, out } = await cli('doctor --format json', {
    cwd: configured({ main: { platform: 'shoprenter', ...options } }),
  });
  const said = Object.fromEntries(JSON.parse(out).map(({ check, status, detail }) => [check, `${status}: ${detail}`]));
  return { code, out, said };
}

test.each([
  [
    {
      order: 'ascending',
      length: 'pageCount',
      wrapper: 'none',
      noMatches: 'empty',
      bounds: 'inclusive',
      oneItem: 'array',
    },
    {
      'list order': /ok: .*ascend/,
      'list length': /have pageCount/,
      wrapper: /bare/,
      'no matches': /no items/,
      'date bounds': /includes.*includes/,
      'list of one': /an array/,
      'empty value': /as ""\./,
      'error body': /ok: .*\{ error, message \}/,
      'filter zone': /^ok: .*same clock/,
      'escaped id': /%3D works/,
      'batch host': /^ok/,
      'order total': /Not decided/,
      'rate limit': /say nothing/,
    },
  ],
  [
    {
      order: 'descending',
      length: 'next',
      wrapper: 'response',
      noMatches: 'error',
      bounds: 'exclusive',
      oneItem: 'object',
      empty: 'object',
      errors: 'code',
    },
    {
      'list order': /ok: .*descend/,
      'list length': /neither/,
      wrapper: /inside/,
      'no matches': /40008/,
      'date bounds': /excludes.*excludes/,
      'list of one': /row alone/,
      'empty value': /as \{\}\./,
      'batch host': /^ok/,
    },
  ],
  [
    { order: 'scrambled', length: 'last' },
    { 'list order': /^warning/, 'list length': /have last/ },
  ],
])('tells a shop with %j', async (quirks: any, expected) => {
  const { code, said } = await examine(createFakeShopRenter({ quirks }));
  for (const [check, pattern] of Object.entries(expected)) expect(said[check], check).toMatch(pattern);
  expect(code).toBe(0);
});

test.each([
  ['1270', /^ok: .*default currency/],
  ['3.18', /^warning: .*own currency/],
])('tells the currency of a total of %s', async (total, verdict) => {
  const fake = createFakeShopRenter({ orders: 0 });
  fake.orders.add({ value: '0.0025', total });
  expect((await examine(fake)).said['order total']).toMatch(verdict);
});

test('notices date filters on another clock, and a batch that is refused', async () => {
  const fake = createFakeShopRenter();
  const request = { response: { header: { statusCode: '404' }, body: {} } };
  fake.inject({ type: 'status', status: 200, path: '/batch', body: { requests: { request } } });
  const { said } = await examine(fake, (url, init) =>
    fake.fetch(String(url).replace(/(createdAtM..=)2026/g, '$12025'), init),
  );
  expect(said).toMatchObject({
    'filter zone': expect.stringMatching(/^warning/),
    'batch host': expect.stringMatching(/^warning/),
  });
});

test('only reads, prints nothing of a row, and copes with an empty shop', async () => {
  const fake = createFakeShopRenter();
  const before = JSON.stringify(fake.orders.all());
  fake.inject({ type: 'status', status: 500, path: '/batch', body: { message: 'customer1@example.com' } });
  const { out } = await examine(fake);
  expect(out).not.toMatch(/example\.com|Sample|Minta|2026-|b3JkZXI/);
  const posts = fake.requests.filter(({ method, path }) => method !== 'GET' && !path.endsWith('/token'));
  expect(posts).toMatchObject([{ path: '/api/batch', body: { data: { requests: [{ method: 'GET' }] } } }]);
  expect(JSON.stringify(fake.orders.all())).toBe(before);

  const { code, said } = await examine(createFakeShopRenter({ orders: 0, quirks: { noMatches: 'error' } }));
  expect([code, Object.values(said).filter((line: any) => !line.startsWith('ok'))]).toEqual([0, []]);
});
