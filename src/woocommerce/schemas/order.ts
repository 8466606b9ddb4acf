import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { billingAddressSchema, createdFields, metaSchema, shippingAddressSchema, timestampFields } from './common.js';
import { couponLineSchema, lineListFields } from './lines.js';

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

export const orderSchema = once(() =>
  field.row({
    id: field.id(),
    parent_id: field.reference(),
    /** What the customer sees. Plugins make it differ from `id`. */
    number: field.text(),
    order_key: field.text(),
    created_via: field.text(),
    version: field.text(),
    status: status(),
    currency: field.text(),
    currency_symbol: field.text(),
    ...timestampFields(),
    discount_total: field.orderAmount(),
    discount_tax: field.orderAmount(),
    shipping_total: field.orderAmount(),
    shipping_tax: field.orderAmount(),
    cart_tax: field.orderAmount(),
    /** With tax, and before refunds. */
    total: field.orderAmount(),
    total_tax: field.orderAmount(),
    prices_include_tax: field.boolean(),
    /** 0 for a guest. */
    customer_id: field.reference(),
    customer_ip_address: field.text(),
    customer_user_agent: field.text(),
    customer_note: field.text(),
    billing: billingAddressSchema(),
    shipping: shippingAddressSchema(),
    payment_method: field.text(),
    payment_method_title: field.text(),
    transaction_id: field.text(),
    date_paid: field.date(),
    date_paid_gmt: field.utcDate(),
    date_completed: field.date(),
    date_completed_gmt: field.utcDate(),
    cart_hash: field.text(),
    meta_data: field.list(metaSchema()),
    ...lineListFields(),
    coupon_lines: field.list(couponLineSchema()),
    /** Each `total` is negative. */
    refunds: field.list(field.object({ id: field.id(), reason: field.text(), total: field.orderAmount() })),
    payment_url: field.text(),
    is_editable: field.boolean(),
    needs_payment: field.boolean(),
    needs_processing: field.boolean(),
  }),
);

export interface Order extends field.Infer<typeof orderSchema> {
  status: OrderStatus;
}

export const orderNoteSchema = once(() =>
  field.row({
    id: field.id(),
    author: field.text(),
    ...createdFields(),
    note: field.text(),
    /** The customer can see it, and was sent it by email. */
    customer_note: field.boolean(),
  }),
);

export interface OrderNote extends field.Infer<typeof orderNoteSchema> {}

export const refundSchema = once(() =>
  field.row({
    id: field.id(),
    /** The order. Only `woo.refunds()` gives it. */
    parent_id: field.optional(field.reference()),
    ...createdFields(),
    /** Positive, while the lines' quantities and totals are negative. */
    amount: field.orderAmount(),
    reason: field.text(),
    refunded_by: field.reference(),
    refunded_payment: field.boolean(),
    meta_data: field.list(metaSchema()),
    ...lineListFields(),
  }),
);

export interface Refund extends field.Infer<typeof refundSchema> {}

export const orderStatusSchema = once(() => field.row({ slug: field.key(), name: field.text() }));

/** A status that the shop knows, with its name in the shop's language. */
export interface OrderStatusInfo extends field.Infer<typeof orderStatusSchema> {}
