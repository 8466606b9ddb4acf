/** Filters that several resources share. */
import * as z from 'zod/mini';
import { toDecimal } from '../../core/decimal.js';
import { postprocess, preprocess } from '../../core/schema/pipes.js';
import type { QueryState } from '../../query/source.js';
import * as filter from '../../wordpress/rest/filters.js';

export type Filters = QueryState['filters'];

/** PHP takes "0" for empty, and the shop then drops the filter. */
export function searchText(): filter.Filter<string> {
  return z.string().check(z.refine((text) => text.trim() !== '0', 'The shop would ignore "0" and return everything'));
}

/** For filters that the shop drops when they are 0. */
export function positiveId(): filter.Filter<number> {
  return z.int().check(z.positive());
}

/** Ids or slugs, any of which may match. The API's own form, `'16,17'`, is a list of ids: no slug has a comma. */
export function terms(): filter.Filter<TermFilter> {
  const split = (given: TermFilter): TermFilter =>
    typeof given === 'string' && /^\d+(?:,\d+)+$/.test(given) ? given.split(',').map(Number) : given;
  return preprocess(split, filter.many(z.union([positiveId(), z.string()])));
}

/** An id or a slug, or a list of which any may match. */
export type TermFilter = number | string | readonly (number | string)[];

export function price(): filter.Filter<string | number> {
  return postprocess(
    z.custom<string | number>(
      (amount) => /^\d/.test(toDecimal(amount) ?? ''),
      "Expected a price such as '9.50' or 9.5",
    ),
    (amount) => toDecimal(amount)?.replace(/^0$/, '0.0'),
  );
}

export const idFilters = () => ({
  /** Only these ids. An empty list matches nothing. */
  include: filter.ids(),
  /** All but these ids. */
  exclude: filter.ids(),
});

export const contextFilter = () => ({
  /** `edit` gives values as they are stored, without the shop's formatting. */
  context: z.enum(['view', 'edit']),
});

export const postFilters = () => ({
  ...contextFilter(),
  ...idFilters(),
  ...filter.createdBounds(),
  ...filter.modifiedBounds(),
});

export const parentFilters = () => ({
  /** Only the rows whose parent is one of these. */
  parent: filter.ids(),
  /** All but the rows whose parent is one of these. */
  parent_exclude: filter.ids(),
});

/** These choose the keys in each row's `meta_data`, not the rows. */
export const metaFilters = () => ({
  /** Keeps only these keys in each row's `meta_data`. It chooses no rows. */
  include_meta: filter.many(filter.text()),
  /** Drops these keys from each row's `meta_data`. It chooses no rows. */
  exclude_meta: filter.many(filter.text()),
});

export const decimalsFilter = () => ({
  /** Decimal places of the amounts. */
  dp: z.int().check(z.minimum(0), z.maximum(20)),
});
