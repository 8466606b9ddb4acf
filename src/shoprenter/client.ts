import { signalOf } from '../core/call-options.js';
import { zoneOffsetMs } from '../core/dates.js';
import { type Env, processEnv, requireEnv } from '../core/env.js';
import { ConfigError, ResponseError } from '../core/errors.js';
import type { CallOptions } from '../core/options.js';
import { isRecord, show } from '../core/values.js';
import type { InvalidationTarget, RequestOptions } from '../http/api.js';
import type { Method } from '../http/types.js';
import { type Lookup, lookup } from './lookup.js';
import { locateShop, type ShopRenterOAuthOptions, type ShopRenterOptions } from './options.js';
import { ordersQuery, type ShopRenterOrderQuery } from './orders.js';
import * as resource from './resources.js';
import { Connection } from './rest/connection.js';
import { adviseOnScope } from './rest/errors.js';
import { restQuery } from './rest/query.js';
import type { Shop } from './rest/resource.js';
import type { ShopRenterOrderStatus, ShopRenterOrderStatusDescription } from './schemas/order.js';
import type { ShopRenterCountry, ShopRenterCurrency, ShopRenterLanguage, ShopRenterSetting } from './schemas/shop.js';
import { type StatusNames, statusNames } from './status-names.js';
import { type ShopRenterWebhookQuery, webhooksQuery } from './webhooks.js';

const RESOURCES = [
  'orders',
  'orderHistories',
  'orderStatuses',
  'orderStatusDescriptions',
  'products',
  'categories',
  'customers',
  'addresses',
  'coupons',
  'webhooks',
  'languages',
  'currencies',
  'countries',
  'settings',
] as const;

/** An order also moves stock, loyalty points and coupon counts. */
function resourcesOfTopic(topic: string): readonly string[] | undefined {
  if (topic.startsWith('newsletter_')) return ['customers'];
  if (!topic.startsWith('order_') && topic !== 'abandoned_cart') return undefined;
  return ['orders', 'orderHistories', 'products', 'customers', 'addresses', 'coupons'];
}

/**
 * One ShopRenter shop.
 *
 * ```ts
 * const sr = new ShopRenter({ shop: 'demo', clientId, clientSecret });
 * for await (const order of sr.orders().where('status', 'Pending').after('2026-01-01')) console.log(order.innerId);
 * ```
 */
export class ShopRenter {
  readonly #name: string;
  readonly #shop: Shop;
  readonly #statuses: StatusNames;
  readonly #zoneSetting: Lookup<string>;
  readonly #givenZone: string | undefined;
  #readZone: string | undefined;

