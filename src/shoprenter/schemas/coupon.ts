import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import * as field from './fields.js';
import * as input from './inputs.js';
import { named } from './named.js';

const AMOUNTS = ['percentDiscountValue', 'fixDiscountValue', 'minOrderLimit', 'maxOrderLimit'] as const;
const COUNTS = ['totalNumberOfCoupons', 'totalNumberOfCouponsPerCustomer'] as const;
const FLAGS = [
  'status',
  'loginRequired',
  'freeShipping',
  'validToSpecialProducts',
  'validWithGiftProducts',
  'validWithBulkDiscount',
  'validWithLoyaltyPoints',
  'bypassMinOrderLimitWithCoupon',
] as const;

export const couponFields = once(() => ({
  ...named(field.text(), 'code', 'email'),
  discountType: field.open<'PERCENT' | 'FIXED'>(),
  targetType: field.open<'PRODUCT' | 'CATEGORY'>(),
  ...named(field.money(), ...AMOUNTS),
  ...named(field.number(), ...COUNTS),
  ...named(field.boolean(), ...FLAGS),
  ...named(field.date(), 'dateStart', 'dateEnd', 'dateCreated', 'dateUpdated'),
  taxClass: field.link(),
}));

export const shopRenterCouponSchema = once(() => field.row({ id: field.key(), ...couponFields() }));

export const couponUpdate = once(() =>
  z.partial(
    input.body({
      code: input.filledText(),
      email: input.text(),
      discountType: input.open<'PERCENT' | 'FIXED'>(),
      targetType: input.open<'PRODUCT' | 'CATEGORY'>(),
      ...named(input.optionalDecimal(), ...AMOUNTS, ...COUNTS),
      ...named(input.flag(), ...FLAGS),
      ...named(input.day(), 'dateStart', 'dateEnd'),
      taxClass: input.optionalRef(),
    }),
  ),
);

export const couponCreate = once(() => z.required(couponUpdate(), { code: true }));

export type ShopRenterCoupon = field.Infer<typeof shopRenterCouponSchema>;
export type ShopRenterCouponInput = input.InputOf<typeof couponCreate>;
export type ShopRenterCouponUpdate = input.InputOf<typeof couponUpdate>;
