import { once } from '../../../core/once.js';
import * as field from '../../../shoprenter/schemas/fields.js';

const units = once(() =>
  field.collection(
    field.object({
      /** The unit's name, such as `kg`. */
      unit: field.text(),
      /** The language of that name. */
      language: field.text(),
    }),
  ),
);

const lineSchema = once(() =>
  field.object({
    /** The line's id, not the product's. */
    innerId: field.reference(),
    /** Refers to it in ShopRenter's API. */
    innerResourceId: field.text(),
    /** The id that an integration gave it. Usually empty. */
    outerResourceId: field.text(),
    /** The product's, as the buyer saw it. */
    name: field.text(),
    /** The product's, at the time of the order. */
    sku: field.text(),
    /** Net, of one unit. */
    price: field.orderAmount(),
    /** Of its amounts, such as `HUF`. */
    currency: field.text(),
    /** Per cent, as decimal text. */
    taxRate: field.orderAmount(),
    /** The pieces that were ordered. */
    quantity: field.number(),
    /** The URL of the product's picture. */
    image: field.text(),
    /** The product's category, as text. */
    category: field.text(),
    /** The product's measures. */
    volume: field.object({
      /** In `volumeUnit`. */
      height: field.number(),
      /** In `volumeUnit`. */
      width: field.number(),
      /** In `volumeUnit`. */
      length: field.number(),
      /** The unit of length, named in each language. */
      volumeUnit: units(),
    }),
    /** The product's weight, with its unit. */
    weight: field.object({
      /** In `weightUnit`. */
      weight: field.number(),
      /** The unit, named in each language. */
      weightUnit: units(),
    }),
  }),
);

/** An order as ShopRenter delivers it, which is not how its API gives it. */
export const deliveredOrderSchema = once(() =>
  field.row({
    /** The shop that sent it. */
    storeName: field.text(),
    /** The order's number, as the buyer and the admin know it. */
    innerId: field.id(),
    /** The API's id, after `orders/`. */
    innerResourceId: field.text(),
    /** The id that an integration gave it. Usually empty. */
    outerResourceId: field.text(),
    /** The **family name**, which comes first in Hungarian. */
    firstname: field.text(),
    /** The **given name**. */
    lastname: field.text(),
    /** As it was typed, in no fixed format. */
    phone: field.text(),
    /** Seldom filled in. */
    fax: field.text(),
    /** As given at the checkout, by guests too. */
    email: field.text(),
    /** Identifies the cart that it came from. */
    cart_token: field.text(),
    /** The recipient's family name. */
    shippingFirstname: field.text(),
    /** The recipient's given name. */
    shippingLastname: field.text(),
    /** Empty for a private recipient. */
    shippingCompany: field.text(),
    /** Street and house number. */
    shippingAddress1: field.text(),
    /** Floor, door or the like. */
    shippingAddress2: field.text(),
    /** The town to deliver to. */
    shippingCity: field.text(),
    /** A name, not a code. */
    shippingCountryName: field.text(),
    /** The county or state. */
    shippingZoneName: field.text(),
    /** Text, so that a leading zero stays. */
    shippingPostcode: field.text(),
    /** As the buyer saw it. */
    shippingMethodName: field.text(),
    /** The delivery charge without tax. */
    shippingNetPrice: field.orderAmount(),
    /** The delivery charge with tax. */
    shippingGrossPrice: field.orderAmount(),
    /** Refers to the shipping mode in ShopRenter's API. */
    shippingInnerResourceId: field.text(),
    /** The family name on the invoice. The `payment…` address is the billing address. */
    paymentFirstname: field.text(),
    /** The given name on the invoice. */
    paymentLastname: field.text(),
    /** Empty for a private buyer. */
    paymentCompany: field.text(),
    /** Street and house number on the invoice. */
    paymentAddress1: field.text(),
    /** Floor, door or the like. */
    paymentAddress2: field.text(),
    /** The town on the invoice. */
    paymentCity: field.text(),
    /** A name, not a code. */
    paymentCountryName: field.text(),
    /** The county or state on the invoice. */
    paymentZoneName: field.text(),
    /** Text, so that a leading zero stays. */
    paymentPostcode: field.text(),
    /** The buyer's tax number. Empty for a private buyer. */
    paymentTaxnumber: field.text(),
    /** As the buyer saw it. */
    paymentMethodName: field.text(),
    /** The fee for the way of paying, without tax. */
    paymentNetPrice: field.orderAmount(),
    /** The fee for the way of paying, with tax. */
    paymentGrossPrice: field.orderAmount(),
    /** Empty when no coupon was used. */
    couponCode: field.text(),
    /** The coupon's discount, with tax. */
    couponGrossPrice: field.orderAmount(),
    /** The number of the language that the buyer used. */
    languageId: field.reference(),
    /** That language, such as `hu`. */
    languageCode: field.text(),
    /** What the buyer wrote at the checkout. */
    comment: field.text(),
    /** Net, unlike the API's `total`. */
    total: field.orderAmount(),
    /** What the buyer pays, with tax. */
    totalGross: field.orderAmount(),
    /** The order's tax, as an amount. */
    taxPrice: field.orderAmount(),
    /** Of its amounts, such as `HUF`. */
    currency: field.text(),
    /** The latest change of its status: one entry, not a list. */
    orderHistory: field.object({
      /** The status's number. */
      status: field.reference(),
      /** The status's name, which the shop can change. */
      statusText: field.text(),
      /** What was noted with the change. Often empty. */
      comment: field.text(),
      /** In the shop's time. */
      dateAdded: field.date(),
    }),
    /** The lines, always as a list. */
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
    /** The subscriber's number. */
    id: field.id(),
    /** The **family name**, which comes first in Hungarian. */
    firstname: field.text(),
    /** The **given name**. */
    lastname: field.text(),
    /** The address that the newsletter goes to. */
    email: field.text(),
    /** As it was typed, in no fixed format. */
    phone: field.text(),
    /** The state of the subscription, as ShopRenter numbers it. */
    status: field.number(),
    /** The number of the subscriber's language. */
    language: field.reference(),
    /** ShopRenter's token for this subscriber. */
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
