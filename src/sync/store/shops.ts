import { ConfigError } from '../../core/errors.js';
import { type Driver, storable } from '../sql/driver.js';
import type { SyncFeedName, SyncStatus } from '../types.js';
import type { Checkpoint } from './checkpoint.js';
import { TABLES } from './entry.js';
import { REFUND_TABLES } from './refunds.js';

export async function listStatus(driver: Driver): Promise<SyncStatus[]> {
  const rows = await driver.read((sql) =>
    sql.all<{ shop: string; resource: SyncFeedName; checkpoint: string; synced_at: string | null }>(
      "SELECT shop, resource, checkpoint, synced_at FROM sync_state WHERE checkpoint <> '{}' ORDER BY shop, resource",
    ),
  );
  return rows.map(({ shop, resource, checkpoint, synced_at }) => ({
    shop,
    resource,
    syncedAt: synced_at,
    unfinished: (JSON.parse(checkpoint) as Checkpoint).run !== undefined,
  }));
}

/** Resolves to the number of removed rows, for each table that had any. */
export async function purgeShop(driver: Driver, name: string): Promise<Record<string, number>> {
  const shop = storable(name.trim().replace(/\/$/, ''));
  if (shop === '') throw new ConfigError('purge() takes a client, or a shop as status() lists it.');
  const removed: Record<string, number> = {};
  await driver.write(async (sql) => {
    const purge = (table: string): Promise<number> => sql.run(`DELETE FROM ${table} WHERE shop = ?`, [shop]);
    // The shop's own row goes first, because writers wait on it.
    for (const table of ['sync_shops', 'sync_state', 'sync_rows', 'sync_changes']) await purge(table);
    for (const table of [...Object.entries(TABLES).flat(2), ...REFUND_TABLES, 'webhook_log']) {
      const count = await purge(table);
      if (count > 0) removed[table] = count;
    }
  });
  await driver.scrub();
  return removed;
}
