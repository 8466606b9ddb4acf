import type { Params } from '../../http/types.js';
import { toParams } from '../../http/url.js';
import { describeRequest } from '../../query/describe.js';
import { withReadHooks } from '../../query/hooks.js';
import { PageSize } from '../../query/page-size.js';
import { countRows, sliceOf } from '../../query/scan.js';
import type { QueryState, RawPage, Signal, Source } from '../../query/source.js';
import { boundParams, isWithin, toWallBounds } from './bounds.js';
import { MAX_PER_PAGE } from './connection.js';
import { meansNoRow } from './errors.js';
import { findRaw } from './find.js';
import { type List, openList, pageParams, UnreadableId } from './list.js';
import { pageByInnerId } from './page.js';
import { readAll } from './read-all.js';
import type { RawRow } from './replies.js';
import type { Resource, Shop } from './resource.js';
import { firstPageSize, scanByInnerId } from './scan.js';
import { scanPastOddRows } from './scan-odd-rows.js';

const RESERVED: Readonly<Record<string, string>> = {
  page: 'Use paginate(perPage, page).',
  limit: 'Use limit() or paginate().',
  full: 'Use request() for a list of links.',
};

/** Pages requested ahead spend the rate limit even when the caller stops early. */
const MAX_AHEAD = 2;

/** The reading side of a resource. */
export function restSource(shop: Shop, resource: Resource): Source {
  const { connection } = shop;
  const { name, path, dateBounds = {} } = resource;
  const { warn, concurrency } = connection.settings;
  const directionOf = (state: QueryState) => state.sort?.direction ?? 'desc';
  const isCacheable = (state: QueryState): boolean => !state.fresh && !resource.uncached;
  const allowsOddRows = (state: QueryState): boolean => Boolean(state.onInvalidRow ?? connection.reading.onInvalidRow);

  function paramsOf(filters: object, state: QueryState): Params {
    const given = Object.entries(filters).filter(([, value]) => value !== false);
    return toParams({
      ...Object.fromEntries(given.map(([key, value]) => [key, value === true ? 1 : value])),
      ...state.params,
    });
  }

  async function prepare(state: QueryState, signal: Signal) {
    const needsZone = Object.values(state.dates).some((moment) => !moment.local);
    const bounds = toWallBounds(state.dates, dateBounds, needsZone ? await shop.timeZone(signal) : undefined);
    const { filters, keep } = resource.narrow?.(state.filters) ?? { filters: state.filters };
    const list = (fit: 'wide' | 'narrow'): List =>
      openList(
        connection,
        resource,
        { ...paramsOf(filters, state), ...boundParams(bounds, fit) },
        isCacheable(state),
        allowsOddRows(state),
      );
    return { bounds, keep, list };
  }

  async function* scan(state: QueryState, signal: Signal): AsyncGenerator<RawPage> {
    const { bounds, keep, list } = await prepare(state, signal);
    const plan = {
      list: list('wide'),
      direction: directionOf(state),
      maxSize: connection.pageSize,
      ahead: Math.min(concurrency, MAX_AHEAD),
      limit: state.limit,
      keep: (row: RawRow) => isWithin(bounds, row) && (keep?.(row) ?? true),
      sparse: keep !== undefined,
      warn,
    };
    if (!resource.numbered) return yield { rows: (await readAll(plan.list, plan.maxSize, signal)).filter(plan.keep) };
    const pages = (allowsOddRows(state) ? scanPastOddRows : scanByInnerId)(plan, signal);
    for await (const { rows, total } of pages) yield { rows, total: keep ? undefined : total };
  }

  /** The list that holds the matches and nothing else, if the API can be asked for one. */
  async function exactList(state: QueryState, signal: Signal): Promise<{ list: List; total?: number } | undefined> {
    const { bounds, keep, list } = await prepare(state, signal);
    if (keep) return undefined;
    if (bounds.length === 0) return { list: list('narrow') };
    const [narrow, wide] = await Promise.all([list('narrow').count(signal), list('wide').count(signal)]);
    return narrow !== undefined && narrow === wide ? { list: list('narrow'), total: narrow } : undefined;
  }

  const lists: Pick<Source, 'scan' | 'page' | 'count'> = {
    scan,
    async page(state, perPage, page, signal) {
      const exact = resource.numbered ? await exactList(state, signal) : undefined;
      const found =
        exact &&
        (await pageByInnerId(exact.list, directionOf(state), perPage, page, signal).catch((error: unknown) => {
          if (error instanceof UnreadableId && allowsOddRows(state)) return undefined;
          throw error;
        }));
      return found ?? sliceOf(scan(state, signal), (page - 1) * perPage, page * perPage);
    },
    async count(state, signal) {
      const exact = await exactList(state, signal);
      return exact?.total ?? (await exact?.list.count(signal)) ?? countRows(scan(state, signal));
    },
  };

  return {
    name,
    path,
    shop,
    cache: resource.uncached ? undefined : connection.cache,
    reading: connection.reading,
    shopTime: () => connection.shopTime,
    maxPerPage: MAX_PER_PAGE,
    schema: resource.schema,
    filters: resource.filters ?? (() => ({})),
    sorts: resource.numbered ? ['innerId'] : undefined,
    dateBounds,
    reserved: RESERVED,
    finder: { find: (state, id, signal) => findRaw({ shop, resource, signal }, id, isCacheable(state)), meansNoRow },
    ...withReadHooks(lists, resource, (signal) => ({ shop, resource, signal })),
    describe(state) {
      const bounds = boundParams(toWallBounds(state.dates, dateBounds, shop.knownTimeZone()), 'wide');
      const size = firstPageSize(resource.numbered ? state.limit : undefined, new PageSize(connection.pageSize));
      const query = pageParams({ ...paramsOf(state.filters, state), ...bounds }, 0, size);
      return describeRequest(connection, connection.to('GET', path, { query }));
    },
  };
}
