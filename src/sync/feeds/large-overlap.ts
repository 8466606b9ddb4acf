/**
 * After an import or a bulk edit the overlap holds many pages, and every run within it would read them all again.
 * While the shop shows nothing new, a run reads the newest page and keeps its watermark. So the whole overlap is still
 * read, by the first run that sees a change or that starts after the overlap has passed.
 */
import { handleOf } from '../../query/builder.js';
import type { Signal } from '../../query/source.js';
import type { Rows } from '../../query/types.js';
import type { Mark, OverlapCount } from '../store/checkpoint.js';
import type { Entry } from '../store/entry.js';
import type { List } from './feed.js';
import { listOf } from './read.js';
import { idList, markOf, modifiedSince, PROBE_ROWS, type Probe, type RecentChanges, recentChanges } from './rest.js';

/** Like `markOf`, but returns `probe.earlier` itself where the overlap can wait. A large one costs one more request. */
export async function markOrDefer(query: Rows<object>, probe: Probe): Promise<Mark> {
  const seen = await recentChanges(query, probe);
  if (probe.earlier && canWait(probe.earlier, seen, probe)) return probe.earlier;

  const mark = await markOf(query, probe, seen);
  const { watermark } = mark;
  const { times, shopTime: at } = seen;
  const last = times[PROBE_ROWS - 1] ?? undefined;
  if (watermark === undefined || at === undefined || last === undefined || last < watermark) return mark;
  const { total: count } = await idList(modifiedSince(query, watermark), probe.signal).count();
  return count === undefined ? mark : { ...mark, overlap: { at, count } };
}

function canWait(earlier: Mark, { times, total, shopTime: now }: RecentChanges, { scope, overlapMs }: Probe): boolean {
  const { overlap: counted } = earlier;
  if (!counted || earlier.scope !== scope || total === undefined || earlier.total !== total) return false;
  if (now === undefined || now < counted.at || now >= counted.at + overlapMs) return false;
  // A row can change again within its second, so the newest page must reach back past the second of the count.
  const reachesBack = (times.at(-1) ?? counted.at) < counted.at;
  return reachesBack && !times.some((time) => time !== null && time > counted.at && time <= now);
}

/** The newest page of `overlap`, or all of it if a change that was slow to appear has joined it. */
export function newestOfOverlap<Row>(
  overlap: Rows<Row>,
  counted: OverlapCount,
  toEntry: (row: Row) => Entry,
  signal: Signal,
): List {
  const newest = handleOf(overlap).with({ sort: { by: 'modified', direction: 'desc' }, limit: PROBE_ROWS });
  return async function* () {
    let read = 0;
    // With a smaller page size, the newest rows take several requests.
    for await (const { entries, unreadable, total } of listOf(newest, toEntry, signal)(undefined)) {
      if (total !== counted.count) break;
      yield { entries, unreadable };
      read += entries.length + unreadable.length;
      if (read >= PROBE_ROWS) return;
    }
    yield* listOf(overlap, toEntry, signal)(undefined);
  };
}
