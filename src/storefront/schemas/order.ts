import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { addressFields, lineFields, purchaseFields, totalFields } from './cart.js';
import { extensions, plain, priced } from './common.js';

type Status = 'checkout-draft' | 'pending' | 'processing' | 'on-hold' | 'completed' | 'cancelled' | 'failed';

export const checkoutSchema = once(() =>
  field.row({
    /** The order that was placed. */
    order_id: field.id(),
    /** The order's, without `wc-`. `pending` still awaits payment. */
    status: field.open<Status>(),
    /** Lets a guest read the order: keep it as you would a password. */
    order_key: field.text(),
    /** The number that the shopper sees, which plugins may change. */
    order_number: field.text(),
    /** The buyer's remark. Empty without one. */
    customer_note: plain(),
    /** 0 for a guest. */
    customer_id: field.reference(),
    ...addressFields(),
    /** The gateway's id, such as `cod`. */
    payment_method: field.text(),
    /** What the gateway said, and where to send the buyer next. */
    payment_result: field.object({
      /** `success` also when the shopper has yet to pay at `redirect_url`. */
      payment_status: field.open<'success' | 'pending'>(),
      /** The gateway's own. Empty after a lost reply. */
      payment_details: field.list(
        field.object({
          /** A name that the gateway chose. */
          key: field.text(),
          /** Any JSON. */
          value: field.json(),
        }),
      ),
      /** The gateway's payment page, or the shop's page of thanks. Empty after a lost reply. */
      redirect_url: field.text(),
    }),
    /** The values of plugins' checkout fields. */
    additional_fields: extensions(),
    /** What plugins add, by their namespace. */
    extensions: extensions(),
  }),
);

/** The order that a checkout has placed. */
export interface CheckoutResult extends field.Infer<typeof checkoutSchema> {}

export const orderSchema = once(() =>
  field.row({
    /** The same as the checkout's `order_id`. */
    id: field.id(),
    /** The order's, without `wc-`. `pending` still awaits payment. */
    status: field.open<Status | 'refunded'>(),
    /** `id` is the line's, not the product's. What was charged is in `totals`. */
    items: field.list(
      field.object({
        /** Of the order's line, not of the product. */
        id: field.id(),
        ...lineFields(),
      }),
    ),
    /** The order's sums, as decimal text. */
    totals: priced({
      /** The items, net and before coupons. */
      subtotal: field.orderAmount(),
      /** Gross, and positive. */
      total_refund: field.orderAmount(),
      ...totalFields(),
    }),
    ...purchaseFields(),
  }),
);

/** An order as its buyer may see it. */
export interface StoreOrder extends field.Infer<typeof orderSchema> {}
