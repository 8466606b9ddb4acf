import type * as z from 'zod/mini';
import { once } from '../../core/once.js';
import type { RawRow } from '../../shoprenter/rest/replies.js';
import { shopRenterCategorySchema } from '../../shoprenter/schemas/category.js';
import { shopRenterCouponSchema } from '../../shoprenter/schemas/coupon.js';
import { shopRenterAddressSchema, shopRenterCustomerSchema } from '../../shoprenter/schemas/customer.js';
import * as order from '../../shoprenter/schemas/order.js';
import { shopRenterProductSchema } from '../../shoprenter/schemas/product.js';
import * as shop from '../../shoprenter/schemas/shop.js';
import { shopRenterWebhookSchema } from '../../shoprenter/schemas/webhook.js';

/** One kind of row in the fake. */
interface Table {
  /** What its ids encode before the number. */
  readonly idPrefix: string;
  readonly schema: () => z.ZodMiniObject;
  /** Besides `page`, `limit` and `full`. */
  readonly filters: readonly string[];
  /** What a new row needs. Without it, the table is read-only. */
  readonly required?: readonly string[];
  /** Its rows are kept in a list of their parent's. */
  readonly parent?: { readonly table: 'orders' | 'customers'; readonly link: string };
}

export type Row = RawRow & { id: string };

const RANGES = ['createdAtMin', 'createdAtMax', 'updatedAtMin', 'updatedAtMax'] as const;
const CREATED = ['createdAfter', 'createdBefore'] as const;

const tables = () => ({
  orders: {
    idPrefix: 'order-order_id',
    schema: order.shopRenterOrderSchema,
    filters: [
      ...RANGES,
      'innerId',
      'innerIdMin',
      'email',
      'orderStatusId',
      'excludeAbandonedCart',
      'excludeStorno',
      'createdAt',
      'updatedAt',
    ],
    required: [],
  },
  orderProducts: {
    idPrefix: 'orderProduct-order_product_id',
    schema: order.orderLine,
    filters: ['orderId'],
    required: ['order'],
    parent: { table: 'orders', link: 'order' } as const,
  },
  orderTotals: {
    idPrefix: 'orderTotal-order_total_id',
    schema: order.orderTotal,
    filters: ['orderId'],
    required: ['order'],
    parent: { table: 'orders', link: 'order' } as const,
  },
  orderHistories: {
    idPrefix: 'orderHistory-order_history_id',
    schema: order.shopRenterOrderHistorySchema,
    filters: ['orderId'],
  },
  orderStatuses: { idPrefix: 'orderStatus-order_status_id', schema: order.shopRenterOrderStatusSchema, filters: [] },
  orderStatusDescriptions: {
    idPrefix: 'orderStatusDescription-id',
    schema: order.shopRenterOrderStatusDescriptionSchema,
    filters: ['orderStatusId', 'languageId'],
  },
  products: {
    idPrefix: 'product-product_id',
    schema: shopRenterProductSchema,
    filters: [
      ...CREATED,
      'updatedAfter',
      'updatedBefore',
      'innerId',
      'sku',
      'published',
      'parentProductId',
      'createdAt',
      'updatedAt',
    ],
    required: ['sku', 'productDescriptions'],
  },
  categories: {
    idPrefix: 'category-category_id',
    schema: shopRenterCategorySchema,
    filters: [...CREATED, 'innerId'],
    required: [],
  },
  customers: {
    idPrefix: 'customer-customer_id',
    schema: shopRenterCustomerSchema,
    filters: [...RANGES, 'innerId', 'email'],
    required: ['firstname', 'lastname', 'email', 'telephone', 'password'],
  },
  addresses: {
    idPrefix: 'address-address_id',
    schema: shopRenterAddressSchema,
    filters: ['innerId', 'customerId'],
    required: ['firstname', 'lastname', 'address1', 'postcode', 'city', 'customer', 'country'],
    parent: { table: 'customers', link: 'customer' } as const,
  },
  coupons: { idPrefix: 'coupon-coupon_id', schema: shopRenterCouponSchema, filters: ['code'], required: ['code'] },
  webHooks: {
    idPrefix: 'webHook-notification_id',
    schema: shopRenterWebhookSchema,
    filters: [],
    required: ['label', 'event', 'status', 'webHookParameters'],
  },
  languages: { idPrefix: 'language-language_id', schema: shop.shopRenterLanguageSchema, filters: ['code', 'name'] },
  currencies: { idPrefix: 'currency-currency_id', schema: shop.shopRenterCurrencySchema, filters: ['code'] },
  countries: { idPrefix: 'country-country_id', schema: shop.shopRenterCountrySchema, filters: [] },
  settings: { idPrefix: 'setting-setting_id', schema: shop.shopRenterSettingSchema, filters: ['key', 'group'] },
});

export type TableName = keyof ReturnType<typeof tables>;

/** By the API's path. */
export const allTables: () => Record<TableName, Table> = once(tables);

/** The paths that give a table's rows with their nested lists. */
export const EXTENDED: Readonly<Record<string, TableName>> = {
  orderExtend: 'orders',
  productExtend: 'products',
  categoryExtend: 'categories',
  customerExtend: 'customers',
};
