import { ResponseError } from '../../core/errors.js';
import { toId } from '../../core/schema/fields.js';
import { isRecord } from '../../core/values.js';
import type { ApiRequest, Params, Reply } from '../../http/types.js';
import { scanByOffset } from '../../query/scan.js';
import type { QueryState, RawPage, Signal } from '../../query/source.js';
import type { RowId } from '../../query/trail.js';
import type { Connection } from './connection.js';
import { listParams } from './params.js';
import type { ListReader, Resource } from './resource.js';

export const MAX_PER_PAGE = 100;

export type { ListReader };

async function load(connection: Connection, request: ApiRequest): Promise<RawPage> {
  return toRawPage(await connection.api.send(request));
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

export async function countRows(pages: AsyncIterable<RawPage>): Promise<number> {
  let counted = 0;
  for await (const page of pages) counted += page.rows.length;
  return counted;
}

export function pagedList(connection: Connection, resource: Resource): ListReader {
  const { concurrency, warn } = connection.api.settings;
  const { idField = 'id', idSort = 'id' } = resource;

  function request(params: Params, offset: number, size: number, signal?: Signal): ApiRequest {
    const query = { ...params, per_page: String(size), ...(offset > 0 && { offset: String(offset) }) };
    return connection.to('GET', resource.path, { query, expect: 'list', signal });
  }

  function scan(state: QueryState, signal: Signal): AsyncIterable<RawPage> {
    const params = listParams(resource, state);
    return scanByOffset(
      {
        name: resource.name,
        pageSize: MAX_PER_PAGE,
        ahead: concurrency,
        limit: state.limit,
        resume: state.resume,
        idOrder: params.orderby === idSort ? (state.sort?.direction ?? 'desc') : undefined,
        warn,
        idOf: (row) => idOf(resource, row),
        load: (offset, size, pageSignal, wanted) =>
          load(connection, { ...request(params, offset, size, pageSignal), wanted }),
      },
      signal,
    );
  }

  async function count(state: QueryState, signal: Signal): Promise<number> {
    const idsOnly = { ...state, fields: [idField], sort: undefined };
    const { rows, total } = await load(connection, request(listParams(resource, idsOnly), 0, 1, signal));
    if (total !== undefined || rows.length === 0) return total ?? 0;
    // Something has stripped the header, so the rows are counted one by one.
    return countRows(scan(idsOnly, signal));
  }

  return {
    scan,
    count,
    async page(state, perPage, page, signal) {
      const offset = (page - 1) * perPage;
      const { rows, total } = await load(connection, request(listParams(resource, state), offset, perPage, signal));
      // Past the end, the shop reports a total of 0.
      const isTrusted = total !== undefined && (rows.length > 0 || offset === 0);
      return { rows, total: isTrusted ? total : await count(state, signal) };
    },
    firstRequest: (state) =>
      request(listParams(resource, state), 0, Math.min(state.limit || MAX_PER_PAGE, MAX_PER_PAGE)),
  };
}

export function wholeList(connection: Connection, resource: Resource): ListReader {
  const { idField = 'id' } = resource;
  const request = (state: QueryState, signal?: Signal): ApiRequest =>
    connection.to('GET', resource.path, { query: listParams(resource, state), expect: 'list', signal });

  async function all(state: QueryState, signal: Signal): Promise<unknown[]> {
    const { rows } = await load(connection, request(state, signal));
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
