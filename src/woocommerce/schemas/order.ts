import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { billingAddress, createdFields, metaData, shippingAddress, timestampFields } from './common.js';
import { type CouponLine, couponLineSchema, lineListFields } from './lines.js';

declare global {
  /**
   * A shop's own order statuses, as keys. Declare yours so that they complete in the editor:
   * `declare global { interface StorewireOrderStatuses { 'awaiting-review': true } }`.
   */
  interface StorewireOrderStatuses {}
}

export const STANDARD_STATUSES = [
  'pending',
  'processing',
  'on-hold',
  'completed',
  'cancelled',
  'refunded',
  'failed',
] as const;

export type KnownOrderStatus =
  | (typeof STANDARD_STATUSES)[number]
  | 'checkout-draft'
  | 'auto-draft'
  | 'trash'
  | (keyof StorewireOrderStatuses & string);

/** Known and declared statuses complete in the editor, and any other passes. */
export type OrderStatus = field.Open<KnownOrderStatus>;

/** Annotated, so that the published types name the alias and see a user's declarations. */
const status = (): field.Field<OrderStatus> => field.text();

const refundSummary = () =>
  field.object({
    /** The refund's, for `orders().refunds(orderId).find()`. */
    id: field.id(),
    /** Empty when none was given. */
    reason: field.text(),
    /** Negative, and with tax. */
    total: field.orderAmount(),
  });

/** A refund as its order lists it, without date or lines. */
export type RefundSummary = field.RowOf<typeof refundSummary>;

/** Reads an order from raw JSON that reached you another way: `orderSchema().parse(json)`. */
export const orderSchema = once(() =>
  field.row({
    /** What `find()` and `update()` take. Customers know the order by its `number`. */
    id: field.id(),
    /** 0 unless a plugin made it part of another order, as marketplaces do. */
    parent_id: field.reference(),
    /** What the customer sees. Plugins make it differ from `id`. */
    number: field.text(),
    /** A secret that opens the order's payment and thank-you pages. Keep it out of logs. */
    order_key: field.text(),
    /** `checkout`, `store-api` (the block checkout), `admin`, `rest-api`, or an integration's own name. */
    created_via: field.text(),
    /** The version of WooCommerce that last saved it. It counts no edits. */
    version: field.text(),
    status: status(),
    /** Of all of its amounts, such as `EUR`. It may differ from the shop's. */
    currency: field.text(),
    /** For display, such as `€`. */
    currency_symbol: field.text(),
    ...timestampFields(),
    /** What came off the line items, without tax. Positive, and already reflected in `total`. */
    discount_total: field.orderAmount(),
    /** The tax that the discounts saved. */
    discount_tax: field.orderAmount(),
    /** The sum of the shipping lines, without tax. */
    shipping_total: field.orderAmount(),
    /** The tax on `shipping_total`. */
    shipping_tax: field.orderAmount(),
    /** The tax on products and fees, which is all but `shipping_tax`. */
    cart_tax: field.orderAmount(),
    /** What the buyer owes or paid: with tax, after discounts and before refunds. Decimal text, such as `'29.90'`. */
    total: field.orderAmount(),
    /** `cart_tax` and `shipping_tax` together, before refunds. */
    total_tax: field.orderAmount(),
    /** How the catalogue's prices were entered at the time. The lines' amounts are without tax either way. */
    prices_include_tax: field.boolean(),
    /** 0 for a guest. */
    customer_id: field.reference(),
    /** As the shop saw it at the checkout. Empty for an order made in the admin or through the API. */
    customer_ip_address: field.text(),
    /** The buyer's browser. Empty for an order made in the admin or through the API. */
    customer_user_agent: field.text(),
    /** What the buyer wrote at the checkout. The shop's own notes are in `orders().notes(id)`. */
    customer_note: field.text(),
    /** As given for this order: later changes to the customer do not reach it. */
    billing: billingAddress(),
    /** As given for this order. It may be empty when nothing is delivered. */
    shipping: shippingAddress(),
    /** The id of one of `paymentGateways()`, such as `cod` or `bacs`. Empty when none was chosen. */
    payment_method: field.text(),
    /** What the buyer saw. It can be renamed, so compare `payment_method`. */
    payment_method_title: field.text(),
    /** The payment provider's reference. Empty until it gives one, and for offline payments. */
    transaction_id: field.text(),
    /** On the shop's clock. Null until it counts as paid, which for cash on delivery is when it is completed. */
    date_paid: field.date(),
    /** `date_paid` in UTC, with its `Z`. It stays after a refund. */
    date_paid_gmt: field.utcDate(),
    /** When it last became `completed`, on the shop's clock. Null if it never has. */
    date_completed: field.date(),
    /** `date_completed` in UTC, with its `Z`. */
    date_completed_gmt: field.utcDate(),
    /** A fingerprint of the cart that it came from. Empty without one. */
    cart_hash: field.text(),
    /** Custom fields, where plugins keep tax numbers, parcel points and the like. */
    meta_data: metaData(),
    ...lineListFields(),
    /** The coupons that were used. Their discounts are already off the line items' `total`. */
    coupon_lines: field.list<field.Plain<CouponLine>>(couponLineSchema()),
    /** Newest first. They do not lower the order's `total`. `orders().refunds(id)` has their dates and lines. */
    refunds: field.list<RefundSummary>(refundSummary()),
    /** The page where the buyer can pay, while `needs_payment` is true. It holds the `order_key`. */
    payment_url: field.text(),
    /** The admin lets its lines be changed: it is `pending` or `on-hold`. The API does not mind. */
    is_editable: field.boolean(),
    /** It is `pending` or `failed`, with a total above 0. */
    needs_payment: field.boolean(),
    /** It holds a product that is not both virtual and downloadable. This says nothing of its status. */
    needs_processing: field.boolean(),
  }),
);

