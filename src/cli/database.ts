import { resolve } from 'node:path';
import { ConfigError } from '../core/errors.js';
import { openDatabase } from '../sync/database.js';
import type { Database } from '../sync/types.js';
import { DEMO_URL } from './clients.js';
import { loadVariables } from './config/variables.js';
import type { Context } from './context.js';

/** What `openDatabase` should judge as it is, because it is not a path. */
const NOT_A_PATH = /:\/\/|^\s*$|^[a-z]{2,}\d?:|^:memory:$/i;
const PASSWORD = /:\/\/[^/:@]*:.+@|[?&]password=/;

/** Lends the database of `--db`, or else of STOREWIRE_DB. */
export async function withDatabase<Value>(
  context: Context,
  { db, create }: { db: string | undefined; create: boolean },
  use: (database: Database) => Promise<Value>,
): Promise<Value> {
  const { host, messages } = context;
  const location = db ?? loadVariables(context)('STOREWIRE_DB');
  if (location === undefined) throw new ConfigError('Name the database, as in --db shop.db, or set STOREWIRE_DB.');
  if (db && PASSWORD.test(db))
    messages.warn('Other users can see the password in --db. Put the URL in STOREWIRE_DB instead.');
  const database = await openDatabase(NOT_A_PATH.test(location) ? location : resolve(host.cwd, location), { create });
  try {
    return await use(database);
  } finally {
    await database.close();
  }
}

/** The shops that have left anything in the database, through a sync, an event or a delivery. */
export async function shopsIn(database: Database): Promise<string[]> {
  const rows = await database.query<{ shop: string }>(
    'SELECT shop FROM sync_shops UNION SELECT shop FROM webhook_log WHERE shop IS NOT NULL ORDER BY shop',
  );
  return rows.map(({ shop }) => shop);
}

/** Rows are keyed by shop, but a report that sums a whole table would count sample orders as real ones. */
export async function refuseToMix({ globals }: Context, database: Database): Promise<void> {
  const other = (await shopsIn(database)).find((shop) => (shop === DEMO_URL) !== (globals.demo === true));
  if (other === undefined) return;
  throw new ConfigError(
    globals.demo
      ? `This database holds data of ${other}, and sample data is kept apart from it. Give --demo a --db of its own.`
      : `This database holds sample data. Use another, or remove that with: storewire sync --purge ${DEMO_URL} --db …`,
  );
}
