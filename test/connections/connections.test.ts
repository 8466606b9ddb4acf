import { connections, ShopRenter, Utb, WooCommerce, WordPress } from 'storewire';
import { expect, it, vi } from 'vitest';
import { everyRendering, fastForward, json, scripted, useFakeClock } from '../support/http.js';

const url = 'https://shop.example';

it("gives each name its platform's client, and shows no secret", () => {
  const shops = connections({
    a: { platform: 'woocommerce', url, consumerKey: 'ck_hidden', consumerSecret: 'cs_hidden' },
    b: { platform: 'wordpress', url },
    c: { platform: 'shoprenter', shop: 'demo', clientId: 'id', clientSecret: 'sr_hidden' },
    d: { platform: 'utb', url, apiKey: 'utb_hidden' },
  });
  expect(shops.names.map((name) => shops.get(name).constructor)).toEqual([WooCommerce, WordPress, ShopRenter, Utb]);
  expect(everyRendering(shops)).not.toContain('hidden');
});

it('makes a client at its first use, once', () => {
  const make = vi.fn(() => new WordPress({ url }));
  const shops = connections({ blog: make, broken: { platform: 'utb', url } });
  expect(make).not.toHaveBeenCalled();
  expect(shops.get('blog')).toBe(shops.get('blog'));
  expect(make).toHaveBeenCalledOnce();
  expect(() => shops.get('broken')).toThrow('The connection "broken" cannot be made. apiKey is missing');
});

it('tries again after a failure', () => {
  const env = {};
  const shops = connections({ blog: () => WordPress.fromEnv({}, env) });
  expect(() => shops.get('blog')).toThrow('WP_URL');
  Object.assign(env, { WP_URL: url });
  expect(shops.get('blog').url).toBe(url);
});

it.each(['other', 'constructor', '__proto__', undefined])('knows no connection %s', (name) => {
  const shops = connections({ blog: { platform: 'wordpress', url } });
  expect([shops.has('blog'), shops.has(name)]).toEqual([true, false]);
  expect(() => shops.get(name)).toThrow('The names are ["blog"]');
});

it.each([
  [{ a: { url } }, 'The platform of the connection "a"'],
  [{ a: new WordPress({ url }) }, 'a function that returns a client'],
  [{ a: async () => new WordPress({ url }) }, 'not a promise'],
  [[], 'an object of named shops'],
])('refuses a bad configuration (%#)', (configs, message) => {
  expect(() => connections(configs).get('a')).toThrow(message);
});

it('gives each shop a throttle and a cache of its own', async () => {
  useFakeClock();
  const fetch = scripted(json({ id: 1 }));
  const options = { platform: 'wordpress', url, fetch, rateLimit: 1 };
  const shops = connections({
    a: options,
    b: options,
    c: { ...options, cache: { ttl: 60 } },
    d: { ...options, cache: { ttl: 60 } },
  });
  const read = (name) => shops.get(name).posts().find(1);
  await fastForward(Promise.all(['a', 'b', 'a'].map(read)));
  const [start, other, again] = fetch.calls.map((call) => call.at);
  expect([other - start, again - start >= 1000]).toEqual([0, true]);
  vi.useRealTimers();
  for (const name of ['c', 'c', 'd']) await read(name);
  expect(fetch.calls).toHaveLength(5);
});
