import { randomHex } from '../../core/crypto.js';
import { ConfigError } from '../../core/errors.js';
import { credential, integerInRange } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { toParams } from '../../http/url.js';
import { parseShopName } from '../shop-name.js';
import { hasValidSignature, SIGNED_FORMS, type SignedForm, signedFields, signQuery } from './signature.js';

/** An install, entry or uninstall request that ShopRenter signed. */
export interface ShopRenterAppEvent {
  /** The shop's name, in lower case. */
  shop: string;
  /** Differs with each request. Only the code grant has a use for it: see `exchangeCode()`. */
  code: string;
  /** Unix seconds. */
  timestamp: number;
  /** The other parameters. They may be unsigned, so treat them as any visitor's input. */
  unsigned: Record<string, string>;
}

/** What `verify()` found. An uninstall without the `uninstallSecret` counts as `bad_signature`. */
export type ShopRenterAppVerdict =
  | {
      /** ShopRenter signed it, and recently. */
      ok: true;
      /** What the request says. */
      event: ShopRenterAppEvent;
    }
  | {
      /** It must not be acted on. */
      ok: false;
      /** Why, for your log. */
      reason: 'malformed' | 'bad_signature' | 'expired' | 'replayed' | 'still_installed';
    };

/** A request, its URL, its path with the query, or the query alone. */
export type SignedInput = Request | URL | URLSearchParams | string;

export interface SignOptions {
  /** The `demo` of `demo.myshoprenter.hu`. */
  shop: string;
  /**
   * The request's one-time code.
   * @default a random one
   */
  code?: string | undefined;
  /**
   * Unix seconds.
   * @default now
   */
  timestamp?: number | undefined;
  /** Further parameters, such as `app_url`. Only the form `all` signs them. */
  params?: Readonly<Record<string, string>> | undefined;
  /**
   * Which of the texts that ShopRenter may sign to use.
   * @default 'fixed'
   */
  form?: SignedForm | undefined;
}

export const WINDOW_MS = 300_000;
/** How far ShopRenter's clock may be ahead of ours. */
export const SKEW_MS = 30_000;

const requiredIn = (query: URLSearchParams): string[] => [...signedFields(query), 'hmac'];

/**
 * Checks the form, the signature and the age of a request, but not what it was used for before. `own` names a
 * parameter of the registered URL, which is left out of the event.
 */
export async function readSignedRequest(
  secret: string,
  input: SignedInput,
  own?: string,
): Promise<ShopRenterAppVerdict> {
  const { query } = partsOf(input);
  const names = [...query.keys()];
  const required = requiredIn(query);
  const shop = shopOf(query.get(signedFields(query)[0]));
  const seconds = query.get('timestamp') ?? '';
  const isComplete = required.every((name) => query.get(name)) && /^\d{1,12}$/.test(seconds);
  if (!shop || !isComplete || new Set(names).size < names.length) return { ok: false, reason: 'malformed' };
  if (!(await hasValidSignature(secret, query, own))) return { ok: false, reason: 'bad_signature' };

  const timestamp = Number(seconds);
  const ageMs = Date.now() - timestamp * 1000;
  if (ageMs > WINDOW_MS || ageMs < -SKEW_MS) return { ok: false, reason: 'expired' };
  const unsigned = Object.fromEntries([...query].filter(([name]) => name !== own && !required.includes(name)));
  return { ok: true, event: { shop, code: query.get('code') as string, timestamp, unsigned } };
}

const signOptions = (): OptionSchema<SignOptions> => ({
  shop: rule.any(),
  code: rule.any(),
  timestamp: rule.any(),
  params: rule.any(),
  form: rule.oneOf(SIGNED_FORMS),
});

export async function writeSignedRequest(secret: string, given: SignOptions): Promise<URLSearchParams> {
  const options = checkOptions('sign()', given, signOptions);
  const { shop, code = randomHex(16), timestamp = Math.floor(Date.now() / 1000), form = 'fixed' } = options;
  const params = toParams(options.params);
  const reserved = requiredIn(new URLSearchParams()).find((name) => name in params);
  if (reserved) throw new ConfigError(`params cannot hold ${reserved}, which sign() sets.`);
  const query = new URLSearchParams({
    shopname: parseShopName(shop),
    code: credential('code', code),
    timestamp: String(integerInRange('timestamp, in seconds,', timestamp, 0, 99_999_999_999)),
    ...params,
  });
  query.set('hmac', await signQuery(secret, query, form));
  return query;
}

export function partsOf(input: SignedInput): { path: string; query: URLSearchParams } {
  if (input instanceof URLSearchParams) return { path: '', query: new URLSearchParams(input) };
  const text = typeof input === 'string' ? input : input instanceof URL ? input.href : input?.url;
  if (typeof text !== 'string') {
    throw new ConfigError(
      'Pass the Request, its URL or its query string. A parsed query object will not do: it can hide a repeated parameter.',
    );
  }
  if (!/^(?:https?:|\/)/i.test(text)) return { path: '', query: new URLSearchParams(text) };
  const [, path = '', search] = /^(?:https?:\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?/i.exec(text) ?? [];
  return { path, query: new URLSearchParams(search) };
}

function shopOf(shopname: string | null): string | undefined {
  try {
    return parseShopName(shopname);
  } catch {
    return undefined;
  }
}
