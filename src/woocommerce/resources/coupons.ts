import { once } from '../../core/once.js';
import type { Query } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import type * as filter from '../../wordpress/rest/filters.js';
import { restQuery } from '../../wordpress/rest/query.js';
import { type DeleteOptions, deleteOptions } from '../inputs/common.js';
import { type CouponInput, type CouponUpdate, couponInputSchema, couponUpdateSchema } from '../inputs/coupon.js';
import { text } from '../inputs/values.js';
import { type Coupon, couponSchema } from '../schemas/coupon.js';
import { postFilters, searchText } from './filters.js';
import { overridesIds, withSteps } from './prepare.js';
import type { Writable } from './types.js';

const SORTS = ['id', 'date', 'modified', 'title', 'slug', 'include'] as const;

const couponFilters = once(() => ({ ...postFilters(), search: searchText(), code: text() }));

interface CouponTypes extends Writable<CouponInput, CouponUpdate, DeleteOptions> {
  row: Coupon;
  filters: filter.FiltersOf<typeof couponFilters>;
  sort: (typeof SORTS)[number];
  dates: 'created' | 'modified';
}

export type CouponQuery = Query<CouponTypes>;

export function coupons(connection: Connection): CouponQuery {
  const resource = withSteps(
    {
      name: 'coupons',
      path: 'coupons',
      schema: couponSchema,
      filters: couponFilters,
      sorts: SORTS,
      gmtFlag: true,
      create: couponInputSchema,
      update: couponUpdateSchema,
      delete: deleteOptions,
      batch: true,
    },
    overridesIds('code'),
  );
  return restQuery<CouponTypes>(connection, resource);
}
