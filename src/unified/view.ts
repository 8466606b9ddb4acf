import { signalOf } from '../core/call-options.js';
import { ConfigError } from '../core/errors.js';
import type { CallOptions } from '../core/options.js';
import * as field from '../core/schema/fields.js';
import { createQuery, handleOf } from '../query/builder.js';
import type { Call } from '../query/methods.js';
import type { DateBound, QueryState, RawPage, Signal, Source } from '../query/source.js';
import { matchesNothing } from '../query/source.js';
import type { Findable, Rows } from '../query/types.js';
import type { UnifiedPlatform } from './types.js';

/** A platform's query, and the test for rows where that query matches more than was asked for. */
export interface Narrowed<Raw> {
  readonly query: Rows<Raw>;
  readonly keep?: ((raw: Raw) => boolean) | undefined;
}

/** How one platform provides one kind of row. */
export interface Adapter<Raw, Fields> {
  /** The platform's query for these filters, with names as they were given. */
  narrow(filters: QueryState['filters']): Narrowed<Raw>;
  /** Turns names in the filters into what `narrow` takes, where that needs the shop. */
  resolve?(filters: QueryState['filters'], signal: Signal): Promise<QueryState['filters']>;
  /** The platform's query without any filter, to find a row by id. */
  all(): Rows<Raw>;
  convert(rows: readonly Raw[], signal: Signal): Promise<Fields[]>;
}

/** What a view is on every platform. */
export interface Kind {
  readonly name: string;
  readonly fields: readonly string[];
  readonly filters: () => field.Shape;
}

const DATE_BOUNDS: readonly DateBound[] = ['after', 'before', 'modifiedAfter', 'modifiedBefore'];

/** A query of unified rows. It hands its state to the platform's own query, which scans, caches and counts. */
export function createView<Raw, Fields extends object>(
  platform: UnifiedPlatform,
  kind: Kind,
  adapter: Adapter<Raw, Fields>,
): object {
  const { name } = kind;
  const native = handleOf(adapter.all()).source;

  function narrowed(state: QueryState, filters = state.filters): Narrowed<Raw> {
    const { query, keep } = adapter.narrow(filters);
    const { params, dates, fresh, limit, onInvalidRow } = state;
    return {
      query: handleOf(query).with({ params, dates, fresh, onInvalidRow, limit: keep ? undefined : limit }),
      keep,
    };
  }

  const resolved = async (state: QueryState, signal: Signal): Promise<Narrowed<Raw>> =>
    narrowed(state, await adapter.resolve?.(state.filters, signal));

  async function convert(rows: readonly Raw[], signal: Signal): Promise<object[]> {
    const converted = rows.length > 0 ? await adapter.convert(rows, signal) : [];
    return converted.map((fields, index) => ({ platform, ...fields, raw: rows[index] }));
  }

  async function* scan(state: QueryState, signal: Signal): AsyncGenerator<RawPage> {
    const { query, keep } = await resolved(state, signal);
    for await (const rows of query.pages({ signal }))
      yield { rows: await convert(keep ? rows.filter(keep) : rows, signal) };
  }

  /** Through the platform's `get()`, because that is what its cache holds. */
  async function get({ query: view }: Call, options?: CallOptions): Promise<unknown[]> {
    const { state } = view;
    const signal = signalOf(options);
    signal?.throwIfAborted();
    if (state.limit === 0 || matchesNothing(state)) return [];
    const { query, keep = () => true } = await resolved(state, signal);
    const rows = (await query.get({ signal })).filter(keep).slice(0, state.limit);
    return (await convert(rows, signal)).map(view.rowReader());
  }

  async function first({ query }: Call, options?: CallOptions): Promise<unknown> {
    const [row = null] = await query
      .with({ limit: Math.min(query.state.limit ?? 1, 1), onInvalidRow: false })
      .get(options);
    return row;
  }

  const schema = field.row(Object.fromEntries(['platform', ...kind.fields, 'raw'].map((key) => [key, field.json()])));
  const source: Source = {
    name,
    path: name,
    cache: undefined,
    reading: native.reading,
    maxPerPage: native.maxPerPage,
    reserved: native.reserved,
    shopTime: native.shopTime,
    schema: () => schema,
    filters: kind.filters,
    scan,
    async page(state, perPage, page, signal) {
      const { query, keep } = await resolved(state, signal);
      if (!keep) {
        const { data, total } = await query.paginate(perPage, page, { signal });
        return { rows: await convert(data, signal), total };
      }
      const rows = (await query.get({ signal })).filter(keep);
      return { rows: await convert(rows.slice((page - 1) * perPage, page * perPage), signal), total: rows.length };
    },
    async count(state, signal) {
      const { query, keep } = await resolved(state, signal);
      return keep ? (await query.get({ signal })).filter(keep).length : query.count({ signal });
    },
    describe: (state) => narrowed(state).query.toRequest(),
    finder: {
      async find({ params, fresh }, id, signal) {
        // On ShopRenter a number would be taken for an innerId, and on WooCommerce for an id.
        if (typeof id !== 'string')
          throw new ConfigError(`find() takes the text in the id field of one of the ${name}.`);
        const query = handleOf(adapter.all()).with({ params, fresh }) as unknown as Findable<string, Raw>;
        return (await convert([await query.findOrFail(id, { signal })], signal))[0];
      },
      meansNoRow: (error) => native.finder?.meansNoRow(error) ?? false,
    },
  };

  const dateMethod =
    (bound: DateBound) =>
    ({ query }: Call, time: unknown): object => {
      if (Object.values(native.dateBounds ?? {}).includes(bound)) return query.withDate(bound, time);
      throw new ConfigError(
        `The API of ${platform} cannot filter ${name} by date, so ${bound}() is not available. Read them all, and compare createdAt or updatedAt.`,
      );
    };
  return createQuery(source, {
    get,
    first,
    ...Object.fromEntries(DATE_BOUNDS.map((bound) => [bound, dateMethod(bound)])),
  });
}
