import { ApiError, ResponseError } from '../../core/errors.js';
import { toId } from '../../core/schema/fields.js';
import type { Params } from '../../http/types.js';
import type { PageRequest, PageSize } from '../../query/page-size.js';
import { type PageWalk, walkPages } from '../../query/page-walk.js';
import type { Signal } from '../../query/source.js';
import { isBareLink } from '../schemas/fields.js';
import type { Connection } from './connection.js';
import { NO_SUCH_SKU, PAST_THE_END } from './errors.js';
import { type Envelope, type RawRow, readEnvelope } from './replies.js';
import type { Resource } from './resource.js';

/** One filtered list of the API, in whatever order the API keeps it. */
export interface List {
  readonly name: string;
  /** The client's. */
  readonly retries?: number | undefined;
  /** Pages count from 0. One past the end is empty. */
  load(page: number, size: number, request: PageRequest): Promise<Envelope>;
  /** Undefined when the API gives no page count. */
  count(signal: Signal): Promise<number | undefined>;
  /** The rows of this list from an `innerId` on, where the API has such a filter. */
  readonly from?: ((innerId: number) => List) | undefined;
}

export function pageParams(params: Params, page: number, size: number): Params {
  return { ...params, full: '1', page: String(page), limit: String(size) };
}

/** A list has a row whose `id` or `innerId` cannot be read. */
export class UnreadableId extends ResponseError {}

const hasId = ({ id }: RawRow): boolean => typeof id === 'string' || typeof id === 'number';

/** A row without an id is known by its content. */
export const keyOf = (row: RawRow): unknown => (hasId(row) ? row.id : JSON.stringify(row));

export function innerIdOf(name: string, row: RawRow): number {
  const innerId = toId(row.innerId);
  if (typeof innerId === 'number') return innerId;
  throw new UnreadableId(`A row of ${name} has no readable innerId, so the list cannot be trusted.`);
}

/** Page 0, of at most `most` rows. */
export function firstPage(list: List, size: PageSize, signal: Signal, most?: number): Promise<Envelope> {
  return size.load((asked, request) => list.load(0, asked, request), { signal }, most);
}

export function walk(list: List, plan: Omit<PageWalk<RawRow>, 'name' | 'idOf' | 'load'>, signal: Signal) {
  return walkPages({ ...plan, name: list.name, idOf: keyOf, load: list.load }, signal);
}

export function openList(
  connection: Connection,
  resource: Pick<Resource, 'name' | 'path' | 'filters'>,
  params: Params,
  cacheable = false,
  allowsOddRows = false,
): List {
  const { name, path } = resource;
  let lacksPageCount = false;

  async function request(query: Params, page: number, size: number, added: PageRequest): Promise<Envelope> {
    try {
      const { body } = await connection.send(
        connection.to('GET', path, { ...added, query, expect: 'object', cacheable }),
      );
      const envelope = readEnvelope(name, body, page, size);
      if (!envelope.isLast) lacksPageCount = envelope.pageCount === undefined;
      return envelope;
    } catch (error) {
      if (!(error instanceof ApiError) || (error.code !== PAST_THE_END && error.code !== NO_SUCH_SKU)) throw error;
      return { rows: [], pageCount: undefined, size, isLast: true };
    }
  }

  const from = (innerId: number): List =>
    openList(connection, resource, { ...params, innerIdMin: String(innerId) }, cacheable, allowsOddRows);
  return {
    name,
    retries: connection.settings.retries,
    async load(page, size, added) {
      const envelope = await request(pageParams(params, page, size), page, size, added);
      if (envelope.rows.every((row) => hasId(row) || (allowsOddRows && !isBareLink(row)))) return envelope;
      throw new ResponseError(
        `The list of ${name} has rows without an id. A proxy may be dropping the parameter full=1.`,
      );
    },
    // The API gives no total, but at one row a page its page count is one.
    async count(signal) {
      if (lacksPageCount) return undefined;
      const { rows, pageCount, size, isLast } = await request({ ...params, page: '0', limit: '1' }, 0, 1, { signal });
      if (isLast) return rows.length;
      return size === 1 ? pageCount : undefined;
    },
    from: resource.filters?.().innerIdMin ? from : undefined,
  };
}
