/** What each method that reads does. Import as `* as read`. */
import { ConfigError, NotFoundError } from '../core/errors.js';
import { integerInRange, positiveInteger } from '../core/options.js';
import { isRecord } from '../core/values.js';
import { listReader, rowReader } from './rows.js';
import { matchesNothing, type QueryParts, type RawPage, type Signal } from './source.js';
import type { Page, RequestDescription } from './types.js';

const MAX_COLLECTED_ROWS = 100_000;

/** All that decides a read's raw result. */
function descriptionOf({ source, state }: QueryParts, operation: unknown[]): string {
  const { filters, params, dates, sort, limit, fields } = state;
  const sorted = (entries: object): unknown => Object.entries(entries).sort(([a], [b]) => (a < b ? -1 : 1));
  return JSON.stringify([source.path, operation, sorted(filters), sorted(params), sorted(dates), sort, limit, fields]);
}

/** Loads raw JSON through the cache. Rows are read afterwards, so that each caller's own schema applies. */
async function cached<Raw, Value>(
  { source, state }: QueryParts,
  operation: unknown[],
  load: (signal: Signal) => Promise<Raw>,
  read: (raw: Raw) => Value | Promise<Value>,
  signal: Signal,
): Promise<Value> {
  signal?.throwIfAborted();
  if (!source.cache || state.fresh) return read(await load(signal));
  const raw = await source.cache.read(source.name, descriptionOf({ source, state }, operation), load, signal);
  try {
    return await read(raw);
  } catch (error) {
    // An unreadable row must not outlive its repair in the shop.
    await source.cache.invalidate([source.name]);
    throw error;
  }
}

async function* rawPages({ source, state }: QueryParts, signal: Signal): AsyncGenerator<RawPage> {
  signal?.throwIfAborted();
  let wanted = state.limit ?? Number.POSITIVE_INFINITY;
  if (wanted === 0 || matchesNothing(state)) return;
  for await (const { rows, total } of source.scan(state, signal)) {
    if (rows.length > 0) yield { rows: rows.length > wanted ? rows.slice(0, wanted) : rows, total };
    wanted -= rows.length;
    if (wanted <= 0) return;
    signal?.throwIfAborted();
  }
}

async function collect(query: QueryParts, signal: Signal): Promise<unknown[]> {
  const { source, state } = query;
  const collected: unknown[] = [];
  for await (const { rows, total = 0 } of rawPages(query, signal)) {
    for (const row of rows) collected.push(row);
    if (Math.max(collected.length, Math.min(total, state.limit ?? total)) > MAX_COLLECTED_ROWS) {
      throw new ConfigError(
        `More than 100,000 ${source.name} match, which is too many to hold in one array. Iterate with for await, or use pages().`,
      );
    }
  }
  return collected;
}

/** A row that is left out must not outlive its repair either. */
async function readCachedList(query: QueryParts, rows: readonly unknown[]): Promise<unknown[]> {
  const readable = await listReader(query)(rows);
  if (readable.length < rows.length) await query.source.cache?.invalidate([query.source.name]);
  return readable;
}

export function get(query: QueryParts, signal: Signal): Promise<unknown[]> {
  return cached(
    query,
    ['get'],
    (loading) => collect(query, loading),
    (rows) => readCachedList(query, rows),
    signal,
  );
}

/** Throws for a row that cannot be read, because null must mean that nothing matches. */
export async function first({ source, state }: QueryParts, signal: Signal): Promise<unknown> {
  const limit = Math.min(state.limit ?? 1, 1);
  const [row = null] = await get({ source, state: { ...state, limit, onInvalidRow: false } }, signal);
  return row;
}

export function count({ source, state: limited }: QueryParts, signal: Signal): Promise<number> {
  const state = { ...limited, limit: undefined };
  const load = async (loading: Signal): Promise<number> => (matchesNothing(state) ? 0 : source.count(state, loading));
  return cached({ source, state }, ['count'], load, Number, signal);
}

export function paginate(query: QueryParts, perPage: number, page: number, signal: Signal): Promise<Page<unknown>> {
  const { source, state } = query;
  integerInRange('perPage', perPage, 1, source.maxPerPage);
  positiveInteger('page', page);
  if (state.limit !== undefined)
    throw new ConfigError('paginate() sets the number of rows itself, so it cannot follow limit().');
  const load = async (loading: Signal): Promise<{ rows: unknown[]; total: number }> =>
    matchesNothing(state) ? { rows: [], total: 0 } : source.page(state, perPage, page, loading);
  const read = async ({ rows, total }: { rows: unknown[]; total: number }): Promise<Page<unknown>> => {
    const totalPages = Math.ceil(total / perPage);
    return { data: await readCachedList(query, rows), total, totalPages, page, perPage, hasNext: page < totalPages };
  };
  return cached(query, ['page', perPage, page], load, read, signal);
}

export async function* pages(query: QueryParts, signal: Signal): AsyncGenerator<unknown[], void, undefined> {
  const read = listReader(query);
  for await (const { rows } of rawPages(query, signal)) {
    const readable = await read(rows);
    if (readable.length > 0) yield readable;
  }
}

export function describe({ source, state }: QueryParts): RequestDescription {
  if (matchesNothing(state))
    throw new ConfigError('This query has an empty list as a filter. It matches nothing, and sends no request.');
  return source.describe(state);
}

export function findOrFail(query: QueryParts, id: unknown, signal: Signal): Promise<unknown> {
  const load = async (loading: Signal): Promise<unknown> => query.source.finder?.find(query.state, id, loading);
  return cached(query, ['find', typeof id, isRecord(id) ? id : String(id)], load, rowReader(query), signal);
}

export function find(query: QueryParts, id: unknown, signal: Signal): Promise<unknown> {
  return findOrFail(query, id, signal).catch((error: unknown) => {
    if (error instanceof NotFoundError && query.source.finder?.meansNoRow(error)) return null;
    throw error;
  });
}
