import { signalOf } from '../core/call-options.js';
import { type Env, processEnv, requireEnv } from '../core/env.js';
import { memoryStore } from '../core/memory-store.js';
import type { CallOptions } from '../core/options.js';
import type { Open } from '../core/schema/fields.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import type { Store } from '../core/store.js';
import type { InvalidationTarget, RequestOptions } from '../http/api.js';
import { type ClientOptions, clientOptions } from '../http/options.js';
import type { Method } from '../http/types.js';
import { Connection } from '../wordpress/rest/connection.js';
import { restErrors } from '../wordpress/rest/errors.js';
import { checkId } from '../wordpress/rest/resource.js';
import { locateSite } from '../wordpress/rest/site.js';
import { wooAdvice } from './advice.js';
import { RESOURCES, resourcesOfTopic, type WooCommerceResource } from './cache-names.js';
import { connections } from './connection-of.js';
import { type Credentials, credentialOptions, type KeyCredentials, signIn, travelsInClear } from './credentials.js';
import { type CountryQuery, countries } from './resources/countries.js';
import { type CouponQuery, coupons } from './resources/coupons.js';
import { type CustomerQuery, customers } from './resources/customers.js';
import { type OrderStatusQuery, orderStatuses } from './resources/order-statuses.js';
import { type OrderQuery, orders } from './resources/orders.js';
import { type ProductQuery, products } from './resources/products.js';
import { type RefundQuery, refunds } from './resources/refunds.js';
import { currency, type Reports, reports } from './resources/reports.js';
import { type ProductReviewQuery, reviews } from './resources/reviews.js';
import {
  type PaymentGatewayQuery,
  paymentGateways,
  type SettingGroupQuery,
  type SettingQuery,
  settingGroups,
  settings,
} from './resources/settings.js';
import {
  type ShippingMethodQuery,
  type ShippingZoneQuery,
  shippingMethods,
  shippingZones,
} from './resources/shipping.js';
import { type ShopInfo, shopInfo } from './resources/shop-info.js';
import { type TaxClassQuery, type TaxRateQuery, taxClasses, taxRates } from './resources/taxes.js';
import {
  attributes,
  brands,
  categories,
  type ProductAttributeQuery,
  type ProductCategoryQuery,
  type ProductTagQuery,
  shippingClasses,
  tags,
} from './resources/terms.js';
import { type VariationQuery, variations } from './resources/variations.js';
import { type WebhookQuery, webhooks } from './resources/webhooks.js';
import type { Currency } from './schemas/configuration.js';

interface ShopOptions extends ClientOptions {
  /** The shop's address, as in `https://shop.example` or `https://example.com/shop/`. */
  url: string;
  /**
   * Sends PUT and DELETE as POST, for hosts that block them.
   * @default false
   */
  methodOverride?: boolean | undefined;
  /**
   * Where the API is. Without pretty permalinks: `/index.php/wp-json`, or `?rest_route=` with an application password.
   * @default '/wp-json'
   */
  apiPath?: string | undefined;
  /**
   * Holds the locks for a create's `key`. Processes that may use one key at the same time share one, such as `redisStore()`.
   * @default memoryStore()
   */
  store?: Store | undefined;
}

/** A shop's address, with REST API keys or an application password. */
export type WooCommerceOptions = ShopOptions & Credentials;

const wooCommerceOptions = (): OptionSchema<WooCommerceOptions> => ({
  url: rule.any(),
  ...credentialOptions(),
  methodOverride: rule.boolean(),
  apiPath: rule.any(),
  store: rule.withMethods(['get', 'set', 'delete'], 'redisStore()'),
  ...clientOptions(),
});

/**
 * A WooCommerce shop.
 *
 * @example
 * const woo = new WooCommerce({ url: 'https://shop.example', consumerKey: 'ck_…', consumerSecret: 'cs_…' });
 * const orders = await woo.orders().where('status', 'processing').get();
 */
export class WooCommerce {
  readonly #connection: Connection;

