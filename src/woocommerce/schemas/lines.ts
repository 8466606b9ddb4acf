import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { MISFIT } from '../../core/schema/readers.js';
import { isRecord } from '../../core/values.js';
import { lineMetaSchema, orLiteral } from './common.js';

const lineFields = () => ({ id: field.id(), meta_data: field.list(lineMetaSchema()) });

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
      total: field.orderAmount(),
      subtotal: field.orderAmount(),
    }),
  ),
);

const taxes = () => field.list(lineTaxSchema());

/** Null says that the product is gone, and `''` that it has no such code, so the two are kept apart. */
const productCode = (): field.Field<string | null> =>
  orLiteral(field.text(), (value) => (value === null || value === undefined ? null : undefined));

export const lineItemSchema = once(() =>
  field.object({
    ...lineFields(),
    name: field.text(),
    /** The variable product's name, on a variation's line. */
    parent_name: field.nullable(field.text()),
    /** 0 once the product has been deleted. */
    product_id: field.reference(),
    variation_id: field.reference(),
    quantity: field.number(),
    tax_class: field.text(),
    /** Before discounts, without tax. */
    subtotal: field.orderAmount(),
    subtotal_tax: field.orderAmount(),
    /** After discounts, without tax. */
    total: field.orderAmount(),
    total_tax: field.orderAmount(),
    taxes: taxes(),
    /** The product's SKU today, not at the time of the order. Null once the product has been deleted. */
    sku: productCode(),
    global_unique_id: productCode(),
    /** `total` divided by `quantity`, unrounded. */
    price: field.orderAmount(),
    image: field.object({ id: field.reference(), src: field.text() }),
  }),
);

export interface LineItem extends field.Infer<typeof lineItemSchema> {}

const taxLineSchema = once(() =>
  field.converted(
    moveTextId('rate_id'),
    field.object({
      ...lineFields(),
      rate_code: field.text(),
      /** 0 when a tax plugin names the rate with text, which is then in `rate_id_text`. */
      rate_id: field.reference(),
      /** A tax plugin's name for the rate, such as `svc__vat__20`. Left out for WooCommerce's own rates. */
      rate_id_text: field.optional(field.text()),
      label: field.text(),
      compound: field.boolean(),
      tax_total: field.orderAmount(),
      shipping_tax_total: field.orderAmount(),
      rate_percent: field.nullable(field.number()),
    }),
  ),
);

export interface TaxLine extends field.Infer<typeof taxLineSchema> {}

const shippingLineSchema = once(() =>
  field.object({
    ...lineFields(),
    method_title: field.text(),
    method_id: field.text(),
    instance_id: field.text(),
    total: field.orderAmount(),
    total_tax: field.orderAmount(),
    taxes: taxes(),
    tax_status: field.optional(field.open<'taxable' | 'none'>()),
  }),
);

export interface ShippingLine extends field.Infer<typeof shippingLineSchema> {}

const feeLineSchema = once(() =>
  field.object({
    ...lineFields(),
    name: field.text(),
    tax_class: field.text(),
    tax_status: field.open<'taxable' | 'none'>(),
    /** As it was typed, which may be a percentage. `total` is the money. */
    amount: field.text(),
    total: field.orderAmount(),
    total_tax: field.orderAmount(),
    taxes: taxes(),
  }),
);

export interface FeeLine extends field.Infer<typeof feeLineSchema> {}

export const couponLineSchema = once(() =>
  field.object({
    ...lineFields(),
    code: field.text(),
    discount: field.orderAmount(),
    discount_tax: field.orderAmount(),
    discount_type: field.open<'percent' | 'fixed_cart' | 'fixed_product'>(),
    nominal_amount: field.money(),
    free_shipping: field.boolean(),
  }),
);

export interface CouponLine extends field.Infer<typeof couponLineSchema> {}

/** The lines that orders and refunds share. */
export const lineListFields = () => ({
  line_items: field.list(lineItemSchema()),
  tax_lines: field.list(taxLineSchema()),
  shipping_lines: field.list(shippingLineSchema()),
  fee_lines: field.list(feeLineSchema()),
});