/** A WooCommerce order. Amounts are decimal text in its `currency`, rounded to the shop's decimals. */
export interface Order extends field.Infer<typeof orderSchema> {
  /** Without `wc-`. `pending` awaits payment, `on-hold` its confirmation, and `processing` the shop's work. */
  status: OrderStatus;
}

export const orderNoteSchema = once(() =>
  field.row({
    /** Unique among the notes of all orders. */
    id: field.id(),
    /** A user's display name, or a fixed word such as `WooCommerce` for the shop's own notes. */
    author: field.text(),
    ...createdFields(),
    /** May hold HTML. The shop writes its own in its language. */
    note: field.text(),
    /** The customer can see it, and was sent it by email. */
    customer_note: field.boolean(),
  }),
);

/** An entry in an order's history: a change of status, a payment, or a remark. */
export interface OrderNote extends field.Infer<typeof orderNoteSchema> {}

export const refundSchema = once(() =>
  field.row({
    /** Refunds and orders are numbered in one sequence. */
    id: field.id(),
    /** The order. Only `woo.refunds()` gives it. */
    parent_id: field.optional(field.reference()),
    ...createdFields(),
    /** With tax, in the order's currency. Positive, while the lines' quantities and totals are negative. */
    amount: field.orderAmount(),
    /** Empty when none was given. */
    reason: field.text(),
    /** The id of the user who made it. */
    refunded_by: field.reference(),
    /** The gateway sent the money back. False means that the refund was only recorded. */
    refunded_payment: field.boolean(),
    /** Custom fields, such as a gateway's reference. */
    meta_data: metaData(),
    ...lineListFields(),
  }),
);

/** Money given back on an order. One that was made by amount alone has no lines, and so no split of its tax. */
export interface Refund extends field.Infer<typeof refundSchema> {}

export const orderStatusSchema = once(() =>
  field.row({
    /** As an order's `status` has it, without `wc-`. */
    slug: field.key(),
    /** For display, in the shop's language. */
    name: field.text(),
  }),
);

/** A status that the shop knows, with its name in the shop's language. */
export interface OrderStatusInfo extends field.Infer<typeof orderStatusSchema> {}
