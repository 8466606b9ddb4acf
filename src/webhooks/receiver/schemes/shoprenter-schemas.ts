import { once } from '../../../core/once.js';
import * as field from '../../../shoprenter/schemas/fields.js';

const units = once(() => field.collection(field.object({ unit: field.text(), language: field.text() })));

const lineSchema = once(() =>
  field.object({
    /** The line's id, not the product's. */
    innerId: field.reference(),
    innerResourceId: field.text(),
    outerResourceId: field.text(),
    name: field.text(),
    sku: field.text(),
    /** Net, of one unit. */
    price: field.orderAmount(),
    currency: field.text(),
    /** Per cent, as decimal text. */
    taxRate: field.orderAmount(),
    quantity: field.number(),
    image: field.text(),
    category: field.text(),
    volume: field.object({
      height: field.number(),
      width: field.number(),
      length: field.number(),
      volumeUnit: units(),
    }),
    weight: field.object({ weight: field.number(), weightUnit: units() }),
  }),
);

/** An order as ShopRenter delivers it, which is not how its API gives it. */
export const deliveredOrderSchema = once(() =>
  field.row({
    storeName: field.text(),
    innerId: field.id(),
    /** The API's id, after `orders/`. */
    innerResourceId: field.text(),
    outerResourceId: field.text(),
    firstname: field.text(),
    lastname: field.text(),
    phone: field.text(),
    fax: field.text(),
    email: field.text(),
    cart_token: field.text(),
    shippingFirstname: field.text(),
    shippingLastname: field.text(),
    shippingCompany: field.text(),
    shippingAddress1: field.text(),
    shippingAddress2: field.text(),
    shippingCity: field.text(),
    shippingCountryName: field.text(),
    shippingZoneName: field.text(),
    shippingPostcode: field.text(),
    shippingMethodName: field.text(),
    shippingNetPrice: field.orderAmount(),
    shippingGrossPrice: field.orderAmount(),
    shippingInnerResourceId: field.text(),
    paymentFirstname: field.text(),
    paymentLastname: field.text(),
    paymentCompany: field.text(),
    paymentAddress1: field.text(),
    paymentAddress2: field.text(),
    paymentCity: field.text(),
    paymentCountryName: field.text(),
    paymentZoneName: field.text(),
    paymentPostcode: field.text(),
    paymentTaxnumber: field.text(),
    paymentMethodName: field.text(),
    paymentNetPrice: field.orderAmount(),
    paymentGrossPrice: field.orderAmount(),
    couponCode: field.text(),
    couponGrossPrice: field.orderAmount(),
    languageId: field.reference(),
    languageCode: field.text(),
    comment: field.text(),
    /** Net, unlike the API's `total`. */
    total: field.orderAmount(),
    totalGross: field.orderAmount(),
    taxPrice: field.orderAmount(),
    currency: field.text(),
    orderHistory: field.object({
      /** The status's number. */
      status: field.reference(),
      statusText: field.text(),
      comment: field.text(),
      /** In the shop's time. */
      dateAdded: field.date(),
    }),
    orderProducts: field.collection(lineSchema()),
  }),
);

/** An unfinished cart has most fields of an order. Any may be missing, since a webhook can choose its own. */
export const abandonedCartSchema = once(() => {
  const { shippingInnerResourceId: _unsent, ...order } = deliveredOrderSchema().shape;
  return field.row({
    ...order,
    /** The number of the unfinished order, or 0 if the delivery leaves it out. */
    innerId: field.reference(),
    /** Puts the cart back in the buyer's browser. */
    reloadLink: field.text(),
    /** SHA-256 of `email`. */
    email_hash: field.text(),
    /** What the order would earn. */
    loyaltyPoints: field.number(),
    /** What the buyer meant to spend on it. */
    loyaltyPointsUsed: field.number(),
  });
});

export const subscriberSchema = once(() =>
  field.row({
    id: field.id(),
    firstname: field.text(),
    lastname: field.text(),
    email: field.text(),
    phone: field.text(),
    status: field.number(),
    language: field.reference(),
    hash: field.text(),
    /** In the shop's time. */
    subscribe_date: field.date(),
  }),
);

/** The data of `order_confirm` and `order_status_change`. `firstname` is the family name. */
export type ShopRenterDeliveredOrder = field.Infer<typeof deliveredOrderSchema>;
/** The data of an `abandoned_cart` event. */
export type ShopRenterAbandonedCart = field.RowOf<typeof abandonedCartSchema>;
/** The data of the newsletter's events. */
export type ShopRenterSubscriber = field.Infer<typeof subscriberSchema>;
