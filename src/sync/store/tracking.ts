/** The table `sync_rows`, which says what is known of each row. */
import { type Dialect, placeholders, type Sql } from '../sql/driver.js';
import type { SyncFeedName } from '../types.js';
import type { Table } from './entry.js';
import type { Known } from './rules.js';

/** Which changes go to the feed: those of resources that have used it, all, or none. */
export type Recording = 'subscribed' | 'all' | 'none';

/** One transaction on one shop's rows. */
export interface Writing {
  readonly sql: Sql;
  readonly dialect: Dialect;
  readonly shop: string;
  readonly revision: number;
  readonly recording: Recording;
}

export type Tracked = Known & { readonly id: number; readonly resource: SyncFeedName };

export async function trackedRows(
  { sql, shop }: Writing,
  table: Table,
  ids: readonly number[],
): Promise<Map<number, Tracked>> {
  if (ids.length === 0) return new Map();
  const rows = await sql.all<Tracked>(
    `SELECT id, resource, state, version, hash, revision, doubted FROM sync_rows
     WHERE shop = ? AND table_name = ? AND id IN (${placeholders(ids.length)})`,
    [shop, table, ...ids],
  );
  return new Map(rows.map((row) => [row.id, row]));
}

export function track(
  { sql, shop, revision }: Writing,
  table: Table,
  rows: readonly Omit<Tracked, 'revision'>[],
): Promise<void> {
  const values = rows.map((row) => ({ shop, table_name: table, ...row, revision }));
  return sql.insert('sync_rows', values, ['shop', 'table_name', 'id']);
}

/** Notes rows that the shop has but that cannot be read. They count as seen, and each run asks for them again. */
export async function trackUnreadable(
  writing: Writing,
  table: Table,
  resource: SyncFeedName,
  ids: readonly number[],
): Promise<void> {
  const tracked = await trackedRows(writing, table, ids);
  const neverStored = { resource, state: 'live', version: null, hash: null } as const;
  const rows = [...new Set(ids)].map((id) => ({ id, ...neverStored, ...tracked.get(id), doubted: 1 }));
  await track(writing, table, rows);
}
