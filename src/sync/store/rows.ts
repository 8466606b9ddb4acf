import { type Dialect, type NewRow, placeholders, type Sql } from '../sql/driver.js';
import type { SyncFeedName } from '../types.js';
import { type Entry, TABLES, type Table, timeColumn } from './entry.js';
import type { Known, Rule } from './rules.js';

/** One transaction on one shop's rows. */
export interface Writing {
  readonly sql: Sql;
  readonly dialect: Dialect;
  readonly shop: string;
  readonly revision: number;
}

export type Change = 'created' | 'updated' | 'deleted' | 'unchanged';

type Tracked = Known & { readonly id: number; readonly resource: string };

async function knownRows({ sql, shop }: Writing, table: Table, ids: readonly number[]): Promise<Map<number, Tracked>> {
  if (ids.length === 0) return new Map();
  const rows = await sql.all<Tracked>(
    `SELECT id, resource, state, version, hash, revision, doubted FROM sync_rows
     WHERE shop = ? AND table_name = ? AND id IN (${placeholders(ids.length)})`,
    [shop, table, ...ids],
  );
  return new Map(rows.map((row) => [row.id, row]));
}

function remember(
  { sql, shop, revision }: Writing,
  table: Table,
  rows: readonly Omit<Tracked, 'revision'>[],
): Promise<void> {
  const values = rows.map((row) => ({ shop, table_name: table, ...row, revision }));
  return sql.insert('sync_rows', values, ['shop', 'table_name', 'id']);
}

/** Stores the entries that `rule` accepts, and notes that all of them were seen. */
export async function storeEntries(
  writing: Writing,
  table: Table,
  page: readonly Entry[],
  rule: Rule,
): Promise<Change[]> {
  const entries = [...new Map(page.map((entry) => [entry.id, entry])).values()];
  const tracked = await knownRows(
    writing,
    table,
    entries.map(({ id }) => id),
  );
  const seen: Omit<Tracked, 'revision'>[] = [];
  const changed: Entry[] = [];
  const changes: Change[] = [];

  for (const entry of entries) {
    const known = tracked.get(entry.id);
    const verdict = rule(known, entry);
    const doubted = Number(verdict.doubted);
    const change = verdict.accept ? changeOf(known, entry) : 'unchanged';
    changes.push(change);
    if (change !== 'unchanged') changed.push(entry);
    if (known && !verdict.accept) seen.push({ ...known, doubted });
    else {
      const { id, resource, version, trashed } = entry;
      const hash = change === 'unchanged' ? (known?.hash ?? null) : entry.hash;
      seen.push({ id, resource, version, state: trashed ? 'trashed' : 'live', hash, doubted });
    }
  }
  await writeRows(writing, table, changed, tracked);
  await remember(writing, table, seen);
  return changes;
}

function changeOf(known: Known | undefined, entry: Entry): Change {
  // What was already in the trash when first seen is not copied.
  if (!known?.hash) return entry.trashed ? 'unchanged' : 'created';
  if (entry.trashed && known.state === 'live') return 'deleted';
  return known.hash === entry.hash && known.state !== 'deleted' ? 'unchanged' : 'updated';
}

async function writeRows(
  writing: Writing,
  table: Table,
  entries: readonly Entry[],
  tracked: Map<number, Tracked>,
): Promise<void> {
  const { sql, shop, dialect } = writing;
  const now = timeColumn(Date.now());
  const rows = entries.map(
    ({ id, columns, trashed, json }): NewRow => ({
      shop,
      id,
      ...columns,
      deleted_at: trashed ? now : null,
      data: dialect === 'postgres' ? forJsonb(json.toString()) : json,
    }),
  );
  await sql.insert(table, rows, ['shop', 'id']);

  const lineTable = TABLES[table];
  if (!lineTable) return;
  const replaced = entries.map(({ id }) => id).filter((id) => tracked.has(id));
  if (replaced.length > 0) {
    await sql.run(`DELETE FROM ${lineTable} WHERE shop = ? AND order_id IN (${placeholders(replaced.length)})`, [
      shop,
      ...replaced,
    ]);
  }
  const lines = entries.flatMap(({ id, lines = [] }) =>
    lines.map((line, index) => ({ shop, order_id: id, position: index + 1, ...line })),
  );
  await sql.insert(lineTable, lines);
}

/** `jsonb` refuses NUL and lone surrogates, which `JSON.stringify` escapes. Other escapes are matched to step over them. */
function forJsonb(json: string): string {
  return json.replace(/\\(?:(u0000|ud[89a-f][\da-f]{2})|.)/g, (sequence, refused) => (refused ? '\uFFFD' : sequence));
}

/**
 * Marks a row as deleted, also one that was never stored, so that a late delivery cannot bring it in.
 * `askedAt` is the revision after which the shop said so itself; a webhook has none, and leaves the row doubted.
 */
export async function markDeleted(
  writing: Writing,
  table: Table,
  resource: SyncFeedName,
  id: number,
  askedAt?: number,
): Promise<Change> {
  const known = (await knownRows(writing, table, [id])).get(id);
  const isOvertaken = known !== undefined && askedAt !== undefined && known.revision > askedAt;
  if (isOvertaken) {
    await remember(writing, table, [{ ...known, doubted: 1 }]);
    return 'unchanged';
  }
  const doubted = Number(askedAt === undefined);
  await remember(writing, table, [{ id, resource, version: null, hash: null, ...known, state: 'deleted', doubted }]);
  const marked = await writing.sql.run(
    `UPDATE ${table} SET deleted_at = ? WHERE shop = ? AND id = ? AND deleted_at IS NULL`,
    [timeColumn(Date.now()), writing.shop, id],
  );
  return marked > 0 ? 'deleted' : 'unchanged';
}
