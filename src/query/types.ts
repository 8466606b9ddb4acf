import type { DateInput } from '../core/dates.js';
import type { Result } from '../core/errors.js';
import type { CallOptions } from '../core/options.js';
import type { OutputsOf, StandardSchema } from '../core/schema/standard.js';
import type { Scalar } from '../http/types.js';

export type Direction = 'asc' | 'desc';

/** One page of a list. Pages count from 1. */
export interface Page<Row> {
  /** This page's rows. Empty past the last page. */
  data: Row[];
  /** The matches on all pages together. */
  total: number;
  /** At this `perPage`. */
  totalPages: number;
  /** Counted from 1. */
  page: number;
  /** The size that was asked for. The last page may hold fewer. */
  perPage: number;
  /** Another page follows this one. */
  hasNext: boolean;
}

/** The first request of a query, without credentials. */
export interface RequestDescription {
  /** Always a read. */
  method: 'GET';
  /** With the query string. */
  url: string;
  /** The parameters of `url`, decoded. */
  query: Record<string, string>;
}

/** The writes of one `batch()`, in lists of any length. */
export interface BatchInput<Create, Update, Id> {
  /** Each as `create()` takes it. */
  create?: readonly Create[] | undefined;
  /** Each as `update()` takes it, along with the row's `id`. */
  update?: readonly Update[] | undefined;
  /** Permanent: batches skip the trash. */
  delete?: readonly Id[] | undefined;
}

/** A result for each item, in input order. */
export interface BatchResult<Row, Create = unknown, Update = unknown, Id = unknown> {
  /** The new rows, or why each was refused. */
  create: Result<Row, Create>[];
  /** The rows as saved, or why each was refused. */
  update: Result<Row, Update>[];
  /** What was deleted, or why each was refused. */
  delete: Result<Row, Id>[];
}

/**
 * The types of one resource. Each optional member gives its queries the matching methods:
 *
 * - `id`: `find`, `findOrFail`
 * - `sort`: `orderBy`
 * - `dates`, `'created'`, `'modified'` or both: `after` and `before`, `modifiedAfter` and `modifiedBefore`
 * - `create`, `update` (their inputs), `delete` (its options): those verbs
 * - `createOptions`: what `create` takes in place of `CallOptions`
 * - `batch`, a `BatchInput`: `batch`
 * - `methods`: the resource's own; one that refines the query returns `this`
 * - a filter named `search`: `search`
 */
export interface ResourceTypes {
  row: object;
  filters: object;
}

/** An immutable query. Nothing is sent before a terminal call. `Out` is `Row` after `select`. */
export type Query<Types extends ResourceTypes, Row = Types['row'], Out = Row> = Listing<Types, Row, Out> &
  (Types extends { id: infer Id } ? Findable<Id, Out> : unknown) &
  (Types extends { sort: infer Key } ? Sortable<Key> : unknown) &
  (Types extends { dates: infer Dates }
    ? ('created' extends Dates ? CreationDated : unknown) & ('modified' extends Dates ? ModificationDated : unknown)
    : unknown) &
  ('search' extends keyof Types['filters'] ? Searchable : unknown) &
  (Types extends { create: infer Input }
    ? Creatable<Input, Out, Types extends { createOptions: infer Options } ? Options : CallOptions>
    : unknown) &
  (Types extends { id: infer Id; update: infer Input } ? Updatable<Id, Input, Out> : unknown) &
  (Types extends { id: infer Id; delete: infer Options } ? Deletable<Id, Options, Out> : unknown) &
  (Types extends { batch: infer Input } ? Batchable<Input, Out> : unknown) &
  (Types extends { methods: infer Methods } ? Methods : unknown);

export type Extended<Row, Fields extends Record<string, StandardSchema>> = Omit<Row, keyof Fields> & OutputsOf<Fields>;

/** The reading half of any query, for code that only consumes rows. */
export interface Rows<Row> extends AsyncIterable<Row> {
  /**
   * Every match. Refuses more than 100,000 rows: iterate over those.
   *
   * @example
   * const orders = await woo.orders().where('status', 'processing').get();
   */
  get(options?: CallOptions): Promise<Row[]>;
  /**
   * The first match in the query's order, or null.
   *
   * @example
   * const newest = await woo.orders().orderBy('date', 'desc').first();
   */
  first(options?: CallOptions): Promise<Row | null>;
  /**
   * The number of matches, whatever `limit` says.
   *
   * @example
   * const waiting = await woo.orders().where('status', 'on-hold').count();
   */
  count(options?: CallOptions): Promise<number>;
  /**
   * One page. To visit every row, iterate: numbered pages shift when the shop changes.
   *
   * @example
   * const { data, totalPages } = await woo.products().paginate(20, 1);
   */
  paginate(perPage?: number, page?: number, options?: CallOptions): Promise<Page<Row>>;
  /**
   * Streams the matches as arrays, in constant memory.
   *
   * @example
   * for await (const orders of woo.orders().pages()) console.log(orders.length);
   */
  pages(options?: CallOptions): AsyncGenerator<Row[], void, undefined>;
  /**
   * Streams the matches one by one, as `for await` over the query does, but takes a signal.
   *
   * @example
   * for await (const order of woo.orders().rows({ signal: AbortSignal.timeout(60_000) })) console.log(order.id);
   */
  rows(options?: CallOptions): AsyncGenerator<Row, void, undefined>;
  /** The first request that would be sent. Names that need a look-up, such as slugs, are shown as given. */
  toRequest(): RequestDescription;
}