  constructor(options: WooCommerceOptions) {
    options = checkOptions('WooCommerce', options, wooCommerceOptions);
    const site = locateSite(options.url, options.apiPath);
    const credentials = signIn(options, site);
    this.#connection = new Connection(options, {
      site,
      namespace: 'wc/v3',
      auth: credentials.authenticator,
      dialect: restErrors(wooAdvice(credentials.mode, site)),
      resources: RESOURCES,
      methodOverride: options.methodOverride,
      store: options.store ?? memoryStore(),
    });
    connections.set(this, this.#connection);
    if (travelsInClear(credentials, site)) {
      this.#connection.api.settings.warn({
        code: 'insecure_credentials',
        message: `Credentials travel to ${site.home} unencrypted. Use https, or REST API keys with auth: 'oauth1'.`,
      });
    }
  }

  /**
   * A client from WOO_URL, WOO_KEY and WOO_SECRET. An option takes the place of its variable.
   *
   * @example
   * const woo = WooCommerce.fromEnv({ timeoutMs: 60_000 });
   */
  static fromEnv(options: Partial<ShopOptions & KeyCredentials> = {}, env: Env = processEnv()): WooCommerce {
    const { url = env.WOO_URL, consumerKey = env.WOO_KEY, consumerSecret = env.WOO_SECRET } = options;
    const found = requireEnv({ WOO_URL: url, WOO_KEY: consumerKey, WOO_SECRET: consumerSecret }, [
      'WOO_URL',
      'WOO_KEY',
      'WOO_SECRET',
    ]);
    return new WooCommerce({
      ...options,
      url: found.WOO_URL,
      consumerKey: found.WOO_KEY,
      consumerSecret: found.WOO_SECRET,
    });
  }

  /** Tells the clients apart in a union. */
  get platform(): 'woocommerce' {
    return 'woocommerce';
  }

  /** The site's address, without a trailing slash. */
  get url(): string {
    return this.#connection.site.home;
  }

  /**
   * The shop's orders. Those in the trash are listed only when you ask for that status.
   *
   * @example
   * for await (const order of woo.orders().where('status', 'processing')) console.log(order.number, order.total);
   */
  orders(): OrderQuery {
    return orders(this.#connection);
  }

  /**
   * The refunds of all orders. To write one, use `orders().refunds(id)`.
   *
   * @example
   * const refunds = await woo.refunds().after('2026-01-01').before('2026-02-01').get();
   */
  refunds(): RefundQuery {
    return refunds(this.#connection);
  }

  /** Every status that the shop knows, its own too. */
  orderStatuses(): OrderStatusQuery {
    return orderStatuses(this.#connection);
  }

  /**
   * The catalogue, drafts and private products included. Variations are rows of their own: see `variations()`.
   *
   * @example
   * const soldOut = await woo.products().where('stock_status', 'outofstock').get();
   */
  products(): ProductQuery {
    return products(this.#connection);
  }

  /** The variations of all products, on shops that have the route. To write one, use `products().variations(id)`. */
  variations(): VariationQuery {
    return variations(this.#connection);
  }

  /** The categories of products, as a flat list in which each names its `parent`. */
  categories(): ProductCategoryQuery {
    return categories(this.#connection);
  }

  /** The brands of products, which have the fields of categories. Older shops have none. */
  brands(): ProductCategoryQuery {
    return brands(this.#connection);
  }

  /** The tags of products. Those of posts are in the WordPress client. */
  tags(): ProductTagQuery {
    return tags(this.#connection);
  }

  /** Groups of products that cost alike to deliver. They have the fields of tags. */
  shippingClasses(): ProductTagQuery {
    return shippingClasses(this.#connection);
  }

  /** The shop-wide attributes, such as Colour. Those that only one product has are not listed. */
  attributes(): ProductAttributeQuery {
    return attributes(this.#connection);
  }

  /** The reviews of all products: the approved ones, unless you filter by status. */
  reviews(): ProductReviewQuery {
    return reviews(this.#connection);
  }

  /**
   * Users with the role `customer`, unless you add `where('role', 'all')`. Guests are never listed.
   *
   * @example
   * const customer = await woo.customers().where('email', 'anna@example.com').first();
   */
  customers(): CustomerQuery {
    return customers(this.#connection);
  }

  /**
   * The discount codes, expired ones included.
   *
   * @example
   * await woo.coupons().create({ code: 'spring10', discount_type: 'percent', amount: 10 });
   */
  coupons(): CouponQuery {
    return coupons(this.#connection);
  }

  /** The shop's subscriptions to its own events. To take the deliveries, see `storewire/webhooks`. */
  webhooks(): WebhookQuery {
    return webhooks(this.#connection);
  }

  /** The rates of all tax classes, each for one place. */
  taxRates(): TaxRateQuery {
    return taxRates(this.#connection);
  }

  /** The groups of goods that are taxed alike. Their ids are slugs. */
  taxClasses(): TaxClassQuery {
    return taxClasses(this.#connection);
  }

  /** The areas that the shop delivers to, each with its places and methods. */
  shippingZones(): ShippingZoneQuery {
    return shippingZones(this.#connection);
  }

  /** The kinds of shipping that can be added to a zone. */
  shippingMethods(): ShippingMethodQuery {
    return shippingMethods(this.#connection);
  }

  /** The ways to pay that are installed, switched on or not. */
  paymentGateways(): PaymentGatewayQuery {
    return paymentGateways(this.#connection);
  }

  /** The pages of the shop's settings, whose ids `settings()` takes. */
  settingGroups(): SettingGroupQuery {
    return settingGroups(this.#connection);
  }

  /** The settings of one of the `settingGroups()`. */
  settings(group: Open<'general' | 'products' | 'tax' | 'shipping' | 'account' | 'advanced'>): SettingQuery {
    return settings(this.#connection, checkId({ name: 'setting groups', id: 'text' }, group));
  }

  /** The shop's classic summaries. For figures to book, use `ledger()`. */
  reports(): Reports {
    return reports(this.#connection);
  }

  /** Every country that the shop knows, with its states. `find('HU')` takes a code. */
  countries(): CountryQuery {
    return countries(this.#connection);
  }

  /** The shop's versions, and where it stores orders. */
  async info(options?: CallOptions): Promise<ShopInfo> {
    return shopInfo({ connection: this.#connection, signal: signalOf(options) });
  }

  /** The shop's currency. */
  currency(options?: CallOptions): Promise<Currency> {
    return currency(this.#connection, options);
  }

  /** The zone of the shop's local dates: a name such as `Europe/Budapest`, or a fixed `+05:30`. Asked for once. */
  async timeZone(options?: CallOptions): Promise<string> {
    return this.#connection.timeZone(signalOf(options));
  }

  /**
   * Reaches any other route: `system_status` within `wc/v3`, or `my-plugin/v1/things` by its own namespace.
   *
   * @example
   * const status = await woo.request('GET', 'system_status');
   */
  request<Output = unknown>(method: Method, path: string, options?: RequestOptions<Output>): Promise<Output> {
    return this.#connection.request(method, path, options);
  }

  /** Forgets cached reads: of one resource, of all that a webhook event may have changed, or of the whole shop. */
  invalidate(target?: InvalidationTarget<WooCommerceResource>): Promise<void> {
    return this.#connection.api.invalidate(target, resourcesOfTopic);
  }
}
