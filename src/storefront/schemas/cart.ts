import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { productSchema, type StoreProduct } from './catalogue.js';
import { extensions, goodsFields, plain, priced, priceFields, typed } from './common.js';

const placeFields = () => ({
  /** Street and house number. */
  address_1: typed(),
  /** Floor, door or the like. */
  address_2: typed(),
  /** As it was typed. */
  city: typed(),
  /** A code, in countries where the shop has a list. */
  state: typed(),
  /** Text, so that a leading zero stays. */
  postcode: typed(),
  /** Such as `HU`. */
  country: typed(),
});

const addressSchema = once(() =>
  field.row({
    /** The given name. */
    first_name: typed(),
    /** The family name. */
    last_name: typed(),
    /** Empty for a private person. */
    company: typed(),
    ...placeFields(),
    /** As it was typed, in no fixed format. */
    phone: typed(),
  }),
);

/** Where goods are sent. A new cart has the shop's own country and state. */
export interface StoreAddress extends field.Infer<typeof addressSchema> {}

/** Who pays. */
export interface StoreBillingAddress extends StoreAddress {
  /** Where the order's emails go. Empty until it is given. */
  email: string;
}

export const addressFields = () => ({
  /** Where the goods go. Parts that were not given are empty. */
  shipping_address: field.object(addressSchema().shape) as field.Field<StoreAddress>,
  /** Who pays. Parts that were not given are empty. */
  billing_address: field.object({ ...addressSchema().shape, email: typed() }) as field.Field<StoreBillingAddress>,
});

export const lineFields = () => ({
  ...goodsFields(),
  /** The pieces on this line. */
  quantity: field.number(),
  /** The quantities that the shop accepts for this line. */
  quantity_limits: field.object({
    /** The fewest pieces that can be bought. */
    minimum: field.number(),
    /** The most pieces that can be bought, which stock may limit. */
    maximum: field.number(),
    /** The quantity goes in steps of this. */
    multiple_of: field.number(),
    /** False when the buyer may not change the quantity. */
    editable: field.boolean(),
  }),
  /** The shopper's choices, such as `{ attribute: 'Size', value: 'L' }`. */
  variation: field.list(
    field.object({
      /** The attribute's key, such as `attribute_pa_colour`. */
      raw_attribute: field.text(),
      /** Its label, such as `Colour`. */
      attribute: typed(),
      /** The chosen option, as buyers see it. */
      value: typed(),
    }),
  ),
  /** What plugins have stored with the line. */
  item_data: field.json(),
  /** Of one piece, as the product costs now. */
  prices: priced({
    ...priceFields(),
    /** Before rounding, with `precision` decimals. */
    raw_prices: field.object({
      /** The decimal places that the shop worked these out to. */
      precision: field.number(),
      /** What one piece costs now, before rounding. */
      price: field.money(),
      /** Without a sale, before rounding. */
      regular_price: field.money(),
      /** Equals `regular_price` when there is no sale. */
      sale_price: field.money(),
    }),
  }),
  /** For the whole quantity, with net amounts and their tax apart. */
  totals: priced({
    /** Net, before coupons. */
    line_subtotal: field.orderAmount(),
    /** The tax on `line_subtotal`. */
    line_subtotal_tax: field.orderAmount(),
    /** Net, after coupons. */
    line_total: field.orderAmount(),
    /** The tax on `line_total`. */
    line_total_tax: field.orderAmount(),
  }),
});

export const totalFields = () => ({
  /** Net. In a cart it is before coupons, and in an order after them. */
  total_items: field.orderAmount(),
  /** The tax on `total_items`. */
  total_items_tax: field.orderAmount(),
  /** Net. */
  total_fees: field.orderAmount(),
  /** The tax on `total_fees`. */
  total_fees_tax: field.orderAmount(),
  /** Net, and positive. */
  total_discount: field.orderAmount(),
  /** The tax that the discount saves. */
  total_discount_tax: field.orderAmount(),
  /** Net. Null until the shop has worked out shipping. */
  total_shipping: field.nullable(field.orderAmount()),
  /** The tax on `total_shipping`. Null until shipping has been worked out. */
  total_shipping_tax: field.nullable(field.orderAmount()),
  /** All of the tax: on products, fees and shipping. */
  total_tax: field.orderAmount(),
  /** The amount to pay. */
  total_price: field.orderAmount(),
  /** `price` is the tax, and `rate` is text for display, such as `27%`. */
  tax_lines: field.list(
    field.object({
      /** The tax's label, such as `VAT`. */
      name: plain(),
      /** The amount of this tax. */
      price: field.orderAmount(),
      /** For display, such as `27%`. */
      rate: field.text(),
    }),
  ),
});

