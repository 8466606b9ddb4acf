import { ResponseError } from '../../core/errors.js';
import { toId } from '../../core/schema/fields.js';
import { isRecord, show } from '../../core/values.js';
import type { ApiRequest, Params, Reply } from '../../http/types.js';
import { idOrContent, type RowId } from '../../query/delivered.js';
import { type PageRequest, pageSizeOf } from '../../query/page-size.js';
import { countRows, hasHiddenRows, scanByOffset, scanByPage } from '../../query/scan.js';
import type { QueryState, RawPage, Signal } from '../../query/source.js';
import type { Connection } from './connection.js';
import { missedFilters, queryIgnored } from './filter-check.js';
import { listParams } from './params.js';
import type { ListReader, Resource } from './resource.js';

export const MAX_PER_PAGE = 100;

/** How a route's paging differs from the usual. */
export interface ListTraits {
  /** The route ignores `offset`, as hierarchical taxonomies do. */
  readonly numbered?: boolean | undefined;
  /** The route cuts a page first and only then drops the rows that the reader may not see, as those of `wp/v2` do. */
  readonly hidesRows?: boolean | undefined;
  /** The most pages that a scan requests ahead, if that is less than the client's `concurrency`. */
  readonly ahead?: number | undefined;
  /** Sees each reply, and throws to refuse it. */
  readonly checkReply?: ((reply: Reply, signal: Signal) => Promise<void>) | undefined;
}

export function toRawPage({ body, headers }: Reply): RawPage {
  const total = headers.get('x-wp-total')?.trim() ?? '';
  return { rows: body as unknown[], total: /^\d+$/.test(total) ? Number(total) : undefined };
}

export function idOf({ name, idField = 'id' }: Resource, row: unknown): RowId {
  const id = toId(isRecord(row) ? row[idField] : undefined);
  if (typeof id === 'number') return id;
  throw new ResponseError(
    `A row of ${name} has no readable ${idField}, so the list cannot be trusted. A plugin may be changing the reply.`,
  );
}

export function pagedList(connection: Connection, resource: Resource, traits: ListTraits = {}): ListReader {
  const { api } = connection;
  const { name, idField = 'id', idSort = 'id' } = resource;
  const { numbered, hidesRows } = traits;

  function request(state: QueryState, offset: number, size: number, added?: PageRequest): ApiRequest {
    const position: Params = numbered ? { page: String(offset / size + 1) } : { offset: String(offset) };
    const query = { ...listParams(resource, state), per_page: String(size), ...(offset > 0 && position) };
    return connection.to('GET', resource.path, { ...added, query, expect: 'list', cacheable: !state.fresh });
  }

  async function loadOnce(state: QueryState, offset: number, size: number, added: PageRequest): Promise<RawPage> {
    const reply = await api.send(request(state, offset, size, added));
    await traits.checkReply?.(reply, added.signal);
    const page = toRawPage(reply);
    // A scan by page number copes with a route that keeps to one size.
    if (page.rows.length <= (numbered && offset > 0 ? Math.max(size, api.pageSize) : size)) return page;
    throw queryIgnored(`The shop sent ${page.rows.length} ${name} where ${size} were asked for`);
  }

  /** A row can change between the shop's finding and sending it, so only one that misses a filter twice is an error. */
  async function load(state: QueryState, offset: number, size: number, added: PageRequest): Promise<RawPage> {
    const page = await loadOnce(state, offset, size, added);
    const missed = missedFilters(page.rows, state);
    if (missed.size === 0) return page;
    const again = await loadOnce({ ...state, fresh: true }, offset, size, added);
    for (const [id, key] of missedFilters(again.rows, state))
      if (missed.has(id)) throw queryIgnored(`The shop sent ${show(id)} among ${name}, which misses the filter ${key}`);
    return again;
  }

  function scan(state: QueryState, signal: Signal, size = pageSizeOf(api)): AsyncIterable<RawPage> {
    return (numbered ? scanByPage : scanByOffset)(
      {
        name,
        size,
        hidesRows,
        ahead: Math.min(api.settings.concurrency, traits.ahead ?? Number.POSITIVE_INFINITY),
        limit: state.limit,
        resume: state.resume,
        idOrder: listParams(resource, state).orderby === idSort ? (state.sort?.direction ?? 'desc') : undefined,
        warn: api.settings.warn,
        idOf: idOrContent((row) => idOf(resource, row), state, api.reading),
        load: (offset, asked, added) => load(state, offset, asked, added),
      },
      signal,
    );
  }

  async function count(state: QueryState, signal: Signal): Promise<number> {
    const idsOnly = { ...state, fields: [idField], sort: undefined };
    const size = pageSizeOf(api);
    /** Undefined when something has stripped the header, or when the total includes hidden rows. */
    async function readTotal(asked: number, added: PageRequest): Promise<number | undefined> {
      const { rows, total } = await load(idsOnly, 0, asked, added);
      if (!hidesRows) return rows.length === 0 ? (total ?? 0) : total;
      if (rows.length < asked && (total ?? 0) <= asked) return rows.length;
      return hasHiddenRows({ rows, total }, 0, asked) ? undefined : total;
    }
    const total = await size.load(readTotal, { signal }, hidesRows ? undefined : 1);
    return total ?? countRows(scan(idsOnly, signal, size));
  }

  return {
    scan,
    count,
    // The total stays the site's own, hidden rows included, because it says how many pages there are.
    async page(state, perPage, page, signal) {
      const { rows, total } = await load(state, (page - 1) * perPage, perPage, { signal });
      // Past the end, the shop reports a total of 0.
      const isTrusted = total !== undefined && (total > 0 || page === 1);
      return { rows, total: isTrusted ? total : await count(state, signal) };
    },
    firstRequest(state) {
      const { current } = pageSizeOf(api);
      return request(state, 0, numbered ? current : Math.min(state.limit || current, current));
    },
  };
}

export function wholeList(connection: Connection, resource: Resource): ListReader {
  const { idField = 'id' } = resource;
  const request = (state: QueryState, signal?: Signal): ApiRequest =>
    connection.to('GET', resource.path, {
      query: listParams(resource, state),
      expect: 'list',
      signal,
      cacheable: !state.fresh,
    });

  async function all(state: QueryState, signal: Signal): Promise<unknown[]> {
    const { rows } = toRawPage(await connection.api.send(request(state, signal)));
    const hasNumericIds = rows.every((row) => isRecord(row) && typeof row[idField] === 'number');
    return hasNumericIds && !state.sort
      ? rows.sort((a, b) => Number(idOf(resource, b)) - Number(idOf(resource, a)))
      : rows;
  }

  return {
    async *scan(state, signal) {
      yield { rows: await all(state, signal) };
    },
    count: async (state, signal) => (await all(state, signal)).length,
    async page(state, perPage, page, signal) {
      const rows = await all(state, signal);
      return { rows: rows.slice((page - 1) * perPage, page * perPage), total: rows.length };
    },
    firstRequest: request,
  };
}
