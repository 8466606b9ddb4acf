import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { MISFIT } from '../../core/schema/readers.js';
import { isRecord } from '../../core/values.js';
import { lineMetaData, orLiteral } from './common.js';

const lineFields = () => ({
  /** Of the line itself. Updates and refunds name a line by it. */
  id: field.id(),
  /** The line's custom fields: a variation's chosen attributes, and whatever plugins add. */
  meta_data: lineMetaData(),
});

/** Tax plugins name their rates with text, where WooCommerce has a number. The text moves to a field beside it. */
function moveTextId(name: string): (value: unknown) => unknown {
  return (value) => {
    const id = isRecord(value) ? value[name] : undefined;
    const isText = typeof id === 'string' && id !== '' && field.toId(id) === MISFIT;
    return isText ? { ...(value as object), [name]: 0, [`${name}_text`]: id } : value;
  };
}

const lineTaxSchema = once(() =>
  field.converted(
    moveTextId('id'),
    field.object({
      /** The tax rate. 0 when a tax plugin names it with text, which is then in `id_text`. */
      id: field.reference(),
      /** A tax plugin's name for the rate, such as `svc__vat__20`. Left out for WooCommerce's own rates. */
      id_text: field.optional(field.text()),
      /** The tax at this rate, after discounts. */
      total: field.orderAmount(),
      /** The tax at this rate, before discounts. `''` on shipping and fee lines. */
      subtotal: field.orderAmount(),
    }),
  ),
);

/** The tax on one line at one rate. */
export type LineTax = field.RowOf<typeof lineTaxSchema>;

const taxes = () => field.list<LineTax>(lineTaxSchema());

/** Null says that the product is gone, and `''` that it has no such code, so the two are kept apart. */
const productCode = (): field.Field<string | null> =>
  orLiteral(field.text(), (value) => (value === null || value === undefined ? null : undefined));

export const lineItemSchema = once(() =>
  field.object({
    ...lineFields(),
    /** As at the time of the order. For a variation it may include the chosen attributes. */
    name: field.text(),
    /** The variable product's name today, on a variation's line. Null on other lines. */
    parent_name: field.nullable(field.text()),
    /** On a variation's line, the variable product. 0 once the product has been deleted. */
    product_id: field.reference(),
    /** 0 unless a variation was bought. */
    variation_id: field.reference(),
    /** As ordered: refunds do not lower it. Negative on a refund's line, and a fraction where a plugin allows that. */
    quantity: field.number(),
    /** A slug of `taxClasses()`, or `''` for the standard class. */
    tax_class: field.text(),
    /** For the whole quantity, before coupons and without tax. */
    subtotal: field.orderAmount(),
    /** The tax on `subtotal`. */
    subtotal_tax: field.orderAmount(),
    /** For the whole quantity, after coupons and without tax, even where prices are entered with tax. */
    total: field.orderAmount(),
    /** The tax on `total`. The buyer pays the two together. */
    total_tax: field.orderAmount(),
    /** `total_tax` and `subtotal_tax`, split by rate. */
    taxes: taxes(),
    /** The product's SKU today, not at the time of the order. Null once the product has been deleted. */
    sku: productCode(),
    /** The product's barcode today. `''` if it has none, and null once the product has been deleted. */
    global_unique_id: productCode(),
    /** Of one piece, after coupons and without tax: `total` divided by `quantity`, unrounded. */
    price: field.orderAmount(),
    /** The product's main picture today. */
    image: field.object({
      /** In the media library. 0 without a picture. */
      id: field.reference(),
      /** The URL of the full size. `''` without a picture. */
      src: field.text(),
    }),
  }),
);

/** One product of an order or a refund. Amounts are decimal text in the order's currency. */
export interface LineItem extends field.Infer<typeof lineItemSchema> {}

