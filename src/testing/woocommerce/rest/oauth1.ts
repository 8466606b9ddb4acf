import { hmac, toBase64 } from '../../../core/crypto.js';
import { Refusal } from './errors.js';
import type { PhpArray } from './php-query.js';

// Shares nothing with the client's signer, so that a mistake there shows up here.

const REQUIRED = ['consumer_key', 'timestamp', 'nonce', 'signature', 'signature_method'];
const WINDOW_SECONDS = 15 * 60;

export function authenticationError(message: string): Refusal {
  return new Refusal(401, 'woocommerce_rest_authentication_error', message);
}

function rawUrlEncode(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

function flatten(name: string, value: string | PhpArray): string[] {
  if (typeof value === 'string') return [`${name}=${rawUrlEncode(value)}`];
  return [...value].flatMap(([key, inner]) => flatten(`${name}%5B${key}%5D`, inner));
}

/** The query's parameters with those of an `Authorization: OAuth` header. Undefined when OAuth is not in use. */
export function oauthParams(query: PhpArray, authorization: string): PhpArray | undefined {
  const params = new Map(query);
  if (authorization.startsWith('OAuth ')) {
    for (const [name, value] of new URLSearchParams(authorization.slice(6).replace(/["\s]/g, '').replaceAll(',', '&')))
      if (name.startsWith('oauth_')) params.set(name, value);
  }
  const missing = REQUIRED.map((name) => `oauth_${name}`).filter((name) => !params.get(name));
  if (missing.length === 0) return params;
  if (missing.length === REQUIRED.length) return undefined;
  const message = `Missing OAuth parameters ${missing.join(', ')}`;
  throw new Refusal(401, 'woocommerce_rest_authentication_missing_parameter', message);
}

export async function checkSignature(method: string, url: string, params: PhpArray, secret: string): Promise<void> {
  const algorithm = params.get('oauth_signature_method');
  if (algorithm !== 'HMAC-SHA1' && algorithm !== 'HMAC-SHA256')
    throw authenticationError('Invalid signature - signature method is invalid.');
  const names = [...params.keys()].filter((name) => name !== 'oauth_signature').sort();
  const pairs = names.flatMap((name) => flatten(rawUrlEncode(name), params.get(name) ?? ''));
  const signed = `${method}&${rawUrlEncode(url)}&${rawUrlEncode(pairs.join('&'))}`;
  const expected = toBase64(await hmac(algorithm === 'HMAC-SHA1' ? 'SHA-1' : 'SHA-256', `${secret}&`, signed));
  if (expected !== String(params.get('oauth_signature')).replaceAll(' ', '+'))
    throw authenticationError('Invalid signature - provided signature does not match.');
}

/** Refuses old and repeated requests. It reads the machine's clock, as clients do, whatever the shop's `now` is. */
export function createReplayCheck(): (params: PhpArray) => void {
  const used = new Map<string, number>();
  return (params) => {
    const now = Date.now() / 1000;
    const timestamp = Number(params.get('oauth_timestamp'));
    if (!(Math.abs(timestamp - now) <= WINDOW_SECONDS)) throw authenticationError('Invalid timestamp.');
    for (const [old, usedAt] of used) {
      if (usedAt >= now - WINDOW_SECONDS) break;
      used.delete(old);
    }
    const nonce = `${params.get('oauth_consumer_key')} ${params.get('oauth_nonce')}`;
    if (used.has(nonce)) throw authenticationError('Invalid nonce - nonce has already been used.');
    used.set(nonce, timestamp);
  };
}
