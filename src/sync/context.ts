import type { AuthError } from '../core/errors.js';
import { idOfRaw } from '../core/schema/read-row.js';
import { type Feed, Unreadable } from './feeds/feed.js';
import type { SyncSettings } from './options.js';
import type { Outcome } from './store/rows.js';
import type { ShopStore } from './store/shop-store.js';
import type { SyncCounts } from './types.js';

/** One run on one resource. */
export interface Context {
  readonly store: ShopStore;
  readonly feed: Feed;
  readonly settings: SyncSettings;
  readonly counts: SyncCounts;
  /** Rows that were refused or unreadable. The run does not ask for them again. */
  readonly givenUp: Set<number>;
  /** Rows that the shop has answered for by their id. */
  readonly confirmed: Set<number>;
}

export function createContext(store: ShopStore, feed: Feed, settings: SyncSettings): Context {
  const zeros = { read: 0, created: 0, updated: 0, deleted: 0, hidden: 0, total: 0 };
  const counts = { resource: feed.name, table: feed.table, ...zeros, resumed: false };
  return { store, feed, settings, counts, givenUp: new Set(), confirmed: new Set() };
}

export function tally({ counts }: Context, outcomes: readonly Outcome[]): void {
  for (const outcome of outcomes) if (outcome !== 'unchanged') counts[outcome]++;
}

/** Counts and reports a row once, however many lists bring it. */
export async function giveUp(context: Context, id: number | undefined, reason: AuthError | Unreadable): Promise<void> {
  if (id !== undefined && context.givenUp.has(id)) return;
  if (id !== undefined) context.givenUp.add(id);
  if (reason instanceof Unreadable) await reportUnreadable(context, context.feed.name, reason);
  else context.counts.hidden++;
}

export async function reportUnreadable({ feed, counts }: Context, resource: string, row: Unreadable): Promise<void> {
  const { onInvalidRow, warn } = feed.reading;
  const { id, error, raw } = row;
  counts.invalid = (counts.invalid ?? 0) + 1;
  if (onInvalidRow) await onInvalidRow({ resource, id: idOfRaw(raw), error, raw });
  else warn({ code: 'invalid_row', id, message: `A row of ${resource} was not synced. ${error.message}` });
}
