/** What WooCommerce and WordPress feeds share. */
import { randomHex } from '../../core/crypto.js';
import { BlockedError, ResponseError } from '../../core/errors.js';
import { isRecord } from '../../core/values.js';
import { handleOf } from '../../query/builder.js';
import type { Signal } from '../../query/source.js';
import type { Rows } from '../../query/types.js';
import type { WooCommerce } from '../../woocommerce/client.js';
import type { WordPress } from '../../wordpress/client.js';
import type { Mark } from '../store/checkpoint.js';
import { type Entry, instant, timeColumn } from '../store/entry.js';
import type { IdList, List } from './feed.js';
import { forSync, isRefusal, listOf, rawId, shopTimeOf } from './read.js';
import { beforeClockChange, watermarkOf } from './watermark.js';

export const PROBE_ROWS = 100;
const SPARE_ROWS = 5;

export function withParam<Query extends object>(query: Query, key: string, value: string): Query {
  const handle = handleOf(query);
  return handle.with({ params: { ...handle.state.params, [key]: value } });
}

/** Past the client's cache, and with a URL that no cache on the way has seen. */
export function uncached<Query extends object>(query: Query): Query {
  return forSync(withParam(query, '_', randomHex(6)));
}

/** Rows created during a scan then come last, and move no other. */
export function oldestFirst<Query extends object>(query: Query): Query {
  return handleOf(uncached(query)).with({ sort: { by: 'id', direction: 'asc' } });
}

export function among<Query extends object>(query: Query, ids: readonly number[]): Query {
  return handleOf(oldestFirst(query)).where('include', ids);
}

/** The first page of a descending order, raw and with one field, so that no odd row can stop it. */
async function top(query: Rows<object>, by: string, limit: number, field: string, signal: Signal) {
  const { source, state } = handleOf(uncached(query));
  // Within one page, so that the scan requests none ahead.
  const rows = Math.min(limit, source.pageSize ?? limit);
  const probe = { ...state, sort: { by, direction: 'desc' }, limit: rows, fields: [field] } as const;
  for await (const page of source.scan(probe, signal)) return page;
  return { rows: [], total: 0 };
}

export function idList(query: Rows<object>, signal: Signal): Required<IdList> {
  let size: number | undefined;
  return {
    async count() {
      const { rows, total } = await top(query, 'id', 1, 'id', signal);
      return { total, highestId: rawId(rows[0]) };
    },
    async pageAt(offset) {
      // A scan's first page has the size that suits both the client's `pageSize` and the shop.
      size ??= Math.max(1, (await top(query, 'id', PROBE_ROWS, 'id', signal)).rows.length);
      const index = Math.floor(offset / size);
      const { source, state } = handleOf(oldestFirst(query));
      const { rows, total } = await source.page({ ...state, fields: ['id'] }, size, index + 1, signal);
      return { offset: index * size, size, ids: rows.flatMap((row) => rawId(row) ?? []), total };
    },
  };
}

export interface Probe {
  readonly scope: string;
  /** The name of the modification time in UTC. */
  readonly field: string;
  readonly earlier: Mark | undefined;
  readonly overlapMs: number;
  readonly signal: Signal;
}

/** A list's newest modification times, with its length and the shop's clock. */
export interface RecentChanges {
  readonly times: readonly (number | null)[];
  readonly total: number | undefined;
  readonly shopTime: number | undefined;
}

export async function recentChanges(query: Rows<object>, { field, signal }: Probe): Promise<RecentChanges> {
  const { rows, total } = await top(query, 'modified', PROBE_ROWS, field, signal);
  const times = rows.map((row) => (isRecord(row) && typeof row[field] === 'string' ? instant(row[field]) : null));
  return { times, total, shopTime: shopTimeOf(query) };
}

/** One request unless `seen` is given, and another if the number of rows has changed. */
export async function markOf(query: Rows<object>, probe: Probe, seen?: RecentChanges): Promise<Mark> {
  const { scope, earlier, overlapMs, signal } = probe;
  const { times, total, shopTime } = seen ?? (await recentChanges(query, probe));
  const watermark = watermarkOf(times, shopTime, overlapMs);
  if (earlier?.scope === scope && total !== undefined && earlier.total === total) {
    return { scope, watermark, highestId: earlier.highestId, total };
  }
  const { highestId = 0 } = await idList(query, signal).count();
  return { scope, watermark, highestId, total };
}

