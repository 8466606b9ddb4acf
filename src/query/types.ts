import type { DateInput } from '../core/dates.js';
import type { Result } from '../core/errors.js';
import type { CallOptions } from '../core/options.js';
import type { OutputsOf, StandardSchema } from '../core/schema/standard.js';
import type { Scalar } from '../http/types.js';

export type Direction = 'asc' | 'desc';

/** One page of a list. Pages count from 1. */
export interface Page<Row> {
  data: Row[];
  total: number;
  totalPages: number;
  page: number;
  perPage: number;
  hasNext: boolean;
}

/** The first request of a query, without credentials. */
export interface RequestDescription {
  method: 'GET';
  /** With the query string. */
  url: string;
  query: Record<string, string>;
}

export interface BatchInput<Create, Update, Id> {
  create?: readonly Create[] | undefined;
  update?: readonly Update[] | undefined;
  /** Permanent: batches skip the trash. */
  delete?: readonly Id[] | undefined;
}

/** A result for each item, in input order. */
export interface BatchResult<Row, Create = unknown, Update = unknown, Id = unknown> {
  create: Result<Row, Create>[];
  update: Result<Row, Update>[];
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
  /** Every match. Refuses more than 100,000 rows: iterate over those. */
  get(options?: CallOptions): Promise<Row[]>;
  first(options?: CallOptions): Promise<Row | null>;
  /** The number of matches, whatever `limit` says. */
  count(options?: CallOptions): Promise<number>;
  /** One page. To visit every row, iterate: numbered pages shift when the shop changes. */
  paginate(perPage?: number, page?: number, options?: CallOptions): Promise<Page<Row>>;
  /** Streams the matches as arrays, in constant memory. */
  pages(options?: CallOptions): AsyncGenerator<Row[], void, undefined>;
  /** Streams the matches one by one, as `for await` over the query does, but takes a signal. */
  rows(options?: CallOptions): AsyncGenerator<Row, void, undefined>;
  /** The first request that would be sent. Names that need a look-up, such as slugs, are shown as given. */
  toRequest(): RequestDescription;
}

export interface Listing<Types extends ResourceTypes, Row, Out> extends Rows<Out> {
  /** Filters by one of the API's own parameters. A later call with the same key replaces the earlier one. */
  where<Key extends keyof Types['filters'] & string>(key: Key, value: NonNullable<Types['filters'][Key]>): this;
  /** Passes a plugin's own parameter, unchecked. */
  param(key: string, value: Scalar | readonly Scalar[]): this;
  /** Applies `refine` only if `condition` is truthy: `.when(status, (query, status) => query.where('status', status))`. */
  when<Condition>(
    condition: Condition,
    refine: (query: this, value: Exclude<Condition, null | undefined | false>) => this,
  ): this;
  limit(count: number): this;
  /** Reads past the cache. */
  fresh(): this;
  /** Narrows rows to these top-level fields. */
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
  /** Null only when the API says that the row does not exist. */
  find(id: Id, options?: CallOptions): Promise<Row | null>;
  findOrFail(id: Id, options?: CallOptions): Promise<Row>;
}

export interface Sortable<Key> {
  /** Ascending unless told otherwise. */
  orderBy(key: Key, direction?: Direction): this;
}

export interface Searchable {
  search(text: string): this;
}

export interface CreationDated {
  /** Created at `time` or later. */
  after(time: DateInput): this;
  /** Created strictly before `time`. */
  before(time: DateInput): this;
}

export interface ModificationDated {
  /** Last changed at `time` or later. */
  modifiedAfter(time: DateInput): this;
  /** Last changed strictly before `time`. */
  modifiedBefore(time: DateInput): this;
}

export interface Creatable<Input, Row, Options = CallOptions> {
  create(input: Input, options?: Options): Promise<Row>;
}

export interface Updatable<Id, Input, Row> {
  update(id: Id, input: Input, options?: CallOptions): Promise<Row>;
}

export interface Deletable<Id, Options, Row> {
  /** Resolves to the row as it was. */
  delete(id: Id, options?: Options & CallOptions): Promise<Row>;
}

type ItemOf<Input, List extends string> = List extends keyof Input
  ? NonNullable<Input[List]> extends readonly (infer Item)[]
    ? Item
    : never
  : never;

export interface Batchable<Input, Row> {
  /** Any number of writes, checked first and then sent in chunks, in turn. Look at each result's `ok`. */
  batch(
    input: Input,
    options?: CallOptions,
  ): Promise<BatchResult<Row, ItemOf<Input, 'create'>, ItemOf<Input, 'update'>, ItemOf<Input, 'delete'>>>;
}
