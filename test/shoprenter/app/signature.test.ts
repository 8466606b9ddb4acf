import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { ConfigError } from '../../../src/core/index.js';
import { useFakeClock } from '../../support/http.js';
import { createApp, get, now } from './support.js';

const hex = (text, secret = 'sample-secret') => createHmac('sha256', secret).update(text).digest('hex');
const signed = (text) => `${text}&hmac=${hex(text)}`;
const verify = async (query) => {
  const verdict = await createApp().app.verify('entry', query);
  return verdict.ok ? 'ok' : verdict.reason;
};
const appUrl = 'https://demo.myshoprenter.hu/admin/app/55?a=1&b=2';

test.each([
  ['fixed', 'shopname=demo&code=c1&timestamp=T'],
  ['sorted', 'code=c1&shopname=demo&timestamp=T'],
  ['all', `app_url=${appUrl}&code=c1&shopname=demo&timestamp=T`],
] as const)('the form %s is signed and accepted', async (form, text) => {
  const { app } = createApp();
  const timestamp = now();
  const query = await app.sign({ shop: 'demo', code: 'c1', timestamp, params: { app_url: appUrl }, form });
  expect(query.get('hmac')).toBe(hex(text.replace('=T', `=${timestamp}`)));
  const event = { shop: 'demo', code: 'c1', timestamp, unsigned: { app_url: appUrl } };
  for (const input of [query, `${query}`, `?${query}`, `/in?${query}`, get(query), new URL(get(query).url)])
    expect(await app.verify('install', input)).toEqual({ ok: true, event });
});

test('all parameters may be signed in their encoded form', async () => {
  const text = `app_url=${encodeURIComponent(appUrl)}&code=c1&note=a+b%7E&shopname=demo&timestamp=${now()}`;
  expect(await verify(signed(text))).toBe('ok');
  expect(await verify(signed(text).replace('a+b', 'a+c'))).toBe('bad_signature');
});

test('whatever is signed is accepted, until its code changes', async () => {
  const { app } = createApp();
  const text = fc.oneof(fc.string({ unit: 'grapheme' }), fc.constant('&code=x'));
  const property = fc.asyncProperty(
    text,
    text,
    fc.constantFrom('fixed', 'sorted', 'all'),
    async (name, value, form) => {
      const query = await app.sign({ shop: 'demo', params: { [`x${name}`]: value }, form });
      expect(await verify(get(query))).toBe('ok');
      query.set('code', 'other');
      expect(await verify(get(query))).toBe('bad_signature');
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test.each([
  [-301, 'expired'],
  [-300, 'ok'],
  [30, 'ok'],
  [31, 'expired'],
])('a timestamp %d s from now is %s', async (offset, expected) => {
  useFakeClock();
  vi.setSystemTime('2026-01-01T00:00:00Z');
  expect(await verify(signed(`shopname=demo&code=c1&timestamp=${now() + offset}`))).toBe(expected);
});

test('refuses what is changed, incomplete or repeated', async () => {
  const text = `shopname=demo&code=c1&timestamp=${now()}`;
  const forged = [`${text}&hmac=${hex(text, 'other')}`, signed(text).slice(0, -1), signed(text).replace('demo', 'x')];
  for (const query of forged) expect(await verify(query), query).toBe('bad_signature');
  const malformed = [
    '',
    '/entry',
    text,
    `${signed(text)}&shopname=demo`,
    `${signed(text)}&hmac=${hex(text)}`,
    `${signed(text)}&app_url=a&app%5Furl=b`,
    signed(text.replace('c1', '')),
    signed(`${text}.5`),
    signed(text.replace('demo', 'other.example/')),
  ];
  for (const query of malformed) expect(await verify(query), query).toBe('malformed');
});

test("a parameter of one shop's request cannot be split into another shop's fields", async () => {
  const own = `code=c1&shopname=mine&timestamp=${now()}`;
  const hmac = hex(`a=1&code=c2&shopname=other&timestamp=${now()}&z=&${own}`);
  const query = new URLSearchParams({
    a: '1',
    code: 'c2',
    shopname: 'other',
    timestamp: `${now()}`,
    z: `&${own}`,
    hmac,
  });
  expect(await verify(query)).toBe('bad_signature');
});

test('refuses wrong arguments', async () => {
  const app: any = createApp().app;
  await expect(app.verify('entry', { shopname: 'demo' })).rejects.toThrow('repeated parameter');
  await expect(app.verify('remove', '')).rejects.toThrow(ConfigError);
  for (const options of [{ timestamp: Date.now() }, { params: { hmac: 'x' } }, { form: 'x' }, { shop: 'a.b' }])
    await expect(app.sign({ shop: 'demo', ...options })).rejects.toThrow(ConfigError);
});

test.each([
  ['c+1', 'c 1'],
  ['c%3D', 'c='],
])(
  'a used entry with the code %s is no uninstall under the spelling %s, which its signature also fits',
  async (code, spelling) => {
    const { app } = createApp();
    const query = await app.sign({ shop: 'demo', code });
    expect(await app.verify('entry', query)).toMatchObject({ ok: true });
    query.set('code', spelling);
    expect(await app.verify('uninstall', query)).toEqual({ ok: false, reason: 'replayed' });
  },
);

test('a used entry is no uninstall when a signed parameter is moved into its code', async () => {
  const { app } = createApp();
  const query = await app.sign({ shop: 'demo', code: 'c', params: { lang: 'hu' }, form: 'all' });
  expect(await app.verify('entry', query)).toMatchObject({ ok: true });
  query.delete('lang');
  query.set('code', 'c&lang=hu');
  expect(await app.verify('uninstall', query)).toEqual({ ok: false, reason: 'replayed' });
});