export async function markWithTrash([rows, trash]: readonly [Rows<object>, Rows<object>], probe: Probe): Promise<Mark> {
  return { ...(await markOf(rows, probe)), trashTotal: (await idList(trash, probe.signal).count()).total };
}

/** Rows that were added since `from`, whatever their dates say: an import or a backdated post is dated in the past. */
export function addedRows<Row>(
  query: Rows<Row>,
  from: Mark,
  to: Mark,
  toEntry: (row: Row) => Entry,
  signal: Signal,
): List {
  const known = from.highestId ?? 0;
  return async function* () {
    const room = (to.highestId ?? 0) - known;
    if (room <= 0) return;
    const isAdded = ({ id }: { id: number | undefined }): boolean => id === undefined || id > known;
    // A few new ids need no whole page, unless more rows have come since the mark.
    for (const limit of room + SPARE_ROWS < PROBE_ROWS ? [room + SPARE_ROWS, undefined] : [undefined]) {
      const newest = handleOf(uncached(query)).with({ limit });
      let read = 0;
      for await (const { entries, unreadable } of listOf(newest, toEntry, signal)(undefined)) {
        yield { entries: entries.filter(isAdded), unreadable: unreadable.filter(isAdded) };
        if (!entries.every(isAdded) || !unreadable.every(isAdded)) return;
        read += entries.length + unreadable.length;
      }
      if (limit === undefined || read < limit) return;
    }
  };
}

export function modifiedSince<Query extends object>(query: Query, watermark: number): Query {
  return handleOf(oldestFirst(query)).withDate('modifiedAfter', new Date(watermark));
}

export interface PostLists<Row> {
  readonly client: WooCommerce | WordPress;
  /** Between them, these hold every row. The first has all that are not in the trash. */
  readonly queries: readonly [Rows<Row>, ...Rows<Row>[]];
  toEntry(row: Row): Entry;
  /** Whether rows can be scheduled, which publishes them without a new modification time. */
  readonly canBeScheduled: boolean;
  readonly signal: Signal;
}

/**
 * The lists of anything that WordPress stores as a post. They filter by the local columns, because a draft's UTC ones
 * are zero. The site reads a bound with a `Z`, and without `dates_are_gmt`, into its own zone.
 */
export function postLists<Row>(
  { client, queries, toEntry, canBeScheduled, signal }: PostLists<Row>,
  from: Mark | undefined,
  to: Mark,
): List[] {
  const watermark = from?.watermark;
  if (!from || watermark === undefined) return queries.map((query) => listOf(oldestFirst(query), toEntry, signal));

  let bound: Promise<string> | undefined;
  const since = (query: Rows<Row>, parameter: string): List =>
    async function* (after) {
      // The API leaves out the bound's own second.
      bound ??= zoneOf(client, signal).then((zone) => timeColumn(beforeClockChange(watermark - 1000, zone)));
      yield* listOf(withParam(oldestFirst(query), parameter, await bound), toEntry, signal)(after);
    };
  // While both counts stand, nothing has gone to the trash, or else the check of the count will find it.
  const isTrashAsItWas = to.trashTotal !== undefined && to.trashTotal === from.trashTotal && to.total === from.total;
  return [
    ...(isTrashAsItWas ? queries.slice(0, 1) : queries).map((query) => since(query, 'modified_after')),
    ...(canBeScheduled ? [since(queries[0], 'after')] : []),
    addedRows(queries[0], from, to, toEntry, signal),
  ];
}

/** Undefined where a security plugin has closed the site's index. */
async function zoneOf(client: WooCommerce | WordPress, signal: Signal): Promise<string | undefined> {
  try {
    return await client.timeZone({ signal });
  } catch (error) {
    if (isRefusal(error) || error instanceof BlockedError || error instanceof ResponseError) return undefined;
    throw error;
  }
}
