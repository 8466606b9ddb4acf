/** Hooks that run before a list of products is read, where the shop would misread a filter. */
import { ConfigError, ResponseError } from '../../core/errors.js';
import { isRecord, show, without } from '../../core/values.js';
import type { Params } from '../../http/types.js';
import type { RawRow } from '../../query/hooks.js';
import { sliceOf } from '../../query/scan.js';
import type { QueryState } from '../../query/source.js';
import { idsOf, narrowTo } from '../../woocommerce/resources/prepare.js';
import { listParams, lookUpParams } from '../../wordpress/rest/params.js';
import type { BeforeRead, HookContext } from '../../wordpress/rest/resource.js';
import { decimalsOf, toMinorUnits } from '../amounts.js';
import { catalogueList } from './define.js';
import type { AttributeFilter } from './product-filters.js';

/** One request's rows, as the shop sent them. */
export async function rowsAt(
  path: string,
  query: Params,
  state: QueryState,
  { connection, signal }: HookContext,
): Promise<RawRow[]> {
  const request = { query: { ...lookUpParams(state), ...query }, signal, cacheable: !state.fresh };
  const { body } = await connection.api.send(connection.to('GET', path, { ...request, expect: 'list' }));
  return (body as unknown[]).filter(isRecord);
}

export const matchingNothing = (state: QueryState): QueryState => ({ ...state, filters: { include: [] } });

const TAXONOMIES = { category: 'categories', tag: 'tags', brand: 'brands' };

/** The shop reads a list as ids if its first entry is digits, and otherwise as slugs. That misses the slug `2026`, and half of a mixed list. */
export const separateSlugsFromIds: BeforeRead = async (state, context) => {
  const filters = { ...state.filters };
  for (const [key, route] of Object.entries(TAXONOMIES)) {
    const given = (filters[key] ?? []) as (number | string)[];
    const name = given.find((term) => /\s/.test(String(term)));
    if (name) throw new ConfigError(`The products filter ${key} takes slugs or ids, not a name such as ${show(name)}.`);
    if (given.every((term) => typeof term === 'number') || given.every((term) => Number.isNaN(Number(term)))) continue;
    const known = await rowsAt(`products/${route}`, { hide_empty: 'false', _fields: 'id,slug' }, state, context);
    filters[key] = given.map((term) => known.find(({ slug }) => slug === term)?.id ?? (Number(term) || 0));
  }
  return { ...state, filters };
};

export const checkAttributes: BeforeRead = async (state, context) => {
  if (!state.filters.attributes) return state;
  const known = (await rowsAt('products/attributes', { _fields: 'taxonomy' }, state, context)).map(
    (row) => row.taxonomy,
  );
  const given = Object.values(state.filters.attributes as Record<number, AttributeFilter>);
  const unknown = given.find(({ attribute }) => !known.includes(attribute));
  if (!unknown) return state;
  throw new ConfigError(
    `There is no attribute ${show(unknown.attribute)}, so the shop would ignore the filter. It has ${show(known)}.`,
  );
};

/** The shop turns `on_sale` into a list of ids, and mixes that with `include` and `exclude`. */
export const narrowToSale: BeforeRead = async (state, { connection, resource, signal }) => {
  const { filters } = state;
  if (!('on_sale' in filters && ('include' in filters || 'exclude' in filters))) return state;
  const idsOnly = { fields: ['id'], sort: undefined, limit: undefined };
  const alone = { ...state, ...idsOnly, filters: without(filters, 'include', 'exclude') };
  const { rows } = await sliceOf(catalogueList(connection, resource).scan(alone, signal));
  return { ...state, filters: narrowTo(without(filters, 'on_sale'), idsOf(rows as RawRow[])) };
};

/** The number of decimals is asked for each time, since a currency plugin's parameter can change it. */
export const pricesToMinorUnits: BeforeRead = async (state, context) => {
  const { min_price: min, max_price: max, ...others } = state.filters;
  if (min === undefined && max === undefined) return state;
  const query = { ...listParams(context.resource, { ...state, filters: others, fields: ['prices'] }), per_page: '1' };
  const [sample] = await rowsAt('products', query, state, context);
  if (!sample) return matchingNothing(state);
  const decimals = decimalsOf(sample.prices);
  if (decimals === undefined)
    throw new ResponseError("The shop's prices lack currency_minor_unit, so they cannot be filtered.");
  // PHP takes "0" for no filter at all.
  const bound = (amount: unknown, rounding: 'up' | 'down'): string | undefined =>
    amount === undefined ? undefined : toMinorUnits(String(amount), decimals, rounding).replace(/^0$/, '00');
  return { ...state, filters: { ...others, min_price: bound(min, 'up'), max_price: bound(max, 'down') } };
};
