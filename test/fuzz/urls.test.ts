import fc from 'fast-check';
import { memoryStore, ShopRenterApp } from 'storewire';
import { expect } from 'vitest';
import { parseHttpUrl, pathSegment, routePath, toParams, withQuery } from '../../src/http/url.js';
import { SIGNED_FORMS } from '../../src/shoprenter/app/signature.js';
import { readSignedRequest, writeSignedRequest } from '../../src/shoprenter/app/signed-request.js';
import { locateSite } from '../../src/wordpress/rest/site.js';
import { scripted } from '../support/http.js';
import { holds, soupOf, unlessRefused } from './runs.js';

// These properties only parse and build text. Nothing is sent anywhere.
const ROOT = 'https://shop.example/wp-json/wc/v3/';
const text = soupOf(
  'a',
  '/',
  '.',
  '..',
  '%2e',
  '%2E',
  '%2f',
  '%',
  '\\',
  '?',
  '#',
  '&',
  '=',
  '+',
  ' ',
  '\t',
  '@',
  ':',
  'é',
  '\ud800',
);
const name = fc.oneof(text, fc.constantFrom('__proto__', 'constructor'));

holds(
  "a path for request() is refused, or stays as it is under the API's root",
  fc.property(text, (path) => {
    const route = unlessRefused(() => routePath(path));
    if (route !== undefined) expect(new URL(ROOT + route).pathname).toBe(`/wp-json/wc/v3/${route}`);
  }),
);

holds(
  'an id is refused, or is exactly one segment that decodes to itself',
  fc.property(text, (id) => {
    const segment = unlessRefused(() => pathSegment(id));
    if (segment === undefined) return;
    const segments = new URL(ROOT + segment).pathname.split('/');
    expect(segments.map(decodeURIComponent)).toEqual(['', 'wp-json', 'wc', 'v3', id]);
  }),
);

holds(
  'a query is refused, or arrives name for name and value for value',
  fc.property(fc.dictionary(name, text), (query) => {
    const url = unlessRefused(() => withQuery(ROOT, toParams(query)));
    if (url !== undefined) expect([...new URL(url).searchParams]).toEqual(Object.entries(query));
  }),
);

const pasted = fc
  .tuple(
    fc.constantFrom('', 'https://', 'http://', 'HTTPS:/', '//', 'ftp://', ' https://user:hunter2@'),
    soupOf(
      '/',
      '//',
      '/blog',
      '/wp-json',
      '/wp-admin',
      '/index.php',
      '?rest_route=/',
      '?key=hunter2',
      '#',
      ':8080',
      '\\',
    ),
  )
  .map(([start, rest]) => `${start}shop.example${rest}`);

holds(
  'a pasted address is refused without being quoted, or gives routes on its own origin and nothing of its query',
  fc.property(pasted, (address) => {
    let route: URL;
    try {
      route = new URL(locateSite(address, undefined).address('wc/v3/orders').url);
    } catch (error: any) {
      expect(error).toMatchObject({ name: 'ConfigError', message: expect.not.stringContaining('hunter2') });
      return;
    }
    expect(route.href).toBe(parseHttpUrl('url', address).origin + route.pathname);
    expect(route.pathname).toMatch(/\/wp-json\/wc\/v3\/orders$|\/index\.php$/);
  }),
);

const SECRET = 'sample-secret';
const hostile = soupOf('&', '=', '+', '%26', ' ', 'é', 'a', '&shopname=other', '&code=x', '&timestamp=1');
const signing = fc.record({
  shop: fc.constant('demo'),
  code: hostile.map((code) => `c${code.replace(/\p{Cc}/gu, '')}c`),
  params: fc.dictionary(fc.oneof(hostile, fc.constant('__proto__')), hostile, { maxKeys: 3 }),
  form: fc.constantFrom(...SIGNED_FORMS),
});

holds(
  'a signed query is accepted with its values unchanged, and only under its own secret',
  fc.asyncProperty(signing, async (options) => {
    const query = `https://app.example/?${await writeSignedRequest(SECRET, options)}`;
    const { event }: any = await readSignedRequest(SECRET, query);
    expect([event.shop, event.code, Object.entries(event.unsigned)]).toEqual([
      'demo',
      options.code,
      Object.entries(options.params),
    ]);
    expect(await readSignedRequest(`${SECRET}x`, query)).toEqual({ ok: false, reason: 'bad_signature' });
  }),
);

holds(
  'no edit of a signed query is accepted for another shop or time, or makes a used entry an uninstall',
  fc.asyncProperty(signing, fc.boolean(), fc.nat(), fc.nat(3), hostile, async (options, decode, at, drop, insert) => {
    const app = new ShopRenterApp({
      appId: 1,
      clientId: 'sample',
      clientSecret: SECRET,
      store: memoryStore(),
      client: { fetch: scripted() },
    });
    const query = await app.sign(options);
    expect(await app.verify('entry', query)).toMatchObject({ ok: true });
    const original = decode ? decodeURIComponent(`${query}`) : `${query}`;
    const index = at % original.length;
    const edited = original.slice(0, index) + insert + original.slice(index + drop);
    const verdict = await app.verify('entry', edited);
    if (verdict.ok) expect(verdict.event).toMatchObject({ shop: 'demo', timestamp: Number(query.get('timestamp')) });
    expect(await app.verify('uninstall', edited)).toMatchObject({ ok: false });
  }),
);
