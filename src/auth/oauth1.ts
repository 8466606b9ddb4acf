import { hmac, randomHex, toBase64 } from '../core/crypto.js';
import type { Authenticator, Params } from '../http/types.js';
import { percentEncode } from '../http/url.js';

export type SignatureMethod = 'HMAC-SHA256' | 'HMAC-SHA1';

export interface OAuth1Options {
  readonly consumerKey: string;
  readonly consumerSecret: string;
  readonly signatureMethod: SignatureMethod;
  /** Maps the URL that is called to the one that the shop believes it has. */
  readonly signedUrl: (url: string) => string;
}

/** The text that is signed. A JSON body is not part of it. */
export function baseString(method: string, url: string, params: Params): string {
  // The shop sorts PHP's parsed parameters, so `a[x]` sorts as `a`, and keeps its place among `a`'s other keys.
  const nameOf = (key: string): string => key.replace(/\[.*/s, '');
  // It encodes the brackets, but not the keys inside them.
  const encodeName = (key: string): string =>
    percentEncode(nameOf(key)) + key.slice(nameOf(key).length).replace(/[[\]]/g, percentEncode);
  const pairs = Object.entries(params)
    .sort(([a], [b]) => (nameOf(a) < nameOf(b) ? -1 : Number(nameOf(a) > nameOf(b))))
    .map(([key, value]) => `${encodeName(key)}=${percentEncode(value)}`);
  return [method, percentEncode(url), percentEncode(pairs.join('&'))].join('&');
}

export async function sign(base: string, consumerSecret: string, method: SignatureMethod): Promise<string> {
  return toBase64(await hmac(method === 'HMAC-SHA1' ? 'SHA-1' : 'SHA-256', `${consumerSecret}&`, base));
}

/** One-legged OAuth 1.0a in the query string. Each attempt is signed afresh, because the shop refuses a used nonce. */
export function oauth1Auth({ consumerKey, consumerSecret, signatureMethod, signedUrl }: OAuth1Options): Authenticator {
  return {
    secrets: [consumerKey, consumerSecret],
    async authorize({ method, url, query }) {
      Object.assign(query, {
        oauth_consumer_key: consumerKey,
        oauth_nonce: randomHex(16),
        oauth_signature_method: signatureMethod,
        oauth_timestamp: String(Math.floor(Date.now() / 1000)),
      });
      const signature = await sign(baseString(method, signedUrl(url), query), consumerSecret, signatureMethod);
      query.oauth_signature = signature;
      return [signature];
    },
  };
}
