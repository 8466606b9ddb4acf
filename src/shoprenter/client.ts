import { signalOf } from '../core/call-options.js';
import { zoneOffsetMs } from '../core/dates.js';
import { type Env, processEnv, requireEnv } from '../core/env.js';
import { ConfigError, ResponseError } from '../core/errors.js';
import { type Lookup, lookup } from '../core/lookup.js';
import type { CallOptions } from '../core/options.js';
import { isRecord, show } from '../core/values.js';
import type { InvalidationTarget, RequestOptions } from '../http/api.js';
import type { Method } from '../http/types.js';
import { locateShop, type ShopRenterOAuthOptions, type ShopRenterOptions } from './options.js';
import { resourceAt, type ShopRenterResource, type ShopRenterResourcePath } from './resources/by-path.js';
import { categories, type ShopRenterCategoryQuery } from './resources/categories.js';
import { coupons, type ShopRenterCouponQuery } from './resources/coupons.js';
import {
  addresses,
  customers,
  type ShopRenterAddressQuery,
  type ShopRenterCustomerQuery,
} from './resources/customers.js';
import { orders, type ShopRenterOrderQuery } from './resources/orders.js';
import { products, type ShopRenterProductQuery } from './resources/products.js';
import type { ShopRenterOrderHistoryQuery, ShopRenterReadOnlyQuery } from './resources/read-only.js';
import * as readOnly from './resources/read-only.js';
import { type ShopRenterWebhookQuery, webhooks } from './resources/webhooks.js';
import { Connection } from './rest/connection.js';
import { adviseOnScope } from './rest/errors.js';
import type { Shop } from './rest/resource.js';
import type { ShopRenterOrderStatus, ShopRenterOrderStatusDescription } from './schemas/order.js';
import type { ShopRenterCountry, ShopRenterCurrency, ShopRenterLanguage, ShopRenterSetting } from './schemas/shop.js';
import { statusNames } from './status-names.js';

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
 * @example
 * declare const clientId: string, clientSecret: string;
 * const client = new ShopRenter({ shop: 'demo', clientId, clientSecret });
 * for await (const order of client.orders().where('status', 'Pending').after('2026-01-01')) console.log(order.innerId);
 */
export class ShopRenter {
  readonly #name: string;
  readonly #shop: Shop;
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
    this.#shop = {
      connection: new Connection(options, { root, auth, resources: RESOURCES }),
      statuses: statusNames(() => this.orderStatusDescriptions()),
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

  /** Tells the clients apart where either may be given. */
  get platform(): 'shoprenter' {
    return 'shoprenter';
  }

  /** The shop's name: the `demo` of `demo.myshoprenter.hu`. */
  get shop(): string {
    return this.#name;
  }

  /**
   * Orders with their lines and totals, newest first. Includes unfinished carts, as the API does, unless filtered by
   * `excludeAbandonedCart` or a status.
   *
   * @example
   * const pending = await sr.orders().where('status', 'Pending').after('2026-01-01').get();
   */
  orders(): ShopRenterOrderQuery {
    return orders(this.#shop);
  }

  /** Every change of an order's status, with the comment that was written in the admin. */
  orderHistories(): ShopRenterOrderHistoryQuery {
    return readOnly.orderHistories(this.#shop);
  }

  /** Their names are in `orderStatusDescriptions()`. */
  orderStatuses(): ShopRenterReadOnlyQuery<ShopRenterOrderStatus> {
    return readOnly.orderStatuses(this.#shop);
  }

  /** A row for each status and language. */
  orderStatusDescriptions(): ShopRenterReadOnlyQuery<ShopRenterOrderStatusDescription, 'orderStatusId' | 'languageId'> {
    return readOnly.orderStatusDescriptions(this.#shop);
  }

  /**
   * Products with their descriptions and prices, disabled ones too. `{ sku }` can stand for an id.
   *
   * @example
   * await sr.products().update({ sku: 'MUG-1' }, { stock1: 3 });
   */
  products(): ShopRenterProductQuery {
    return products(this.#shop);
  }

  /** Product categories with their descriptions, as a flat list. `parentCategory` makes the tree. */
  categories(): ShopRenterCategoryQuery {
    return categories(this.#shop);
  }

  /**
   * Registered customers with their addresses. Guests exist only on their orders.
   *
   * @example
   * const customer = await sr.customers().where('email', 'buyer@example.com').first();
   */
  customers(): ShopRenterCustomerQuery {
    return customers(this.#shop);
  }

  /** The customers' address books. An order keeps a copy of its own, which a change here leaves alone. */
  addresses(): ShopRenterAddressQuery {
    return addresses(this.#shop);
  }

  /** Discount codes. What they apply to is in `resource('couponProductRelations')` and its like. */
  coupons(): ShopRenterCouponQuery {
    return coupons(this.#shop);
  }

  /** Never cached, because their URLs hold tokens. `ensure()` sets them up for the receiver. */
  webhooks(): ShopRenterWebhookQuery {
    return webhooks(this.#shop);
  }

  /** What descriptions link to. */
  languages(): ShopRenterReadOnlyQuery<ShopRenterLanguage, 'code' | 'name'> {
    return readOnly.languages(this.#shop);
  }

  /** With today's rates from the default currency, whose code is the setting `config_currency`. */
  currencies(): ShopRenterReadOnlyQuery<ShopRenterCurrency, 'code'> {
    return readOnly.currencies(this.#shop);
  }

  /** What addresses link to. Their counties are in `resource('zones')`. */
  countries(): ShopRenterReadOnlyQuery<ShopRenterCountry> {
    return readOnly.countries(this.#shop);
  }

  /** The few settings that the API shows, such as `config_timezone`. It cannot change them. */
  settings(): ShopRenterReadOnlyQuery<ShopRenterSetting, 'key' | 'group'> {
    return readOnly.settings(this.#shop);
  }

  /**
   * Any resource of the API by its path, with its own filters and only the writes that it has. `products`, `orders`,
   * `customers` and `categories` are the plain forms, without nested rows.
   *
   * @example
   * const brand = await sr.resource('manufacturers').create({ name: 'Minta' });
   * const groups = await sr.resource('customerGroups').get();
   */
  resource<Path extends ShopRenterResourcePath>(path: Path): ShopRenterResource<Path> {
    return resourceAt(this.#shop, path);
  }

  /** The zone that the shop's dates are in: the `timeZone` option, or else the shop's setting, which is read once. */
  async timeZone(options?: CallOptions): Promise<string> {
    const signal = signalOf(options);
    return this.#givenZone ?? this.#zoneSetting.get(signal);
  }

  /** One request to any route, with its JSON unconverted but for password hashes, which are removed. It does not page. */
  request<Output = unknown>(method: Method, path: string, options: RequestOptions<Output> = {}): Promise<Output> {
    const { connection } = this.#shop;
    return connection.request(method, path, options, (checked) => ({ url: connection.urlOf(checked) }));
  }

  /** Forgets cached rows: those of one resource, those that a webhook event outdates, or all of this shop's. */
  async invalidate(target?: InvalidationTarget<(typeof RESOURCES)[number]>): Promise<void> {
    if (target === undefined || target === 'orderStatuses' || target === 'orderStatusDescriptions')
      this.#shop.statuses.forget();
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
