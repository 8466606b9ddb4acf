import { checkOptions } from '../core/schema/options.js';
import type { InvalidationTarget, RequestOptions } from '../http/api.js';
import type { Authenticator, Method } from '../http/types.js';
import { Connection } from '../wordpress/rest/connection.js';
import { numericId } from '../wordpress/rest/resource.js';
import { locateSite } from '../wordpress/rest/site.js';
import { Cart } from './cart/cart.js';
import { Session } from './cart/session.js';
import { checkToken, TOKEN_HEADER } from './cart/token.js';
import { storeErrors, withStandardRateLimit } from './errors.js';
import { checkStorefrontOptions, type StorefrontOptions } from './options.js';
import { type GuestOrderOptions, guestOrderOptions, readOrder } from './order.js';
import { products, type StoreProductQuery, type StoreVariationQuery, variations } from './resources/products.js';
import { reviews, type StoreReviewQuery } from './resources/reviews.js';
import {
  attributes,
  attributeTerms,
  brands,
  categories,
  type StoreAttributeQuery,
  type StoreCategoryQuery,
  type StoreTermQuery,
  tags,
} from './resources/terms.js';
import type { StoreOrder } from './schemas/order.js';

const RESOURCES = [
  'products',
  'variations',
  'categories',
  'tags',
  'brands',
  'attributes',
  'attributeTerms',
  'reviews',
] as const;

/** Adds no credentials. It names a cart's token and an order's key as secrets, which keeps them out of messages. */
const shopperSecrets: Authenticator = {
  secrets: [],
  authorize: ({ headers, query }) => [headers.get(TOKEN_HEADER), query.key].flatMap((secret) => secret || []),
};

/**
 * A client of WooCommerce's Store API: what a shopper can see and do. It needs no keys, so it may run in a browser.
 *
 * @example
 * const shop = new Storefront({ url: 'https://shop.example' });
 * const mugs = await shop.products().search('mug').get();
 */
export class Storefront {
  readonly #connection: Connection;

  constructor(options: StorefrontOptions) {
    const { rateLimit = false, concurrency = 50, fetch, ...rest } = checkStorefrontOptions(options);
    this.#connection = new Connection(
      { ...rest, rateLimit, concurrency, fetch: withStandardRateLimit(fetch) },
      {
        site: locateSite(rest.url, rest.apiPath),
        namespace: 'wc/store/v1',
        auth: shopperSecrets,
        dialect: storeErrors(),
        resources: RESOURCES,
        methodOverride: false,
        userAgent: false,
        store: rest.store,
      },
    );
  }

  /** The shop's address, without a trailing slash. */
  get url(): string {
    return this.#connection.site.home;
  }

  /** Published products, the newest first. */
  products(): StoreProductQuery {
    return products(this.#connection) as StoreProductQuery;
  }

  /** The variations of one product, or of all, with their prices. */
  variations(productId?: number): StoreVariationQuery {
    const all = variations(this.#connection);
    return productId === undefined ? all : all.where('parent', numericId('products', productId));
  }

  /** Those that have products, unless `hide_empty` is false. */
  categories(): StoreCategoryQuery {
    return categories(this.#connection);
  }

  /** Those that have products, unless `hide_empty` is false. */
  tags(): StoreTermQuery {
    return tags(this.#connection);
  }

  /** Those that have products, unless `hide_empty` is false. */
  brands(): StoreCategoryQuery {
    return brands(this.#connection);
  }

  /** Those that products share, and not those of a single product. */
  attributes(): StoreAttributeQuery {
    return attributes(this.#connection);
  }

  /** The values of one attribute, such as its colours. */
  attributeTerms(attributeId: number): StoreTermQuery {
    return attributeTerms(this.#connection, numericId('attributes', attributeId));
  }

  /** Approved reviews, the newest first. */
  reviews(): StoreReviewQuery {
    return reviews(this.#connection);
  }

  /**
   * The cart that a token belongs to, or without one a new cart. Nothing is sent yet.
   *
   * @example
   * const cart = new Storefront({ url: 'https://shop.example' }).cart(localStorage.getItem('cart'));
   * const { totals } = await cart.add({ id: 7, quantity: 2 });
   * console.log(totals.total_price, cart.token);
   */
  cart(token?: string | null): Cart {
    return new Cart(new Session(this.#connection, checkToken(token)));
  }

  /** A guest's order, never cached. A wrong key is an `AuthError`, as is a wrong email address, which older shops check only after ten minutes. */
  async order(id: number, options: GuestOrderOptions): Promise<StoreOrder> {
    return readOrder(this.#connection, numericId('orders', id), checkOptions('order()', options, guestOrderOptions));
  }

  /** Any other route of `wc/store/v1`, such as `products/collection-data`. Its amounts stay in minor units. */
  request<Output = unknown>(method: Method, path: string, options?: RequestOptions<Output>): Promise<Output> {
    return this.#connection.request(method, path, options);
  }

  /** Forgets the cached reads of one resource, or of the whole catalogue. */
  invalidate(target?: InvalidationTarget<(typeof RESOURCES)[number]>): Promise<void> {
    return this.#connection.api.invalidate(target);
  }
}
