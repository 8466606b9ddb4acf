import { ApiError } from '../../core/errors.js';
import { handleOf } from '../../query/builder.js';
import type { Signal } from '../../query/source.js';
import type { Rows } from '../../query/types.js';
import type { Mark, Position } from '../store/checkpoint.js';
import type { Entry, Table } from '../store/entry.js';
import type { SyncFeedName } from '../types.js';

export interface EntryPage {
  readonly entries: Entry[];
  readonly total?: number | undefined;
}

/** Lists rows. It may skip those up to `after`, a row that an earlier reading of the same list delivered. */
export type List = (after: Position | undefined) => AsyncIterable<EntryPage>;

/** One resource of one shop, as a run reads it. */
export interface Feed {
  readonly name: SyncFeedName;
  readonly table: Table;
  /** Looks at the shop before any row is read. `earlier` is the mark of the run before, unless this one is full. */
  mark(earlier: Mark | undefined, overlapMs: number): Promise<Mark>;
  /**
   * Lists that between them hold every change since `from`, or every row. Called after `mark`.
   * If that returned `earlier` itself, the next run starts from the same place, and these may leave a part to it.
   */
  lists(from: Mark | undefined, to: Mark): List[];
  /** Null when the shop says that it has no such row. `stored` loads the local copy. */
  find(id: number, stored: () => Promise<Record<string, unknown> | undefined>): Promise<Entry | null>;
}

/** Streams a query as `pages()` does, past any cache, but with the totals and from a position. */
export async function* scan<Row>(
  query: Rows<Row>,
  after: Position | undefined,
  signal: Signal,
): AsyncGenerator<{ rows: Row[]; total: number | undefined }> {
  yield* handleOf(handleOf(query).with({ resume: after })).scan(signal);
}

export function listOf<Row>(query: Rows<Row>, toEntry: (row: Row) => Entry | Promise<Entry>, signal: Signal): List {
  return async function* (after) {
    for await (const { rows, total } of scan(query, after, signal)) {
      yield { entries: await Promise.all(rows.map((row) => toEntry(row))), total };
    }
  };
}

/** The shop's clock at its latest reply to this query's client. */
export function shopTimeOf(query: object): number | undefined {
  return handleOf(query).source.shopTime?.();
}

/** The shop lacks a route or a value, or keeps it from these credentials. Unlike an outage, that will not pass. */
export function isRefusal(error: unknown): boolean {
  return error instanceof ApiError && [400, 401, 403, 404].includes(error.status);
}
