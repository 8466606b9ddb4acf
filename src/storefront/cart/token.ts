import { ConfigError } from '../../core/errors.js';

export const TOKEN_HEADER = 'cart-token';

/** What a token says of itself. Only the shop can check its signature. */
interface Claims {
  /** The cart's id, which stays the same from token to token. */
  readonly user_id?: unknown;
  /** In seconds. */
  readonly exp?: unknown;
}

export function claimsOf(token: string): Claims {
  try {
    return Object(JSON.parse(atob((token.split('.')[1] ?? '').replaceAll('-', '+').replaceAll('_', '/'))));
  } catch {
    return {};
  }
}

/** A missing cookie or storage entry means a new cart. */
export function checkToken(token: unknown): string | undefined {
  if (token === undefined || token === null || token === '') return undefined;
  if (typeof token === 'string' && /^[!-~]+$/.test(token)) return token;
  throw new ConfigError('cart() takes the text that cart.token gave, or nothing for a new cart.');
}
