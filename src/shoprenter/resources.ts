import * as z from 'zod/mini';
import type { DateInput } from '../core/dates.js';
import { once } from '../core/once.js';
import type { Shape } from '../core/schema/fields.js';
import type { Query } from '../query/types.js';
import type { Writes } from './rest/query.js';
import type { Resource } from './rest/resource.js';
import * as category from './schemas/category.js';
import * as coupon from './schemas/coupon.js';
import * as customer from './schemas/customer.js';
import * as filter from './schemas/filters.js';
import * as order from './schemas/order.js';
import * as product from './schemas/product.js';
import * as shop from './schemas/shop.js';
import * as webhook from './schemas/webhook.js';

/** The type of `where`: a resource's filters, and the API's names for its date bounds. */
export type FiltersOf<Filters extends () => Shape, Bounds = unknown> = {
  [Key in keyof ReturnType<Filters>]: z.input<ReturnType<Filters>[Key]>;
} & Record<keyof Bounds, DateInput>;

/** A row's `id`, or as a number its `innerId`. */
export type ShopRenterId = string | number;

export const MIN_MAX_BOUNDS = {
  createdAtMin: 'after',
  createdAtMax: 'before',
  updatedAtMin: 'modifiedAfter',
  updatedAtMax: 'modifiedBefore',
} as const;
const CATEGORY_BOUNDS = { createdAfter: 'after', createdBefore: 'before' } as const;
const PRODUCT_BOUNDS = {
  createdAfter: 'after',
  createdBefore: 'before',
  updatedAfter: 'modifiedAfter',
  updatedBefore: 'modifiedBefore',
} as const;

const productFilters = once(() => ({
  innerId: filter.innerId(),
  sku: z.string(),
  /** 0 is disabled, 1 enabled and 2 discontinued. */
  published: z.literal([0, 1, 2, '0', '1', '2']),
  /** The parent's `innerId`. */
  parentProductId: filter.innerId(),
  createdAt: z.iso.date(),
  updatedAt: z.iso.date(),
}));

export const products: Resource = {
  name: 'products',
  path: 'productExtend',
  schema: product.shopRenterProductSchema,
  filters: productFilters,
  dateBounds: PRODUCT_BOUNDS,
  numbered: true,
  create: product.productCreate,
  update: product.productUpdate,
  delete: true,
  collections: [
    'productDescriptions',
    'productCategoryRelations',
    'productRelatedProductRelations',
    'productCollateralProductRelations',
    'productProductBadgeRelations',
    'productTags',
    'productSpecials',
    'customerGroupProductPrices',
    'urlAliases',
  ],
};

export type ShopRenterProductQuery = Query<{
  row: product.ShopRenterProduct;
  filters: FiltersOf<typeof productFilters, typeof PRODUCT_BOUNDS>;
  id: ShopRenterId;
  sort: 'innerId';
  dates: 'created' | 'modified';
  methods: Writes<
    product.ShopRenterProduct,
    ShopRenterId,
    product.ShopRenterProductInput,
    product.ShopRenterProductUpdate
  >;
}>;

const categoryFilters = once(() => ({ innerId: filter.innerId() }));

export const categories: Resource = {
  name: 'categories',
  path: 'categoryExtend',
  schema: category.shopRenterCategorySchema,
  filters: categoryFilters,
  dateBounds: CATEGORY_BOUNDS,
  numbered: true,
  create: category.categoryInput,
  update: category.categoryInput,
  delete: true,
  collections: ['categoryDescriptions', 'categoryCustomerGroupRelations', 'urlAliases'],
  touches: ['products'],
};

export type ShopRenterCategoryQuery = Query<{
  row: category.ShopRenterCategory;
  filters: FiltersOf<typeof categoryFilters, typeof CATEGORY_BOUNDS>;
  id: ShopRenterId;
  sort: 'innerId';
  dates: 'created';
  methods: Writes<
    category.ShopRenterCategory,
    ShopRenterId,
    category.ShopRenterCategoryInput,
    category.ShopRenterCategoryInput
  >;
}>;

const customerFilters = once(() => ({ innerId: filter.innerId(), email: z.string() }));

