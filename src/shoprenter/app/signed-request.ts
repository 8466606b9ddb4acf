import { randomHex } from '../../core/crypto.js';
import { ConfigError } from '../../core/errors.js';
import { credential, integerInRange, oneOf, refuseUnknownOptions } from '../../core/options.js';
import { toParams } from '../../http/url.js';
import { parseShopName } from '../shop-name.js';
import { hasValidSignature, SIGNED_FIELDS, SIGNED_FORMS, type SignedForm, signQuery } from './signature.js';

/** An install, entry or uninstall request that ShopRenter signed. */
export interface ShopRenterAppEvent {
  /** The shop's name, in lower case. */
  shop: string;
  code: string;
  /** Unix seconds. */
  timestamp: number;
  /** The other parameters. They may be unsigned, so treat them as any visitor's input. */
  unsigned: Record<string, string>;
}

export type ShopRenterAppVerdict =
  | { ok: true; event: ShopRenterAppEvent }
  | { ok: false; reason: 'malformed' | 'bad_signature' | 'expired' | 'replayed' | 'still_installed' };

/** A request, its URL, its path with the query, or the query alone. */
export type SignedInput = Request | URL | URLSearchParams | string;

export interface SignOptions {
  shop: string;
  /** Default: random. */
  code?: string | undefined;
  /** Unix seconds. Default: now. */
  timestamp?: number | undefined;
  /** Further parameters, such as `app_url`. Only the form `all` signs them. */
  params?: Readonly<Record<string, string>> | undefined;
  /** Default `fixed`. */
  form?: SignedForm | undefined;
}

export const WINDOW_MS = 300_000;
/** How far ShopRenter's clock may be ahead of ours. */
export const SKEW_MS = 30_000;

const REQUIRED = [...SIGNED_FIELDS, 'hmac'];

/** Checks the form, the signature and the age of a request, but not what it was used for before. */
export async function readSignedRequest(secret: string, input: SignedInput): Promise<ShopRenterAppVerdict> {
  const query = queryOf(input);
  const names = [...query.keys()];
  const shop = shopOf(query.get('shopname'));
  const seconds = query.get('timestamp') ?? '';
  const isComplete = REQUIRED.every((name) => query.get(name)) && /^\d{1,12}$/.test(seconds);
  if (!shop || !isComplete || new Set(names).size < names.length) return { ok: false, reason: 'malformed' };
  if (!(await hasValidSignature(secret, query))) return { ok: false, reason: 'bad_signature' };

  const timestamp = Number(seconds);
  const ageMs = Date.now() - timestamp * 1000;
  if (ageMs > WINDOW_MS || ageMs < -SKEW_MS) return { ok: false, reason: 'expired' };
  const unsigned = Object.fromEntries([...query].filter(([name]) => !REQUIRED.includes(name)));
  return { ok: true, event: { shop, code: query.get('code') as string, timestamp, unsigned } };
}

export async function writeSignedRequest(secret: string, options: SignOptions): Promise<URLSearchParams> {
  refuseUnknownOptions('sign()', options, ['shop', 'code', 'timestamp', 'params', 'form']);
  const { shop, code = randomHex(16), timestamp = Math.floor(Date.now() / 1000), form = 'fixed' } = options;
  const params = toParams(options.params);
  const reserved = REQUIRED.find((name) => name in params);
  if (reserved) throw new ConfigError(`params cannot hold ${reserved}, which sign() sets.`);
  const query = new URLSearchParams({
    shopname: parseShopName(shop),
    code: credential('code', code),
    timestamp: String(integerInRange('timestamp, in seconds,', timestamp, 0, 99_999_999_999)),
    ...params,
  });
  query.set('hmac', await signQuery(secret, query, oneOf('form', form, SIGNED_FORMS)));
  return query;
}

export function queryOf(input: SignedInput): URLSearchParams {
  if (input instanceof URLSearchParams) return new URLSearchParams(input);
  const text = typeof input === 'string' ? input : input instanceof URL ? input.href : input?.url;
  if (typeof text !== 'string') {
    throw new ConfigError(
      'Pass the Request, its URL or its query string. A parsed query object will not do: it can hide a repeated parameter.',
    );
  }
  const isAddress = /^(?:https?:|\/)/i.test(text);
  return new URLSearchParams(isAddress ? /^[^?#]*(\?[^#]*)/.exec(text)?.[1] : text);
}

function shopOf(shopname: string | null): string | undefined {
  try {
    return parseShopName(shopname);
  } catch {
    return undefined;
  }
}
