import { unescapeHtml } from '../../core/html.js';
import { without } from '../../core/values.js';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { defineResource } from '../../wordpress/rest/query.js';
import type { BeforeRead } from '../../wordpress/rest/resource.js';
import { sanitized } from '../../wordpress/rest/text-filters.js';
import { type DeleteOptions, deleteOptions } from '../inputs/common.js';
import { type CouponInput, type CouponUpdate, couponInputSchema, couponUpdateSchema } from '../inputs/coupon.js';
import { text } from '../inputs/values.js';
import { type Coupon, couponSchema } from '../schemas/coupon.js';
import { compareCoupon } from './comparisons.js';
import { keepRoundedAmounts } from './coupon-writes.js';
import { postFilters, searchText } from './filters.js';
import { longList } from './long-lists.js';
import { checkSort, idsOf, lookUp, narrowTo, overridesIds } from './prepare.js';
import { explainFailedSave } from './refusals.js';

export const coupons = /* @__PURE__ */ defineResource(() => ({
  name: 'coupons',
  path: 'coupons',
  schema: rowType<Coupon>(couponSchema),
  filters: () => ({
    ...postFilters(),
    /** Part of the code or the description. */
    search: searchText(),
    /** The whole code, in any case. */
    code: text(),
  }),
  sorts: ['id', 'date', 'modified', 'title', 'slug', 'include'],
  gmtFlag: true,
  list: longList,
  beforeRead: [checkSort, findOddCode, overridesIds('code')],
  create: inputType<CouponInput>(couponInputSchema),
  update: inputType<CouponUpdate>(couponUpdateSchema),
  delete: inputType<DeleteOptions>(deleteOptions),
  batch: true,
  beforeWrite: [keepRoundedAmounts],
  afterWrite: [compareCoupon()],
  onWriteError: [explainFailedSave],
}));

interface CouponTypes extends TypesOf<typeof coupons> {}
/** What `woo.coupons()` returns. */
export type CouponQuery = Query<CouponTypes>;

/** The shop cleans the filter more than it cleans a code: `10%DEAL` would be looked for as `10AL`. */
const findOddCode: BeforeRead = async (state, context) => {
  if (state.filters.code === undefined) return state;
  const code = String(state.filters.code).trim();
  const comparable = (text: unknown): string => unescapeHtml(String(text)).toLowerCase();
  if (comparable(sanitized(code)) === comparable(code)) return state;
  const search = /[a-z\d]{2,}/i.exec(code)?.[0];
  const rows = await lookUp({ ...state, filters: { search } }, ['id', 'code'], context);
  const matches = rows.filter((row) => comparable(row.code) === comparable(code));
  return { ...state, filters: narrowTo(without(state.filters, 'code'), idsOf(matches)) };
};
