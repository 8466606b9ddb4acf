import type { Open } from '../core/schema/fields.js';
import type { Query } from '../query/types.js';
import type { ShopRenterCustomer } from '../shoprenter/schemas/customer.js';
import type { ShopRenterOrder } from '../shoprenter/schemas/order.js';
import type { ShopRenterProduct } from '../shoprenter/schemas/product.js';
import type { Customer } from '../woocommerce/schemas/customer.js';
import type { Order } from '../woocommerce/schemas/order.js';
import type { Product } from '../woocommerce/schemas/product.js';

/** The platforms that can be read through one set of types. */
export type UnifiedPlatform = 'woocommerce' | 'shoprenter';

/** A shop's own status that maps to none of these appears under its own name. */
export type UnifiedOrderStatus = Open<
  'pending' | 'processing' | 'on-hold' | 'shipped' | 'completed' | 'cancelled' | 'refunded' | 'failed'
>;

/** Whether the product is on sale in the shop, whatever its stock. */
export type UnifiedProductStatus = 'active' | 'inactive';

/** An address in the same form on every platform. A part that was not filled in is `''`. */
export interface UnifiedAddress {
  /** The given name, on every platform. */
  firstName: string;
  /** The family name. */
  lastName: string;
  /** Empty for a private person. */
  company: string;
  /** Street and house number. */
  address1: string;
  /** Floor, door or the like. */
  address2: string;
  /** As it was typed. */
  city: string;
  /** Text, so that a leading zero stays. */
  postcode: string;
  /** ISO 3166-1 alpha-2, or `''`. */
  country: string;
}

/** One product of an order. Amounts are decimal text. */
export interface UnifiedOrderLine {
  /** `''` when the product has none. */
  sku: string;
  /** As at the time of the order. */
  name: string;
  /** As ordered: refunds do not lower it. */
  quantity: number;
  /** Without tax, for the whole line, in the order's currency. */
  netTotal: string;
  /** With tax. */
  grossTotal: string;
}

/** `platform` tells the type of `raw`, which is the platform's own DTO. */
type From<Platform, Woo, ShopRenter> = Platform extends 'woocommerce'
  ? {
      /** Tells the type of `raw`. */
      platform: 'woocommerce';
      /** The platform's own row, for the fields that have no common form. */
      raw: Woo;
    }
  : { platform: 'shoprenter'; raw: ShopRenter };

export interface RowFields {
  /** What `find()` takes. */
  id: string;
  /** A UTC instant such as `2026-01-31T13:30:00Z`, or null if the shop has none. */
  createdAt: string | null;
  /** The last change, as a UTC instant. Null if the shop has none. */
  updatedAt: string | null;
}

export interface OrderFields extends RowFields {
  /** As the buyer knows it. */
  number: string;
  /** A shop's own status keeps its name, unless the option `statuses` maps it. */
  status: UnifiedOrderStatus;
  /** Of all of its amounts, such as `HUF`. */
  currency: string;
  /** Gross, in `currency`, with shipping and fees. */
  total: string;
  /** `id` is null for a guest. */
  customer: {
    /** What `customers().find()` takes. Null for a guest. */
    id: string | null;
    /** As given for this order. */
    email: string;
    /** The given name, on every platform. */
    firstName: string;
    /** The family name. */
    lastName: string;
    /** As it was typed, in no fixed format. */
    phone: string;
  };
  /** The address for the invoice. */
  billing: UnifiedAddress;
  /** Where the goods go. It may be empty when nothing is delivered. */
  shipping: UnifiedAddress;
  /** The products, and on ShopRenter after them any deposits and other addons. Not shipping, fees or coupons. */
  lines: UnifiedOrderLine[];
}

export interface ProductFields extends RowFields {
  /** `''` when it has none. */
  sku: string;
  /** On ShopRenter, in the language that the option `language` chooses. */
  name: string;
  /** Whether it is on sale, whatever its stock. */
  status: UnifiedProductStatus;
  /** Of both prices: the shop's own, such as `HUF`. */
  currency: string;
  /** Today's price. Null when it is unset, or when only the buyer's address would tell. */
  netPrice: string | null;
  /** Today's price with tax. Null when it is unset, or when only the buyer's address would tell. */
  grossPrice: string | null;
  /** Over all warehouses. Null when the shop does not count it. */
  stock: number | null;
}

export interface CustomerFields extends RowFields {
  /** The account's. */
  email: string;
  /** The given name, on every platform. */
  firstName: string;
  /** The family name. */
  lastName: string;
  /** As it was typed, in no fixed format. */
  phone: string;
  /** The billing address, or on ShopRenter the default one. */
  address: UnifiedAddress | null;
}

/** An order in the same form on every platform. */
export type UnifiedOrder<Platform extends UnifiedPlatform = UnifiedPlatform> = OrderFields &
  From<Platform, Order, ShopRenterOrder>;
/** A product in the same form on every platform. */
export type UnifiedProduct<Platform extends UnifiedPlatform = UnifiedPlatform> = ProductFields &
  From<Platform, Product, ShopRenterProduct>;
/** A customer with an account, in the same form on every platform. */
export type UnifiedCustomer<Platform extends UnifiedPlatform = UnifiedPlatform> = CustomerFields &
  From<Platform, Customer, ShopRenterCustomer>;

/** What `orders()`, `products()` and `customers()` of a `UnifiedShop` return. */
export type UnifiedQuery<Row extends object, Filters extends object> = Query<{
  row: Row;
  filters: Filters;
  id: string;
  dates: 'created' | 'modified';
}>;

/** One shop, read through DTOs that are the same on every platform. */
export interface UnifiedShop<Platform extends UnifiedPlatform = UnifiedPlatform> {
  /** Tells the type of `raw`. */
  readonly platform: Platform;
  /** Without unfinished carts and drafts. */
  orders(): UnifiedQuery<
    UnifiedOrder<Platform>,
    {
      /** Any of these. */
      status: UnifiedOrderStatus | readonly UnifiedOrderStatus[];
      /** The buyer's address, as given for the order. */
      email: string;
    }
  >;
  /** The catalogue, with net and gross prices. Inactive products are listed too. */
  products(): UnifiedQuery<
    UnifiedProduct<Platform>,
    {
      /** Whether it is on sale, whatever its stock. */
      status: UnifiedProductStatus;
      /** One SKU. */
      sku: string;
    }
  >;
  /** WooCommerce cannot filter these by date: that is a `ConfigError`. */
  customers(): UnifiedQuery<
    UnifiedCustomer<Platform>,
    {
      /** The account's address. */
      email: string;
    }
  >;
}

/** How a shop's own names and statuses are read. */
export interface UnifiedOptions {
  /**
   * The language of ShopRenter's product and status names, such as `en`.
   * @default the shop's
   */
  language?: string | undefined;
  /**
   * What ShopRenter's `firstname` fields hold. ShopRenter documents them as the family name, which comes first in
   * Hungarian; choose `'given'` for a shop that stores them the other way round.
   * @default 'family'
   */
  firstname?: 'family' | 'given' | undefined;
  /** The shop's own statuses, by slug or name, and what each counts as: `{ 'Csomagolás alatt': 'processing' }`. */
  statuses?: Readonly<Record<string, UnifiedOrderStatus>> | undefined;
}
