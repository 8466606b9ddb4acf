import type { NewRow } from '../sql/driver.js';
import type { SyncFeedName } from '../types.js';
import { noteTransitions, resourceStates, type Transition } from './changes.js';
import { doubtSales } from './dependents.js';
import { type Entry, type Table, timeColumn } from './entry.js';
import { dataColumn, storedDtos } from './json.js';
import { writeOrderParts } from './lines.js';
import { setRefunds } from './refunds.js';
import type { Known, Rule } from './rules.js';
import { type Tracked, track, trackedRows, type Writing } from './tracking.js';

export type Outcome = 'created' | 'updated' | 'deleted' | 'unchanged';

/** Stores the entries that `rule` accepts, and notes that all of them were seen. */
export async function storeEntries(
  writing: Writing,
  table: Table,
  page: readonly Entry[],
  rule: Rule,
): Promise<Outcome[]> {
  const entries = new Map(page.map((entry) => [entry.id, entry]));
  const tracked = await trackedRows(writing, table, [...entries.keys()]);
  const seen: Omit<Tracked, 'revision'>[] = [];
  const changed: Entry[] = [];
  const outcomes: Outcome[] = [];

  for (const entry of entries.values()) {
    const known = tracked.get(entry.id);
    const verdict = rule(known, entry);
    const doubted = Number(verdict.doubted);
    const outcome = verdict.accept ? outcomeOf(known, entry) : 'unchanged';
    outcomes.push(outcome);
    if (outcome !== 'unchanged') changed.push(entry);
    if (known && !verdict.accept) seen.push({ ...known, doubted });
    else {
      const { id, resource, version, trashed } = entry;
      const hash = outcome === 'unchanged' ? (known?.hash ?? null) : entry.hash;
      seen.push({ id, resource, version, state: trashed ? 'trashed' : 'live', hash, doubted });
    }
  }
  if (changed.length > 0) await writeRows(writing, table, changed, tracked);
  await track(writing, table, seen);
  return outcomes;
}

function outcomeOf(known: Known | undefined, entry: Entry): Outcome {
  // What was already in the trash when first seen is not copied.
  if (!known?.hash) return entry.trashed ? 'unchanged' : 'created';
  if (entry.trashed && known.state === 'live') return 'deleted';
  return known.hash === entry.hash && known.state !== 'deleted' ? 'unchanged' : 'updated';
}

async function writeRows(
  writing: Writing,
  table: Table,
  entries: readonly Entry[],
  tracked: ReadonlyMap<number, Tracked>,
): Promise<void> {
  const { sql, shop, dialect } = writing;
  const replaced = entries.map(({ id }) => id).filter((id) => tracked.get(id)?.hash);
  const previous = await storedDtos(writing, table, replaced);
  const now = timeColumn(Date.now());
  const rows = entries.map(
    ({ id, columns, trashed, json }): NewRow => ({
      shop,
      id,
      ...columns,
      deleted_at: trashed ? now : null,
      data: dataColumn(dialect, json),
    }),
  );
  await sql.insert(table, rows, ['shop', 'id']);
  await writeOrderParts(writing, table, entries, replaced);

  const states = await resourceStates(writing);
  // The new rows of a first copy are no news, and are not parsed.
  const news = entries.filter(
    ({ id, resource }) => previous.has(id) || states.has(resource) || writing.recording === 'all',
  );
  const transitions = news.map(
    ({ id, resource, trashed, json }): Transition => ({
      resource,
      id,
      previous: previous.get(id),
      data: JSON.parse(json.toString()),
      wasLive: previous.has(id) && tracked.get(id)?.state === 'live',
      isLive: !trashed,
    }),
  );
  await noteTransitions(writing, table, transitions, states);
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
): Promise<Outcome> {
  const known = (await trackedRows(writing, table, [id])).get(id);
  const isOvertaken = known !== undefined && askedAt !== undefined && known.revision > askedAt;
  if (isOvertaken) {
    await track(writing, table, [{ ...known, doubted: 1 }]);
    return 'unchanged';
  }
  const doubted = Number(askedAt === undefined);
  const row = { id, resource, version: null, hash: null, ...known, state: 'deleted', doubted } as const;
  await track(writing, table, [row]);
  if (table === 'woo_products' && askedAt !== undefined)
    await doubtSales(writing, id, (await storedDtos(writing, table, [id])).get(id));
  const [marked] = await writing.sql.all<{ json: string }>(
    `UPDATE ${table} SET deleted_at = ? WHERE shop = ? AND id = ? AND deleted_at IS NULL RETURNING CAST(data AS TEXT) AS json`,
    [timeColumn(Date.now()), writing.shop, id],
  );
  if (!marked) return 'unchanged';

  if (table === 'woo_orders') await setRefunds(writing, new Map(), [id]);
  const data = JSON.parse(marked.json);
  const transition = { resource: row.resource, id, previous: data, data, wasLive: true, isLive: false };
  await noteTransitions(writing, table, [transition], await resourceStates(writing));
  return 'deleted';
}
