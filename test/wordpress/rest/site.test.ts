import { ConfigError } from 'storewire';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { failureOf, json, scripted } from '../../support/http.js';
import { connect } from '../../support/things.js';

async function urlOf(options, path = 'orders', request?) {
  const fetch = scripted(json({}));
  await connect({ ...options, fetch }).connection.request('GET', path, request);
  return fetch.calls[0].url.href;
}

describe('addresses', () => {
  test.each([
    ['https://shop.example/', 'https://shop.example/wp-json'],
    [' shop.example\n', 'https://shop.example/wp-json'],
    ['localhost:8443', 'https://localhost:8443/wp-json'],
    ['HTTP://Shop.Example:8080/store//', 'http://shop.example:8080/store/wp-json'],
    ['https://shop.example/store/wp-json/wc/v3/', 'https://shop.example/store/wp-json'],
    ['https://shop.example/wp-json/wc/v3/orders?consumer_key=ck_1#x', 'https://shop.example/wp-json'],
    ['https://shop.example/wp-admin/admin.php?page=wc-settings', 'https://shop.example/wp-json'],
    ['https://shop.example/index.php/wp-json', 'https://shop.example/index.php/wp-json'],
  ])('%j is understood', async (url, root) => {
    expect(await urlOf({ url })).toBe(`${root}/wc/v3/orders`);
  });

  test.each(['', null, 'ftp://shop.example', 'https://', 'https://ck_1:cs_hidden@shop.example', '/shop', 'my shop'])(
    '%j is refused without being quoted',
    async (url) => {
      const error = await failureOf(urlOf({ url }));
      expect(error).toBeInstanceOf(ConfigError);
      expect(error.message).not.toContain('cs_hidden');
    },
  );

  test.each([
    ['api/', 'https://shop.example/api/wc/v3/orders'],
    ['/wp-json/wc/v3', 'https://shop.example/wp-json/wc/v3/orders'],
    ['/?rest_route=', 'https://shop.example/index.php?rest_route=%2Fwc%2Fv3%2Forders'],
  ])('apiPath %j is understood', async (apiPath, expected) => {
    expect(await urlOf({ apiPath })).toBe(expected);
  });

  test.each(['', '/../x', 'https://other.example/wp-json', 5])('apiPath %j is refused', (apiPath) => {
    expect(() => connect({ apiPath })).toThrow(ConfigError);
  });
});

describe('request()', () => {
  test.each([
    ['/orders/1', 'wc/v3/orders/1'],
    ['wc/v2/orders', 'wc/v2/orders'],
    ['/wc-analytics/reports', 'wc-analytics/reports'],
    ['my-plugin/v1/things', 'my-plugin/v1/things'],
    ['oembed/1.0/embed', 'oembed/1.0/embed'],
    ['/wp-json/mine/things', 'mine/things'],
    ['taxes/classes/kedvezményes áfa', 'wc/v3/taxes/classes/kedvezm%C3%A9nyes%20%C3%A1fa'],
  ])('takes %s to %s', async (path, route) => {
    expect(await urlOf({}, path)).toBe(`https://shop.example/wp-json/${route}`);
  });

  test.each([
    'https://other.example/x',
    '//other.example',
    '../x',
    'a/%2E%2e/x',
    'a\\b',
    'a/.\t./b',
    'orders?x=1',
    'a#b',
    null,
  ])('refuses the path %j', async (path) => {
    await expect(urlOf({}, path)).rejects.toThrow(ConfigError);
  });

  test('joins lists, nests objects and leaves out undefined', async () => {
    const query = { status: ['a', 'b'], filter: { key: 'x' }, none: undefined, after: new Date(1500) };
    const { search } = new URL(await urlOf({}, 'orders', { query }));
    expect(decodeURIComponent(search)).toBe('?status=a,b&filter[key]=x&after=1970-01-01T00:00:01Z');
  });

  test('checks the reply against a schema', async () => {
    const { connection } = connect({ fetch: scripted(json({ count: '3' })) });
    expect(await connection.request('get', 'x', { schema: z.object({ count: z.coerce.number() }) })).toEqual({
      count: 3,
    });
    const schema = z.object({ count: z.number() });
    await expect(connection.request('GET', 'x', { schema })).rejects.toMatchObject({
      name: 'ResponseError',
      outcomeUnknown: false,
    });
    await expect(connection.request('POST', 'x', { schema })).rejects.toMatchObject({ outcomeUnknown: true });
  });

  test.each([
    ['GET', { body: {} }],
    ['FETCH', {}],
    ['POST', { body: { total: Number.NaN } }],
    ['POST', { body: { id: 1n } }],
    ['GET', { params: {} }],
    ['GET', { query: { include: [] } }],
  ])('refuses %s with %o', async (method, options) => {
    const fetch = scripted(json({}));
    await expect(connect({ fetch }).connection.request(method, 'x', options)).rejects.toThrow(ConfigError);
    expect(fetch.calls).toEqual([]);
  });
});
