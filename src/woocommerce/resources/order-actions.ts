import * as z from 'zod/mini';
import { signalOf } from '../../core/call-options.js';
import { once } from '../../core/once.js';
import type { CallOptions } from '../../core/options.js';
import * as field from '../../core/schema/fields.js';
import { parseInput } from '../../core/schema/input.js';
import { readRow } from '../../core/schema/read-row.js';
import type { Implementation } from '../../query/methods.js';
import { numericId, type ResourceCall, type ResourceContext } from '../../wordpress/rest/resource.js';
import { email, flag, id, requiredText } from '../inputs/values.js';

const templateSchema = once(() =>
  field.row({
    /** Names the email when you send it, such as `customer_invoice`. */
    id: field.key(),
    /** What the admin calls it, in the shop's language. */
    title: field.text(),
    /** When the shop sends it by itself. */
    description: field.text(),
  }),
);

/** An email that can be sent for an order. Its `id` is the `template_id` of `sendEmail()`. */
export interface OrderEmailTemplate extends field.Infer<typeof templateSchema> {}

/** Which email to send, and to whom. */
export interface OrderEmailInput {
  /**
   * One of `emailTemplates()`, such as `customer_completed_order`.
   * @default The order's details, with a payment link if it is unpaid.
   */
  template_id?: string | undefined;
  /** Becomes the order's billing email, and stays so. */
  email?: string | undefined;
  /** Lets `email` replace a billing email that the order already has. */
  force_email_update?: boolean | undefined;
}

/** How long a new receipt lasts. */
export interface OrderReceiptInput {
  /**
   * For how many days its link works.
   * @default 1
   */
  expiration_days?: number | undefined;
  /** Makes a new receipt though one exists, as is needed after the order has changed. */
  force_new?: boolean | undefined;
}

const receiptSchema = once(() =>
  field.row({
    /** Anyone who has this address can read the receipt. */
    receipt_url: field.key(),
    /** The last day on which it is served: `2026-05-31`. */
    expiration_date: field.text(),
  }),
);

/** A page on the shop that shows an order for printing. */
export interface OrderReceipt extends field.Infer<typeof receiptSchema> {}

export interface OrderActions {
  /** The emails that fit the order's present status. None while it has no billing email. */
  emailTemplates(orderId: number, options?: CallOptions): Promise<OrderEmailTemplate[]>;
  /**
   * Has the shop email the customer, and note that on the order. The shop does not say whether the mail arrived.
   *
   * @example
   * await woo.orders().sendEmail(42, { template_id: 'customer_completed_order' });
   */
  sendEmail(orderId: number, input?: OrderEmailInput, options?: CallOptions): Promise<void>;
  /** The order's receipt, made if it has none. */
  receipt(orderId: number, input?: OrderReceiptInput, options?: CallOptions): Promise<OrderReceipt>;
}

const emailInput = (): z.ZodMiniType<object, OrderEmailInput> =>
  z.partial(z.strictObject({ template_id: requiredText(), email: email(), force_email_update: flag() }));

const receiptInput = (): z.ZodMiniType<object, OrderReceiptInput> =>
  z.partial(z.strictObject({ expiration_days: id(), force_new: flag() }));

function orderPath({ query }: ResourceCall, verb: string, orderId: number): string {
  query.refuseFilters(verb);
  return `orders/${numericId('orders', orderId)}`;
}

export const orderActions: Implementation<OrderActions, ResourceContext> = {
  async emailTemplates(call, orderId, options) {
    const { connection } = call;
    const path = `${orderPath(call, 'emailTemplates', orderId)}/actions/email_templates`;
    const { body } = await connection.api.send(
      connection.to('GET', path, { expect: 'list', signal: signalOf(options) }),
    );
    return (body as unknown[]).map((row) => readRow(templateSchema(), row, 'email templates', connection.api.reading));
  },

  async sendEmail(call, orderId, input = {}, options = undefined) {
    const { connection } = call;
    const body = parseInput(emailInput(), input, 'orders.sendEmail()');
    const path = `${orderPath(call, 'sendEmail', orderId)}/actions/${input.template_id ? 'send_email' : 'send_order_details'}`;
    const request = connection.to('POST', path, { body, expect: 'object', signal: signalOf(options) });
    await connection.api.write(request, ['orders', 'notes'], () => undefined);
  },

  async receipt(call, orderId, input = {}, options = undefined) {
    const { connection } = call;
    const body = parseInput(receiptInput(), input, 'orders.receipt()');
    const path = `${orderPath(call, 'receipt', orderId)}/receipt`;
    const request = connection.to('POST', path, { body, expect: 'object', signal: signalOf(options) });
    return connection.api.write(request, ['orders'], (reply) =>
      readRow(receiptSchema(), reply.body, 'receipts', connection.api.reading),
    );
  },
};
