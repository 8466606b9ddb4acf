import { once } from '../../core/once.js';
import { type ShopRenterCoupon, shopRenterCouponSchema } from './coupon.js';
import * as field from './fields.js';
import * as shop from './shop.js';

/** An order appears in the shop's admin only when it has a total of each of these types. */
export const TOTAL_TYPES = ['SUB_TOTAL', 'TAX', 'SUB_TOTAL_WITH_TAX', 'SHIPPING', 'TOTAL'] as const;
export type TotalType = (typeof TOTAL_TYPES)[number];

/** The texts of an order, as they are read and as they are written. */
export function orderTexts<Text>(text: Text) {
  return {
    /** What stands before `invoiceId` on the invoice. */
    invoicePrefix: text,
    /** The buyer's **family name**, which comes first in Hungarian. */
    firstname: text,
    /** The buyer's **given name**. */
    lastname: text,
    /** The buyer's; a customer has it as `telephone`. */
    phone: text,
    /** Seldom filled in. */
    fax: text,
    /** As given at the checkout, by guests too. */
    email: text,
    /** The recipient's family name. */
    shippingFirstname: text,
    /** The recipient's given name. */
    shippingLastname: text,
    /** Empty for a private recipient. */
    shippingCompany: text,
    /** Street and house number. */
    shippingAddress1: text,
    /** Floor, door or the like. */
    shippingAddress2: text,
    /** The town to deliver to. */
    shippingCity: text,
    /** Text, so that a leading zero stays. */
    shippingPostcode: text,
    /** As it was shown to the buyer. The code is in `shippingCountry`. */
    shippingCountryName: text,
    /** The county or state. */
    shippingZoneName: text,
    /** The shop's template for laying the address out, if it has one. */
    shippingAddressFormat: text,
    /** As at the time of the order. For a parcel point it may include the point's address. */
    shippingMethodName: text,
    /** The label of the tax on the shipping fee. */
    shippingMethodTaxName: text,
    /** The code of the shipping module, such as `WSESHIP`. Its case varies. */
    shippingMethodExtension: text,
    /** The carrier's id of the chosen parcel point. Empty for home delivery. */
    shippingReceivingPointId: text,
    /** The family name on the invoice. The `payment…` address is the billing address. */
    paymentFirstname: text,
    /** The given name on the invoice. */
    paymentLastname: text,
    /** The company on the invoice. Empty for a private buyer. */
    paymentCompany: text,
    /** Street and house number on the invoice. */
    paymentAddress1: text,
    /** Floor, door or the like. */
    paymentAddress2: text,
    /** The town on the invoice. */
    paymentCity: text,
    /** Text, so that a leading zero stays. */
    paymentPostcode: text,
    /** As it was shown to the buyer. The code is in `paymentCountry`. */
    paymentCountryName: text,
    /** The county or state on the invoice. */
    paymentZoneName: text,
    /** The shop's template for laying the address out, if it has one. */
    paymentAddressFormat: text,
    /** As it was shown to the buyer. */
    paymentMethodName: text,
    /** The code of the payment module, such as `COD`. Its case varies. */
    paymentMethodCode: text,
    /** The label of the tax on the payment fee. */
    paymentMethodTaxName: text,
    /** The tax number of a business buyer. */
    taxNumber: text,
    /** The buyer's note from the checkout, not a comment on a status. */
    comment: text,
    /** The address that the order was placed from. */
    ip: text,
    /** The chosen Pick Pack Pont. Empty for other carriers. */
    pickPackPontShopCode: text,
  };
}

