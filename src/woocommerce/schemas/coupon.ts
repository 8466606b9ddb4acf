import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { metaData, timestampFields } from './common.js';

/** Reads a coupon from raw JSON that reached you another way: `couponSchema().parse(json)`. */
export const couponSchema = once(() =>
  field.row({
    /** What `find()` and `update()` take. To look one up by its code, use `where('code', …)`. */
    id: field.id(),
    /** What buyers type, in any case. The shop keeps it in lower case, though 9.9 does not. */
    code: field.text(),
    /** Decimal text: money, net or gross as prices are entered, or a percentage when `discount_type` is `percent`. */
    amount: field.money(),
    /** Only `publish` can be used. A coupon keeps it after it has expired. */
    status: field.open<'publish' | 'draft' | 'pending' | 'private' | 'future' | 'trash'>(),
    ...timestampFields(),
    /** `fixed_cart` takes `amount` off once, and `fixed_product` off each piece. */
    discount_type: field.open<'percent' | 'fixed_cart' | 'fixed_product'>(),
    /** A note for the shop's staff. */
    description: field.text(),
    /** The moment it stops working, on the shop's clock: at midnight, that day is not included. Null for never. */
    date_expires: field.date(),
    /** `date_expires` in UTC, with its `Z`. */
    date_expires_gmt: field.utcDate(),
    /** The orders that have used it. A cancelled one gives its use back. */
    usage_count: field.number(),
    /** It cannot be combined with other coupons. */
    individual_use: field.boolean(),
    /** The products or variations that it is for. Empty for all. */
    product_ids: field.ids(field.reference()),
    /** Products that it does not discount. A `fixed_cart` coupon is refused when one is in the cart. */
    excluded_product_ids: field.ids(field.reference()),
    /** Uses by all buyers together. Null for no limit. */
    usage_limit: field.nullable(field.number()),
    /** Uses by one account, or by a guest's email address. Null for no limit. */
    usage_limit_per_user: field.nullable(field.number()),
    /** How many pieces in one cart get the discount. Null for all. */
    limit_usage_to_x_items: field.nullable(field.number()),
    /** It unlocks a zone's free shipping method that asks for a coupon. Without such a method it does nothing. */
    free_shipping: field.boolean(),
    /** The ids of the categories that it is for. Empty for all. */
    product_categories: field.ids(field.reference()),
    /** The ids of the categories that it leaves out. */
    excluded_product_categories: field.ids(field.reference()),
    /** Products on sale get no discount. A `fixed_cart` coupon is refused when one is in the cart. */
    exclude_sale_items: field.boolean(),
    /** The lowest subtotal that qualifies, with or without tax as the cart shows it. Zero for none. */
    minimum_amount: field.money(),
    /** The highest subtotal that qualifies, not a cap on the discount. Zero for none. */
    maximum_amount: field.money(),
    /** The billing addresses that may use it, where `*` is a wildcard. Empty for everyone. */
    email_restrictions: field.list(field.text()),
    /** Customers' ids as text, and guests' email addresses. */
    used_by: field.list(field.text()),
    /** Custom fields. `metaField()` reads one checked and typed. */
    meta_data: metaData(),
  }),
);

/** A discount code and its conditions. What it took off an order is in that order's `coupon_lines`. */
export interface Coupon extends field.Infer<typeof couponSchema> {}