export interface Listing<Types extends ResourceTypes, Row, Out> extends Rows<Out> {
  /**
   * Filters by one of the API's own parameters. A later call with the same key replaces the earlier one.
   *
   * @example
   * const open = woo.orders().where('status', ['pending', 'on-hold']).where('customer', 12);
   */
  where<Key extends keyof Types['filters'] & string>(key: Key, value: NonNullable<Types['filters'][Key]>): this;
  /**
   * Passes a plugin's own parameter, unchecked.
   *
   * @example
   * const german = woo.products().param('lang', 'de');
   */
  param(key: string, value: Scalar | readonly Scalar[]): this;
  /** Applies `refine` only if `condition` is truthy: `.when(status, (query, status) => query.where('status', status))`. */
  when<Condition>(
    condition: Condition,
    refine: (query: this, value: Exclude<Condition, null | undefined | false>) => this,
  ): this;
  /**
   * At most this many rows in all. It is not the size of a page.
   *
   * @example
   * const latest = await woo.orders().orderBy('date', 'desc').limit(10).get();
   */
  limit(count: number): this;
  /** Reads past the cache. */
  fresh(): this;
  /**
   * Narrows rows to these top-level fields.
   *
   * @example
   * const stock = await woo.products().select('sku', 'stock_quantity').get();
   */
  select<Key extends keyof Row & string>(...fields: Key[]): Query<Types, Row, Pick<Row, Key>>;
  /**
   * Adds a plugin's fields to the DTO, checked and typed: `.extend({ tracking_code: z.string().optional() })`.
   * Each is a Standard Schema that is not asynchronous.
   */
  extend<Fields extends Record<string, StandardSchema>>(
    fields: Fields,
  ): Query<Types, Extended<Row, Fields>, Extended<Out, Fields>>;
}

export interface Findable<Id, Row> {
  /**
   * Null only when the API says that the row does not exist.
   *
   * @example
   * const order = await woo.orders().find(1042);
   */
  find(id: Id, options?: CallOptions): Promise<Row | null>;
  /**
   * As `find()`, but a row that does not exist is a `NotFoundError`.
   *
   * @example
   * const { total } = await woo.orders().findOrFail(1042);
   */
  findOrFail(id: Id, options?: CallOptions): Promise<Row>;
}

export interface Sortable<Key> {
  /**
   * Ascending unless told otherwise.
   *
   * @example
   * const newestFirst = woo.orders().orderBy('date', 'desc');
   */
  orderBy(key: Key, direction?: Direction): this;
}

export interface Searchable {
  /**
   * The shop's own text search. On WooCommerce products it does not look at SKUs.
   *
   * @example
   * const mugs = await woo.products().search('mug').get();
   */
  search(text: string): this;
}

export interface CreationDated {
  /**
   * Created at `time` or later. Text without a zone is on the shop's clock.
   *
   * @example
   * const january = woo.orders().after('2026-01-01').before('2026-02-01');
   */
  after(time: DateInput): this;
  /** Created strictly before `time`, so a bare day is not included. Text without a zone is on the shop's clock. */
  before(time: DateInput): this;
}

export interface ModificationDated {
  /**
   * Last changed at `time` or later.
   *
   * @example
   * const changed = await woo.orders().modifiedAfter(new Date(Date.now() - 3_600_000)).get();
   */
  modifiedAfter(time: DateInput): this;
  /** Last changed strictly before `time`. */
  modifiedBefore(time: DateInput): this;
}

export interface Creatable<Input, Row, Options = CallOptions> {
  /**
   * Resolves to the row as it was saved. It is never resent if it may have been applied: see the error's
   * `outcomeUnknown`.
   *
   * @example
   * const order = await woo.orders().create({ line_items: [{ sku: 'MUG-1', quantity: 2 }] });
   */
  create(input: Input, options?: Options): Promise<Row>;
}

export interface Updatable<Id, Input, Row> {
  /**
   * Changes only the fields that you pass, and resolves to the row as it was saved.
   *
   * @example
   * await woo.products().update(7, { regular_price: '12.90' });
   */
  update(id: Id, input: Input, options?: CallOptions): Promise<Row>;
}

export interface Deletable<Id, Options, Row> {
  /**
   * Resolves to the row as it was.
   *
   * @example
   * await woo.coupons().delete(31, { force: true });
   */
  delete(id: Id, options?: Options & CallOptions): Promise<Row>;
}

type ItemOf<Input, List extends string> = List extends keyof Input
  ? NonNullable<Input[List]> extends readonly (infer Item)[]
    ? Item
    : never
  : never;

export interface Batchable<Input, Row> {
  /**
   * Any number of writes, checked first and then sent in chunks, in turn. Look at each result's `ok`.
   *
   * @example
   * const { update } = await woo.products().batch({ update: [{ id: 7, stock_quantity: 40 }] });
   * for (const result of update) if (!result.ok) console.error(result.input.id, result.error.message);
   */
  batch(
    input: Input,
    options?: CallOptions,
  ): Promise<BatchResult<Row, ItemOf<Input, 'create'>, ItemOf<Input, 'update'>, ItemOf<Input, 'delete'>>>;
}
