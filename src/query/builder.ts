import { signalOf } from '../core/call-options.js';
import { ConfigError } from '../core/errors.js';
import type { CallOptions } from '../core/options.js';
import type { StandardSchema } from '../core/schema/standard.js';
import { isRecord } from '../core/values.js';
import type { Scalar } from '../http/types.js';
import { QueryHandle } from './handle.js';
import { type Call, honouredMethods, type MethodTable } from './methods.js';
import * as refine from './refiners.js';
import type { QueryState, Source } from './source.js';
import * as read from './terminals.js';
import type { Extended, Listing, Page, Query, RequestDescription, ResourceTypes } from './types.js';

/** The types of a resource of which nothing else is known. */
interface BareTypes {
  row: object;
  filters: object;
}

/** The methods that every query has. Their documentation is on `Listing`, which is what users see. */
class QueryBuilder<Row, Out> implements Listing<BareTypes, Row, Out> {
  /** Private, so that inspecting a query never reaches the credentials behind its source. */
  readonly #handle: QueryHandle<unknown>;

  constructor(source: Source, state: QueryState) {
    this.#handle = new QueryHandle(source, state, (next) => new new.target(source, next));
    Object.freeze(this);
  }

  static handleOf<Self>(query: Self): QueryHandle<Self> {
    if (isRecord(query) && #handle in query) return query.#handle as QueryHandle<Self>;
    throw new ConfigError(
      isRecord(query) && 'toRequest' in query
        ? 'This client or query comes from another copy of storewire. Load all of it by import or all by require(), and check `npm ls storewire` for a second version.'
        : 'A query method was called without its query. Write query.get(), not a detached get().',
    );
  }

  where(key: string, value: unknown): this {
    return handleOf(this).where(key, value);
  }

  param(key: string, value: Scalar | readonly Scalar[]): this {
    const query = handleOf(this);
    return query.with(refine.param(query, key, value));
  }

  when<Condition>(
    condition: Condition,
    apply: (query: this, value: Exclude<Condition, null | undefined | false>) => this,
  ): this {
    if (!condition) return this;
    const refined = apply(this, condition as Exclude<Condition, null | undefined | false>);
    if (isRecord(refined) && 'toRequest' in refined) return refined;
    throw new ConfigError('The function given to when() must return the query that it builds: queries are immutable.');
  }

  limit(count: number): this {
    return handleOf(this).with(refine.limit(count));
  }

  fresh(): this {
    return handleOf(this).with({ fresh: true });
  }

  select<Key extends keyof Row & string>(...fields: Key[]): QueryBuilder<Row, Pick<Row, Key>> {
    const query = handleOf<unknown>(this);
    return query.with(refine.select(query, fields)) as QueryBuilder<Row, Pick<Row, Key>>;
  }

  extend<Fields extends Record<string, StandardSchema>>(
    fields: Fields,
  ): QueryBuilder<Extended<Row, Fields>, Extended<Out, Fields>> {
    const query = handleOf<unknown>(this);
    return query.with(refine.extend(query, fields)) as QueryBuilder<Extended<Row, Fields>, Extended<Out, Fields>>;
  }

  async get(options?: CallOptions): Promise<Out[]> {
    return read.get(handleOf(this), signalOf(options)) as Promise<Out[]>;
  }

  async first(options?: CallOptions): Promise<Out | null> {
    return read.first(handleOf(this), signalOf(options)) as Promise<Out | null>;
  }

  async count(options?: CallOptions): Promise<number> {
    return read.count(handleOf(this), signalOf(options));
  }

  async paginate(perPage = 20, page = 1, options?: CallOptions): Promise<Page<Out>> {
    return read.paginate(handleOf(this), perPage, page, signalOf(options)) as Promise<Page<Out>>;
  }

  async *pages(options?: CallOptions): AsyncGenerator<Out[], void, undefined> {
    yield* read.pages(handleOf(this), signalOf(options)) as AsyncGenerator<Out[], void, undefined>;
  }

  async *rows(options?: CallOptions): AsyncGenerator<Out, void, undefined> {
    const signal = signalOf(options);
    for await (const page of read.pages(handleOf(this), signal)) {
      for (const row of page) {
        signal?.throwIfAborted();
        yield row as Out;
      }
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<Out, void, undefined> {
    return this.rows();
  }

  toRequest(): RequestDescription {
    return read.describe(handleOf(this));
  }
}

/** The inside of a query. Refuses anything else, such as a query from another copy of the package. */
export function handleOf<Self>(query: Self): QueryHandle<Self> {
  return QueryBuilder.handleOf(query);
}

/**
 * An unfiltered query on a source, with only the methods that the source honours. `methods` adds the dialect's writes
 * and the resource's own, and each of them finds `context` in its first argument.
 */
export function createQuery<Types extends ResourceTypes, Context extends object = object>(
  source: Source,
  methods: MethodTable<Context> = {},
  context?: Context,
): Query<Types> {
  class ResourceQuery extends QueryBuilder<unknown, unknown> {}
  for (const [name, method] of Object.entries({ ...honouredMethods(source), ...methods })) {
    function value(this: ResourceQuery, ...args: never[]): unknown {
      return method({ ...context, query: handleOf(this) } as Call<Context>, ...args);
    }
    Object.defineProperty(ResourceQuery.prototype, name, { value, writable: true, configurable: true });
  }
  // Which methods exist is known only here, at run time. `TypesOf` works out the same from the same declaration.
  return new ResourceQuery(source, { filters: {}, params: {}, dates: {} }) as unknown as Query<Types>;
}
