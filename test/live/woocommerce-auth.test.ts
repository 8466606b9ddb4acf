import { AuthError, WooCommerce } from 'storewire';
import { expect, test } from 'vitest';
import { liveShopOptions } from './shop.js';

const options = liveShopOptions();
const { WP_USER: username, WP_APP_PASSWORD: appPassword } = process.env;
const password = { consumerKey: undefined, consumerSecret: undefined, username, appPassword };

const MODES: [string, object, boolean][] = [
  ['query keys', { auth: 'query' }, options.url.startsWith('https:')],
  ['HMAC-SHA1', { auth: 'oauth1', signatureMethod: 'HMAC-SHA1' }, true],
  ['methodOverride', { methodOverride: true }, true],
  ['methodOverride with OAuth1', { auth: 'oauth1', methodOverride: true }, true],
  ['an application password', password, Boolean(appPassword)],
  ['an application password through ?rest_route=', { ...password, apiPath: '?rest_route=' }, Boolean(appPassword)],
];

for (const [title, mode, isPossible] of MODES) {
  test.runIf(isPossible)(`reads and writes with ${title}`, async () => {
    const woo = new WooCommerce({ ...options, ...mode });
    const sku = `auth ő+&%/${crypto.randomUUID()}`;
    const { id } = await woo.products().create({ name: 'Sample', sku });
    try {
      expect((await woo.products().update(id, { regular_price: 3 })).regular_price).toBe('3');
      expect(await woo.products().sku(sku).after('2020-01-01').select('id').get()).toEqual([{ id }]);
      expect(await woo.timeZone()).toMatch(/^[A-Z+-]/);
    } finally {
      await woo.products().delete(id, { force: true });
    }
    expect(await woo.products().find(id)).toBeNull();
  });
}

test('signingUrl makes OAuth1 work through another address', async () => {
  const url = 'https://proxy.example';
  const home = new WooCommerce(options).url;
  // Stands in for a proxy, so nothing is sent to that address.
  const forward = async (input, init) => {
    const request = new Request(input, init);
    return fetch(request.url.replace(url, home), { headers: request.headers });
  };
  const proxied = { ...options, url, auth: 'oauth1' as const, fetch: forward };
  await expect(new WooCommerce(proxied).orders().count()).rejects.toThrow(AuthError);
  expect(await new WooCommerce({ ...proxied, signingUrl: home }).orders().count()).toBeGreaterThanOrEqual(0);
});
