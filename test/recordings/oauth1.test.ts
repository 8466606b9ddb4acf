import { expect, test } from 'vitest';
import { baseString, sign } from '../../src/auth/oauth1.js';
import { load } from './recordings.js';

const { consumerSecret, accepted } = load('oauth1.json');

test('all recorded requests are here', () => {
  expect(accepted).toHaveLength(18);
});

test.each<any>(accepted)(
  '$method $query is signed as the shop accepted it',
  async ({ method, url, query, oauth, ...expected }) => {
    const base = baseString(method, url, { ...query, ...oauth });
    expect(base).toBe(expected.baseString);
    expect(await sign(base, consumerSecret, oauth.oauth_signature_method)).toBe(expected.signature);
  },
);
