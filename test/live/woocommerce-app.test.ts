import { expect, it } from 'vitest';
import { WooCommerce, WooCommerceApp } from '../../src/index.js';
import { liveShopOptions } from './shop.js';

const { url, consumerKey, consumerSecret, ...client } = liveShopOptions();

it("an app keeps the shop's own keys, and no others", async () => {
  const app = new WooCommerceApp({
    name: 'storewire',
    scope: 'read_write',
    callbackUrl: 'https://app.example/callback',
    returnUrl: 'https://app.example/return',
    allowHttp: true,
    allowPrivate: [new URL(url).hostname],
    client,
    onWarning() {},
  });
  const link = await app.approvalUrl(url);
  // With a parameter that it dislikes, the shop would answer 401.
  const page = await fetch(link, { redirect: 'manual' });
  expect(page.headers.get('location')).toContain('/wc-auth/v1/login/');

  const post = async (secret: string) => {
    const body = {
      user_id: new URL(link).searchParams.get('user_id'),
      consumer_key: consumerKey,
      consumer_secret: secret,
    };
    const request = new Request('https://app.example/callback', { method: 'POST', body: JSON.stringify(body) });
    return (await app.handleCallback(request)).status;
  };
  expect([await post('cs_wrong'), await post(consumerSecret), await post(consumerSecret)]).toEqual([403, 200, 403]);
  const count = (woo: WooCommerce) => woo.products().count();
  expect(await count(await app.clientFor(url))).toBe(await count(new WooCommerce(liveShopOptions())));
});
