import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { metaSchema, timestampFields } from './common.js';

export const couponSchema = once(() =>
  field.row({
    id: field.id(),
    code: field.text(),
    /** Money, or a percentage when `discount_type` is `percent`. */
    amount: field.money(),
    status: field.open<'publish' | 'draft' | 'pending' | 'private' | 'future' | 'trash'>(),
    ...timestampFields(),
    discount_type: field.open<'percent' | 'fixed_cart' | 'fixed_product'>(),
    description: field.text(),
    date_expires: field.date(),
    date_expires_gmt: field.utcDate(),
    usage_count: field.number(),
    individual_use: field.boolean(),
    product_ids: field.ids(field.reference()),
    excluded_product_ids: field.ids(field.reference()),
    usage_limit: field.nullable(field.number()),
    usage_limit_per_user: field.nullable(field.number()),
    limit_usage_to_x_items: field.nullable(field.number()),
    free_shipping: field.boolean(),
    product_categories: field.ids(field.reference()),
    excluded_product_categories: field.ids(field.reference()),
    exclude_sale_items: field.boolean(),
    minimum_amount: field.money(),
    maximum_amount: field.money(),
    email_restrictions: field.list(field.text()),
    /** Customers' ids as text, and guests' email addresses. */
    used_by: field.list(field.text()),
    meta_data: field.list(metaSchema()),
  }),
);

export interface Coupon extends field.Infer<typeof couponSchema> {}
