import * as z from 'zod/mini';
import { rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { defineResource } from '../rest/query.js';
import * as filter from '../schemas/filters.js';
import * as order from '../schemas/order.js';
import * as shop from '../schemas/shop.js';

/** A short list that can only be read. */
export type ShopRenterReadOnlyQuery<Row extends object, Filter extends string = never> = Query<{
  row: Row;
  filters: Record<Filter, string>;
  id: string;
}>;

export const orderHistories = /* @__PURE__ */ defineResource(() => ({
  name: 'orderHistories',
  path: 'orderHistories',
  schema: rowType<order.ShopRenterOrderHistory>(order.shopRenterOrderHistorySchema),
  filters: () => ({
    /** The order's `id`, not its `innerId`. */
    orderId: z.string(),
  }),
  numbered: true,
}));

interface OrderHistoryTypes extends TypesOf<typeof orderHistories> {}
/** What `sr.orderHistories()` returns. */
export type ShopRenterOrderHistoryQuery = Query<OrderHistoryTypes>;

export const orderStatuses = /* @__PURE__ */ defineResource(() => ({
  name: 'orderStatuses',
  path: 'orderStatuses',
  schema: rowType<order.ShopRenterOrderStatus>(order.shopRenterOrderStatusSchema),
}));

export const orderStatusDescriptions = /* @__PURE__ */ defineResource(() => ({
  name: 'orderStatusDescriptions',
  path: 'orderStatusDescriptions',
  schema: rowType<order.ShopRenterOrderStatusDescription>(order.shopRenterOrderStatusDescriptionSchema),
  filters: () => ({ orderStatusId: z.string(), languageId: z.string() }),
}));

export const languages = /* @__PURE__ */ defineResource(() => ({
  name: 'languages',
  path: 'languages',
  schema: rowType<shop.ShopRenterLanguage>(shop.shopRenterLanguageSchema),
  filters: () => ({ code: z.string(), name: z.string(), innerId: filter.innerId() }),
}));

export const currencies = /* @__PURE__ */ defineResource(() => ({
  name: 'currencies',
  path: 'currencies',
  schema: rowType<shop.ShopRenterCurrency>(shop.shopRenterCurrencySchema),
  filters: () => ({ code: z.string() }),
}));

export const countries = /* @__PURE__ */ defineResource(() => ({
  name: 'countries',
  path: 'countries',
  schema: rowType<shop.ShopRenterCountry>(shop.shopRenterCountrySchema),
}));

export const settings = /* @__PURE__ */ defineResource(() => ({
  name: 'settings',
  path: 'settings',
  schema: rowType<shop.ShopRenterSetting>(shop.shopRenterSettingSchema),
  filters: () => ({ key: z.string(), group: z.string() }),
}));
