import { ConfigError } from '../core/errors.js';
import * as field from '../core/schema/fields.js';
import { readRow } from '../core/schema/read-row.js';
import { isRecord, setOwn } from '../core/values.js';
import type { QueryState, Source } from './source.js';

export interface Internals {
  readonly source: Source;
  readonly state: QueryState;
}

/** Kept beside the query and not on it, so that inspecting a query never reaches the credentials behind its source. */
const internals = /* @__PURE__ */ new WeakMap<object, Internals>();

export function instantiate(prototype: object, source: Source, state: QueryState): object {
  const query = Object.freeze(Object.create(prototype));
  internals.set(query, { source, state: Object.freeze(state) });
  return query;
}

export function internalsOf(query: object): Internals {
  const found = internals.get(query);
  if (found) return found;
  throw new ConfigError(
    isRecord(query) && 'toRequest' in query
      ? 'This client or query comes from another copy of storewire. Load all of it by import or all by require(), and check `npm ls storewire` for a second version.'
      : 'A query method was called without its query. Write query.get(), not a detached get().',
  );
}

/** A new query with part of its state replaced. */
export function derive<Query extends object>(query: Query, change: Partial<QueryState>): Query {
  const { source, state } = internalsOf(query);
  return instantiate(Object.getPrototypeOf(query), source, { ...state, ...change }) as Query;
}

/** The fields of a query's rows, before `select`. */
export function shapeOf({ source, state }: Internals): field.Shape {
  return { ...source.schema().shape, ...state.extension };
}

/** Turns a raw row into the DTO that this query promises. */
export function rowReader({ source, state }: Internals): (raw: unknown) => unknown {
  const { fields, extension } = state;
  const read = (schema: field.Field<unknown>) => (raw: unknown) => readRow(schema, raw, source.name, source.reading);
  if (!fields) return read(extension ? field.row(shapeOf({ source, state })) : source.schema());

  const readSelected = read(field.row(pick(shapeOf({ source, state }), fields)));
  return (raw) => pick(readSelected(raw) as Record<string, unknown>, fields);
}

function pick<Value>(from: Readonly<Record<string, Value>>, keys: readonly string[]): Record<string, Value> {
  const picked: Record<string, Value> = {};
  for (const key of keys) if (Object.hasOwn(from, key)) setOwn(picked, key, from[key]);
  return picked;
}

export function matchesNothing(state: QueryState): boolean {
  return [...Object.values(state.filters), ...Object.values(state.params)].some(
    (value) => Array.isArray(value) && value.length === 0,
  );
}

/** For calls that name their row: the API would ignore a filter, and act on a row that does not match it. */
export function refuseRowFilters({ source, state }: Internals, verb: string): void {
  const selecting = Object.keys(state.filters).filter((key) => !source.shapingFilters?.includes(key));
  const [key] = [...selecting, ...Object.keys(state.dates)];
  if (key === undefined) return;
  throw new ConfigError(`${source.name}.${verb}() would ignore the filter ${key}. Call it on a query without filters.`);
}

/** Catches `get(signal)` and `first(5)`, whose argument would otherwise be ignored. */
export function signalOf(options: unknown): AbortSignal | undefined {
  if (options === undefined) return undefined;
  if (isRecord(options) && !('aborted' in options) && Object.keys(options).every((key) => key === 'signal')) {
    const { signal } = options;
    if (signal === undefined || (isRecord(signal) && 'aborted' in signal)) return signal as AbortSignal | undefined;
  }
  throw new ConfigError('This call takes only { signal }, with an AbortSignal. Filters go through where().');
}
