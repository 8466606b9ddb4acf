import { openDatabase } from '../../sync/database.js';
import type { Database } from '../../sync/types.js';
import { refuseShopFlags } from '../config/connections.js';
import type { Context } from '../context.js';
import { refuseToMix, withDatabase } from '../database.js';

/** Lends a synced copy for reading. With `--demo` and no `--db`, that is one of the fake shop, in memory. */
export async function withCopy<Value>(
  context: Context,
  command: string,
  db: string | undefined,
  use: (database: Database) => Promise<Value>,
): Promise<Value> {
  const { demo, ...globals } = context.globals;
  refuseShopFlags({ ...context, globals }, command);
  if (!demo || db !== undefined) {
    return withDatabase(context, { db, create: false }, async (database) => {
      if (demo) await refuseToMix(context, database);
      return use(database);
    });
  }
  const [{ planSync }, { sync }] = await Promise.all([import('../sync/plan.js'), import('../../sync/sync.js')]);
  const database = await openDatabase(':memory:');
  try {
    for (const { client, resources } of await planSync(context, []))
      await sync(client, { db: database, resources, signal: context.host.signal });
    return await use(database);
  } finally {
    await database.close();
  }
}
