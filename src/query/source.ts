import type * as z from 'zod/mini';
import type { Moment } from '../core/dates.js';
import type { NotFoundError } from '../core/errors.js';
import type { Shape } from '../core/schema/fields.js';
import type { OnInvalidRow, ReadContext } from '../core/schema/read-row.js';
import type { Cache } from '../http/cache.js';
import type { Direction, RequestDescription } from './types.js';

export type DateBound = 'after' | 'before' | 'modifiedAfter' | 'modifiedBefore';

/** Everything that has been said to a builder. Frozen. */
export interface QueryState {
  /** Checked by the resource's filter schemas. An empty list here means that nothing matches. */
  readonly filters: Readonly<Record<string, unknown>>;
  /** From `param()`. */
  readonly params: Readonly<Record<string, unknown>>;
  /** Lower bounds include their moment, and upper bounds exclude it. */
  readonly dates: Readonly<Partial<Record<DateBound, Moment>>>;
  readonly sort?: { readonly by: string; readonly direction: Direction } | undefined;
  readonly limit?: number | undefined;
  readonly fields?: readonly string[] | undefined;
  readonly extension?: Shape | undefined;
  readonly fresh?: boolean | undefined;
  /** In place of the client's. `false` throws, for a caller that would take a row that is left out for none. */
  readonly onInvalidRow?: OnInvalidRow | false | undefined;
  /** A missing route is an error, even where the rows could be gathered from others. */
  readonly withoutFallback?: boolean | undefined;
  /** Continues a scan by id after this row, which stood at about this offset. A source may ignore it. */
  readonly resume?: { readonly id: number; readonly offset: number } | undefined;
}

/** Rows as the API sent them, and the number of matches if it said. */
export interface RawPage {
  readonly rows: unknown[];
  readonly total?: number | undefined;
}

export type Signal = AbortSignal | undefined;

/** Reading one row by its id. */
export interface Finder {
  /** Checks `id` too. */
  find(state: QueryState, id: unknown, signal: Signal): Promise<unknown>;
  /** Tells a missing row, for which `find()` gives null, from a missing route or a web server's 404 page. */
  meansNoRow(error: NotFoundError): boolean;
}

/** One resource of one shop, as its dialect offers it to the builder. Rows are raw JSON; the builder reads them. */
export interface Source {
  /** For messages, and the resource's name in the cache. */
  readonly name: string;
  /** Tells sources of one name apart in the cache, such as two orders' notes. */
  readonly path: string;
  /** What the dialect opens this shop's other resources with, for a function that is given only a query. */
  readonly shop?: object | undefined;
  readonly cache: Cache | undefined;
  readonly reading: ReadContext;
  readonly maxPerPage: number;
  /** The rows that a scan asks for at a time, where that can be less than `maxPerPage`. */
  readonly pageSize?: number | undefined;
  readonly schema: () => z.ZodMiniObject;
  readonly filters: () => Shape;
  /** The keys of `orderBy`. Without any, the method does not exist. */
  readonly sorts?: readonly string[] | undefined;
  /** The date methods that exist, by the API's parameter names, which `where` then treats as those methods. */
  readonly dateBounds?: Readonly<Record<string, DateBound>> | undefined;
  /** Parameters that the builder sets itself, each with what to use instead. */
  readonly reserved?: Readonly<Record<string, string>> | undefined;
  /** Filters that shape rows and select none, such as `context`. They may accompany a call by id. */
  readonly shapingFilters?: readonly string[] | undefined;
  /** Whether a filter names rows to leave out, so that an empty list leaves out nothing. */
  readonly excludes?: ((key: string) => boolean) | undefined;
  /** The shop's clock at its latest reply, if it said. */
  readonly shopTime?: (() => number | undefined) | undefined;
  readonly finder?: Finder | undefined;

  /** Every match, once each, in order. It may run past `state.limit`; the builder cuts it and leaves the loop. */
  scan(state: QueryState, signal: Signal): AsyncIterable<RawPage>;
  page(state: QueryState, perPage: number, page: number, signal: Signal): Promise<{ rows: unknown[]; total: number }>;
  count(state: QueryState, signal: Signal): Promise<number>;
  describe(state: QueryState): RequestDescription;
}

/** All there is to a query: where it reads, and what has been said to it. */
export interface QueryParts {
  readonly source: Source;
  readonly state: QueryState;
}

export function matchesNothing(state: QueryState): boolean {
  return [...Object.values(state.filters), ...Object.values(state.params)].some(
    (value) => Array.isArray(value) && value.length === 0,
  );
}
