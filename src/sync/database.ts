import { ConfigError } from '../core/errors.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import { milliseconds } from '../http/options.js';
import type { QueueWorker } from '../webhooks/queue.js';
import { applyEvent } from './apply.js';
import { shopOf } from './feeds/platforms.js';
import { connect } from './sql/connect.js';
import type { Driver } from './sql/driver.js';
import { type QueryParameter, runQuery } from './sql/parameters.js';
import { migrate } from './store/migrate.js';
import { listStatus, purgeShop } from './store/shops.js';
import { driverAvoiding, takenNames } from './store/taken-names.js';
import type { Database } from './types.js';
import { databaseLog, pruneLog } from './webhooks/delivery-log.js';
import { databaseQueue } from './webhooks/queue.js';

/** How a database is opened. */
export interface DatabaseOptions {
  /**
   * `false` refuses a database that storewire has not set up yet, such as a mistyped path.
   * @default true
   */
  create?: boolean | undefined;
  /**
   * How long a write waits for another one.
   * @default 30_000
   */
  lockTimeoutMs?: number | undefined;
  /**
   * How long a call waits for a PostgreSQL that is restarting or out of reach. It does not limit a statement that the
   * server is working on.
   * @default 20_000
   */
  timeoutMs?: number | undefined;
}

const databaseOptions = (): OptionSchema<DatabaseOptions> => ({
  create: rule.boolean(),
  lockTimeoutMs: milliseconds(),
  timeoutMs: milliseconds(),
});

const drivers = /* @__PURE__ */ new WeakMap<object, Driver>();

/**
 * Opens a SQLite file or a `postgres://` URL, and creates or upgrades the tables.
 *
 * @example
 * const db = await openDatabase('shop.db');
 * const rows = await db.query('SELECT id, total FROM woo_orders WHERE status = ?', ['processing']);
 * await db.close();
 */
export function openDatabase(location: string, options: DatabaseOptions = {}): Promise<Database> {
  return open(location, options, undefined);
}

async function open(location: string, options: DatabaseOptions, signal: AbortSignal | undefined): Promise<Database> {
  const { create = true, lockTimeoutMs = 30_000, timeoutMs } = checkOptions('openDatabase', options, databaseOptions);
  const connected = await connect(location, { create, lockTimeoutMs, timeoutMs });
  let driver: Driver;
  try {
    const opening = connected.with({ signal });
    await migrate(opening, { create });
    driver = driverAvoiding(await opening.read((sql) => takenNames(opening, sql)), connected);
  } catch (error) {
    await connected.close();
    throw error;
  }

  const workers = new Set<QueueWorker>();
  let closing: Promise<void> | undefined;
  const database: Database = {
    dialect: driver.dialect,
    apply: async (client, event, call) => applyEvent(driver, client, event, call),
    purge: async (shop) => purgeShop(driver, typeof shop === 'string' ? shop : shopOf(shop)),
    status: () => listStatus(driver),
    query: async <Row>(sql: string, given: readonly QueryParameter[] = []) =>
      (await runQuery(driver, sql, given)) as Row[],
    queue: (name, queueOptions) => databaseQueue(driver, workers, name, queueOptions),
    deliveryLog: () => databaseLog(driver),
    pruneDeliveryLog: (before) => pruneLog(driver, before),
    close() {
      closing ??= Promise.all([...workers].map((worker) => worker.close())).then(() => driver.close());
      return closing;
    },
  };
  drivers.set(database, driver);
  return database;
}

/** Lends the driver behind the `db` option, and closes it only if it was opened here. */
export async function withDriver<Value>(
  db: string | Database,
  signal: AbortSignal | undefined,
  use: (driver: Driver) => Promise<Value>,
): Promise<Value> {
  const database = typeof db === 'string' ? await open(db, {}, signal) : db;
  const driver = drivers.get(database);
  if (!driver)
    throw new ConfigError('db must be a SQLite path, a postgres:// URL, or the awaited result of openDatabase().');
  try {
    return await use(driver.with({ signal }));
  } finally {
    if (database !== db) await database.close();
  }
}