/** What a cart and an order have in common. */
export const purchaseFields = () => ({
  /** Those that are applied. */
  coupons: field.list(
    field.object({
      /** In lower case. */
      code: typed(),
      /** `fixed_cart` takes an amount off once, and `fixed_product` off each piece. */
      discount_type: field.open<'percent' | 'fixed_cart' | 'fixed_product'>(),
      /** WooCommerce 9.9 gives 0 here for a code that was typed in another case. The cart's own totals are right. */
      totals: priced({
        /** Positive, and without tax. */
        total_discount: field.orderAmount(),
        /** The tax that the discount saves. */
        total_discount_tax: field.orderAmount(),
      }),
    }),
  ),
  /** Their `total` is net. */
  fees: field.list(
    field.object({
      /** Tells the fees apart. */
      key: field.text(),
      /** What the buyer sees. */
      name: plain(),
      /** What this fee adds. */
      totals: priced({
        /** Without tax. Negative for a discount. */
        total: field.orderAmount(),
        /** The tax on `total`. */
        total_tax: field.orderAmount(),
      }),
    }),
  ),
  ...addressFields(),
  /** False when nothing is left to pay. */
  needs_payment: field.boolean(),
  /** False when nothing in it has to be delivered. */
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
    /** The product's, such as `simple` or `variation`. */
    type: field.text(),
    ...lineFields(),
    /** It can be bought beyond its stock. */
    backorders_allowed: field.boolean(),
    /** The buyer should be told that it will come later. */
    show_backorder_badge: field.boolean(),
    /** What plugins add, by their namespace. */
    extensions: extensions(),
  }),
);

/** A line of a cart. */
export interface CartItem extends field.Infer<typeof itemSchema> {}

const rateSchema = once(() =>
  priced({
    /** Such as `flat_rate:2`. */
    rate_id: field.text(),
    /** What the buyer sees. */
    name: plain(),
    /** Empty unless the method gives one. */
    description: plain(),
    /** An estimate in words. Empty unless the method gives one. */
    delivery_time: plain(),
    /** Net. */
    price: field.orderAmount(),
    /** The tax on `price`. */
    taxes: field.orderAmount(),
    /** Which of the zone's methods it is. */
    instance_id: field.reference(),
    /** Its kind, such as `flat_rate`. */
    method_id: field.text(),
    /** What the method adds, such as a pickup address. */
    meta_data: field.list(
      field.object({
        /** The entry's name. */
        key: field.text(),
        /** Any JSON. */
        value: field.json(),
      }),
    ),
    /** It is the one in the cart's totals. */
    selected: field.boolean(),
  }),
);

/** One way to ship a package. */
export interface ShippingRate extends field.Infer<typeof rateSchema> {}

const packageSchema = once(() =>
  field.object({
    /** Counts from 0. Plugins also use text. */
    package_id: field.scalar<number | string>({ kind: 'id' }, (id) =>
      typeof id === 'string' ? id : Number.isSafeInteger(id) ? Number(id) : 0,
    ),
    /** A label for the parcel, in the shop's language. */
    name: plain(),
    /** The address that its rates are for. */
    destination: field.object(placeFields()),
    /** What goes in this parcel. */
    items: field.list(
      field.object({
        /** The cart item's `key`. */
        key: field.text(),
        /** The product's, in plain text. */
        name: plain(),
        /** The pieces in this parcel. */
        quantity: field.number(),
      }),
    ),
    /** Empty when the shop does not ship there. */
    shipping_rates: field.list<ShippingRate>(rateSchema()),
  }),
);

/** Items that are shipped together. Without plugins, a cart has at most one. */
export interface ShippingPackage extends field.Infer<typeof packageSchema> {}

export const cartSchema = once(() =>
  field.row({
    /** One line for each product and choice of options. */
    items: field.list<CartItem>(itemSchema()),
    /** Pieces, not lines. */
    items_count: field.number(),
    /** In grams. */
    items_weight: field.number(),
    /** Decimal text. */
    totals: priced(totalFields()),
    ...purchaseFields(),
    /** False while the shop still waits for an address. */
    has_calculated_shipping: field.boolean(),
    /** The packages, each with its rates. */
    shipping_rates: field.list<ShippingPackage>(packageSchema()),
    /** Products that the merchant suggests with these. */
    cross_sells: field.list<StoreProduct>(productSchema()),
    /** What would stop a checkout, such as an item that has sold out. */
    errors: field.list(
      field.object({
        /** The shop's name for the problem, to branch on. */
        code: field.text(),
        /** For the buyer, in the shop's language. */
        message: plain(),
      }),
    ),
    /** The ids that `checkout` takes as `payment_method`. */
    payment_methods: field.list(field.text()),
    /** What plugins add, by their namespace. */
    extensions: extensions(),
  }),
);

/** All that a cart holds at one moment. */
export interface CartContents extends field.Infer<typeof cartSchema> {}
