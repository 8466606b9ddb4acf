import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { postprocess } from '../../core/schema/pipes.js';
import { couponSchema } from '../schemas/coupon.js';
import { fieldsOf, type InputOf, optional, type Rules, takeDate, writable } from './body.js';
import { metaInput } from './common.js';
import * as value from './values.js';

/** The shop sends "no limit" as null, and takes it as 0. */
const limit = () => postprocess(z.nullable(value.reference()), (count) => count ?? 0);

const couponFields = () =>
  optional({
    code: value.requiredText(),
    amount: value.money(),
    status: value.choice('publish', 'draft', 'pending', 'private', 'future', 'trash'),
    discount_type: value.open<'percent' | 'fixed_cart' | 'fixed_product'>(),
    description: value.text(),
    date_expires: value.date(),
    date_expires_gmt: value.date(),
    individual_use: value.flag(),
    product_ids: value.list(value.reference()),
    excluded_product_ids: value.list(value.reference()),
    usage_limit: limit(),
    usage_limit_per_user: limit(),
    limit_usage_to_x_items: limit(),
    free_shipping: value.flag(),
    product_categories: value.list(value.reference()),
    excluded_product_categories: value.list(value.reference()),
    exclude_sale_items: value.flag(),
    minimum_amount: value.money(),
    maximum_amount: value.money(),
    email_restrictions: value.list(value.email()),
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

export const couponInputSchema = once(() => writable({ ...couponFields(), code: value.requiredText() }, rules()));
export const couponUpdateSchema = once(() => writable(couponFields(), rules()));

export interface CouponInput extends InputOf<typeof couponInputSchema> {}
export interface CouponUpdate extends InputOf<typeof couponUpdateSchema> {}