export const orderLine = once(() =>
  field.row({
    /** The line's own, not the product's. */
    id: field.key(),
    /** The product's name at the time of the order. */
    name: field.text(),
    /** The product's SKU at the time of the order. */
    sku: field.text(),
    /** The manufacturer's part number. */
    modelNumber: field.text(),
    /** The barcode, or `''`. */
    gtin: field.text(),
    /** Net, for one piece, in the shop's default currency. */
    price: field.orderAmount(),
    /** Net, for the line, in the shop's default currency. */
    total: field.orderAmount(),
    /** Net, for one piece, before discounts. */
    originalPrice: field.orderAmount(),
    /** In per cent: `'27.0000'`. */
    taxRate: field.orderAmount(),
    /** `price` in the order's currency: an amount, not a code. */
    priceCurrency: field.orderAmount(),
    /** With tax, for one piece, in the order's currency. */
    grossPriceCurrency: field.orderAmount(),
    /** `originalPrice` in the order's currency. */
    originalPriceCurrency: field.orderAmount(),
    /** The same with tax. */
    originalGrossPriceCurrency: field.orderAmount(),
    /** Pieces from the first warehouse. The line's quantity is the sum of the four, which is 0 in an unfinished cart. */
    stock1: field.number(),
    /** Pieces from the second warehouse. */
    stock2: field.number(),
    /** Pieces from the third warehouse. */
    stock3: field.number(),
    /** Pieces from the fourth warehouse. */
    stock4: field.number(),
    /** Whether the line lowers the product's stock. */
    subtractStock: field.boolean(),
    /** Whether the product stores data, for which an invoice needs a code. */
    durableMediaDevice: field.boolean(),
    ...field.stamps(),
    /** The order that it is on. */
    order: field.link(),
    /** The product, which may have been changed or deleted since. */
    product: field.link(),
  }),
);

export const orderTotal = once(() =>
  field.row({
    /** Of this row itself, as opaque text. */
    id: field.key(),
    /** Besides the five that every order has: `PAYMENT`, `COUPON` and those of loyalty points. */
    type: field.open<TotalType>(),
    /** The label that the buyer saw. */
    name: field.text(),
    /** The amount as the buyer saw it, such as `2.400 Ft`. */
    valueText: field.text(),
    /** `CART_AMOUNT_DISCOUNT` for a discount on the cart's value, or else `''`. */
    key: field.text(),
    /** Further text for the row, mostly `''`. */
    description: field.text(),
    /** The amount. `SUB_TOTAL` is net and `TOTAL` gross. */
    value: field.orderAmount(),
    /** Its place in the order's summary. */
    sortOrder: field.number(),
    ...field.stamps(),
    /** The order that it is on. */
    order: field.link(),
  }),
);

const orderAddon = once(() =>
  field.row({
    /** Of this row itself, as opaque text. */
    id: field.key(),
    /** The addon's own, not the product's. */
    name: field.text(),
    /** The addon's own, not the product's. */
    sku: field.text(),
    /** `DEPOSIT_FEE` or `OTHER`. */
    type: field.text(),
    /** Net, for one piece. */
    price: field.orderAmount(),
    /** Net, for all pieces. */
    total: field.orderAmount(),
    /** In per cent. A deposit usually has none. */
    taxRate: field.orderAmount(),
    /** In pieces, which need not be as many as the product's. */
    quantity: field.number(),
    /** The product that it came with. */
    product: field.link(),
    /** The order that it belongs to. A nested row may leave it out. */
    order: field.backLink(),
  }),
);

