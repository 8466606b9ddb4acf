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
import { type List, listOf, scan } from './feed.js';
import { markOf, modifiedSince, PROBE_ROWS, type Probe, type RecentChanges, recentChanges } from './rest.js';

/** Like `markOf`, but returns `probe.earlier` itself where the overlap can wait. A large one costs one more request. */
export async function markOrDefer(query: Rows<object>, probe: Probe): Promise<Mark> {
  const seen = await recentChanges(query, probe);
  if (probe.earlier && canWait(probe.earlier, seen, probe)) return probe.earlier;

  const mark = await markOf(query, probe, seen);
  const { watermark } = mark;
  const { times, shopTime: at } = seen;
  const last = times[PROBE_ROWS - 1] ?? undefined;
  if (watermark === undefined || at === undefined || last === undefined || last < watermark) return mark;
  const count = await totalOf(modifiedSince(query, watermark), probe.signal);
  return count === undefined ? mark : { ...mark, crowd: { at, count } };
}

function canWait(earlier: Mark, { times, total, shopTime: now }: RecentChanges, { scope, overlapMs }: Probe): boolean {
  const { crowd: counted } = earlier;
  if (!counted || earlier.scope !== scope || total === undefined || earlier.total !== total) return false;
  if (now === undefined || now < counted.at || now >= counted.at + overlapMs) return false;
  // A row can change again within its second, so the newest page must reach back past the second of the count.
  const reachesBack = (times.at(-1) ?? counted.at) < counted.at;
  return reachesBack && !times.some((time) => time !== null && time > counted.at && time <= now);
}

async function totalOf(query: Rows<object>, signal: Signal): Promise<number | undefined> {
  for await (const { total } of scan(handleOf(query).with({ limit: 1, fields: ['id'] }), undefined, signal))
    return total;
  return undefined;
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
    for await (const { entries, total } of listOf(newest, toEntry, signal)(undefined)) {
      if (total !== counted.count) break;
      yield { entries };
      return;
    }
    yield* listOf(overlap, toEntry, signal)(undefined);
  };
}
