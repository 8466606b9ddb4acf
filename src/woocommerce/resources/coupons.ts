import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { defineResource } from '../../wordpress/rest/query.js';
import { type DeleteOptions, deleteOptions } from '../inputs/common.js';
import { type CouponInput, type CouponUpdate, couponInputSchema, couponUpdateSchema } from '../inputs/coupon.js';
import { text } from '../inputs/values.js';
import { type Coupon, couponSchema } from '../schemas/coupon.js';
import { compareCoupon } from './comparisons.js';
import { keepRoundedAmounts } from './coupon-writes.js';
import { postFilters, searchText } from './filters.js';
import { longList } from './long-lists.js';
import { checkSort, overridesIds } from './prepare.js';
import { explainFailedSave } from './refusals.js';

export const coupons = /* @__PURE__ */ defineResource(() => ({
  name: 'coupons',
  path: 'coupons',
  schema: rowType<Coupon>(couponSchema),
  filters: () => ({ ...postFilters(), search: searchText(), code: text() }),
  sorts: ['id', 'date', 'modified', 'title', 'slug', 'include'],
  gmtFlag: true,
  list: longList,
  beforeRead: [checkSort, overridesIds('code')],
  create: inputType<CouponInput>(couponInputSchema),
  update: inputType<CouponUpdate>(couponUpdateSchema),
  delete: inputType<DeleteOptions>(deleteOptions),
  batch: true,
  beforeWrite: [keepRoundedAmounts],
  afterWrite: [compareCoupon()],
  onWriteError: [explainFailedSave],
}));

interface CouponTypes extends TypesOf<typeof coupons> {}
export type CouponQuery = Query<CouponTypes>;
