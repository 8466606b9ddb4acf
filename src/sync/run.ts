import { AuthError } from '../core/errors.js';
import { notify } from '../core/warnings.js';
import { confirm } from './confirm.js';
import type { Feed } from './feeds/feed.js';
import type { SyncSettings } from './options.js';
import { inGroups, resumed } from './pages.js';
import { type Mark, type Run, saveCheckpoint } from './store/checkpoint.js';
import { type Change, storeEntries } from './store/rows.js';
import { readAfter } from './store/rules.js';
import type { ShopStore } from './store/shop-store.js';
import type { SyncCounts } from './types.js';

const CONFIRMED_AT_ONCE = 10;
/** Lower than any revision. */
const NEVER = -1;

interface Context {
  readonly store: ShopStore;
  readonly feed: Feed;
  readonly settings: SyncSettings;
  readonly counts: SyncCounts;
}

/** Brings one resource up to date. */
export async function syncFeed(store: ShopStore, feed: Feed, settings: SyncSettings): Promise<SyncCounts> {
  const { name, table } = feed;
  const { full, overlapMs } = settings;
  const counts = {
    resource: name,
    table,
    read: 0,
    created: 0,
    updated: 0,
    deleted: 0,
    hidden: 0,
    total: 0,
    resumed: false,
  };
  const context = { store, feed, settings, counts };

  const saved = await store.checkpoint(name);
  const { mark: finished, run: interrupted } = full ? { mark: undefined, run: undefined } : saved;
  const to = await feed.mark(interrupted?.to ?? finished, overlapMs);
  const continues = (mark: Mark | undefined): mark is Mark => mark?.watermark !== undefined && mark.scope === to.scope;

  let from = finished;
  if (interrupted && continues(interrupted.to)) {
    counts.resumed = true;
    await executeRun(context, interrupted, saved.mark);
    // What it had read before the interruption may have changed since, so an ordinary run follows.
    from = interrupted.to;
  }
  const fullFrom = full ? await store.revision() : undefined;
  await executeRun(context, { from: continues(from) ? from : undefined, to, fullFrom, list: 0 }, from ?? saved.mark);

  counts.total = await store.count(table, name);
  return counts;
}

/** Reads a run's lists from where it stands, settles the rows in doubt, and only then replaces `mark` with its own. */
async function executeRun(context: Context, run: Run, mark: Mark | undefined): Promise<void> {
  const { store, feed, settings, counts } = context;
  const lists = feed.lists(run.from, run.to);

  for (const [index, list] of lists.entries()) {
    if (index < run.list) continue;
    const rule = readAfter(await store.revision(), run.fullFrom !== undefined);
    const start = index === run.list ? run.after : undefined;
    const readBefore = counts.read;
    let offset = start?.offset ?? -1;

    for await (const pages of inGroups(resumed(list, start))) {
      settings.signal?.throwIfAborted();
      const ids = pages.flatMap(({ entries }) => entries.map(({ id }) => id));
      offset += ids.length;
      const progress: Run = { ...run, list: index, after: { id: ids.at(-1) as number, offset } };
      const changes = await store.write(async (writing) => {
        const made: Change[] = [];
        for (const { entries } of pages) made.push(...(await storeEntries(writing, feed.table, entries, rule)));
        await saveCheckpoint(writing, feed.name, { mark, run: progress });
        return made;
      });
      tally(counts, changes);
      counts.read += ids.length;
      const total = pages.at(-1)?.total;
      const expected =
        total === undefined ? undefined : Math.max(counts.read, readBefore + total - (start ? start.offset + 1 : 0));
      notify(settings.onProgress, { resource: feed.name, read: counts.read, expected });
    }
  }

  await confirmDoubted(context, run.fullFrom);
  await store.write((writing) => saveCheckpoint(writing, feed.name, { mark: run.to }));
}

async function confirmDoubted({ store, feed, settings, counts }: Context, fullFrom: number | undefined): Promise<void> {
  for (let afterId = 0; ; ) {
    settings.signal?.throwIfAborted();
    const ids = await store.idsToConfirm(feed.table, feed.name, fullFrom ?? NEVER, afterId, CONFIRMED_AT_ONCE);
    if (ids.length === 0) return;
    tally(counts, await confirm(store, feed, ids, fullFrom !== undefined));
    afterId = Math.max(...ids);
  }
}

function tally(counts: SyncCounts, outcomes: readonly (Change | AuthError)[]): void {
  for (const outcome of outcomes) {
    if (outcome instanceof AuthError) counts.hidden++;
    else if (outcome !== 'unchanged') counts[outcome]++;
  }
}
