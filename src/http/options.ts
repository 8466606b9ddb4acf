import { ConfigError } from '../core/errors.js';
import type { Limiter } from '../core/limiter.js';
import { once } from '../core/once.js';
import type { Fetch } from '../core/options.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import type { InvalidRow, Validation } from '../core/schema/read-row.js';
import * as rule from '../core/schema/rules.js';
import type { Store } from '../core/store.js';
import { isRecord, show } from '../core/values.js';
import { createWarn, type Warn, type Warning } from '../core/warnings.js';
import { clientParams } from './client-params.js';
import { createLimiter } from './throttle.js';
import type { Params } from './types.js';
import type { QueryValue } from './url.js';

/** One attempt, as `onRequest` sees it. */
export interface RequestEvent {
  /** In capitals, such as `GET`. */
  method: string;
  /** Without credentials. */
  url: string;
  /** Undefined when no reply arrived. */
  status: number | undefined;
  /** Of this attempt alone. */
  durationMs: number;
  /** Counts from 1. */
  attempt: number;
}

/** How long reads are kept, and where. The client's own writes clear what they outdate. */
export interface CacheOptions {
  /** Seconds, or seconds by resource with `default` for the rest: `{ products: 300, orders: 0 }`. 0 means uncached. */
  ttl: number | Readonly<Record<string, number>>;
  /**
   * Holds the cached replies. Share one, such as `redisStore()`, between processes.
   * @default bounded memory, one for each client
   */
  store?: Store | undefined;
}

/** The options of every client. */
export interface ClientOptions {
  /**
   * Requests started in any one second, retries included; `false` for no limit.
   * @default 5, and 3 for ShopRenter
   */
  rateLimit?: number | false | undefined;
  /**
   * Requests in flight.
   * @default 5
   */
  concurrency?: number | undefined;
  /** Takes the place of `rateLimit`, to share one limit: `limiter: createLimiter({ limit: 5 })`. */
  limiter?: Limiter | undefined;
  /**
   * Further attempts after a failure. A write is resent only when it cannot have been applied.
   * @default 3
   */
  retries?: number | undefined;
  /**
   * Per attempt, to the body's last byte. Waiting for the throttle does not count.
   * @default 30_000
   */
  timeoutMs?: number | undefined;
  /**
   * Counted after decompression.
   * @default 64 MiB
   */
  maxResponseBytes?: number | undefined;
  /**
   * What a value of no known form does: `'strict'` throws, and `'lenient'` warns and uses the empty value.
   * @default 'lenient'
   */
  validation?: Validation | undefined;
  /**
   * Keeps the replies of reads for a while: `cache: { ttl: 60 }`.
   * @default no cache
   */
  cache?: CacheOptions | undefined;
  /**
   * Receives every warning.
   * @default the first of each cause is printed
   */
  onWarning?: ((warning: Warning) => void) | undefined;
  /**
   * Makes lists leave out a row that cannot be read, report it here, and go on. `find()`, `first()` and writes still throw.
   * @default none: the list throws a `ResponseError`
   */
  onInvalidRow?: ((row: InvalidRow) => unknown) | undefined;
  /** Called after each attempt: `onRequest: (event) => log.debug(event)`. */
  onRequest?: ((event: RequestEvent) => void) | undefined;
  /**
   * Every request goes through it, token requests too.
   * @default the global `fetch`
   */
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

/** Past this, `setTimeout` fires at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A span that a timer can hold. */
export function milliseconds(min = 1): rule.Rule<number | undefined> {
  return rule.wholeNumber(min, LONGEST_TIMER_MS);
}

/** To spread into the schema of each client's options. */
export const clientOptions = /* @__PURE__ */ once(
  (): OptionSchema<ClientOptions> => ({
    rateLimit: rule.custom(
      'a whole number of at least 1, or false',
      (value) => value === false || (Number.isSafeInteger(value) && Number(value) >= 1),
    ),
    concurrency: rule.wholeNumber(1),
    limiter: rule.withMethods(['acquire'], 'createLimiter({ limit })'),
    retries: rule.wholeNumber(0, 100),
    timeoutMs: milliseconds(),
    maxResponseBytes: rule.wholeNumber(1),
    validation: rule.oneOf(['lenient', 'strict']),
    cache: rule.object<CacheOptions>({
      ttl: rule.any(),
      store: rule.withMethods(['get', 'set', 'delete'], 'a Keyv instance'),
    }),
    onWarning: rule.callback(),
    onInvalidRow: rule.callback(),
    onRequest: rule.callback(),
    fetch: rule.callback(),
    headers: rule.any(),
    params: rule.any(),
    pageSize: rule.wholeNumber(1),
  }),
);

/** Client options, checked and with their defaults. */
export interface Settings {
  readonly limiter: Limiter | undefined;
  readonly concurrency: number;
  readonly retries: number;
  readonly timeoutMs: number;
  readonly maxResponseBytes: number;
  readonly validation: Validation;
  readonly cache: CacheOptions | undefined;
  readonly warn: Warn;
  readonly onRequest: ClientOptions['onRequest'];
  readonly fetch: Fetch;
  readonly headers: Headers;
  readonly params: Params;
  /** Checked against the API's largest page by `Api`. */
  readonly pageSize: number | undefined;
}

export function resolveSettings(given: ClientOptions, defaultRateLimit = 5): Settings {
  // Each client has options of its own beside these, and refuses the names that it does not know.
  const common = Object.keys(clientOptions()).map((name) => [name, given[name as keyof ClientOptions]]);
  const options = checkOptions<ClientOptions>('The client', Object.fromEntries(common), clientOptions);
  const { rateLimit = defaultRateLimit } = options;
  return {
    limiter: options.limiter ?? (rateLimit === false ? undefined : createLimiter({ limit: rateLimit })),
    concurrency: options.concurrency ?? 5,
    retries: options.retries ?? 3,
    timeoutMs: options.timeoutMs ?? 30_000,
    maxResponseBytes: options.maxResponseBytes ?? 64 * 1024 * 1024,
    validation: options.validation ?? 'lenient',
    cache: options.cache,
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
