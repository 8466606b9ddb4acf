import type { ApiRequest, Params } from '../http/types.js';
import { scanByOffset } from '../query/scan.js';
import type { QueryState, RawPage, Signal } from '../query/source.js';
import { scanByPage } from './page-scan.js';
import type { Connection } from './rest/connection.js';
import { countRows, idOf, type ListReader, MAX_PER_PAGE, toRawPage } from './rest/lists.js';
import { listParams } from './rest/params.js';
import type { Resource } from './rest/resource.js';
import type { SignInCheck } from './sign-in.js';

export interface ListTraits {
  /** The route ignores `offset`, as hierarchical taxonomies do. */
  readonly numbered?: boolean | undefined;
  readonly checkSignIn?: SignInCheck | undefined;
}

/** Ends a scan by offset, whose seams only hold while every counted row is listed. */
class HiddenRows extends Error {}

function hidesRows({ rows, total = 0 }: RawPage, offset: number, size: number): boolean {
  return rows.length < Math.min(size, total - offset);
}

/** The lists of `wp/v2`, which cuts a page first and only then drops the rows that the reader may not see. */
export function contentList(connection: Connection, resource: Resource, traits: ListTraits): ListReader {
  const { concurrency, warn } = connection.api.settings;
  const { name } = resource;
  const rowId = (row: unknown): number | string => idOf(resource, row);

  function request(state: QueryState, offset: number, size: number, signal?: Signal): ApiRequest {
    const position: Params = traits.numbered ? { page: String(offset / size + 1) } : { offset: String(offset) };
    const query = { ...listParams(resource, state), per_page: String(size), ...(offset > 0 && position) };
    return connection.to('GET', resource.path, { query, expect: 'list', signal });
  }

  async function load(state: QueryState, offset: number, size: number, signal: Signal): Promise<RawPage> {
    const reply = await connection.api.send(request(state, offset, size, signal));
    await traits.checkSignIn?.(reply, signal);
    return toRawPage(reply);
  }

  async function* scan(state: QueryState, signal: Signal): AsyncGenerator<RawPage> {
    const seen = new Set<unknown>();
    const idOrder = !state.sort || state.sort.by === 'id' ? (state.sort?.direction ?? 'desc') : undefined;
    const loadWhole = async (offset: number, size: number, pageSignal: AbortSignal): Promise<RawPage> => {
      const page = await load(state, offset, size, pageSignal);
      if (hidesRows(page, offset, size)) throw new HiddenRows();
      return page;
    };
    if (!traits.numbered) {
      const exact = { name, pageSize: MAX_PER_PAGE, ahead: concurrency, limit: state.limit, idOrder, warn };
      try {
        for await (const page of scanByOffset({ ...exact, idOf: rowId, load: loadWhole }, signal)) {
          for (const row of page.rows) seen.add(rowId(row));
          yield page;
        }
        return;
      } catch (error) {
        if (!(error instanceof HiddenRows)) throw error;
      }
    }
    yield* scanByPage({
      name,
      pageSize: MAX_PER_PAGE,
      seen,
      idOf: rowId,
      load: (page) => load(state, (page - 1) * MAX_PER_PAGE, MAX_PER_PAGE, signal),
      onShortfall(counted, listed) {
        if (idOrder || counted <= MAX_PER_PAGE) return;
        warn({
          code: 'incomplete_scan',
          message: `The site counted ${counted} ${name} but listed ${listed}. The rest are hidden from you, or tie in the sort order and were skipped; the default order, by id, is exact.`,
        });
      },
    });
  }

  async function count(state: QueryState, signal: Signal): Promise<number> {
    const idsOnly = { ...state, fields: ['id'], sort: undefined };
    const first = await load(idsOnly, 0, MAX_PER_PAGE, signal);
    const { rows, total } = first;
    if (rows.length < MAX_PER_PAGE && (total ?? 0) <= MAX_PER_PAGE) return rows.length;
    if (total !== undefined && !hidesRows(first, 0, MAX_PER_PAGE)) return total;
    return countRows(scan(idsOnly, signal));
  }

  return {
    scan,
    count,
    // The total stays the site's own, hidden rows included, because it says how many pages there are.
    async page(state, perPage, page, signal) {
      const { rows, total } = await load(state, (page - 1) * perPage, perPage, signal);
      if (total || (total === 0 && page === 1)) return { rows, total };
      return { rows, total: await count(state, signal) };
    },
    firstRequest: (state) =>
      request(state, 0, traits.numbered ? MAX_PER_PAGE : Math.min(state.limit || MAX_PER_PAGE, MAX_PER_PAGE)),
  };
}
