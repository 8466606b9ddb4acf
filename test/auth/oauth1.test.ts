import { expect, test } from 'vitest';
import { baseString, oauth1Auth } from '../../src/auth/oauth1.js';
import { json, scripted } from '../support/http.js';
import { connect } from '../support/things.js';

test('each attempt is signed afresh', async () => {
  const auth = oauth1Auth({ consumerKey: 'ck', consumerSecret: 'cs', signatureMethod: 'HMAC-SHA1', signedUrl: String });
  const fetch = scripted(json({}, 503, { 'retry-after': '0' }), json({ id: 1 }));
  await connect({ fetch, auth, retries: 1 }).things.find(1);
  for (const name of ['oauth_nonce', 'oauth_signature']) {
    expect(new Set(fetch.calls.map(({ url }) => url.searchParams.get(name))).size).toBe(2);
  }
});

test('bracketed parameters keep their order, as in the PHP array that the shop signs', () => {
  const base = baseString('GET', 'u', { 'a[2]': 'x', a0: 'z', 'a[10]': 'y' });
  expect(decodeURIComponent(base)).toBe('GET&u&a%5B2%5D=x&a%5B10%5D=y&a0=z');
});
