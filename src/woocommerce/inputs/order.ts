import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { postprocess } from '../../core/schema/pipes.js';
import { isRecord } from '../../core/values.js';
import { type OrderStatus, orderNoteSchema, orderSchema, refundSchema } from '../schemas/order.js';
import { type Body, fieldsOf, type InputOf, optional, type Refuse, writable } from './body.js';
import { billingInput, metaInput, shippingInput } from './common.js';
import * as value from './values.js';

/** The shop stores statuses with `wc-` in front, and its API refuses them in that form. */
export function statusInput(): z.ZodMiniType<string, OrderStatus> {
  return postprocess(z.string(), (status) => status.trim().replace(/^wc-/, '')).check(
    z.refine((status) => status !== '', 'Must not be empty'),
  );
}

const lineFields = () => ({ id: value.id(), total: value.money(), meta_data: metaInput() });
const COMPUTED = ['total_tax', 'subtotal_tax', 'taxes'];

function finishLineItem(line: Body, refuse: Refuse): void {
  // The shop prefers the SKU to the ids, and a line that was read shows its product's for a variation without one.
  if (!line.sku || line.variation_id || line.product_id === null || (line.product_id && 'parent_name' in line))
    delete line.sku;
  if (line.price !== undefined && line.total === undefined) {
    refuse('price', 'The shop would ignore it. Set subtotal and total, which are for the whole line');
  }
  if (line.id !== undefined) return;
  if (!line.product_id && !line.variation_id && !line.sku) {
    refuse('product_id', 'A new line needs a product_id, a variation_id or a sku');
  }
  if (line.quantity === 0) refuse('quantity', '0 removes a line, which needs its id');
}

const lineItemInput = () =>
  writable(
    optional({
      ...lineFields(),
      name: value.text(),
      product_id: z.nullable(value.reference()),
      variation_id: value.reference(),
      sku: z.nullable(value.text()),
      /** 0 removes the line. A new quantity does not change `subtotal` and `total`: set those too. */
      quantity: z.number().check(z.nonnegative()),
      tax_class: value.text(),
      subtotal: value.money(),
    }),
    { read: [...COMPUTED, 'parent_name', 'global_unique_id', 'price', 'image'], finish: finishLineItem },
  );

function needsOnNewLine(name: string) {
  return (line: Body, refuse: Refuse): void => {
    if (line.id === undefined && !line[name]) refuse(name, 'A new line needs it');
  };
}

const chargeFields = () => ({
  ...lineFields(),
  /** What `total` is in. Not sent: a new order in another currency is refused. `reorder()` sets it. */
  currency: value.text(),
});

const shippingLineInput = () =>
  writable(
    optional({
      ...chargeFields(),
      /** Null removes the line. */
      method_id: z.nullable(value.text()),
      method_title: value.text(),
      instance_id: z.union([z.string(), postprocess(z.int(), String)]),
    }),
    { read: [...COMPUTED, 'tax_status'], finish: needsOnNewLine('method_id') },
  );

const feeLineInput = () =>
  writable(
    optional({
      ...chargeFields(),
      /** Null removes the line. */
      name: z.nullable(value.text()),
      tax_class: value.text(),
      tax_status: value.choice('taxable', 'none'),
    }),
    {
      read: [...COMPUTED, 'amount'],
      finish(line, refuse) {
        needsOnNewLine('name')(line, refuse);
        if (line.amount && line.total === undefined) refuse('amount', 'The shop would ignore it. Set total');
      },
    },
  );

const couponLineInput = () =>
  writable(
    { id: z.optional(value.id()), code: value.requiredText() },
    { read: ['discount', 'discount_tax', 'discount_type', 'nominal_amount', 'free_shipping', 'meta_data'] },
  );

const orderFields = () =>
  optional({
    parent_id: value.reference(),
    status: statusInput(),
    currency: z.string().check(z.regex(/^[A-Z]{3,}$/, 'Expected a code in capitals, such as EUR')),
    customer_id: value.reference(),
    customer_note: value.text(),
    billing: billingInput(),
    shipping: shippingInput(),
    payment_method: value.text(),
    payment_method_title: value.text(),
    transaction_id: value.text(),
    meta_data: metaInput(),
    /** A line with an `id` is changed, one without is added, and one that is left out stays. */
    line_items: value.list(lineItemInput()),
    shipping_lines: value.list(shippingLineInput()),
    fee_lines: value.list(feeLineInput()),
    /** All of the order's coupons: one that is left out is removed. */
    coupon_lines: value.list(couponLineInput()),
    /** Completes the payment, which moves the status on and reduces stock. */
    set_paid: value.flag(),
    /** Records a change of status as made by the key's user. */
    manual_update: value.flag(),
  });

