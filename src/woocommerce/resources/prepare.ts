/** Hooks that run before a list is read, where the shop would let one filter silently override another. */

import { ConfigError } from '../../core/errors.js';
import { term } from '../../core/terms.js';
import { without } from '../../core/values.js';
import type { RawRow } from '../../query/hooks.js';
import type { QueryState } from '../../query/source.js';
import type { BeforeRead, ReadContext } from '../../wordpress/rest/resource.js';
import type { Filters } from './filters.js';
import { longList } from './long-lists.js';

/** A few fields of every row that matches, as the shop sent them. */
export async function lookUp(
  state: QueryState,
  fields: readonly string[],
  { connection, resource, signal }: ReadContext,
): Promise<RawRow[]> {
  const found: RawRow[] = [];
  const query = { ...state, fields, sort: undefined, limit: undefined, resume: undefined };
  for await (const { rows } of (resource.list ?? longList)(connection, resource).scan(query, signal))
    found.push(...(rows as RawRow[]));
  return found;
}

export const idsOf = (rows: readonly RawRow[]): number[] => rows.map((row) => Number(row.id));

/** The filters, with `include` and `exclude` narrowed to one list of these ids. The order of `include` is kept. */
export function narrowTo(filters: Filters, ids: readonly number[]): Filters {
  const { include = ids, exclude = [] } = filters as { include?: number[]; exclude?: number[] };
  const [allowed, excluded] = [new Set(ids), new Set(exclude)];
  return { ...without(filters, 'exclude'), include: include.filter((id) => allowed.has(id) && !excluded.has(id)) };
}

/** For filters that the shop turns into a list of ids, which takes the place of `include`, `exclude` and each other. */
export function overridesIds(...keys: string[]): BeforeRead {
  return async (state, context) => {
    const given = keys.filter((key) => key in state.filters);
    if (given.length < ('include' in state.filters || 'exclude' in state.filters ? 1 : 2)) return state;
    const others = without(state.filters, ...keys, 'include', 'exclude');
    let filters = without(state.filters, ...keys);
    for (const key of given) {
      const alone = { ...state, filters: { ...others, [key]: state.filters[key] } };
      filters = narrowTo(filters, idsOf(await lookUp(alone, ['id'], context)));
    }
    return { ...state, filters };
  };
}

/** Refuses `winner` beside any of the filters that the shop would then ignore. */
export function overrides(winner: string, ...losers: string[]): BeforeRead {
  return (state, { resource: { name } }) => {
    const loser = losers.find((key) => key in state.filters);
    if (!(winner in state.filters) || !loser) return state;
    throw new ConfigError(`The shop ignores the ${name} filter ${loser} beside ${winner}. Use one of the two.`);
  };
}

/** Refuses a filter that the shop ignores without another. */
export function needs(key: string, other: string): BeforeRead {
  return (state, { resource: { name } }) => {
    if (!(key in state.filters) || other in state.filters) return state;
    throw new ConfigError(`The shop ignores the ${name} filter ${key} without ${other}. Set both.`);
  };
}

/** The shop ignores `parent_exclude` beside `parent`, so the difference is taken here. */
export const subtractParents: BeforeRead = (state) => {
  const { parent, parent_exclude: excluded, ...rest } = state.filters as Record<string, number[] | undefined>;
  if (!parent || !excluded) return state;
  return { ...state, filters: { ...rest, parent: parent.filter((id) => !excluded.includes(id)) } };
};

/** Sorts that the shop gives in one direction, whichever is asked for. */
const ONE_WAY: Readonly<Record<string, string>> = { include: 'asc', popularity: 'desc', rating: 'desc' };

export const checkSort: BeforeRead = (state, { resource: { name } }) => {
  const { sort, filters } = state;
  const only = sort && ONE_WAY[sort.by];
  if (only && only !== sort.direction) {
    throw new ConfigError(
      `The shop sorts ${name} by ${sort.by} one way only. Give ${term('orderBy()')} the direction ${only}.`,
    );
  }
  if (sort?.by === 'include' && !('include' in filters || 'children_of' in filters)) {
    throw new ConfigError(
      `The order by include follows the list of ids in the filter include. Add that with ${term('where()')}.`,
    );
  }
  return state;
};
