import { withQuery } from '../../http/url.js';
import { matchesNothing } from '../../query/internals.js';
import type { QueryState, Signal, Source } from '../../query/source.js';
import type { Connection } from './connection.js';
import { meansNoRow } from './errors.js';
import { MAX_PER_PAGE, pagedList, wholeList } from './lists.js';
import { DATE_BOUNDS, rowParams, settleClockChanges, subtractExcluded } from './params.js';
import { type Resource, rowPath } from './resource.js';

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

  /** Undefined when it turns out that nothing can match. */
  async function prepare(state: QueryState, signal: Signal): Promise<QueryState | undefined> {
    const settled = subtractExcluded(await settleClockChanges(state, { connection, signal }));
    if (matchesNothing(settled)) return undefined;
    const prepared = (await resource.prepare?.(settled, { connection, signal })) ?? settled;
    return matchesNothing(prepared) ? undefined : prepared;
  }

  async function find(state: QueryState, id: unknown, signal: Signal): Promise<unknown> {
    const query = rowParams(resource, state);
    return (await api.send(connection.to('GET', rowPath(resource, id), { query, expect: 'object', signal }))).body;
  }

  return {
    name: resource.name,
    path: resource.path,
    cache: api.cache,
    reading: api.reading,
    shopTime: () => api.shopTime,
    maxPerPage: MAX_PER_PAGE,
    schema: resource.schema,
    filters,
    sorts: resource.sorts,
    dateBounds: Object.fromEntries(Object.entries(DATE_BOUNDS).filter(([name]) => name in filters())),
    reserved: RESERVED,
    shapingFilters: SHAPING_FILTERS,
    excludes: (key) => /(?:^|_)exclude(?:_|$)/.test(key),
    finder: resource.id === 'none' ? undefined : { find, meansNoRow },
    async *scan(state, signal) {
      const prepared = await prepare(state, signal);
      if (prepared) yield* list.scan(prepared, signal);
    },
    async page(state, perPage, page, signal) {
      const prepared = await prepare(state, signal);
      return prepared ? list.page(prepared, perPage, page, signal) : { rows: [], total: 0 };
    },
    async count(state, signal) {
      const prepared = await prepare(state, signal);
      return prepared ? list.count(prepared, signal) : 0;
    },
    describe(state) {
      const { url, query = {} } = list.firstRequest(state);
      return { method: 'GET', url: withQuery(url, query), query };
    },
  };
}
