import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { postprocess } from '../../core/schema/pipes.js';
import { couponSchema } from '../schemas/coupon.js';
import { fieldsOf, type InputOf, type KeepsName, optional, type Rules, takeDate, writable } from './body.js';
import { metaInput } from './common.js';
import * as value from './values.js';

/** The shop sends "no limit" as null, and takes it as 0. */
const limit = () => postprocess(z.nullable(value.reference()), (count) => count ?? 0);

const couponFields = () =>
  optional({
    /** What buyers type. Must be unique in any case. The shop keeps it in lower case, though 9.9 does not. */
    code: value.requiredText(),
    /** Money, net or gross as prices are entered, or a percentage up to 100 when `discount_type` is `percent`. */
    amount: value.money(),
    /** Only `publish` can be used, which a new coupon is by default. */
    status: value.choice('publish', 'draft', 'pending', 'private', 'future', 'trash'),
    /** `fixed_cart`, the default, takes `amount` off once, and `fixed_product` off each piece. */
    discount_type: value.open<'percent' | 'fixed_cart' | 'fixed_product'>(),
    /** A note for the shop's staff. */
    description: value.text(),
    /** The moment it stops working. A bare day means its start, on the shop's clock. Null for never. */
    date_expires: value.date(),
    /** The same in UTC. Pass one of the two. */
    date_expires_gmt: value.date(),
    /** Forbids combining it with other coupons. */
    individual_use: value.flag(),
    /** The products or variations that it is for. Replaces the list; empty for all. */
    product_ids: value.list(value.reference()),
    /** The products that it leaves out. Replaces the list. */
    excluded_product_ids: value.list(value.reference()),
    /** Uses by all buyers together. Null or 0 for no limit. */
    usage_limit: limit(),
    /** Uses by one account, or by a guest's email address. Null or 0 for no limit. */
    usage_limit_per_user: limit(),
    /** How many pieces in one cart get the discount. Null or 0 for all. */
    limit_usage_to_x_items: limit(),
    /** Unlocks a zone's free shipping method that asks for a coupon. Without such a method it does nothing. */
    free_shipping: value.flag(),
    /** The ids of the categories that it is for. Replaces the list; empty for all. */
    product_categories: value.list(value.reference()),
    /** The ids of the categories that it leaves out. Replaces the list. */
    excluded_product_categories: value.list(value.reference()),
    /** Products on sale get no discount. A `fixed_cart` coupon is refused when one is in the cart. */
    exclude_sale_items: value.flag(),
    /** The lowest subtotal that qualifies, with or without tax as the cart shows it. `''` for none. */
    minimum_amount: value.money(),
    /** The highest subtotal that qualifies, not a cap on the discount. `''` for none. */
    maximum_amount: value.money(),
    /** The billing addresses that may use it, such as `*@example.com`. Empty for everyone. */
    email_restrictions: value.list(value.email()),
    /** Custom fields. Those that are left out stay. */
    meta_data: metaInput(),
  });

const rules = (): Rules => ({
  read: fieldsOf(couponSchema),
  finish(body, refuse) {
    // The shop ignores date_expires_gmt, but understands a zone in date_expires.
    const expires = takeDate(body, 'date_expires', refuse);
    if (expires !== undefined) body.date_expires = expires;
  },
});

export const couponInputSchema = once(() =>
  writable(
    {
      ...couponFields(),
      /** What buyers type. Must be unique in any case. The shop keeps it in lower case, though 9.9 does not. */
      code: value.requiredText(),
    },
    rules(),
  ),
);
export const couponUpdateSchema = once(() => writable(couponFields(), rules()));

/** A new coupon. It can be used at once, by anyone and without limit, unless its fields say otherwise. */
export interface CouponInput extends InputOf<typeof couponInputSchema>, KeepsName {}
/** The fields of a coupon to change. Orders that have used it keep their discount. */
export interface CouponUpdate extends InputOf<typeof couponUpdateSchema>, KeepsName {}
