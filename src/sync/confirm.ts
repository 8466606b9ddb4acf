/** Reads rows again by their ids. */

import { AuthError } from '../core/errors.js';
import { inChunks } from '../core/values.js';
import { type Context, giveUp, tally } from './context.js';
import { type Feed, type ReadPage, Unreadable } from './feeds/feed.js';
import type { Mark } from './store/checkpoint.js';
import { markDeleted, type Outcome, storeEntries } from './store/rows.js';
import { type Rule, readAfter } from './store/rules.js';
import type { ShopStore } from './store/shop-store.js';
import { trackedRows, trackUnreadable, type Writing } from './store/tracking.js';

const LISTED_AT_ONCE = 100;
const FOUND_AT_ONCE = 10;
/** Lower than any revision. */
const NEVER = -1;

export async function storePage(writing: Writing, feed: Feed, page: ReadPage, rule: Rule): Promise<Outcome[]> {
  const unreadable = page.unreadable.flatMap(({ id }) => id ?? []);
  await trackUnreadable(writing, feed.table, feed.name, unreadable);
  return storeEntries(writing, feed.table, page.entries, rule);
}

/**
 * Asks the shop for each row by its id, and believes the answers. Only here is a row found to be deleted: absence from
 * a list may also mean a status that it leaves out, or credentials that see less. Those get a refusal, which is returned.
 */
export async function confirm(
  store: ShopStore,
  feed: Feed,
  ids: readonly number[],
): Promise<(Outcome | AuthError | Unreadable)[]> {
  const { name, table } = feed;
  const askedAt = await store.revision();
  const ask = (id: number) =>
    feed
      .find(id, () => store.data(table, id))
      .catch((error: unknown) => {
        if (error instanceof AuthError) return error;
        throw error;
      });
  const answers = await Promise.all(ids.map(async (id) => ({ id, answer: await ask(id) })));

  return store.write(async (writing) => {
    const outcomes: (Outcome | AuthError | Unreadable)[] = [];
    for (const { id, answer } of answers) {
      if (answer instanceof Unreadable) await trackUnreadable(writing, table, name, [id]);
      if (answer instanceof AuthError || answer instanceof Unreadable) outcomes.push(answer);
      else if (answer) outcomes.push(...(await storeEntries(writing, table, [answer], readAfter(askedAt, true))));
      else outcomes.push(await markDeleted(writing, table, name, id, askedAt));
    }
    return outcomes;
  });
}

/** Brings these rows up to date: in bulk where a list settles them, and otherwise one by one. */
export async function refresh(context: Context, mark: Mark, ids: readonly number[]): Promise<void> {
  const { store, feed, settings, givenUp } = context;
  const isOpen = (id: number): boolean => !givenUp.has(id);
  for (const chunk of inChunks(ids.filter(isOpen), LISTED_AT_ONCE)) {
    const unsettled = await refreshByList(context, mark, chunk);
    for (const few of inChunks(unsettled.filter(isOpen), FOUND_AT_ONCE)) {
      settings.signal?.throwIfAborted();
      const outcomes = await confirm(store, feed, few);
      for (const [index, id] of few.entries()) {
        const outcome = outcomes[index] ?? 'unchanged';
        if (typeof outcome !== 'string') await giveUp(context, id, outcome);
        else {
          tally(context, [outcome]);
          context.confirmed.add(id);
        }
      }
    }
  }
}

/** Returns the ids that the list left out or left in doubt. */
async function refreshByList(context: Context, mark: Mark, ids: readonly number[]): Promise<readonly number[]> {
  const { store, feed } = context;
  const list = ids.length > 1 ? feed.byIds?.(ids, mark) : undefined;
  if (!list) return ids;
  const rule = readAfter(await store.revision(), false);
  const unsettled = new Set(ids);
  for await (const page of list(undefined)) {
    const listed = page.entries.map(({ id }) => id);
    const { outcomes, tracked } = await store.write(async (writing) => ({
      outcomes: await storePage(writing, feed, page, rule),
      tracked: await trackedRows(writing, feed.table, listed),
    }));
    tally(context, outcomes);
    for (const row of page.unreadable) await giveUp(context, row.id, row);
    for (const { id, doubted } of tracked.values()) if (doubted === 0) unsettled.delete(id);
  }
  return [...unsettled];
}

/** Refreshes the doubted rows, and those not seen since the revision `unseenAfter`. */
export async function refreshDoubted(context: Context, mark: Mark, unseenAfter = NEVER): Promise<void> {
  const { store, feed } = context;
  for (let afterId = 0; ; ) {
    const ids = await store.idsToConfirm(feed.table, feed.name, unseenAfter, afterId, LISTED_AT_ONCE);
    if (ids.length === 0) return;
    // One that a webhook has overtaken since is left to the next run.
    await refresh(
      context,
      mark,
      ids.filter((id) => !context.confirmed.has(id)),
    );
    afterId = Math.max(...ids);
  }
}
