import { ConfigError } from '../core/errors.js';
import type { Limiter } from '../core/limiter.js';
import { type Fetch, integerInRange, oneOf, positiveInteger } from '../core/options.js';
import type { Validation } from '../core/schema/read-row.js';
import type { Store } from '../core/store.js';
import { isRecord, show } from '../core/values.js';
import { createWarn, type Warn, type Warning } from '../core/warnings.js';
import { clientParams } from './client-params.js';
import { createLimiter } from './throttle.js';
import type { Params } from './types.js';
import type { QueryValue } from './url.js';

/** One attempt, as `onRequest` sees it. */
export interface RequestEvent {
  method: string;
  /** Without credentials. */
  url: string;
  /** Undefined when no reply arrived. */
  status: number | undefined;
  durationMs: number;
  /** Counts from 1. */
  attempt: number;
}

export interface CacheOptions {
  /** Seconds, or seconds by resource with `default` for the rest: `{ products: 300, orders: 0 }`. 0 means uncached. */
  ttl: number | Readonly<Record<string, number>>;
  /** Default: bounded memory, one per client. */
  store?: Store | undefined;
}

/** The options of every client. */
export interface ClientOptions {
  /** Requests started in any one second, retries included; `false` for no limit. Default 5, and 3 for ShopRenter. */
  rateLimit?: number | false | undefined;
  /** Requests in flight. Default 5. */
  concurrency?: number | undefined;
  /** Takes the place of `rateLimit`, to share one limit: `limiter: createLimiter({ limit: 5 })`. */
  limiter?: Limiter | undefined;
  /** Further attempts after a failure. Default 3. A write is resent only when it cannot have been applied. */
  retries?: number | undefined;
  /** Per attempt, to the body's last byte. Waiting for the throttle does not count. Default 30,000. */
  timeoutMs?: number | undefined;
  /** Counted after decompression. Default 64 MiB. */
  maxResponseBytes?: number | undefined;
  /** `'strict'` throws on a value that fits no known form; the default, `'lenient'`, warns and uses the empty value. */
  validation?: Validation | undefined;
  /** Off by default: `cache: { ttl: 60 }`. */
  cache?: CacheOptions | undefined;
  /** Receives every warning. By default the first of each cause is printed. */
  onWarning?: ((warning: Warning) => void) | undefined;
  /** Called after each attempt: `onRequest: (event) => log.debug(event)`. */
  onRequest?: ((event: RequestEvent) => void) | undefined;
  /** Every request goes through it, token requests too. Default: the global `fetch`. */
  fetch?: Fetch | undefined;
  /** Added to every request. */
  headers?: Readonly<Record<string, string>> | undefined;
  /**
   * Query parameters for every request to the API, the client's own look-ups and sync included: `{ lang: 'all' }`.
   * A query's own filter or `param()` of the same name wins.
   * @default none
   */
  params?: Readonly<Record<string, QueryValue>> | undefined;
  /**
   * Rows that a scan asks for at a time. A page that fails as too heavy is halved in any case. Neighbouring pages
   * share a row, so 1 asks for 2.
   * @default The API's largest: 100, and 200 for ShopRenter.
   */
  pageSize?: number | undefined;
}

export const CLIENT_OPTIONS: readonly (keyof ClientOptions)[] = [
  'rateLimit',
  'concurrency',
  'limiter',
  'retries',
  'timeoutMs',
  'maxResponseBytes',
  'validation',
  'cache',
  'onWarning',
  'onRequest',
  'fetch',
  'headers',
  'params',
  'pageSize',
];

/** Client options, checked and with their defaults. */
export interface Settings {
  readonly limiter: Limiter | undefined;
  readonly concurrency: number;
  readonly retries: number;
  readonly timeoutMs: number;
  readonly maxResponseBytes: number;
  readonly validation: Validation;
  readonly warn: Warn;
  readonly onRequest: ClientOptions['onRequest'];
  readonly fetch: Fetch;
  readonly headers: Headers;
  readonly params: Params;
  /** Checked against the API's largest page by `Api`. */
  readonly pageSize: number | undefined;
}

/** Past this, `setTimeout` fires at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function resolveSettings(options: ClientOptions, defaultRateLimit = 5): Settings {
  for (const name of ['onWarning', 'onRequest', 'fetch'] as const) {
    if (options[name] !== undefined && typeof options[name] !== 'function')
      throw new ConfigError(`${name} must be a function.`);
  }
  if (options.limiter !== undefined && typeof options.limiter?.acquire !== 'function') {
    throw new ConfigError('limiter must have an acquire() method. Make one with createLimiter({ limit }).');
  }
  const rateLimit = options.rateLimit ?? defaultRateLimit;
  const limit = rateLimit === false ? undefined : positiveInteger('rateLimit', rateLimit);
  return {
    limiter: options.limiter ?? (limit === undefined ? undefined : createLimiter({ limit })),
    concurrency: positiveInteger('concurrency', options.concurrency ?? 5),
    retries: integerInRange('retries', options.retries ?? 3, 0, 100),
    timeoutMs: integerInRange('timeoutMs', options.timeoutMs ?? 30_000, 1, LONGEST_TIMER_MS),
    maxResponseBytes: positiveInteger('maxResponseBytes', options.maxResponseBytes ?? 64 * 1024 * 1024),
    validation: oneOf('validation', options.validation ?? 'lenient', ['lenient', 'strict']),
    warn: createWarn(options.onWarning),
    onRequest: options.onRequest,
    // Looked up at each call, so that a mock installed after the client was made is used.
    fetch: options.fetch ?? ((url, init) => globalThis.fetch(url, init)),
    headers: toHeaders(options.headers),
    params: clientParams(options.params),
    pageSize: options.pageSize,
  };
}

/** The runtime's own error for a bad header quotes the value, which may be a secret. */
export function toHeaders(values: Readonly<Record<string, string>> | undefined): Headers {
  const headers = new Headers();
  if (values === undefined) return headers;
  if (!isRecord(values)) throw new ConfigError('headers must be an object of names and text values.');
  for (const [name, value] of values instanceof Headers ? values : Object.entries(values)) {
    try {
      if (typeof value !== 'string') throw new TypeError();
      headers.set(name, value);
    } catch {
      throw new ConfigError(
        `The header ${show(name)} cannot be sent. Its value must be Latin-1 text without line breaks.`,
      );
    }
  }
  return headers;
}
