import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { productSchema, type StoreProduct } from './catalogue.js';
import { extensions, goodsFields, plain, priced, priceFields, typed } from './common.js';

const placeFields = () => ({
  address_1: typed(),
  address_2: typed(),
  city: typed(),
  /** A code, in countries where the shop has a list. */
  state: typed(),
  postcode: typed(),
  /** Such as `HU`. */
  country: typed(),
});

const addressSchema = once(() =>
  field.row({ first_name: typed(), last_name: typed(), company: typed(), ...placeFields(), phone: typed() }),
);

/** Where goods are sent. A new cart has the shop's own country and state. */
export interface StoreAddress extends field.Infer<typeof addressSchema> {}

/** Who pays. */
export interface StoreBillingAddress extends StoreAddress {
  email: string;
}

export const addressFields = () => ({
  shipping_address: field.object(addressSchema().shape) as field.Field<StoreAddress>,
  billing_address: field.object({ ...addressSchema().shape, email: typed() }) as field.Field<StoreBillingAddress>,
});

export const lineFields = () => ({
  ...goodsFields(),
  quantity: field.number(),
  /** The quantities that the shop accepts for this line. */
  quantity_limits: field.object({
    minimum: field.number(),
    maximum: field.number(),
    multiple_of: field.number(),
    editable: field.boolean(),
  }),
  /** The shopper's choices, such as `{ attribute: 'Size', value: 'L' }`. */
  variation: field.list(field.object({ raw_attribute: field.text(), attribute: typed(), value: typed() })),
  /** What plugins have stored with the line. */
  item_data: field.json(),
  /** Of one piece, as the product costs now. */
  prices: priced({
    ...priceFields(),
    /** Before rounding, with `precision` decimals. */
    raw_prices: field.object({
      precision: field.number(),
      price: field.money(),
      regular_price: field.money(),
      sale_price: field.money(),
    }),
  }),
  totals: priced({
    /** Net, before coupons. */
    line_subtotal: field.orderAmount(),
    line_subtotal_tax: field.orderAmount(),
    /** Net, after coupons. */
    line_total: field.orderAmount(),
    line_total_tax: field.orderAmount(),
  }),
});

export const totalFields = () => ({
  /** Net. In a cart it is before coupons, and in an order after them. */
  total_items: field.orderAmount(),
  total_items_tax: field.orderAmount(),
  /** Net. */
  total_fees: field.orderAmount(),
  total_fees_tax: field.orderAmount(),
  /** Net, and positive. */
  total_discount: field.orderAmount(),
  total_discount_tax: field.orderAmount(),
  /** Net. Null until the shop has worked out shipping. */
  total_shipping: field.nullable(field.orderAmount()),
  total_shipping_tax: field.nullable(field.orderAmount()),
  total_tax: field.orderAmount(),
  /** The amount to pay. */
  total_price: field.orderAmount(),
  /** `price` is the tax, and `rate` is text for display, such as `27%`. */
  tax_lines: field.list(field.object({ name: plain(), price: field.orderAmount(), rate: field.text() })),
});

/** What a cart and an order have in common. */
export const purchaseFields = () => ({
  coupons: field.list(
    field.object({
      code: typed(),
      discount_type: field.open<'percent' | 'fixed_cart' | 'fixed_product'>(),
      /** WooCommerce 9.9 gives 0 here for a code that was typed in another case. The cart's own totals are right. */
      totals: priced({ total_discount: field.orderAmount(), total_discount_tax: field.orderAmount() }),
    }),
  ),
  /** Their `total` is net. */
  fees: field.list(
    field.object({
      key: field.text(),
      name: plain(),
      totals: priced({ total: field.orderAmount(), total_tax: field.orderAmount() }),
    }),
  ),
  ...addressFields(),
  needs_payment: field.boolean(),
  needs_shipping: field.boolean(),
  /** The features that a gateway must support. */
  payment_requirements: field.list(field.text()),
});

const itemSchema = once(() =>
  field.object({
    /** Names the line for `update` and `remove`. */
    key: field.key(),
    /** The product's or the variation's. */
    id: field.id(),
    type: field.text(),
    ...lineFields(),
    backorders_allowed: field.boolean(),
    show_backorder_badge: field.boolean(),
    extensions: extensions(),
  }),
);

/** A line of a cart. */
export interface CartItem extends field.Infer<typeof itemSchema> {}

const rateSchema = once(() =>
  priced({
    /** Such as `flat_rate:2`. */
    rate_id: field.text(),
    name: plain(),
    description: plain(),
    delivery_time: plain(),
    /** Net. */
    price: field.orderAmount(),
    /** The tax on `price`. */
    taxes: field.orderAmount(),
    instance_id: field.reference(),
    method_id: field.text(),
    meta_data: field.list(field.object({ key: field.text(), value: field.json() })),
    selected: field.boolean(),
  }),
);

/** One way to ship a package. */
export interface ShippingRate extends field.Infer<typeof rateSchema> {}

const packageSchema = once(() =>
  field.object({
    /** Counts from 0. Plugins also use text. */
    package_id: field.scalar<number | string>({ kind: 'id' }, (id) => (typeof id === 'string' ? id : Number(id ?? 0))),
    name: plain(),
    destination: field.object(placeFields()),
    items: field.list(field.object({ key: field.text(), name: plain(), quantity: field.number() })),
    /** Empty when the shop does not ship there. */
    shipping_rates: field.list<ShippingRate>(rateSchema()),
  }),
);

/** Items that are shipped together. Without plugins, a cart has at most one. */
export interface ShippingPackage extends field.Infer<typeof packageSchema> {}

export const cartSchema = once(() =>
  field.row({
    items: field.list<CartItem>(itemSchema()),
    /** Pieces, not lines. */
    items_count: field.number(),
    /** In grams. */
    items_weight: field.number(),
    /** Decimal text. */
    totals: priced(totalFields()),
    ...purchaseFields(),
    has_calculated_shipping: field.boolean(),
    /** The packages, each with its rates. */
    shipping_rates: field.list<ShippingPackage>(packageSchema()),
    /** Products that the merchant suggests with these. */
    cross_sells: field.list<StoreProduct>(productSchema()),
    /** What would stop a checkout, such as an item that has sold out. */
    errors: field.list(field.object({ code: field.text(), message: plain() })),
    /** The ids that `checkout` takes as `payment_method`. */
    payment_methods: field.list(field.text()),
    /** What plugins add, by their namespace. */
    extensions: extensions(),
  }),
);

/** All that a cart holds at one moment. */
export interface CartContents extends field.Infer<typeof cartSchema> {}
