import { describe, expect, test } from 'vitest';
import { baseString, sign } from '../../src/auth/oauth1.js';
import { AuthError, ConfigError } from '../../src/core/index.js';
import { WooCommerce } from '../../src/woocommerce/index.js';
import { everyRendering, failureOf } from '../support/http.js';
import { KEYS, refusal, shop } from './support.js';

const PASSWORD = {
  consumerKey: undefined,
  consumerSecret: undefined,
  username: 'sample',
  appPassword: 'abcd efgh ijkl',
};

async function sent(options) {
  const { woo, last } = shop({ '*': [] }, options);
  await woo.orders().get();
  return last();
}

describe('options', () => {
  test.each([
    [{ consumer_key: 'x' }, /no option "consumer_key"/],
    [{ consumerSecret: ' ' }, /consumerSecret is missing/],
    [{ consumerKey: 'cs_a', consumerSecret: 'ck_b' }, /swapped/],
    [{ auth: 'query', url: 'http://shop.example' }, /over http/],
    [{ auth: 'bearer' }, /auth must be one of/],
    [{ signatureMethod: 'PLAINTEXT' }, /signatureMethod/],
    [{ signingUrl: 'https://other.example' }, /only used by OAuth1/],
    [{ username: 'sample', appPassword: 'abcd' }, /not both/],
    [{ ...PASSWORD, auth: 'oauth1' }, /needs REST API keys/],
    [{ ...PASSWORD, appPassword: undefined }, /appPassword is missing/],
  ])('refuses %o', (options, message) => {
    expect(() => shop({}, options)).toThrow(ConfigError);
    expect(() => shop({}, options)).toThrow(message);
  });

  test('shows its platform and home, and no secret', () => {
    const { woo } = shop({}, { url: ' https://shop.example:8443/store/wp-json/wc/v3/ ' });
    expect([woo.platform, woo.url]).toEqual(['woocommerce', 'https://shop.example:8443/store']);
    expect(() => Object.assign(woo, { url: 'https://other.example' })).toThrow(TypeError);
    expect(everyRendering([woo, woo.orders(), woo.reports()])).not.toContain('planted');
  });

  test('fromEnv names what is missing, and an option takes the place of a variable', () => {
    const env = { WOO_URL: 'https://shop.example', WOO_KEY: 'ck_a' };
    expect(() => WooCommerce.fromEnv({}, env)).toThrow('variable WOO_SECRET is not set');
    expect(WooCommerce.fromEnv({ consumerSecret: 'cs_b', url: 'https://b.example' }, env).url).toBe(
      'https://b.example',
    );
  });
});

describe('auth', () => {
  test('is Basic on https, with pasted whitespace removed', async () => {
    const { headers, query } = await sent({ consumerKey: ' ck_a\n', consumerSecret: '\tcs_b ' });
    expect(headers.get('authorization')).toBe(`Basic ${btoa('ck_a:cs_b')}`);
    expect(query).not.toHaveProperty('consumer_key');
  });

  test('is OAuth1 on http, signed for signingUrl', async () => {
    const { headers, query } = await sent({ url: 'http://web:8080/a', signingUrl: 'http://shop.example/b/' });
    const { oauth_signature: signature, ...signed } = query;
    const base = baseString('GET', 'http://shop.example/b/wp-json/wc/v3/orders', signed);
    expect(signature).toBe(await sign(base, KEYS.consumerSecret, 'HMAC-SHA256'));
    expect(headers.has('authorization')).toBe(false);
  });

  test('keeps Basic keys away from the index, where WordPress would refuse them', async () => {
    const { woo, last } = shop({ '*': { timezone_string: 'Europe/Budapest' } });
    expect(await woo.timeZone()).toBe('Europe/Budapest');
    expect(last().headers.has('authorization')).toBe(false);
  });

  test('can be query keys or an application password', async () => {
    expect((await sent({ auth: 'query' })).query).toMatchObject({ consumer_secret: KEYS.consumerSecret });
    expect((await sent(PASSWORD)).headers.get('authorization')).toBe(`Basic ${btoa('sample:abcd efgh ijkl')}`);
  });

  test.each([
    [{ url: 'http://shop.example', auth: 'basic' }, ['insecure_credentials']],
    [{ url: 'http://shop.example', ...PASSWORD }, ['insecure_credentials']],
    [{ url: 'http://localhost:8080', auth: 'basic' }, []],
    [{ url: 'http://shop.example' }, []],
  ])('warns only when a secret leaves the machine unencrypted: %o', (options, codes) => {
    expect(shop({}, options).warnings.map(({ code }) => code)).toEqual(codes);
  });

  test.each([
    [{}, 401, 'woocommerce_rest_cannot_view', /strips the Authorization header.*auth: 'oauth1' or 'query'/],
    [
      { url: 'http://shop.example', auth: 'basic' },
      401,
      'woocommerce_rest_cannot_view',
      /ignores Basic keys over http/,
    ],
    [{ apiPath: '?rest_route=' }, 401, 'woocommerce_rest_cannot_view', /do not work through \?rest_route=/],
    [{}, 401, 'woocommerce_rest_authentication_error', /Read\/Write/],
    [{ auth: 'oauth1' }, 401, 'woocommerce_rest_authentication_error', /signingUrl.*clock/],
    [{}, 403, 'jwt_auth_bad_auth_header', /JWT plugin.*auth: 'oauth1'/],
    [{}, 401, 'invalid_username', /only on WooCommerce's own routes/],
    [{}, 403, 'woocommerce_rest_cannot_view', /shop manager/],
    [PASSWORD, 401, 'incorrect_password', /not the login password/],
  ])('advises, and never switches by itself: %o %i %s', async (options, status, code, advice) => {
    const { woo, requests } = shop({ '*': refusal(status, code) }, options);
    const error = await failureOf(woo.orders().get());
    expect(error).toBeInstanceOf(AuthError);
    expect(error.message).toMatch(advice);
    expect(requests).toHaveLength(1);
  });
});

test('names the draft order that a refused create leaves behind', async () => {
  const { woo } = shop({ '*': refusal(400, 'woocommerce_rest_invalid_coupon', { new_draft_order_id: 77 }) });
  const error = await failureOf(woo.orders().create({ coupon_lines: [{ code: 'nope' }] }));
  expect(error.message).toContain('orders().delete(77, { force: true })');
  expect(error.details.new_draft_order_id).toBe(77);
});

test('request() reaches its own namespace and others', async () => {
  const { woo, requests } = shop({ '*': {} });
  await woo.request('GET', 'system_status');
  await woo.request('GET', 'my-plugin/v1/things');
  expect(requests.map(({ url }) => url.pathname)).toEqual([
    '/wp-json/wc/v3/system_status',
    '/wp-json/my-plugin/v1/things',
  ]);
});

test.each([
  ['products', ['products']],
  [{ topic: 'coupon.updated' }, ['coupons']],
  [{ topic: 'order.created' }, ['orders', 'products', 'coupons']],
  [{ topic: 'action.wc_anything' }, ['orders', 'products', 'coupons', 'taxes']],
  [undefined, ['orders', 'products', 'coupons', 'taxes']],
])('invalidate(%o) makes %o be read again', async (target, expected) => {
  const { woo, routes } = shop({ '*': [] }, { cache: { ttl: 60 } });
  const readAll = async () => {
    for (const query of [woo.orders(), woo.products(), woo.coupons(), woo.taxRates()]) await query.get();
  };
  await readAll();
  await woo.invalidate(target);
  await readAll();
  expect(routes().slice(4)).toEqual(expected.map((path) => `GET ${path}`));
});
