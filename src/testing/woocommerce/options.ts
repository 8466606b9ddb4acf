import { type DateInput, parseMoment, toInstant, zoneOffsetMs } from '../../core/dates.js';
import { ConfigError } from '../../core/errors.js';
import { credential } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { show } from '../../core/values.js';
import { parseHttpUrl } from '../../http/url.js';
import { type WireOptions, wireOptions } from '../shared/wire.js';
import type { Credentials } from './rest/auth.js';
import type { Rows, Seeds } from './seed/index.js';
import type { Settings } from './state.js';

/** The sample data and the settings of a fake WooCommerce shop. */
export interface FakeShopOptions extends WireOptions {
  /**
   * The same seed and `now` give the same sample data.
   * @default 1
   */
  seed?: number | undefined;
  /**
   * How many sample orders to make, or the rows themselves.
   * @default 25
   */
  orders?: number | readonly object[] | undefined;
  /**
   * How many sample products to make, not counting their variations, or the rows themselves.
   * @default 12
   */
  products?: number | readonly object[] | undefined;
  /**
   * How many sample customers to make, or the rows themselves.
   * @default 8
   */
  customers?: number | readonly object[] | undefined;
  /**
   * How many sample coupons to make, or the rows themselves.
   * @default 2: `welcome10` and `fiveoff`
   */
  coupons?: number | readonly object[] | undefined;
  /**
   * How many sample posts to make, or the rows themselves.
   * @default 3
   */
  posts?: number | readonly object[] | undefined;
  /**
   * The shop's address. It may be on http, or have a sub-folder.
   * @default 'https://shop.example'
   */
  url?: string | undefined;
  /**
   * A name, or a fixed `+05:30`. The default is not UTC, so that code which mixes up local time and UTC fails.
   * @default 'Europe/Budapest'
   */
  timeZone?: string | undefined;
  /**
   * The shop's currency.
   * @default 'EUR'
   */
  currency?: string | undefined;
  /**
   * `'9.9'` lacks the list of all variations and `search_fields`, and shows each brand's count as 0.
   * @default '10.5'
   */
  version?: '10.5' | '9.9' | undefined;
  /**
   * The shop's clock: a time at which it stands still, or a function.
   * @default the machine's
   */
  now?: DateInput | (() => Date | number) | undefined;
  /**
   * Order statuses beyond the standard ones.
   * @default ['awaiting-review']
   */
  statuses?: readonly string[] | undefined;
  /** Parameters to accept and ignore, such as a plugin's. Any other that the fake does not model is an error. */
  ignoreParams?: readonly string[] | undefined;
  /**
   * The key that may read and write.
   * @default 'ck_fake_read_write'
   */
  consumerKey?: string | undefined;
  /**
   * That key's secret.
   * @default 'cs_fake_read_write'
   */
  consumerSecret?: string | undefined;
  /** Receives the signed deliveries of the shop's webhooks. Without it, none are made. */
  deliver?: ((request: Request) => unknown) | undefined;
}

const DEFAULT_ROWS = { orders: 25, products: 12, customers: 8, coupons: 2, posts: 3 };
const MAX_ROWS = 1_000_000;

function rowsRule(): rule.Rule<Rows | undefined> {
  const isCount = (rows: unknown): boolean => Number.isInteger(rows) && Number(rows) >= 0 && Number(rows) <= MAX_ROWS;
  return rule.custom(
    `a list of rows, or a whole number from 0 to ${MAX_ROWS}`,
    (rows) => Array.isArray(rows) || isCount(rows),
  );
}

function namesRule(): rule.Rule<readonly string[] | undefined> {
  return rule.custom(
    'a list of names',
    (names) => Array.isArray(names) && names.every((name) => typeof name === 'string' && name !== ''),
  );
}

const fakeShopOptions = (): OptionSchema<FakeShopOptions> => ({
  orders: rowsRule(),
  products: rowsRule(),
  customers: rowsRule(),
  coupons: rowsRule(),
  posts: rowsRule(),
  seed: rule.wholeNumber(0),
  url: rule.any(),
  timeZone: rule.text(),
  currency: rule.text(),
  version: rule.oneOf(['10.5', '9.9']),
  now: rule.any(),
  statuses: namesRule(),
  ignoreParams: namesRule(),
  consumerKey: rule.any(),
  consumerSecret: rule.any(),
  deliver: rule.callback(),
  ...wireOptions(),
});

function clockOf(now: FakeShopOptions['now'], timeZone: string): () => number {
  if (now === undefined) return () => Date.now();
  if (typeof now === 'function') return () => parseMoment('now', new Date(now())).ms;
  const { ms, local } = parseMoment('now', now);
  const instant = local ? toInstant(ms, timeZone) : ms;
  return () => instant;
}

export function readOptions(given: FakeShopOptions): { settings: Settings; seeds: Seeds; credentials: Credentials } {
  const options = checkOptions('createFakeShop()', given, fakeShopOptions);
  const { timeZone = 'Europe/Budapest', currency = 'EUR' } = options;
  // Throws for an unknown zone.
  zoneOffsetMs(0, timeZone);
  if (!/^[A-Z]{3}$/.test(currency))
    throw new ConfigError(`currency must be a code such as EUR, but is ${show(currency)}.`);
  const { origin, pathname } = parseHttpUrl('url', options.url ?? 'https://shop.example');
  const rows = (name: keyof typeof DEFAULT_ROWS): Rows => options[name] ?? DEFAULT_ROWS[name];
  const username = 'admin';

  return {
    settings: {
      home: origin + pathname.replace(/\/$/, ''),
      timeZone,
      currency,
      wooVersion: options.version ?? '10.5',
      customStatuses: (options.statuses ?? ['awaiting-review']).map((slug) => slug.replace(/^wc-/, '')),
      ignoredParams: [...(options.ignoreParams ?? [])],
      clock: clockOf(options.now, timeZone),
    },
    seeds: {
      seed: options.seed ?? 1,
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
