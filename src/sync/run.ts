import { notify } from '../core/warnings.js';
import { refreshDoubted, storePage } from './confirm.js';
import { type Context, giveUp, tally } from './context.js';
import { checkCount, checkTrash } from './counts.js';
import { inGroups, resumed } from './pages.js';
import { type Mark, type Run, saveCheckpoint } from './store/checkpoint.js';
import type { Outcome } from './store/rows.js';
import { readAfter } from './store/rules.js';

/** Brings one resource up to date, and returns where the next run starts. */
export async function syncFeed(context: Context): Promise<Mark> {
  const { store, feed, settings, counts } = context;
  const saved = await store.checkpoint(feed.name);
  const { mark: finished, run: interrupted } = settings.full ? { mark: undefined, run: undefined } : saved;
  const mark = await feed.mark(interrupted?.to ?? finished, settings.overlapMs);
  const to = finished?.surplus && mark !== finished ? { ...mark, surplus: finished.surplus } : mark;
  const continues = (from: Mark | undefined): from is Mark => from?.watermark !== undefined && from.scope === to.scope;

  let from = finished;
  if (interrupted && continues(interrupted.to)) {
    counts.resumed = true;
    await executeRun(context, interrupted, saved.mark);
    // What it had read before the interruption may have changed since, so an ordinary run follows.
    from = interrupted.to;
  }
  const isOrdinary = continues(from);
  if (isOrdinary) await executeRun(context, { from, to, list: 0 }, from);
  else await readEverything(context, to, from ?? saved.mark);

  const surplus = await checkCount(context, to, isOrdinary ? () => readEverything(context, to, to) : undefined);
  if (surplus !== undefined && surplus !== (to.surplus ?? 0))
    await store.write((writing) => saveCheckpoint(writing, feed.name, { mark: { ...to, surplus } }));
  await checkTrash(context, to);
  return to;
}

async function readEverything(context: Context, to: Mark, mark: Mark | undefined): Promise<void> {
  await executeRun(context, { to, fullFrom: await context.store.revision(), list: 0 }, mark);
}

/** Reads a run's lists from where it stands, settles the rows in doubt, and only then replaces `mark` with its own. */
async function executeRun(context: Context, run: Run, mark: Mark | undefined): Promise<void> {
  const { store, feed, settings, counts } = context;
  const lists = feed.lists(run.from, run.to);

  for (const [index, list] of lists.entries()) {
    if (index < run.list) continue;
    const rule = readAfter(await store.revision(), settings.full);
    const start = index === run.list ? run.after : undefined;
    const readBefore = counts.read;
    const skipped = start ? start.offset + 1 : 0;
    let after = start;

    for await (const pages of inGroups(resumed(list, start))) {
      settings.signal?.throwIfAborted();
      const ids = pages.flatMap(({ entries }) => entries.map(({ id }) => id));
      const unreadable = pages.flatMap((page) => page.unreadable);
      const read = counts.read + ids.length + unreadable.length;
      const id = ids.at(-1);
      if (id !== undefined) after = { id, offset: skipped + read - readBefore - 1 };
      const progress: Run = { ...run, list: index, after };
      const outcomes = await store.write(async (writing) => {
        const made: Outcome[] = [];
        for (const page of pages) made.push(...(await storePage(writing, feed, page, rule)));
        await saveCheckpoint(writing, feed.name, { mark, run: progress });
        return made;
      });
      tally(context, outcomes);
      counts.read = read;
      for (const row of unreadable) await giveUp(context, row.id, row);
      const total = pages.at(-1)?.total;
      const expected = total === undefined ? undefined : Math.max(read, readBefore + total - skipped);
      notify(settings.onProgress, { resource: feed.name, read, expected });
    }
  }

  await refreshDoubted(context, run.to, run.fullFrom);
  await store.write((writing) => saveCheckpoint(writing, feed.name, { mark: run.to }));
}
