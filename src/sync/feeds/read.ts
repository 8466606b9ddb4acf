/** Reads queries for sync: past any cache, with totals, and past rows that cannot be read. */
import { ApiError, NotFoundError, ResponseError } from '../../core/errors.js';
import { toId } from '../../core/schema/fields.js';
import type { ReadContext } from '../../core/schema/read-row.js';
import { isRecord } from '../../core/values.js';
import { handleOf } from '../../query/builder.js';
import type { Signal } from '../../query/source.js';
import type { Rows } from '../../query/types.js';
import type { Position } from '../store/checkpoint.js';
import type { Entry } from '../store/entry.js';
import { type List, type ReadPage, Unreadable } from './feed.js';

type ToEntry<Row> = (row: Row) => Entry | Promise<Entry>;

/** Past the client's cache. Its scan passes on rows without an id too. Sync reads and reports each row itself. */
export function forSync<Query extends object>(query: Query): Query {
  return handleOf(query).with({ fresh: true, onInvalidRow: () => {} });
}

/** The key of a raw row. ShopRenter's `id` is text, and its number is `innerId`. */
export function rawId(raw: unknown): number | undefined {
  const id = toId(isRecord(raw) ? (raw.innerId ?? raw.id) : undefined);
  return typeof id === 'number' ? id : undefined;
}

function readerOf<Row>(query: Rows<Row>): (raw: unknown) => Row | Unreadable {
  const read = handleOf(query).rowReader();
  return (raw) => {
    try {
      return read(raw) as Row;
    } catch (error) {
      if (!(error instanceof ResponseError)) throw error;
      return new Unreadable(rawId(raw), error, raw);
    }
  };
}

export async function* scan<Row>(query: Rows<Row>, signal: Signal, after?: Position): AsyncGenerator<ReadPage<Row>> {
  const { source, state } = handleOf(query);
  const read = readerOf(query);
  for await (const { rows, total } of source.scan({ ...state, resume: after }, signal)) {
    const page: ReadPage<Row> = { entries: [], unreadable: [], total };
    for (const row of rows.map(read)) {
      if (row instanceof Unreadable) page.unreadable.push(row);
      else page.entries.push(row);
    }
    yield page;
  }
}

export function listOf<Row>(query: Rows<Row>, toEntry: ToEntry<Row>, signal: Signal): List {
  return async function* (after) {
    for await (const page of scan(query, signal, after)) {
      yield { ...page, entries: await Promise.all(page.entries.map((row) => toEntry(row))) };
    }
  };
}

export async function findIn<Row>(
  query: Rows<Row>,
  id: number,
  toEntry: ToEntry<Row>,
  signal: Signal,
): Promise<Entry | Unreadable | null> {
  const { source, state } = handleOf(query);
  let raw: unknown;
  try {
    raw = await source.finder?.find(state, id, signal);
  } catch (error) {
    if (error instanceof NotFoundError && source.finder?.meansNoRow(error)) return null;
    throw error;
  }
  const row = readerOf(query)(raw);
  return row instanceof Unreadable ? new Unreadable(id, row.error, row.raw) : toEntry(row);
}

export function readingOf(query: Rows<unknown>): ReadContext {
  return handleOf(query).source.reading;
}

/** The shop's clock at its latest reply to this query's client. */
export function shopTimeOf(query: Rows<unknown>): number | undefined {
  return handleOf(query).source.shopTime?.();
}

/** The shop lacks a route or a value, or keeps it from these credentials. Unlike an outage, that will not pass. */
export function isRefusal(error: unknown): boolean {
  return error instanceof ApiError && [400, 401, 403, 404].includes(error.status);
}
