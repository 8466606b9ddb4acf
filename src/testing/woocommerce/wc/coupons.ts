import { choice, each, IDS, TEXTS } from '../rest/args.js';
import { ALL_VERBS, type Collection } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import { byText, idFilters, sameText, search } from '../rest/filters.js';
import { META } from '../rest/meta.js';
import type { Row, State } from '../state.js';
import { money, stored } from './money.js';
import { crudDates, crudSorts, stamps } from './shared.js';

const AMOUNTS = ['amount', 'minimum_amount', 'maximum_amount'];
const FLAGS = ['individual_use', 'free_shipping', 'exclude_sale_items'];
const LIMITS = ['usage_limit', 'usage_limit_per_user', 'limit_usage_to_x_items'];
const ID_LISTS = ['product_ids', 'excluded_product_ids', 'product_categories', 'excluded_product_categories'];

export function findCoupon(state: State, code: string): Row | undefined {
  return state.coupons.where('code', code.trim().toLowerCase()).find((coupon) => coupon.status === 'publish');
}

function tidy(coupon: Row): void {
  coupon.code = String(coupon.code).trim().toLowerCase();
  for (const name of AMOUNTS) coupon[name] = stored(coupon[name]);
  for (const name of LIMITS) coupon[name] ||= null;
}

export function coupons(state: State): Collection {
  return {
    route: 'wc/v3/coupons',
    table: state.coupons,
    verbs: ALL_VERBS,
    missing: 'woocommerce_rest_shop_coupon_invalid_id',
    missingOnUpdate: 400,
    topic: 'coupon',
    filters: {
      ...idFilters(),
      ...crudDates(state),
      code: sameText('code'),
      search: search((coupon) => [coupon.code, coupon.description], true),
    },
    listed: () => (coupon) => coupon.status === 'publish',
    sorts: { ...crudSorts(), title: byText('code'), slug: byText('code') },
    defaultSort: ['date', 'desc'],
    losesTotal: 'offset',
    fields: {
      ...each('string', ['code', 'status', 'description', 'date_expires', 'date_expires_gmt']),
      ...each('any', AMOUNTS),
      ...each('boolean', FLAGS),
      ...each('integer', LIMITS),
      ...each(IDS, ID_LISTS),
      discount_type: choice('percent', 'fixed_cart', 'fixed_product'),
      email_restrictions: TEXTS,
      meta_data: META,
    },
    required: ['code'],
    blank: () => ({
      code: '',
      ...each('0.00', AMOUNTS),
      status: 'publish',
      ...stamps(state),
      discount_type: 'fixed_cart',
      description: '',
      date_expires_gmt: null,
      usage_count: 0,
      ...each(false, FLAGS),
      ...each(null, LIMITS),
      ...each([], [...ID_LISTS, 'email_restrictions', 'used_by', 'meta_data']),
    }),
    write(coupon) {
      tidy(coupon);
      if (!coupon.code)
        throw new Refusal(400, 'woocommerce_rest_empty_coupon_code', 'The coupon code cannot be empty.');
      if ((findCoupon(state, coupon.code) ?? coupon).id !== coupon.id)
        throw new Refusal(400, 'woocommerce_rest_coupon_code_already_exists', 'The coupon code already exists');
    },
    complete(coupon) {
      coupon.code ||= `sample${coupon.id}`;
      tidy(coupon);
    },
    unforced: 'trash',
    view: (coupon) => ({ ...coupon, ...Object.fromEntries(AMOUNTS.map((name) => [name, money(coupon[name])])) }),
  };
}
