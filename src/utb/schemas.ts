import { once } from '../core/once.js';
import * as field from '../core/schema/fields.js';

/** An order as UTB Product Builder delivers it and serves it. The API adds fields of its own, which are kept. */
export const utbOrderSchema = once(() =>
  field.row({
    // A row and not an object: without its order, and so its id, the rest means nothing.
    /** The WooCommerce order in brief. */
    order: field.row({
      /** The WooCommerce order's. */
      id: field.scalar({ kind: 'id', essential: true }, field.toId),
      /** WooCommerce's, without `wc-`. */
      status: field.open<'pending' | 'processing' | 'on-hold' | 'completed' | 'cancelled' | 'refunded' | 'failed'>(),
      /** With tax, as decimal text. */
      total: field.orderAmount(),
      /** Of `total`, such as `USD`. */
      currency: field.text(),
      /** In the shop's time. */
      date_created: field.date(),
    }),
    /** The buyer, with or without an account. */
    customer: field.object({
      /** 0 for a guest. */
      id: field.reference(),
      /** As given for this order. */
      email: field.text(),
      /** The given name. */
      first_name: field.text(),
      /** The family name. */
      last_name: field.text(),
    }),
    /** The lines, with what the buyer filled in for each. */
    items: field.list(
      field.object({
        /** The WooCommerce product's. */
        product_id: field.reference(),
        /** As the plugin reports it. */
        product_name: field.text(),
        /** `''` when the product has none. */
        sku: field.text(),
        /** The builder's form that the buyer went through. */
        flow_id: field.text(),
        /** What the customer entered in the product's form. */
        form_data: field.record(field.json()),
      }),
    ),
  }),
);

/** An order as the UTB Product Builder reports it, in its API and its webhooks. */
export type UtbOrder = field.Infer<typeof utbOrderSchema>;