const SET_BY_THE_SHOP = /^(?:total|date_(?:created|paid|completed)(?:_gmt)?)$/;

/** Importers try to set these. On a row that was read they are simply dropped. */
function refuseComputed(order: Body, refuse: Refuse): void {
  if (order.id !== undefined || order.order_key !== undefined) return;
  for (const name of Object.keys(order).filter((key) => SET_BY_THE_SHOP.test(key))) {
    refuse(name, 'The shop sets it by itself, and would ignore this value');
  }
}

/** A copy of another order still holds the ids of that order's lines. */
function dropLineIds(order: Body): void {
  for (const name of ['line_items', 'shipping_lines', 'fee_lines', 'coupon_lines']) {
    for (const line of [order[name]].flat()) if (isRecord(line)) delete line.id;
  }
}

export const orderInputSchema = once(() =>
  writable(
    { ...orderFields(), created_via: z.optional(value.text()) },
    {
      read: fieldsOf(orderSchema),
      finish(order, refuse) {
        refuseComputed(order, refuse);
        dropLineIds(order);
      },
    },
  ),
);

export const orderUpdateSchema = once(() =>
  writable(orderFields(), { read: fieldsOf(orderSchema), finish: refuseComputed }),
);

export interface OrderInput extends InputOf<typeof orderInputSchema> {
  status?: OrderStatus | undefined;
}

export interface OrderUpdate extends InputOf<typeof orderUpdateSchema> {
  status?: OrderStatus | undefined;
}

export const orderNoteInputSchema = once(() =>
  writable(
    {
      note: value.requiredText(),
      /** Shows the note to the customer, and emails it to them. */
      customer_note: z.optional(value.flag()),
      /** Names the key's user as the author, in place of the system. */
      added_by_user: z.optional(value.flag()),
    },
    { read: [...fieldsOf(orderNoteSchema), 'order_id'] },
  ),
);

export interface OrderNoteInput extends InputOf<typeof orderNoteInputSchema> {}

const refundAmount = () => value.money().check(z.refine((amount) => /^\d/.test(String(amount)), 'Must be 0 or more'));

/** The API's own examples write these ids as text. */
const refundedId = (): value.Value<number | string> =>
  z.union([value.id(), postprocess(z.string().check(z.regex(/^[1-9]\d{0,14}$/)), Number)], 'Expected an id');

const refundLineInput = () =>
  z.strictObject({
    /** The id of the order's line: a product, a shipping or a fee line. */
    id: refundedId(),
    quantity: z.optional(z.number().check(z.nonnegative())),
    /** Without tax. Negative only for a negative fee. */
    refund_total: z.optional(value.money()),
    /** By the id of the tax rate, or a tax plugin's `id_text`. */
    refund_tax: z.optional(
      value.list(z.strictObject({ id: z.union([refundedId(), value.requiredText()]), refund_total: value.money() })),
    ),
  });

function finishRefund(refund: Body, refuse: Refuse): void {
  const lines = (refund.line_items ?? []) as Body[];
  if (refund.amount === undefined && (lines.length === 0 || lines.some((line) => line.refund_total === undefined))) {
    refuse('amount', 'Pass it, or a refund_total for every line. The shop would record a refund of 0');
  }
  if (new Set(lines.map((line) => line.id)).size < lines.length) {
    refuse('line_items', 'A line is named twice, and the shop would keep only the last');
  }
  for (const name of ['shipping_lines', 'fee_lines']) {
    if ([refund[name] ?? []].flat().length > 0)
      refuse(name, 'The shop would ignore it. Name these lines in line_items');
  }
}

export const refundInputSchema = once(() =>
  writable(
    optional({
      /** With tax. By default the sum of the lines. */
      amount: refundAmount(),
      reason: value.text(),
      meta_data: metaInput(),
      line_items: value.list(refundLineInput()),
      /** Sends the money back through the payment gateway. Default true. */
      api_refund: value.flag(),
      /** Puts the lines' quantities back in stock. Default true. */
      api_restock: value.flag(),
    }),
    { read: [...fieldsOf(refundSchema), 'order_id'], finish: finishRefund },
  ),
);

export interface RefundInput extends InputOf<typeof refundInputSchema> {}
