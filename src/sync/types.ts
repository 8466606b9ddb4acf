import type { CallOptions } from '../core/options.js';
import type { ShopRenter } from '../shoprenter/client.js';
import type { DurableQueue } from '../webhooks/queue.js';
import type { DeliveryLog } from '../webhooks/sender/log.js';
import type { WooCommerce } from '../woocommerce/client.js';
import type { WordPress } from '../wordpress/client.js';
import type { ChangeHandler } from './change-types.js';
import type { QueryParameter } from './sql/parameters.js';
import type { DatabaseQueueOptions } from './webhooks/queue.js';

/** A client whose shop can be copied. */
export type SyncClient = WooCommerce | WordPress | ShopRenter;

/** What a client can sync. WooCommerce's `products` brings their variations along. */
export type SyncResource<Client extends SyncClient = SyncClient> = Client extends WordPress
  ? 'posts' | 'pages'
  : 'products' | 'orders' | 'customers';

/** Variations are counted and tracked apart from their products. */
export type SyncFeedName = SyncResource | 'variations';

/** What one run copies, and whom it tells. */
export interface SyncOptions<Client extends SyncClient = SyncClient> extends CallOptions {
  /** A SQLite file, a `postgres://` URL, or a database from `openDatabase`, which is left open. */
  db: string | Database;
  /**
   * What to copy.
   * @default all that the client has
   */
  resources?: readonly SyncResource<Client>[] | undefined;
  /**
   * Reads every row again, for changes that left the modification time alone.
   * @default false
   */
  full?: boolean | undefined;
  /**
   * How far each run reaches back into the one before, for changes that were slow to appear.
   * @default 5 minutes
   */
  overlapMs?: number | undefined;
  /** Called whenever rows have been stored. */
  onProgress?: ((progress: SyncProgress) => void) | undefined;
  /**
   * Gets each change since a resource's first copy, at least once, and is awaited. If it throws, the run rejects, and
   * the next one offers that change again. Once given, runs without it keep their changes for the next run with it.
   */
  onChange?: ChangeHandler<Client> | undefined;
  /**
   * Discards the changes that wait for `onChange`, and keeps no more until it is given again.
   * @default false
   */
  dropChanges?: boolean | undefined;
}

/** For `db.apply`. */
export interface ApplyOptions<Client extends SyncClient = SyncClient> extends CallOptions {
  /**
   * Puts what the event changes into the change feed, and hands this resource's waiting changes to the handler.
   * Without it, the feed takes the event for handled, and stays silent about it.
   */
  onChange?: ChangeHandler<Client> | undefined;
}

/** How far a run has come with one resource. */
export interface SyncProgress {
  /** The kind of rows, such as `orders`. */
  resource: SyncFeedName;
  /** Rows of this resource that the run has read. */
  read: number;
  /** What `read` should come to, if the shop says. It may grow. */
  expected: number | undefined;
}

/** What one run did to one resource. */
export interface SyncCounts {
  /** The kind of rows, such as `orders`. */
  resource: SyncFeedName;
  /** Where they are in the database. */
  table: string;
  /** Rows that the shop sent, changed or not. */
  read: number;
  /** Rows that the copy did not have. */
  created: number;
  /** Rows that the copy had in another state. */
  updated: number;
  /** Newly marked as deleted or trashed. */
  deleted: number;
  /** Stored rows that the shop refused to show to these credentials. They were left as they are. */
  hidden: number;
  /** Rows that could not be read, if there were any. They were left as they are, and each run tries them again. */
  invalid?: number;
  /** The shop's rows in the table now, without the deleted ones. */
  total: number;
  /** The run continued one that had been interrupted. */
  resumed: boolean;
}

/** What one run changed in the copy. */
export interface SyncResult {
  /** The `shop` column of its rows: the client's `url`, or a ShopRenter shop's name. */
  shop: string;
  /** One entry for each resource that was read. */
  resources: SyncCounts[];
}

/** How fresh one resource of one shop is. */
export interface SyncStatus {
  /** As in the tables' `shop` column. */
  shop: string;
  /** The kind of rows, such as `orders`. */
  resource: SyncFeedName;
  /** When a run last finished, in UTC. */
  syncedAt: string | null;
  /** A run is under way, or was interrupted. */
  unfinished: boolean;
}

/** The part of a receiver's event that `apply` reads. */
export interface SyncEvent {
  /** The platform that sent it, such as `woocommerce`. */
  scheme: string;
  /** What the event is about, such as `order`. */
  resource: string;
  /** Such as `order.updated`. */
  topic: string;
  /** The shop that it came from. */
  source: string;
  /** The delivery's parsed body. */
  data: unknown;
}

/** `unchanged`: the database has this version or a newer one. `ignored`: the event is about nothing that is synced. */
export type ApplyOutcome = 'created' | 'updated' | 'deleted' | 'unchanged' | 'ignored';

/** An open SQLite or PostgreSQL database with storewire's tables. */
export interface Database {
  /** Which SQL `query()` takes. */
  readonly dialect: 'sqlite' | 'postgres';
  /** Stores what a webhook event says about a row of the client's shop. */
  apply<Client extends SyncClient>(
    client: Client,
    event: SyncEvent,
    options?: ApplyOptions<Client>,
  ): Promise<ApplyOutcome>;
  /** Removes one shop's rows, sync state and log entries, and resolves to the number of rows by table. */
  purge(shop: SyncClient | string): Promise<Record<string, number>>;
  /** Every shop and resource that has been synced. */
  status(): Promise<SyncStatus[]>;
  /** Runs one statement that only reads. Its placeholders are `?`, or `$1`, `$2`, in both databases. */
  query<Row = Record<string, unknown>>(sql: string, params?: readonly QueryParameter[]): Promise<Row[]>;
  /** A queue that survives restarts. Give each sender and each receiver a name of its own. */
  queue(name: string, options?: DatabaseQueueOptions): DurableQueue;
  /** The attempt log for a sender. */
  deliveryLog(): DeliveryLog;
  /** Removes the log's entries from before this time, and resolves to their number. */
  pruneDeliveryLog(before: Date): Promise<number>;
  /** Stops the queues' workers, waits for their running jobs, and disconnects. */
  close(): Promise<void>;
}