export const customers: Resource = {
  name: 'customers',
  path: 'customerExtend',
  schema: customer.shopRenterCustomerSchema,
  filters: customerFilters,
  dateBounds: MIN_MAX_BOUNDS,
  numbered: true,
  create: customer.customerCreate,
  update: customer.customerUpdate,
  delete: true,
  collections: ['addresses', 'loyaltyPoints'],
  touches: ['addresses', 'orders'],
};

export type ShopRenterCustomerQuery = Query<{
  row: customer.ShopRenterCustomer;
  filters: FiltersOf<typeof customerFilters, typeof MIN_MAX_BOUNDS>;
  id: ShopRenterId;
  sort: 'innerId';
  dates: 'created' | 'modified';
  methods: Writes<
    customer.ShopRenterCustomer,
    ShopRenterId,
    customer.ShopRenterCustomerInput,
    customer.ShopRenterCustomerUpdate
  >;
}>;

const addressFilters = once(() => ({ innerId: filter.innerId(), customerId: z.string() }));

export const addresses: Resource = {
  name: 'addresses',
  path: 'addresses',
  schema: customer.shopRenterAddressSchema,
  filters: addressFilters,
  numbered: true,
  create: customer.addressCreate,
  update: customer.addressUpdate,
  delete: true,
  touches: ['customers'],
};

export type ShopRenterAddressQuery = Query<{
  row: customer.ShopRenterAddress;
  filters: FiltersOf<typeof addressFilters>;
  id: ShopRenterId;
  sort: 'innerId';
  methods: Writes<
    customer.ShopRenterAddress,
    ShopRenterId,
    customer.ShopRenterAddressInput,
    customer.ShopRenterAddressUpdate
  >;
}>;

const codeFilter = once(() => ({ code: z.string() }));

export const coupons: Resource = {
  name: 'coupons',
  path: 'coupons',
  schema: coupon.shopRenterCouponSchema,
  filters: codeFilter,
  create: coupon.couponCreate,
  update: coupon.couponUpdate,
  delete: true,
  touches: ['orders'],
};

export type ShopRenterCouponQuery = Query<{
  row: coupon.ShopRenterCoupon;
  filters: FiltersOf<typeof codeFilter>;
  id: string;
  methods: Writes<coupon.ShopRenterCoupon, string, coupon.ShopRenterCouponInput, coupon.ShopRenterCouponUpdate>;
}>;

export const webhooks: Resource = {
  name: 'webhooks',
  path: 'webHooks',
  schema: webhook.shopRenterWebhookSchema,
  uncached: true,
  create: webhook.webhookCreate,
  update: webhook.webhookUpdate,
  delete: true,
  collections: ['webHookParameters', 'webHookDelay'],
};

const historyFilters = once(() => ({ orderId: z.string() }));

export const orderHistories: Resource = {
  name: 'orderHistories',
  path: 'orderHistories',
  schema: order.shopRenterOrderHistorySchema,
  filters: historyFilters,
  numbered: true,
};

export type ShopRenterOrderHistoryQuery = Query<{
  row: order.ShopRenterOrderHistory;
  filters: FiltersOf<typeof historyFilters>;
  id: string;
  sort: 'innerId';
}>;

/** A short list that can only be read. */
export type ShopRenterReadOnlyQuery<Row extends object, Filter extends string = never> = Query<{
  row: Row;
  filters: Record<Filter, string>;
  id: string;
}>;

/* @__NO_SIDE_EFFECTS__ */
function readOnly(name: string, schema: Resource['schema'], ...filters: string[]): Resource {
  return { name, path: name, schema, filters: once(() => Object.fromEntries(filters.map((key) => [key, z.string()]))) };
}

export const orderStatuses = readOnly('orderStatuses', order.shopRenterOrderStatusSchema);
export const orderStatusDescriptions = readOnly(
  'orderStatusDescriptions',
  order.shopRenterOrderStatusDescriptionSchema,
  'orderStatusId',
  'languageId',
);
export const languages = readOnly('languages', shop.shopRenterLanguageSchema, 'code', 'name');
export const currencies = readOnly('currencies', shop.shopRenterCurrencySchema, 'code');
export const countries = readOnly('countries', shop.shopRenterCountrySchema);
export const settings = readOnly('settings', shop.shopRenterSettingSchema, 'key', 'group');
