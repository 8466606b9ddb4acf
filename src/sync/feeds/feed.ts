import type { ResponseError } from '../../core/errors.js';
import type { ReadContext } from '../../core/schema/read-row.js';
import type { Refund } from '../../woocommerce/schemas/order.js';
import type { Mark, Position } from '../store/checkpoint.js';
import type { Entry, Table } from '../store/entry.js';
import type { Listed } from '../store/shop-store.js';
import type { SyncFeedName } from '../types.js';

/** A row that the shop has, but that cannot be read. */
export class Unreadable {
  readonly id: number | undefined;
  readonly error: ResponseError;
  readonly raw: unknown;

  constructor(id: number | undefined, error: ResponseError, raw: unknown) {
    this.id = id;
    this.error = error;
    this.raw = raw;
  }
}

export interface ReadPage<Row = Entry> {
  readonly entries: Row[];
  readonly unreadable: Unreadable[];
  readonly total?: number | undefined;
}

/** Lists rows. It may skip those up to `after`, a row that an earlier reading of the same list delivered. */
export type List = (after: Position | undefined) => AsyncIterable<ReadPage>;

/** The ids from `offset` on, of a list in ascending order. `size` is how many were asked for. */
export interface IdPage {
  readonly offset: number;
  readonly size: number;
  readonly ids: readonly number[];
  readonly total: number;
}

/** Cheap ways to learn which rows a list holds. */
export interface IdList {
  /** One request. The total is undefined if the shop does not say. */
  count(): Promise<{ total: number | undefined; highestId?: number | undefined }>;
  /** The page that holds this offset. Missing where the API cannot be told to sort by id. */
  pageAt?(offset: number): Promise<IdPage>;
}

export interface RefundSource {
  /** The refunds of all orders. Shops before WooCommerce 9 lack this route. */
  readonly ids: Required<IdList>;
  byIds(ids: readonly number[]): AsyncIterable<ReadPage<Refund>>;
  ofOrder(orderId: number): AsyncIterable<ReadPage<Refund>>;
}

/** One resource of one shop, as a run reads it. */
export interface Feed {
  readonly name: SyncFeedName;
  readonly table: Table;
  /** The client's way to report what it cannot read. */
  readonly reading: ReadContext;
  /** Looks at the shop before any row is read. `earlier` is the mark of the run before, unless this one is full. */
  mark(earlier: Mark | undefined, overlapMs: number): Promise<Mark>;
  /**
   * Lists that between them hold every change since `from`, or every row. Called after `mark`.
   * If that returned `earlier` itself, the next run starts from the same place, and these may leave a part to it.
   */
  lists(from: Mark | undefined, to: Mark): List[];
  /** Null when the shop says that it has no such row. `stored` loads the local copy. */
  find(id: number, stored: () => Promise<Record<string, unknown> | undefined>): Promise<Entry | Unreadable | null>;
  /** Many rows in one request, where the API can do that. */
  byIds?(ids: readonly number[], mark: Mark): List | undefined;
  /** The list whose length is the mark's `total`. */
  counted?(mark: Mark): IdList & { readonly holds: Listed };
  /** The list whose length is the mark's `trashTotal`. */
  readonly trash?: Required<IdList>;
  readonly refunds?: RefundSource;
}