/** Reads an order from raw JSON that reached you another way: `shopRenterOrderSchema().parse(json)`. */
export const shopRenterOrderSchema = once(() =>
  field.row({
    /** Opaque text, for `find()` and links. */
    id: field.key(),
    /** The order's number, as the buyer and the admin see it. */
    innerId: field.id(),
    /** The invoice's number, or `''` while there is none. */
    invoiceId: field.textOtherThanZero(),
    ...orderTexts(field.text()),
    /** The shipping method's present name, without a parcel point's address. */
    shippingMethodLocalizedName: field.text(),
    /** Gross, with shipping and fees, in the shop's **default** currency. Times `value` it is in `currency`. */
    total: field.orderAmount(),
    /** The rate from the shop's default currency to the order's, at the time of the order. */
    value: field.orderAmount(),
    /** In per cent, on the shipping fee. */
    shippingMethodTaxRate: field.orderAmount(),
    /** In per cent, on the payment fee. */
    paymentMethodTaxRate: field.orderAmount(),
    /** In per cent, on the coupon's discount. */
    couponTaxRate: field.orderAmount(),
    /** Whether it is paid afterwards, as with cash on delivery. It does not say that it has been paid. */
    paymentMethodAfter: field.boolean(),
    ...field.stamps(),
    /** Null for an unfinished cart. Its name is in `orderStatusDescriptions()`. */
    orderStatus: field.link(),
    /** Null for a guest. */
    customer: field.link(),
    /** The group whose prices applied. */
    customerGroup: field.link(),
    /** The county or state to deliver to: a row of `zones`. */
    shippingZone: field.link(),
    /** The county or state on the invoice: a row of `zones`. */
    paymentZone: field.link(),
    /** A row of `shippingModeExtend`. */
    shippingMode: field.link(),
    /** With its ISO codes. */
    shippingCountry: field.included<shop.ShopRenterCountry>(shop.shopRenterCountrySchema()),
    /** The country on the invoice, with its ISO codes. */
    paymentCountry: field.included<shop.ShopRenterCountry>(shop.shopRenterCountrySchema()),
    /** The language that the buyer ordered in. */
    language: field.included<shop.ShopRenterLanguage>(shop.shopRenterLanguageSchema()),
    /** What the buyer pays in. `total` and the lines are not in it unless `value` is 1. */
    currency: field.included<shop.ShopRenterCurrency>(shop.shopRenterCurrencySchema()),
    /** Null when none was used. */
    coupon: field.included<ShopRenterCoupon>(shopRenterCouponSchema()),
    /** The rows of the order's summary: net, tax, shipping, discounts and total. */
    orderTotals: field.collection<ShopRenterOrderTotal>(orderTotal()),
    /** A line's quantity is the sum of its `stock1` to `stock4`. Deposits are not among them. */
    orderProducts: field.collection<ShopRenterOrderProduct>(orderLine()),
    /** Deposits and other charges that came with the products. Null when the reply only links to them. */
    orderProductAddons: field.optionalCollection<ShopRenterOrderAddon>(orderAddon()),
    /** A marketplace's own identifiers: `partner_order_id` and `partner_prefix`. Null for the shop's own orders. */
    externalInfo: field.nullable(field.json()),
  }),
);

export const shopRenterOrderHistorySchema = once(() =>
  field.row({
    /** Of this row itself, as opaque text. */
    id: field.key(),
    /** Grows with each change, over all orders. */
    innerId: field.id(),
    /** What was written in the admin with the change. The API cannot write it. */
    comment: field.text(),
    /** On the shop's clock. */
    dateAdded: field.date(),
    /** The order whose status changed. */
    order: field.link(),
    /** The status that the order was given. */
    orderStatus: field.link(),
  }),
);

export const shopRenterOrderStatusSchema = once(() =>
  field.row({
    /** Of this row itself, as opaque text. */
    id: field.key(),
    /** The number that webhook deliveries name it by. Null when the shop does not send it. */
    innerId: field.nullable(field.number()),
  }),
);

export const shopRenterOrderStatusDescriptionSchema = once(() =>
  field.row({
    /** Of this row itself, as opaque text. */
    id: field.key(),
    /** The merchant's own word for it, which may change. */
    name: field.text(),
    /** As the admin shows it: `#ff00ff`. */
    color: field.text(),
    /** The status that it names. */
    orderStatus: field.link(),
    /** One of `languages()`. */
    language: field.link(),
  }),
);

/** An order with its lines and totals, or an unfinished cart. Amounts are decimal text in the shop's default currency. */
export type ShopRenterOrder = field.RowOf<typeof shopRenterOrderSchema>;
/** One product on an order. */
export type ShopRenterOrderProduct = field.RowOf<typeof orderLine>;
/** One row of an order's summary. */
export type ShopRenterOrderTotal = field.RowOf<typeof orderTotal>;
/** A deposit or another charge that came with a product of an order. */
export type ShopRenterOrderAddon = field.RowOf<typeof orderAddon>;
/** One change of an order's status. */
export type ShopRenterOrderHistory = field.RowOf<typeof shopRenterOrderHistorySchema>;
/** A status that orders can have. Its names are `ShopRenterOrderStatusDescription`s. */
export type ShopRenterOrderStatus = field.RowOf<typeof shopRenterOrderStatusSchema>;
/** The name of an order status in one language. */
export type ShopRenterOrderStatusDescription = field.RowOf<typeof shopRenterOrderStatusDescriptionSchema>;
