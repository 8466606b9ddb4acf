import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { postprocess } from '../../core/schema/pipes.js';
import { isRecord } from '../../core/values.js';
import { type OrderStatus, orderNoteSchema, orderSchema, refundSchema } from '../schemas/order.js';
import {
  type Body,
  fieldsOf,
  type InputOf,
  type KeepsName,
  optional,
  type PartOf,
  type Refuse,
  writable,
} from './body.js';
import { billingInput, metaInput, shippingInput } from './common.js';
import * as value from './values.js';

/** The shop stores statuses with `wc-` in front, and its API refuses them in that form. */
export function statusInput(): z.ZodMiniType<string, OrderStatus> {
  return postprocess(z.string(), (status) => status.trim().replace(/^wc-/, '')).check(
    z.refine((status) => status !== '', 'Must not be empty'),
  );
}

const lineFields = () => ({
  /** Names a line to change. Without it a line is added. */
  id: value.id(),
  /** For the whole line, without tax, which the shop adds. A new product line has the catalogue's price by default. */
  total: value.money(),
  /** The line's custom fields. Those that are left out stay. */
  meta_data: metaInput(),
});
const COMPUTED = ['total_tax', 'subtotal_tax', 'taxes'];

/** On a line, the shop refuses the standard class by its slug. */
const taxClass = (): value.Value<string> => postprocess(z.string(), (slug) => (slug === 'standard' ? '' : slug));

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
      /** What the order shows. By default the product's name. */
      name: value.text(),
      /** A new line needs this, a `variation_id` or a `sku`. Null removes the line. */
      product_id: z.nullable(value.reference()),
      /** Enough by itself: the shop finds its product. */
      variation_id: value.reference(),
      /** Names the product or the variation in place of an id. */
      sku: z.nullable(value.text()),
      /** 0 removes the line. A new quantity does not change `subtotal` and `total`: set those too. */
      quantity: z.number().check(z.nonnegative()),
      /** A slug of `taxClasses()`, or `''` for the standard class. By default the product's. */
      tax_class: taxClass(),
      /** For the whole line, before discounts and without tax. What `total` is below it shows as a discount. */
      subtotal: value.money(),
    }),
    { read: [...COMPUTED, 'parent_name', 'global_unique_id', 'price', 'image'], finish: finishLineItem },
  );

/** A product line to add to an order, or to change by its `id`. */
export type LineItemInput = PartOf<typeof lineItemInput>;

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
      /** The kind of shipping, such as `flat_rate`. A new line needs it, and null removes the line. */
      method_id: z.nullable(value.text()),
      /** What the buyer sees. */
      method_title: value.text(),
      /** Which of a zone's methods it is. The shop does not take the price from it: set `total`. */
      instance_id: z.union([z.string(), postprocess(z.int(), String)]),
    }),
    { read: [...COMPUTED, 'tax_status'], finish: needsOnNewLine('method_id') },
  );

/** A delivery charge to add to an order, or to change by its `id`. */
export type ShippingLineInput = PartOf<typeof shippingLineInput>;

