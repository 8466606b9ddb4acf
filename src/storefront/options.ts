import { ConfigError } from '../core/errors.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import type { Store } from '../core/store.js';
import { isRecord } from '../core/values.js';
import { type ClientOptions, clientOptions, toHeaders } from '../http/options.js';

/** What `new Storefront()` takes. There are no keys. */
export interface StorefrontOptions extends ClientOptions {
  /** The shop's address, such as `https://shop.example`. */
  url: string;
  /**
   * For a site without pretty permalinks, `?rest_route=`.
   * @default '/wp-json'
   */
  apiPath?: string | undefined;
  /**
   * Requests started in any one second, for all shoppers together.
   * @default false: no limit, so that no shopper waits for another's turn
   */
  rateLimit?: number | false | undefined;
  /**
   * Requests in flight, for all shoppers together.
   * @default 50
   */
  concurrency?: number | undefined;
  /**
   * Holds each cart's lock and its unconfirmed checkout. It must have `lock`. Give one, such as `redisStore()`, when
   * several processes serve the same shopper.
   * @default this process's memory
   */
  store?: Store | undefined;
}

const storefrontOptions = (): OptionSchema<StorefrontOptions> => ({
  url: rule.any(),
  apiPath: rule.any(),
  store: rule.withMethods(['get', 'set', 'delete', 'lock'], 'redisStore()'),
  ...clientOptions(),
});

const KEY_OPTIONS = ['consumerKey', 'consumerSecret', 'auth', 'username', 'appPassword'];
/** `Y2tf` is `ck_` in base64. */
const KEY_IN_HEADER = /^Basic\s+Y2tf|ck_\w/i;

export function keysRefused(): ConfigError {
  return new ConfigError(
    "Storefront takes no keys or passwords. With them, the shop would give every shopper the cart of the key's user, and a browser would show them to anyone. Pass only url.",
  );
}

export function checkStorefrontOptions(given: StorefrontOptions): StorefrontOptions {
  if (isRecord(given) && KEY_OPTIONS.some((name) => given[name] !== undefined)) throw keysRefused();
  const options = checkOptions('Storefront', given, storefrontOptions);
  const authorization = toHeaders(options.headers).get('authorization') ?? '';
  if (KEY_IN_HEADER.test(authorization) || /[?&]consumer_(?:key|secret)=/.test(String(options.url)))
    throw keysRefused();
  return options;
}
