import { ConfigError } from '../core/errors.js';
import * as refine from './refiners.js';
import { listReader, rowReader } from './rows.js';
import type { DateBound, QueryParts, QueryState, Signal, Source } from './source.js';
import type { Rows } from './types.js';

type RowOf<Self> = Self extends Rows<infer Row> ? Row : unknown;

/**
 * A query as the package's own code sees it, and all that code outside this folder may do to one beyond its public
 * methods. `handleOf(query)` gives it. It reaches the client's credentials, so it never goes to a user.
 */
export class QueryHandle<Self = Rows<unknown>> implements QueryParts {
  readonly source: Source;
  readonly state: QueryState;
  readonly #build: (state: QueryState) => Self;

  constructor(source: Source, state: QueryState, build: (state: QueryState) => Self) {
    for (const part of [state, state.filters, state.params, state.dates]) Object.freeze(part);
    this.source = source;
    this.state = state;
    this.#build = build;
    Object.freeze(this);
  }

  /** A new query with part of its state replaced, unchecked. */
  with(change: Partial<QueryState>): Self {
    return this.#build({ ...this.state, ...change });
  }

  /** As the public `where`, with the same checks at run time, but for any key. */
  where(key: string, value: unknown): Self {
    return this.with(refine.where(this, key, value));
  }

  withDate(bound: DateBound, time: unknown): Self {
    return this.with(refine.date(this, bound, time));
  }

  /** Turns a raw row into the one that this query promises, or would promise after `change`. */
  rowReader(change: Partial<QueryState> = {}): (raw: unknown) => RowOf<Self> {
    return rowReader({ source: this.source, state: { ...this.state, ...change } }) as (raw: unknown) => RowOf<Self>;
  }

  /** Streams the matches as `pages()` does, but with the totals, and without cutting the last page at `limit`. */
  async *scan(signal: Signal): AsyncGenerator<{ rows: RowOf<Self>[]; total: number | undefined }> {
    const read = listReader(this);
    for await (const { rows, total } of this.source.scan(this.state, signal)) {
      yield { rows: (await read(rows)) as RowOf<Self>[], total };
    }
  }

  /** For calls that name their row: the API would ignore a filter, and act on a row that does not match it. */
  refuseFilters(verb: string): void {
    const { source, state } = this;
    const selecting = Object.keys(state.filters).filter((key) => !source.shapingFilters?.includes(key));
    const [key] = [...selecting, ...Object.keys(state.dates)];
    if (key === undefined) return;
    throw new ConfigError(
      `${source.name}.${verb}() would ignore the filter ${key}. Call it on a query without filters.`,
    );
  }
}
