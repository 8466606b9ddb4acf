import { type DateInput, parseMoment, toInstant, zoneOffsetMs } from '../../core/dates.js';
import { ConfigError } from '../../core/errors.js';
import { credential, integerInRange, refuseUnknownOptions } from '../../core/options.js';
import { show } from '../../core/values.js';
import { parseHttpUrl } from '../../http/url.js';
import { WIRE_OPTIONS, type WireOptions } from '../shared/wire.js';
import type { Credentials } from './rest/auth.js';
import type { Rows, Seeds } from './seed/index.js';
import type { Settings } from './state.js';

export interface FakeShopOptions extends WireOptions {
  /** The same seed and `now` give the same sample data. Default 1. */
  seed?: number | undefined;
  /** How many sample orders to make, or the rows themselves. Default 25. */
  orders?: number | readonly object[] | undefined;
  /** Default 12, not counting their variations. */
  products?: number | readonly object[] | undefined;
  /** Default 8. */
  customers?: number | readonly object[] | undefined;
  /** Default 2: `welcome10` and `fiveoff`. */
  coupons?: number | readonly object[] | undefined;
  /** Default 3. */
  posts?: number | readonly object[] | undefined;
  /** Default `https://shop.example`. It may be on http, or have a sub-folder. */
  url?: string | undefined;
  /** A name, or a fixed `+05:30`. Default `Europe/Budapest`, so that code which mixes up local time and UTC fails. */
  timeZone?: string | undefined;
  /** Default `EUR`. */
  currency?: string | undefined;
  /** The shop's clock: a time at which it stands still, or a function. By default, the machine's. */
  now?: DateInput | (() => Date | number) | undefined;
  /** Order statuses beyond the standard ones. Default `['awaiting-review']`. */
  statuses?: readonly string[] | undefined;
  /** Parameters to accept and ignore, such as a plugin's. Any other that the fake does not model is an error. */
  ignoreParams?: readonly string[] | undefined;
  consumerKey?: string | undefined;
  consumerSecret?: string | undefined;
  /** Receives the signed deliveries of the shop's webhooks. Without it, none are made. */
  deliver?: ((request: Request) => unknown) | undefined;
}

const DEFAULT_ROWS = { orders: 25, products: 12, customers: 8, coupons: 2, posts: 3 };
const OTHER_OPTIONS = [
  'seed',
  'url',
  'timeZone',
  'currency',
  'now',
  'statuses',
  'ignoreParams',
  'consumerKey',
  'consumerSecret',
  'deliver',
];
const MAX_ROWS = 1_000_000;

function texts(name: string, value: unknown): string[] {
  if (Array.isArray(value) && value.every((item) => typeof item === 'string' && item !== '')) return value;
  throw new ConfigError(`${name} must be a list of names, but is ${show(value)}.`);
}

function clockOf(now: FakeShopOptions['now'], timeZone: string): () => number {
  if (now === undefined) return () => Date.now();
  if (typeof now === 'function') return () => parseMoment('now', new Date(now())).ms;
  const { ms, local } = parseMoment('now', now);
  const instant = local ? toInstant(ms, timeZone) : ms;
  return () => instant;
}

export function readOptions(options: FakeShopOptions): { settings: Settings; seeds: Seeds; credentials: Credentials } {
  refuseUnknownOptions('createFakeShop()', options, [...Object.keys(DEFAULT_ROWS), ...OTHER_OPTIONS, ...WIRE_OPTIONS]);
  const { timeZone = 'Europe/Budapest', currency = 'EUR', deliver } = options;
  // Throws for an unknown zone.
  zoneOffsetMs(0, timeZone);
  if (!/^[A-Z]{3}$/.test(currency))
    throw new ConfigError(`currency must be a code such as EUR, but is ${show(currency)}.`);
  if (deliver !== undefined && typeof deliver !== 'function')
    throw new ConfigError('deliver must be a function that takes a Request.');
  const { origin, pathname } = parseHttpUrl('url', options.url ?? 'https://shop.example');
  const rows = (name: keyof typeof DEFAULT_ROWS): Rows => {
    const given = options[name] ?? DEFAULT_ROWS[name];
    return Array.isArray(given) ? given : integerInRange(`${name}, unless it is a list of rows,`, given, 0, MAX_ROWS);
  };
  const username = 'admin';

  return {
    settings: {
      home: origin + pathname.replace(/\/$/, ''),
      timeZone,
      currency,
      customStatuses: texts('statuses', options.statuses ?? ['awaiting-review']).map((slug) =>
        slug.replace(/^wc-/, ''),
      ),
      ignoredParams: texts('ignoreParams', options.ignoreParams ?? []),
      clock: clockOf(options.now, timeZone),
    },
    seeds: {
      seed: integerInRange('seed', options.seed ?? 1, 0),
      username,
      orders: rows('orders'),
      products: rows('products'),
      customers: rows('customers'),
      coupons: rows('coupons'),
      posts: rows('posts'),
    },
    credentials: {
      keys: {
        consumerKey: credential('consumerKey', options.consumerKey ?? 'ck_fake_read_write'),
        consumerSecret: credential('consumerSecret', options.consumerSecret ?? 'cs_fake_read_write'),
      },
      readOnlyKeys: { consumerKey: 'ck_fake_read_only', consumerSecret: 'cs_fake_read_only' },
      username,
      appPassword: 'fake pass word 0000 1111 2222',
    },
  };
}