const taxLineSchema = once(() =>
  field.converted(
    moveTextId('rate_id'),
    field.object({
      ...lineFields(),
      /** Country, state, name and priority in one text, such as `HU-VAT-1`. */
      rate_code: field.text(),
      /** 0 when a tax plugin names the rate with text, which is then in `rate_id_text`. */
      rate_id: field.reference(),
      /** A tax plugin's name for the rate, such as `svc__vat__20`. Left out for WooCommerce's own rates. */
      rate_id_text: field.optional(field.text()),
      /** What the buyer sees, such as `VAT`. */
      label: field.text(),
      /** It is charged on top of the other taxes. */
      compound: field.boolean(),
      /** On products and fees. Add `shipping_tax_total` for all the tax at this rate. */
      tax_total: field.orderAmount(),
      /** On shipping. Not part of `tax_total`. */
      shipping_tax_total: field.orderAmount(),
      /** 27 for 27%, as at the time of the order. Null where the shop did not record it. */
      rate_percent: field.nullable(field.number()),
    }),
  ),
);

/** The tax of an order or a refund at one rate. */
export interface TaxLine extends field.Infer<typeof taxLineSchema> {}

const shippingLineSchema = once(() =>
  field.object({
    ...lineFields(),
    /** What the buyer saw, in the shop's language. */
    method_title: field.text(),
    /** The kind of shipping, such as `flat_rate` or `local_pickup`. */
    method_id: field.text(),
    /** Which of a zone's methods it was, as text. `''` or `'0'` on a line that was added by hand. */
    instance_id: field.text(),
    /** Without tax. */
    total: field.orderAmount(),
    /** The tax on `total`. */
    total_tax: field.orderAmount(),
    /** `total_tax`, split by rate. */
    taxes: taxes(),
    /** Whether the method is taxed. Left out by older shops. */
    tax_status: field.optional(field.open<'taxable' | 'none'>()),
  }),
);

/** A delivery charge of an order or a refund. An order in several parcels has several. */
export interface ShippingLine extends field.Infer<typeof shippingLineSchema> {}

const feeLineSchema = once(() =>
  field.object({
    ...lineFields(),
    /** What the buyer sees. */
    name: field.text(),
    /** A slug of `taxClasses()`, or `''` for the standard class. */
    tax_class: field.text(),
    /** With `none`, no tax is added, unless the fee is negative. */
    tax_status: field.open<'taxable' | 'none'>(),
    /** As it was typed, which may be a percentage. `total` is the money. */
    amount: field.text(),
    /** Without tax. Negative for a discount that was given as a fee. */
    total: field.orderAmount(),
    /** The tax on `total`. */
    total_tax: field.orderAmount(),
    /** `total_tax`, split by rate. */
    taxes: taxes(),
  }),
);

/** A charge that is neither a product nor shipping, such as one for cash on delivery. */
export interface FeeLine extends field.Infer<typeof feeLineSchema> {}

export const couponLineSchema = once(() =>
  field.object({
    ...lineFields(),
    /** Usually in lower case. The coupon itself may have changed or gone since. */
    code: field.text(),
    /** What it took off, without tax. Positive, and already taken off the line items' `total`. */
    discount: field.orderAmount(),
    /** The tax that the discount saved. */
    discount_tax: field.orderAmount(),
    /** As at the time of the order. It says whether `nominal_amount` is money or a percentage. */
    discount_type: field.open<'percent' | 'fixed_cart' | 'fixed_product'>(),
    /** The coupon's `amount` at the time of the order, such as `10` for 10%. */
    nominal_amount: field.money(),
    /** The coupon unlocked free shipping. What that saved is not in `discount`. */
    free_shipping: field.boolean(),
  }),
);

/** A coupon that was used on an order. */
export interface CouponLine extends field.Infer<typeof couponLineSchema> {}

/** The lines that orders and refunds share. */
export const lineListFields = () => ({
  /** The products. */
  line_items: field.list<field.Plain<LineItem>>(lineItemSchema()),
  /** One for each tax rate that applies. Empty when nothing is taxed. */
  tax_lines: field.list<field.Plain<TaxLine>>(taxLineSchema()),
  /** The delivery charges. Empty when no method was chosen. */
  shipping_lines: field.list<field.Plain<ShippingLine>>(shippingLineSchema()),
  /** Other charges, and discounts that were given as negative fees. */
  fee_lines: field.list<field.Plain<FeeLine>>(feeLineSchema()),
});
