import { ConfigError, NotFoundError } from '../core/errors.js';
import { type CallOptions, integerInRange, positiveInteger } from '../core/options.js';
import {
  derive,
  type Internals,
  internalsOf,
  matchesNothing,
  refuseRowFilters,
  rowReader,
  signalOf,
} from './internals.js';
import type { RawPage, Signal } from './source.js';
import type { Page, RequestDescription } from './types.js';

const MAX_COLLECTED_ROWS = 100_000;

/** Loads raw JSON through the cache. Rows are read afterwards, so that each caller's own schema applies. */
async function cached<Raw, Value>(
  { source, state }: Internals,
  operation: unknown[],
  load: (signal: Signal) => Promise<Raw>,
  read: (raw: Raw) => Value,
  signal: Signal,
): Promise<Value> {
  signal?.throwIfAborted();
  if (!source.cache || state.fresh) return read(await load(signal));
  const { filters, params, dates, sort, limit, fields } = state;
  const sorted = (entries: object): unknown => Object.entries(entries).sort(([a], [b]) => (a < b ? -1 : 1));
  const description = [source.path, operation, sorted(filters), sorted(params), sorted(dates), sort, limit, fields];
  const raw = await source.cache.read(source.name, JSON.stringify(description), load, signal);
  try {
    return read(raw);
  } catch (error) {
    // An unreadable row must not outlive its repair in the shop.
    await source.cache.invalidate([source.name]);
    throw error;
  }
}

async function* rawPages({ source, state }: Internals, signal: Signal): AsyncGenerator<RawPage> {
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

async function collect(internals: Internals, signal: Signal): Promise<unknown[]> {
  const { source, state } = internals;
  const collected: unknown[] = [];
  for await (const { rows, total = 0 } of rawPages(internals, signal)) {
    for (const row of rows) collected.push(row);
    if (Math.max(collected.length, Math.min(total, state.limit ?? total)) > MAX_COLLECTED_ROWS) {
      throw new ConfigError(
        `More than 100,000 ${source.name} match, which is too many to hold in one array. Iterate with for await, or use pages().`,
      );
    }
  }
  return collected;
}

async function get(query: object, options: CallOptions | undefined): Promise<unknown[]> {
  const internals = internalsOf(query);
  const read = (rows: unknown[]): unknown[] => rows.map(rowReader(internals));
  return cached(internals, ['get'], (signal) => collect(internals, signal), read, signalOf(options));
}

async function* pages(query: object, options: CallOptions | undefined): AsyncGenerator<unknown[]> {
  const internals = internalsOf(query);
  const read = rowReader(internals);
  for await (const { rows } of rawPages(internals, signalOf(options))) yield rows.map(read);
}

async function* rows(query: object, options?: CallOptions): AsyncGenerator<unknown> {
  for await (const page of pages(query, options)) {
    for (const row of page) {
      options?.signal?.throwIfAborted();
      yield row;
    }
  }
}

/** The methods that read, and that every resource has. */
export const terminals = {
  get(this: object, options?: CallOptions): Promise<unknown[]> {
    return get(this, options);
  },

  async first(this: object, options?: CallOptions): Promise<unknown> {
    const [row = null] = await get(derive(this, { limit: Math.min(internalsOf(this).state.limit ?? 1, 1) }), options);
    return row;
  },

  async count(this: object, options?: CallOptions): Promise<number> {
    const internals = internalsOf(derive(this, { limit: undefined }));
    const { source, state } = internals;
    const load = async (signal: Signal): Promise<number> => (matchesNothing(state) ? 0 : source.count(state, signal));
    return cached(internals, ['count'], load, Number, signalOf(options));
  },

  async paginate(this: object, perPage = 20, page = 1, options?: CallOptions): Promise<Page<unknown>> {
    const internals = internalsOf(this);
    const { source, state } = internals;
    integerInRange('perPage', perPage, 1, source.maxPerPage);
    positiveInteger('page', page);
    if (state.limit !== undefined)
      throw new ConfigError('paginate() sets the number of rows itself, so it cannot follow limit().');
    const load = async (signal: Signal): Promise<{ rows: unknown[]; total: number }> =>
      matchesNothing(state) ? { rows: [], total: 0 } : source.page(state, perPage, page, signal);
    const read = ({ rows, total }: { rows: unknown[]; total: number }): Page<unknown> => {
      const totalPages = Math.ceil(total / perPage);
      return { data: rows.map(rowReader(internals)), total, totalPages, page, perPage, hasNext: page < totalPages };
    };
    return cached(internals, ['page', perPage, page], load, read, signalOf(options));
  },

  pages(this: object, options?: CallOptions): AsyncGenerator<unknown[]> {
    return pages(this, options);
  },

  rows(this: object, options?: CallOptions): AsyncGenerator<unknown> {
    return rows(this, options);
  },

  [Symbol.asyncIterator](this: object): AsyncGenerator<unknown> {
    return rows(this);
  },

  toRequest(this: object): RequestDescription {
    const { source, state } = internalsOf(this);
    if (matchesNothing(state))
      throw new ConfigError('This query has an empty list as a filter. It matches nothing, and sends no request.');
    return source.describe(state);
  },
};

async function findOrFail(query: object, id: unknown, options: CallOptions | undefined): Promise<unknown> {
  const internals = internalsOf(query);
  const { source, state } = internals;
  refuseRowFilters(internals, 'find');
  const load = async (signal: Signal): Promise<unknown> => source.finder?.find(state, id, signal);
  const operation = ['find', typeof id, String(id)];
  return cached(internals, operation, load, rowReader(internals), signalOf(options));
}

export const finders = {
  async find(this: object, id: unknown, options?: CallOptions): Promise<unknown> {
    try {
      return await findOrFail(this, id, options);
    } catch (error) {
      if (error instanceof NotFoundError && internalsOf(this).source.finder?.meansNoRow(error)) return null;
      throw error;
    }
  },

  findOrFail(this: object, id: unknown, options?: CallOptions): Promise<unknown> {
    return findOrFail(this, id, options);
  },
};
