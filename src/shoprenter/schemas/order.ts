import { once } from '../../core/once.js';
import { couponFields } from './coupon.js';
import * as field from './fields.js';
import { addressNames, named } from './named.js';
import { countryFields, currencyFields, languageFields } from './shop.js';

/** An order appears in the shop's admin only when it has a total of each of these types. */
export const TOTAL_TYPES = ['SUB_TOTAL', 'TAX', 'SUB_TOTAL_WITH_TAX', 'SHIPPING', 'TOTAL'] as const;
export type TotalType = (typeof TOTAL_TYPES)[number];

export const orderTextNames = once(
  () =>
    [
      'invoiceId',
      'invoicePrefix',
      'firstname',
      'lastname',
      'phone',
      'fax',
      'email',
      ...addressNames('shipping'),
      'shippingMethodName',
      'shippingMethodTaxName',
      'shippingMethodExtension',
      'shippingReceivingPointId',
      ...addressNames('payment'),
      'paymentMethodName',
      'paymentMethodCode',
      'paymentMethodTaxName',
      'taxNumber',
      'comment',
      'ip',
      'pickPackPontShopCode',
    ] as const,
);

export const orderLine = once(() =>
  field.row({
    id: field.key(),
    ...named(field.text(), 'name', 'sku', 'modelNumber', 'gtin'),
    /** Net, for one piece, in the shop's default currency. */
    price: field.money(),
    /** Net, for the line, in the shop's default currency. */
    total: field.money(),
    ...named(field.money(), 'originalPrice', 'taxRate', 'priceCurrency', 'grossPriceCurrency'),
    ...named(field.money(), 'originalPriceCurrency', 'originalGrossPriceCurrency'),
    ...named(field.number(), 'stock1', 'stock2', 'stock3', 'stock4'),
    ...named(field.boolean(), 'subtractStock', 'durableMediaDevice'),
    ...named(field.date(), 'dateCreated', 'dateUpdated'),
    ...named(field.link(), 'order', 'product'),
  }),
);

export const orderTotal = once(() =>
  field.row({
    id: field.key(),
    type: field.open<TotalType>(),
    ...named(field.text(), 'name', 'valueText', 'key', 'description'),
    value: field.money(),
    sortOrder: field.number(),
    ...named(field.date(), 'dateCreated', 'dateUpdated'),
    order: field.link(),
  }),
);

const orderAddon = once(() =>
  field.row({
    id: field.key(),
    ...named(field.text(), 'name', 'sku', 'type'),
    ...named(field.money(), 'price', 'total', 'taxRate'),
    quantity: field.number(),
    product: field.link(),
  }),
);

export const shopRenterOrderSchema = once(() =>
  field.row({
    id: field.key(),
    /** The order's number. */
    innerId: field.id(),
    ...named(field.text(), ...orderTextNames(), 'shippingMethodLocalizedName'),
    /** Gross. */
    total: field.money(),
    /** The rate from the shop's default currency to the order's. */
    value: field.money(),
    ...named(field.money(), 'shippingMethodTaxRate', 'paymentMethodTaxRate', 'couponTaxRate'),
    paymentMethodAfter: field.boolean(),
    ...named(field.date(), 'dateCreated', 'dateUpdated'),
    /** Null for an unfinished cart. */
    orderStatus: field.link(),
    ...named(field.link(), 'customer', 'customerGroup', 'shippingZone', 'paymentZone', 'shippingMode'),
    ...named(field.related(countryFields()), 'shippingCountry', 'paymentCountry'),
    language: field.related(languageFields()),
    currency: field.related(currencyFields()),
    coupon: field.related(couponFields()),
    orderTotals: field.collection(orderTotal()),
    /** A line's quantity is the sum of its `stock1` to `stock4`. */
    orderProducts: field.collection(orderLine()),
    orderProductAddons: field.optionalCollection(orderAddon()),
    /** A marketplace's own identifiers. */
    externalInfo: field.nullable(field.json()),
  }),
);

export const shopRenterOrderHistorySchema = once(() =>
  field.row({
    id: field.key(),
    innerId: field.id(),
    comment: field.text(),
    dateAdded: field.date(),
    ...named(field.link(), 'order', 'orderStatus'),
  }),
);

export const shopRenterOrderStatusSchema = once(() =>
  field.row({ id: field.key(), innerId: field.nullable(field.number()) }),
);

export const shopRenterOrderStatusDescriptionSchema = once(() =>
  field.row({
    id: field.key(),
    ...named(field.text(), 'name', 'color'),
    ...named(field.link(), 'orderStatus', 'language'),
  }),
);

export type ShopRenterOrder = field.Infer<typeof shopRenterOrderSchema>;
export type ShopRenterOrderProduct = field.Infer<typeof orderLine>;
export type ShopRenterOrderTotal = field.Infer<typeof orderTotal>;
export type ShopRenterOrderHistory = field.Infer<typeof shopRenterOrderHistorySchema>;
export type ShopRenterOrderStatus = field.Infer<typeof shopRenterOrderStatusSchema>;
export type ShopRenterOrderStatusDescription = field.Infer<typeof shopRenterOrderStatusDescriptionSchema>;
