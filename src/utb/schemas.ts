import { once } from '../core/once.js';
import * as field from '../core/schema/fields.js';

/** An order as UTB Product Builder delivers it and serves it. The API adds fields of its own, which are kept. */
export const utbOrderSchema = once(() =>
  field.row({
    // A row and not an object: without its order, and so its id, the rest means nothing.
    order: field.row({
      id: field.scalar({ kind: 'id', essential: true }, field.toId),
      status: field.open<'pending' | 'processing' | 'on-hold' | 'completed' | 'cancelled' | 'refunded' | 'failed'>(),
      total: field.orderAmount(),
      currency: field.text(),
      /** In the shop's time. */
      date_created: field.date(),
    }),
    customer: field.object({
      /** 0 for a guest. */
      id: field.reference(),
      email: field.text(),
      first_name: field.text(),
      last_name: field.text(),
    }),
    items: field.list(
      field.object({
        product_id: field.reference(),
        product_name: field.text(),
        sku: field.text(),
        flow_id: field.text(),
        /** What the customer entered in the product's form. */
        form_data: field.record(field.json()),
      }),
    ),
  }),
);

export type UtbOrder = field.Infer<typeof utbOrderSchema>;
