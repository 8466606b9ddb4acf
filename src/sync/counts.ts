import { compareIds } from './compare-ids.js';
import { refresh } from './confirm.js';
import type { Context } from './context.js';
import type { Mark } from './store/checkpoint.js';

/**
 * A row that is deleted for good leaves no trace but in the shop's count. When that differs from ours, this finds the
 * rows and asks for them. Returns the difference that remains, or undefined if the shop was too busy to tell.
 * `readEverything` is the way out where ids cannot be probed, and is undefined if the run has just done that.
 */
export async function checkCount(
  context: Context,
  mark: Mark,
  readEverything: (() => Promise<void>) | undefined,
): Promise<number | undefined> {
  const { store, feed } = context;
  if (mark.total === undefined || !feed.counted) return undefined;
  const list = feed.counted(mark);
  const surplusOf = async (total: number): Promise<number> =>
    total - (await store.listedCount(feed.table, feed.name, list.holds));
  const expected = readEverything ? (mark.surplus ?? 0) : 0;
  if ((await surplusOf(mark.total)) === expected) return expected;
  // The mark is older than the rows that were read after it.
  const { total } = await list.count();
  if (total === undefined) return undefined;
  if ((await surplusOf(total)) === expected) return expected;

  const known = () => store.listedIds(feed.table, feed.name, list.holds);
  const difference = list.pageAt && (await compareIds(await known(), total, list.pageAt));
  if (!difference) await readEverything?.();
  const differing = difference ? [...difference.missing, ...difference.unknown] : [];
  // A row that differs although the shop has just answered for it was overtaken by a webhook, and is left to the next run.
  const unasked = differing.filter((id) => !context.confirmed.has(id));
  await refresh(context, mark, unasked);

  const surplus = await surplusOf(total);
  if (surplus === 0) return 0;
  const isExact = difference?.isExact !== false && unasked.length === differing.length;
  return isExact && total === mark.total && (await list.count()).total === total ? surplus : undefined;
}

/** Finds the products that were deleted from the trash, since the orders that sold them change. */
export async function checkTrash(context: Context, mark: Mark): Promise<void> {
  const { store, feed } = context;
  if (!feed.trash || mark.trashTotal === undefined) return;
  const known = await store.listedIds(feed.table, feed.name, 'trashed');
  if (known.length === mark.trashTotal) return;
  const difference = await compareIds(known, mark.trashTotal, feed.trash.pageAt);
  if (difference) await refresh(context, mark, [...difference.missing, ...difference.unknown]);
}
