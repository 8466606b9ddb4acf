import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import * as field from './fields.js';
import * as input from './inputs.js';

function limits<Amount, Count>(amount: Amount, count: Count) {
  return {
    /** In per cent. Counts when `discountType` is `PERCENT`. */
    percentDiscountValue: amount,
    /** In the shop's default currency. Counts when `discountType` is `FIXED`. */
    fixDiscountValue: amount,
    /** The least that an order must be worth. */
    minOrderLimit: amount,
    /** The most that an order may be worth. */
    maxOrderLimit: amount,
    /** How often it can be used in all; not how often it has been. */
    totalNumberOfCoupons: count,
    /** How often one customer can use it. */
    totalNumberOfCouponsPerCustomer: count,
  };
}

function flags<Flag>(flag: Flag) {
  return {
    /** Whether it is enabled. */
    status: flag,
    /** Whether guests are refused. */
    loginRequired: flag,
    /** Whether it also waives the shipping fee. */
    freeShipping: flag,
    /** Whether it applies to products that are on sale. */
    validToSpecialProducts: flag,
    /** Whether it can be used beside a gift. */
    validWithGiftProducts: flag,
    /** Whether it can be used beside a discount for quantity. */
    validWithBulkDiscount: flag,
    /** Whether it can be used beside loyalty points. */
    validWithLoyaltyPoints: flag,
    /** Whether it may take an order below the shop's own minimum. */
    bypassMinOrderLimitWithCoupon: flag,
  };
}

/** Reads a coupon from raw JSON that reached you another way: `shopRenterCouponSchema().parse(json)`. */
export const shopRenterCouponSchema = once(() =>
  field.row({
    /** Opaque text, for `find()` and links. */
    id: field.key(),
    /** What the buyer types in. */
    code: field.text(),
    /** The only buyer who may use it, or `''` for anyone. */
    email: field.text(),
    /** Which of the two discount values counts. */
    discountType: field.open<'PERCENT' | 'FIXED'>(),
    /** Whether `couponProductRelations` or `couponCategoryRelations` say what it applies to. */
    targetType: field.open<'PRODUCT' | 'CATEGORY'>(),
    ...limits(field.money(), field.number()),
    ...flags(field.boolean()),
    /** Its first day, at midnight on the shop's clock. Null when it has none. */
    dateStart: field.date(),
    /** Its last day, at midnight on the shop's clock. Null when it has none. */
    dateEnd: field.date(),
    ...field.stamps(),
    /** The tax on its discount: a row of `taxClasses`. */
    taxClass: field.link(),
  }),
);

export const couponUpdate = once(() =>
  z.partial(
    input.body({
      /** What the buyer types in. */
      code: input.filledText(),
      /** Keeps it for this buyer alone. */
      email: input.text(),
      /** Which of the two discount values counts. */
      discountType: input.open<'PERCENT' | 'FIXED'>(),
      /** Whether `couponProductRelations` or `couponCategoryRelations` say what it applies to. */
      targetType: input.open<'PRODUCT' | 'CATEGORY'>(),
      ...limits(input.optionalDecimal(), input.optionalDecimal()),
      ...flags(input.flag()),
      /** Its first day: `2026-01-31`. */
      dateStart: input.day(),
      /** Its last day. */
      dateEnd: input.day(),
      /** The tax on its discount: a row of `taxClasses`. */
      taxClass: input.optionalRef(),
    }),
  ),
);

export const couponCreate = once(() =>
  z.extend(couponUpdate(), {
    /** What the buyer types in. */
    code: input.filledText(),
  }),
);

/** A discount code. Its names are in `couponDescriptions`. */
export type ShopRenterCoupon = field.RowOf<typeof shopRenterCouponSchema>;
/** A new coupon. */
export type ShopRenterCouponInput = input.InputOf<typeof couponCreate>;
/** The fields of a coupon to change. */
export type ShopRenterCouponUpdate = input.InputOf<typeof couponUpdate>;
