import { NetworkError, TimeoutError, WooCommerce } from 'storewire';
import { describe, expect, test } from 'vitest';
import { Api } from '../../src/http/api.js';
import { failureOf, html, json, listen, scripted } from '../support/http.js';

const url = 'https://shop.example';
const connect = (options) =>
  new WooCommerce({ url, consumerKey: 'ck_a', consumerSecret: 'cs_b', rateLimit: false, ...options });
const failing = (cause) => scripted(() => Promise.reject(new TypeError('fetch failed', { cause })));

describe('an injected fetch', () => {
  test.each([
    [{ a: 1 }, '{"a":1}', 'application/json'],
    [new Blob(['a'], { type: 'text/csv' }), undefined, null],
    [new FormData(), undefined, null],
    [new URLSearchParams('a=1'), undefined, null],
  ])('gets a URL as text, and the body as it was given (%#)', async (body, encoded, type) => {
    let seen: any;
    const fetch = async (...args) => {
      seen = args;
      return json({});
    };
    await connect({ fetch }).request('POST', 'things', { body, query: { q: 'a b' } });
    const [address, init] = seen;
    expect(address).toBe(`${url}/wp-json/wc/v3/things?q=a%20b`);
    expect(init).toMatchObject({ method: 'POST', redirect: 'manual', signal: expect.any(AbortSignal) });
    expect(init.body).toBe(encoded ?? body);
    expect(init.headers.get('content-type')).toBe(type);
  });

  test('that gives no Response is a NetworkError', async () => {
    await expect(connect({ fetch: async () => {}, retries: 0 }).request('GET', 'x')).rejects.toThrow(NetworkError);
  });

  test('gets no User-Agent from a platform that is called across origins', async () => {
    const fetch = scripted(json({}));
    const platform = { root: url, dialect: { explain: () => undefined }, auth: () => undefined, resources: [] };
    await new Api({ fetch }, { ...platform, userAgent: false }).send({ method: 'GET', url });
    expect([...fetch.calls[0].headers.keys()]).toEqual(['accept']);
  });

  test("passes Next.js's own error on, untouched and at once", async () => {
    const steering = Object.assign(new Error('Dynamic server usage'), { digest: 'DYNAMIC_SERVER_USAGE' });
    const fetch = scripted(() => Promise.reject(steering));
    expect(await failureOf(connect({ fetch }).products().fresh().find(1))).toBe(steering);
    expect(fetch.calls).toHaveLength(1);
  });
});

describe('the true cause is named', () => {
  test('for too many reply headers, which no retry mends', async () => {
    let requests = 0;
    const served = await listen((_, response) => {
      requests++;
      response.writeHead(200, { 'x-debug': 'a'.repeat(24_000) }).end('{}');
    });
    const woo = connect({ url: served });
    const read = await failureOf(woo.request('GET', 'things'));
    expect(read.message).toMatch(/more headers than .* --max-http-header-size/);
    expect([read.outcomeUnknown, requests]).toEqual([false, 1]);
    expect(await failureOf(woo.request('POST', 'things'))).toMatchObject({ outcomeUnknown: true });
  });

  test.each([{ code: 'UND_ERR_HEADERS_TIMEOUT' }, { code: 'UND_ERR_BODY_TIMEOUT' }, { name: 'TimeoutError' }])(
    "for the runtime's own time limit, %o",
    async (fields) => {
      const fetch = failing(Object.assign(new Error('timed out'), fields));
      const error = await failureOf(connect({ fetch, timeoutMs: 600_000 }).request('POST', 'things'));
      expect(error).toBeInstanceOf(TimeoutError);
      expect(error).toMatchObject({ outcomeUnknown: true, message: expect.stringMatching(/300 s.*headersTimeout/) });
    },
  );
});

describe('on a site behind a password', () => {
  const headers = { Authorization: `Basic ${btoa('stage:gate')}` };

  test('credentials that need the header win, with a warning that names the other modes', async () => {
    const warnings = [];
    const fetch = scripted(html('Authorization Required', 401));
    const woo = connect({ fetch, headers, onWarning: (warning) => warnings.push(warning) });
    expect(warnings).toEqual([{ code: 'header_replaced', message: expect.stringContaining("'oauth1' or 'query'") }]);
    await expect(woo.orders().get()).rejects.toThrow(/headers\.Authorization.*'oauth1' or 'query'/);
    expect(fetch.calls[0].headers.get('authorization')).toBe(`Basic ${btoa('ck_a:cs_b')}`);
  });

  test.each(['oauth1', 'query'])('%s leaves the header alone, and the zone is found', async (auth) => {
    const warnings = [];
    const fetch = scripted(({ url: { pathname, searchParams } }) =>
      pathname.includes('/wp-json/wc/') && searchParams.get('rest_route') === '/'
        ? json({ timezone_string: 'Europe/Budapest' })
        : json({ code: 'invalid_username', message: 'Unknown username.', data: { status: 401 } }, 401),
    );
    const woo = connect({ fetch, headers, auth, onWarning: (warning) => warnings.push(warning) });
    expect(await Promise.all([woo.timeZone(), woo.timeZone()])).toEqual(['Europe/Budapest', 'Europe/Budapest']);
    expect(fetch.calls.map((call) => call.headers.get('authorization'))).toEqual(Array(2).fill(headers.Authorization));
    expect(warnings).toEqual([]);
  });
});
