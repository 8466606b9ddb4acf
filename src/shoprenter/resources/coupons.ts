import * as z from 'zod/mini';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { defineResource } from '../rest/query.js';
import * as coupon from '../schemas/coupon.js';

export const coupons = /* @__PURE__ */ defineResource(() => ({
  name: 'coupons',
  path: 'coupons',
  schema: rowType<coupon.ShopRenterCoupon>(coupon.shopRenterCouponSchema),
  filters: () => ({
    /** What buyers type. */
    code: z.string(),
  }),
  create: inputType<coupon.ShopRenterCouponInput>(coupon.couponCreate),
  update: inputType<coupon.ShopRenterCouponUpdate>(coupon.couponUpdate),
  delete: true,
  touches: ['orders'],
}));

interface CouponTypes extends TypesOf<typeof coupons> {}
/** What `sr.coupons()` returns. */
export type ShopRenterCouponQuery = Query<CouponTypes>;
