import { ConfigError } from '../core/errors.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import { show } from '../core/values.js';
import { LONGEST_TIMER_MS } from '../http/options.js';
import { signalOf } from '../query/internals.js';
import type { QueueWorker } from '../webhooks/queue.js';
import { applyEvent } from './apply.js';
import { shopOf } from './feeds/platforms.js';
import { connect } from './sql/connect.js';
import type { Driver } from './sql/driver.js';
import { migrate } from './store/migrate.js';
import { listStatus, purgeShop } from './store/shops.js';
import type { Database } from './types.js';
import { databaseLog, pruneLog } from './webhooks/delivery-log.js';
import { databaseQueue } from './webhooks/queue.js';

export interface DatabaseOptions {
  /** `false` refuses a database that storewire has not set up yet, such as a mistyped path. Default true. */
  create?: boolean | undefined;
  /** How long a write waits for another one. Default 30,000. */
  lockTimeoutMs?: number | undefined;
}

const databaseOptions = (): OptionSchema<DatabaseOptions> => ({
  create: rule.boolean(),
  lockTimeoutMs: rule.wholeNumber(1, LONGEST_TIMER_MS),
});

const drivers = /* @__PURE__ */ new WeakMap<object, Driver>();

/** Opens a SQLite file or a `postgres://` URL, and creates or upgrades the tables. */
export async function openDatabase(location: string, options: DatabaseOptions = {}): Promise<Database> {
  const { create = true, lockTimeoutMs = 30_000 } = checkOptions('openDatabase', options, databaseOptions);
  const driver = await connect(location, { create, lockTimeoutMs });
  try {
    await migrate(driver, { create });
  } catch (error) {
    await driver.close();
    throw error;
  }

  const workers = new Set<QueueWorker>();
  let closing: Promise<void> | undefined;
  const database: Database = {
    dialect: driver.dialect,
    apply: async (client, event, call) => applyEvent(driver, client, event, signalOf(call)),
    purge: async (shop) => purgeShop(driver, typeof shop === 'string' ? shop : shopOf(shop)),
    status: () => listStatus(driver),
    async query<Row>(sql: string, params: readonly (string | number | null)[] = []): Promise<Row[]> {
      const isValue = (value: unknown): boolean =>
        value === null || typeof value === 'string' || Number.isFinite(value);
      if (typeof sql !== 'string' || sql.trim() === '' || !Array.isArray(params) || !params.every(isValue)) {
        throw new ConfigError(
          `query() takes SQL and a list of texts, numbers and nulls, but got ${show([sql, params])}.`,
        );
      }
      return (await driver.query(sql, params)) as Row[];
    },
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
  use: (driver: Driver) => Promise<Value>,
): Promise<Value> {
  const database = typeof db === 'string' ? await openDatabase(db) : db;
  const driver = drivers.get(database);
  if (!driver)
    throw new ConfigError('db must be a SQLite path, a postgres:// URL, or the awaited result of openDatabase().');
  try {
    return await use(driver);
  } finally {
    if (database !== db) await database.close();
  }
}
