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
import { type Facts, namesIn } from '../../shoprenter/table/facts.js';
import { columnsOf, rowSchema } from '../../shoprenter/table/schemas.js';
import { factsOf, table } from '../../shoprenter/table/table.js';

/** One kind of row in the fake. */
export interface Table {
  /** What its ids encode before the number. */
  readonly idPrefix: string;
  readonly schema: () => z.ZodMiniObject;
  /** Besides `page`, `limit` and `full`. */
  readonly filters: readonly string[];
  /** What a new row needs. Without it, the table is read-only. */
  readonly required?: readonly string[] | undefined;
}

export type Row = RawRow & { id: string };

const RANGES = ['createdAtMin', 'createdAtMax', 'updatedAtMin', 'updatedAtMax'] as const;
const CREATED = ['createdAfter', 'createdBefore'] as const;

/** The fake's own account of the main resources, which can disagree with the client's. */
const ownTables = (): Record<string, Table> => ({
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
      'shippingModeInnerId',
      'externalInfo',
    ],
    required: [],
  },
  orderProducts: {
    idPrefix: 'orderProduct-order_product_id',
    schema: order.orderLine,
    filters: ['orderId'],
    required: ['order'],
  },
  orderTotals: {
    idPrefix: 'orderTotal-order_total_id',
    schema: order.orderTotal,
    filters: ['orderId'],
    required: ['order'],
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
  },
  coupons: { idPrefix: 'coupon-coupon_id', schema: shopRenterCouponSchema, filters: ['code'], required: ['code'] },
  webHooks: {
    idPrefix: 'webHook-notification_id',
    schema: shopRenterWebhookSchema,
    filters: [],
    required: ['label', 'event', 'status', 'webHookParameters'],
  },
  languages: {
    idPrefix: 'language-language_id',
    schema: shop.shopRenterLanguageSchema,
    filters: ['code', 'name', 'innerId'],
  },
  currencies: { idPrefix: 'currency-currency_id', schema: shop.shopRenterCurrencySchema, filters: ['code'] },
  countries: { idPrefix: 'country-country_id', schema: shop.shopRenterCountrySchema, filters: [] },
  settings: { idPrefix: 'setting-setting_id', schema: shop.shopRenterSettingSchema, filters: ['key', 'group'] },
});

/** The paths that give a table's rows with their nested lists. */
export const EXTENDED: Readonly<Record<string, string>> = {
  orderExtend: 'orders',
  productExtend: 'products',
  categoryExtend: 'categories',
  customerExtend: 'customers',
  taxClassExtend: 'taxClasses',
};

export function requiredBy(facts: Facts): string[] | undefined {
  return facts.writes && columnsOf(facts).flatMap(({ name, required }) => (required ? name : []));
}

function tableFor(path: string, facts: Facts): Table {
  const bounds = facts.dates === undefined ? [] : { created: CREATED, minMax: RANGES }[facts.dates];
  return {
    idPrefix: `${path}-row_id`,
    schema: once(() => rowSchema(facts)),
    filters: [...namesIn(facts.filters).map(({ name }) => name), ...bounds],
    required: requiredBy(facts),
  };
}

/** By the API's path. */
export const allTables: () => Readonly<Record<string, Table>> = once(() => {
  const described = Object.entries<Facts>(table()).filter(([path, { declared }]) => !declared && !EXTENDED[path]);
  const tables = Object.fromEntries(described.map(([path, facts]) => [path, tableFor(path, facts)]));
  return { ...tables, taxClasses: tableFor('taxClasses', factsOf('taxClassExtend') as Facts), ...ownTables() };
});

export function tableOf(name: string): Table | undefined {
  return Object.hasOwn(allTables(), name) ? allTables()[name] : undefined;
}

/** For each table, the link by which rows point back at it, and the tables whose rows it keeps in lists of its own. */
const HOLDERS: Readonly<Record<string, { link: string; lists: string }>> = {
  orders: { link: 'order', lists: 'orderProducts orderTotals orderProductAddons' },
  customers: { link: 'customer', lists: 'addresses loyaltyPoints' },
  categories: { link: 'category', lists: 'categoryDescriptions categoryCustomerGroupRelations urlAliases' },
  products: {
    link: 'product',
    lists:
      'productDescriptions productCategoryRelations productRelatedProductRelations productCollateralProductRelations productProductBadgeRelations productAddonProductRelations productTags productSpecials customerGroupProductPrices urlAliases',
  },
  cmsContentExtend: { link: 'cmsContent', lists: 'cmsContentDescriptions cmsContentCmsListRelations' },
  cmsContentListExtend: { link: 'cmsContentList', lists: 'cmsContentListDescriptions cmsContentCmsListRelations' },
  informationExtend: { link: 'information', lists: 'informationDescriptions urlAliases' },
  shippingModeExtend: { link: 'shippingMode', lists: 'shippingModeDescriptions shippingLanes' },
  taxClasses: { link: 'taxClass', lists: 'taxRates' },
};

/** The tables that keep this one's rows in a list of its name. Empty for a table that stands alone. */
export function parentsOf(name: string): { table: string; link: string }[] {
  return Object.entries(HOLDERS)
    .filter(([, { lists }]) => lists.split(' ').includes(name))
    .map(([table, { link }]) => ({ table, link: name === 'urlAliases' ? 'urlAliasEntity' : link }));
}
