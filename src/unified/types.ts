import type { Open } from '../core/schema/fields.js';
import type { Query } from '../query/types.js';
import type { ShopRenterCustomer } from '../shoprenter/schemas/customer.js';
import type { ShopRenterOrder } from '../shoprenter/schemas/order.js';
import type { ShopRenterProduct } from '../shoprenter/schemas/product.js';
import type { Customer } from '../woocommerce/schemas/customer.js';
import type { Order } from '../woocommerce/schemas/order.js';
import type { Product } from '../woocommerce/schemas/product.js';

export type UnifiedPlatform = 'woocommerce' | 'shoprenter';

/** A shop's own status that maps to none of these appears under its own name. */
export type UnifiedOrderStatus = Open<
  'pending' | 'processing' | 'on-hold' | 'shipped' | 'completed' | 'cancelled' | 'refunded' | 'failed'
>;

/** Whether the product is on sale in the shop, whatever its stock. */
export type UnifiedProductStatus = 'active' | 'inactive';

export interface UnifiedAddress {
  /** The given name, on every platform. */
  firstName: string;
  /** The family name. */
  lastName: string;
  company: string;
  address1: string;
  address2: string;
  city: string;
  postcode: string;
  /** ISO 3166-1 alpha-2, or `''`. */
  country: string;
}

export interface UnifiedOrderLine {
  sku: string;
  name: string;
  quantity: number;
  /** Without tax, for the whole line, in the order's currency. */
  netTotal: string;
  /** With tax. */
  grossTotal: string;
}

/** `platform` tells the type of `raw`, which is the platform's own DTO. */
type From<Platform, Woo, ShopRenter> = Platform extends 'woocommerce'
  ? { platform: 'woocommerce'; raw: Woo }
  : { platform: 'shoprenter'; raw: ShopRenter };

export interface RowFields {
  /** What `find()` takes. */
  id: string;
  /** A UTC instant such as `2026-01-31T13:30:00Z`, or null if the shop has none. */
  createdAt: string | null;
  updatedAt: string | null;
}

export interface OrderFields extends RowFields {
  /** As the buyer knows it. */
  number: string;
  status: UnifiedOrderStatus;
  currency: string;
  /** Gross, in `currency`, with shipping and fees. */
  total: string;
  /** `id` is null for a guest. */
  customer: { id: string | null; email: string; firstName: string; lastName: string; phone: string };
  billing: UnifiedAddress;
  shipping: UnifiedAddress;
  /** The products, and on ShopRenter after them any deposits and other addons. Not shipping, fees or coupons. */
  lines: UnifiedOrderLine[];
}

export interface ProductFields extends RowFields {
  sku: string;
  name: string;
  status: UnifiedProductStatus;
  currency: string;
  /** Today's price. Null when it is unset, or when only the buyer's address would tell. */
  netPrice: string | null;
  grossPrice: string | null;
  /** Over all warehouses. Null when the shop does not count it. */
  stock: number | null;
}

export interface CustomerFields extends RowFields {
  email: string;
  /** The given name, on every platform. */
  firstName: string;
  /** The family name. */
  lastName: string;
  phone: string;
  /** The billing address, or on ShopRenter the default one. */
  address: UnifiedAddress | null;
}

export type UnifiedOrder<Platform extends UnifiedPlatform = UnifiedPlatform> = OrderFields &
  From<Platform, Order, ShopRenterOrder>;
export type UnifiedProduct<Platform extends UnifiedPlatform = UnifiedPlatform> = ProductFields &
  From<Platform, Product, ShopRenterProduct>;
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
  readonly platform: Platform;
  /** Without unfinished carts and drafts. */
  orders(): UnifiedQuery<
    UnifiedOrder<Platform>,
    { status: UnifiedOrderStatus | readonly UnifiedOrderStatus[]; email: string }
  >;
  products(): UnifiedQuery<UnifiedProduct<Platform>, { status: UnifiedProductStatus; sku: string }>;
  /** WooCommerce cannot filter these by date: that is a `ConfigError`. */
  customers(): UnifiedQuery<UnifiedCustomer<Platform>, { email: string }>;
}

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