  // The first overload keeps `grant.type` a literal when the credentials come from a spread.
  constructor(options: ShopRenterOAuthOptions);
  constructor(options: ShopRenterOptions);
  constructor(options: ShopRenterOptions) {
    const { shop, root, auth } = locateShop(options);
    this.#name = shop;
    this.#givenZone = options.timeZone === undefined ? undefined : checkZone(options.timeZone);
    this.#zoneSetting = lookup(() => this.#loadZone());
    this.#statuses = statusNames(() => this.orderStatusDescriptions());
    this.#shop = {
      connection: new Connection(options, { root, auth, resources: RESOURCES }),
      timeZone: (signal) => this.timeZone({ signal }),
      knownTimeZone: () => this.#givenZone ?? this.#readZone,
    };
  }

  /** A client from SHOPRENTER_SHOP, SHOPRENTER_CLIENT_ID and SHOPRENTER_CLIENT_SECRET. `options` take precedence. */
  static fromEnv(options: Partial<ShopRenterOAuthOptions> = {}, env: Env = processEnv()): ShopRenter {
    if (!isRecord(options)) throw new ConfigError('ShopRenter.fromEnv() takes an object of options.');
    const variables = {
      shop: 'SHOPRENTER_SHOP',
      clientId: 'SHOPRENTER_CLIENT_ID',
      clientSecret: 'SHOPRENTER_CLIENT_SECRET',
    };
    const needed = Object.entries(variables).filter(
      ([option]) => options[option as keyof typeof variables] === undefined,
    );
    const values = requireEnv(
      env,
      needed.map(([, variable]) => variable),
    );
    const found = Object.fromEntries(needed.map(([option, variable]) => [option, values[variable]]));
    return new ShopRenter({ ...options, ...found } as ShopRenterOptions);
  }

  get platform(): 'shoprenter' {
    return 'shoprenter';
  }

  /** The shop's name: the `demo` of `demo.myshoprenter.hu`. */
  get shop(): string {
    return this.#name;
  }

  /** Includes unfinished carts, as the API does, unless filtered by `excludeAbandonedCart` or a status. */
  orders(): ShopRenterOrderQuery {
    return ordersQuery(this.#shop, this.#statuses);
  }

  orderHistories(): resource.ShopRenterOrderHistoryQuery {
    return restQuery(this.#shop, resource.orderHistories);
  }

  /** Their names are in `orderStatusDescriptions()`. */
  orderStatuses(): resource.ShopRenterReadOnlyQuery<ShopRenterOrderStatus> {
    return restQuery(this.#shop, resource.orderStatuses);
  }

  /** A row for each status and language. */
  orderStatusDescriptions(): resource.ShopRenterReadOnlyQuery<
    ShopRenterOrderStatusDescription,
    'orderStatusId' | 'languageId'
  > {
    return restQuery(this.#shop, resource.orderStatusDescriptions);
  }

  products(): resource.ShopRenterProductQuery {
    return restQuery(this.#shop, resource.products);
  }

  categories(): resource.ShopRenterCategoryQuery {
    return restQuery(this.#shop, resource.categories);
  }

  customers(): resource.ShopRenterCustomerQuery {
    return restQuery(this.#shop, resource.customers);
  }

  addresses(): resource.ShopRenterAddressQuery {
    return restQuery(this.#shop, resource.addresses);
  }

  coupons(): resource.ShopRenterCouponQuery {
    return restQuery(this.#shop, resource.coupons);
  }

  webhooks(): ShopRenterWebhookQuery {
    return webhooksQuery(this.#shop);
  }

  languages(): resource.ShopRenterReadOnlyQuery<ShopRenterLanguage, 'code' | 'name'> {
    return restQuery(this.#shop, resource.languages);
  }

  currencies(): resource.ShopRenterReadOnlyQuery<ShopRenterCurrency, 'code'> {
    return restQuery(this.#shop, resource.currencies);
  }

  countries(): resource.ShopRenterReadOnlyQuery<ShopRenterCountry> {
    return restQuery(this.#shop, resource.countries);
  }

  settings(): resource.ShopRenterReadOnlyQuery<ShopRenterSetting, 'key' | 'group'> {
    return restQuery(this.#shop, resource.settings);
  }

  /** The zone that the shop's dates are in: the `timeZone` option, or else the shop's setting, which is read once. */
  async timeZone(options?: CallOptions): Promise<string> {
    const signal = signalOf(options);
    return this.#givenZone ?? this.#zoneSetting.get(signal);
  }

  /** Any other route, such as `request('GET', 'manufacturers', { query: { full: 1 } })`. Password hashes are removed. */
  request<Output = unknown>(method: Method, path: string, options: RequestOptions<Output> = {}): Promise<Output> {
    const { connection } = this.#shop;
    return connection.request(method, path, options, (checked) => ({ url: connection.urlOf(checked) }));
  }

  /** Forgets cached rows: those of one resource, those that a webhook event outdates, or all of this shop's. */
  async invalidate(target?: InvalidationTarget<(typeof RESOURCES)[number]>): Promise<void> {
    if (target === undefined || target === 'orderStatuses' || target === 'orderStatusDescriptions')
      this.#statuses.forget();
    if (target === undefined || target === 'settings') this.#zoneSetting.forget();
    await this.#shop.connection.invalidate(target, resourcesOfTopic);
  }

  async #loadZone(): Promise<string> {
    const fix = "Pass the timeZone option, such as 'Europe/Budapest'";
    const rows = await this.settings()
      .where('key', 'config_timezone')
      .fresh()
      .get()
      .catch(adviseOnScope(`The shop's time zone cannot be read. ${fix}, or add the scope store.setting:read.`));
    const zone = rows.find((row) => row.key === 'config_timezone')?.value;
    try {
      this.#readZone = checkZone(zone);
      return this.#readZone;
    } catch {
      throw new ResponseError(`The shop's setting config_timezone is ${show(zone)}, which is not a time zone. ${fix}.`);
    }
  }
}

function checkZone(zone: unknown): string {
  if (typeof zone !== 'string')
    throw new ConfigError(`timeZone must be a name such as Europe/Budapest, but is ${show(zone)}.`);
  zoneOffsetMs(0, zone);
  return zone;
}