const feeLineInput = () =>
  writable(
    optional({
      ...chargeFields(),
      /** What the buyer sees. A new line needs it, and null removes the line. */
      name: z.nullable(value.text()),
      /** A slug of `taxClasses()`, or `''` for the standard class. */
      tax_class: taxClass(),
      /** With `none`, no tax is added, unless the fee is negative. */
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

/** A fee to add to an order, or to change by its `id`. */
export type FeeLineInput = PartOf<typeof feeLineInput>;

const couponLineInput = () =>
  writable(
    {
      /** Only so that a line that was read fits. Coupons go by their `code`. */
      id: z.optional(value.id()),
      /** The shop checks the coupon's conditions, and works out the discount. */
      code: value.requiredText(),
    },
    { read: ['discount', 'discount_tax', 'discount_type', 'nominal_amount', 'free_shipping', 'meta_data'] },
  );

/** A coupon to apply to an order. */
export type CouponLineInput = PartOf<typeof couponLineInput>;

const orderFields = () =>
  optional({
    /** Makes it part of another order, for plugins that use this. 0 for none. */
    parent_id: value.reference(),
    status: statusInput(),
    /** Such as `EUR`; by default the shop's. It only labels the amounts, and converts nothing. */
    currency: z.string().check(z.regex(/^[A-Z]{3,}$/, 'Expected a code in capitals, such as EUR')),
    /** An existing customer, or 0 for a guest. */
    customer_id: value.reference(),
    /** Shown as the buyer's own remark. For a note from the shop, use `orders().notes(id)`. */
    customer_note: value.text(),
    /** Parts that are left out stay. A change makes the shop work out tax and totals again, at today's rates. */
    billing: billingInput(),
    /** Parts that are left out stay. A change makes the shop work out tax and totals again, at today's rates. */
    shipping: shippingInput(),
    /** The id of one of `paymentGateways()`, such as `bacs`. It charges nobody. */
    payment_method: value.text(),
    /** What the buyer sees. The shop does not fill it in from `payment_method`. */
    payment_method_title: value.text(),
    /** The payment provider's reference, which a gateway needs for a refund. */
    transaction_id: value.text(),
    /** Custom fields. Those that are left out stay. */
    meta_data: metaInput(),
    /** A line with an `id` is changed, one without is added, and one that is left out stays. */
    line_items: value.list<LineItemInput>(lineItemInput()),
    /** Changed and added like `line_items`. The shop works out no shipping price by itself. */
    shipping_lines: value.list<ShippingLineInput>(shippingLineInput()),
    /** Changed and added like `line_items`. A negative `total` is a discount. */
    fee_lines: value.list<FeeLineInput>(feeLineInput()),
    /** All of the order's coupons: one that is left out is removed. */
    coupon_lines: value.list<CouponLineInput>(couponLineInput()),
    /** Completes the payment, which moves the status on and reduces stock. An update needs a pending or failed order. */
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
    {
      ...orderFields(),
      /**
       * Your integration's name, to filter by later. It cannot be changed.
       * @default 'rest-api'
       */
      created_via: z.optional(value.text()),
    },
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

/** A new order. The shop works out its tax and totals, and sets its dates. */
export interface OrderInput extends InputOf<typeof orderInputSchema> {
  /**
   * Set as in the admin, with the shop's emails and stock changes.
   * @default 'pending'
   */
  status?: OrderStatus | undefined;
}

/** The fields of an order to change. An order that was read can be passed whole. */
export interface OrderUpdate extends InputOf<typeof orderUpdateSchema> {
  /** A change sends the shop's emails and moves stock. `refunded` records a full refund, but sends no money. */
  status?: OrderStatus | undefined;
}

export const orderNoteInputSchema = once(() =>
  writable(
    {
      /** May hold simple HTML. It cannot be edited later. */
      note: value.requiredText(),
      /**
       * Shows the note to the customer, and emails it to them.
       * @default false
       */
      customer_note: z.optional(value.flag()),
      /**
       * Names the key's user as the author, in place of the system.
       * @default false
       */
      added_by_user: z.optional(value.flag()),
    },
    { read: [...fieldsOf(orderNoteSchema), 'order_id'] },
  ),
);

/** A note to add to an order's history. */
export interface OrderNoteInput extends InputOf<typeof orderNoteInputSchema>, KeepsName {}

const refundAmount = () => value.money().check(z.refine((amount) => /^\d/.test(String(amount)), 'Must be 0 or more'));

/** The API's own examples write these ids as text. */
const refundedId = (): value.Value<number | string> =>
  z.union([value.id(), postprocess(z.string().check(z.regex(/^[1-9]\d{0,14}$/)), Number)], 'Expected an id');

const refundLineInput = () =>
  z.strictObject({
    /** The id of the order's line: a product, a shipping or a fee line. */
    id: refundedId(),
    /** The pieces that come back, as a positive number. It sets no amount: pass `refund_total` too. */
    quantity: z.optional(z.number().check(z.nonnegative())),
    /** Without tax. Negative only for a negative fee. */
    refund_total: z.optional(value.money()),
    /** The tax to give back, by rate. The shop works out none by itself. */
    refund_tax: z.optional(
      value.list(
        z.strictObject({
          /** The tax rate's, as in the line's `taxes`, or a tax plugin's `id_text`. */
          id: z.union([refundedId(), value.requiredText()]),
          /** The tax to give back at this rate. */
          refund_total: value.money(),
        }),
      ),
    ),
  });

/** What to refund of one of an order's lines. */
export type RefundLineInput = PartOf<typeof refundLineInput>;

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
      /** Shown in the admin, and to the buyer in the refund's email. */
      reason: value.text(),
      /** Custom fields of the refund itself. */
      meta_data: metaInput(),
      /** What is refunded: products, shipping and fees alike. Without it, reports cannot split the amount. */
      line_items: value.list<RefundLineInput>(refundLineInput()),
      /**
       * Sends the money back through the payment gateway, and fails if that cannot. False only records it.
       * @default true
       */
      api_refund: value.flag(),
      /**
       * Puts the lines' quantities back in stock.
       * @default true
       */
      api_restock: value.flag(),
    }),
    { read: [...fieldsOf(refundSchema), 'order_id'], finish: finishRefund },
  ),
);

/** A refund to make. `refundOrder()` works out the amounts and the tax from the order. */
export interface RefundInput extends InputOf<typeof refundInputSchema>, KeepsName {}
