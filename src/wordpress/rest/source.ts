import { describeRequest } from '../../query/describe.js';
import { withReadHooks } from '../../query/hooks.js';
import type { QueryState, Signal, Source } from '../../query/source.js';
import type { Connection } from './connection.js';
import { meansNoRow } from './errors.js';
import { MAX_PER_PAGE, pagedList, wholeList } from './lists.js';
import { DATE_BOUNDS, rowParams, settleClockChanges, subtractExcluded } from './params.js';
import { type Resource, rowPath } from './resource.js';
import { checkTexts, searchBothSpellings } from './text-filters.js';

const RESERVED: Readonly<Record<string, string>> = {
  page: 'Use paginate(perPage, page).',
  per_page: 'Use limit() or paginate().',
  offset: 'Use paginate(perPage, page).',
  order: 'Use orderBy(key, direction).',
  orderby: 'Use orderBy(key, direction).',
  _fields: 'Use select().',
  dates_are_gmt: 'Pass a Date, or text with a zone, to after() and before().',
  _method: 'Use request() for other methods.',
  _envelope: 'Use request() for other forms of reply.',
  rest_route: 'Use request() for other routes.',
};

const SHAPING_FILTERS = [
  'context',
  'dp',
  'include_meta',
  'exclude_meta',
  'order_item_display_meta',
  '_embed',
  'password',
];

/** The reading side of a resource. */
export function restSource(connection: Connection, resource: Resource): Source {
  const { api } = connection;
  const filters = resource.filters ?? (() => ({}));
  const list = (resource.list ?? (resource.paged === false ? wholeList : pagedList))(connection, resource);

  const contextOf = (signal: Signal) => ({ connection, resource, signal });
  const ownHooks = resource.beforeRead ?? [];
  const spelling = searchBothSpellings(withReadHooks(list, { beforeRead: ownHooks }, contextOf));
  const beforeRead = [settleClockChanges, subtractExcluded, checkTexts, spelling, ...ownHooks];

  async function find(state: QueryState, id: unknown, signal: Signal): Promise<unknown> {
    const query = rowParams(resource, state);
    return (
      await api.send(
        connection.to('GET', rowPath(resource, id), { query, expect: 'object', signal, cacheable: !state.fresh }),
      )
    ).body;
  }

  return {
    name: resource.name,
    path: resource.path,
    shop: connection,
    cache: api.cache,
    reading: api.reading,
    shopTime: () => api.shopTime,
    maxPerPage: MAX_PER_PAGE,
    pageSize: api.pageSize,
    schema: resource.schema,
    filters,
    sorts: resource.sorts,
    dateBounds: Object.fromEntries(Object.entries(DATE_BOUNDS).filter(([name]) => name in filters())),
    reserved: RESERVED,
    shapingFilters: SHAPING_FILTERS,
    excludes: (key) => /(?:^|_)exclude(?:_|$)/.test(key),
    finder: resource.id === 'none' ? undefined : (resource.finder?.(connection, resource) ?? { find, meansNoRow }),
    ...withReadHooks(list, { ...resource, beforeRead }, contextOf),
    describe: (state) => describeRequest(api, list.firstRequest(state)),
  };
}
