import { ResponseError } from '../../core/errors.js';
import type { Signal } from '../../query/source.js';
import { isSortedById } from '../../query/trail.js';
import type { List } from './list.js';
import type { RawRow } from './replies.js';
import { walk } from './walk.js';

const MAX_PASSES = 4;

/** The ids that one pass met, in order, each with the time of its last change. */
type Pass = Map<unknown, unknown>;

/** Whether most rows came unchanged and in the same order in two passes. Then overlapping pages miss none. */
function keptOrder(earlier: Pass, later: Pass, length: number): boolean {
  const shared = (pass: Pass, other: Pass): unknown[] =>
    [...pass].filter(([id, stamp]) => other.has(id) && other.get(id) === stamp).map(([id]) => id);
  const expected = shared(earlier, later);
  // Any order agrees with itself on a row or two.
  if (expected.length < length / 2) return false;
  return shared(later, earlier).every((id, index) => id === expected[index]);
}

interface ReadAllOptions {
  /** The rows to hold on to. Default: all. */
  readonly keep?: (row: RawRow) => boolean;
  /** The caller has just walked the whole list and found it sorted, which counts as a first pass. */
  readonly walked?: boolean;
}

/**
 * A whole list in memory, in the API's order, whatever that is and even if it changes between requests. A list that
 * fits one page is a snapshot. A longer one is read in passes, until one of them shows that no row has been missed.
 */
export async function readAll(
  list: List,
  maxSize: number,
  signal: Signal,
  options: ReadAllOptions = {},
): Promise<RawRow[]> {
  const { keep = () => true, walked = false } = options;
  const kept = new Map<unknown, RawRow>();
  const known = new Set<unknown>();
  let previous: Pass | undefined;

  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const first = await list.load(0, maxSize, signal);
    if (first.isLast) return first.rows.filter(keep);

    const before = await list.count(signal);
    const innerIds: number[] = [];
    const sequence: Pass = new Map();
    const met = new Map<unknown, unknown>();
    // A row that was changed may have moved, so it no longer shows that two pages join.
    const passed = (row: RawRow): boolean => met.has(row.id) && met.get(row.id) === row.dateUpdated;
    for await (const { rows } of walk({ list, pageSize: first.size, ahead: 0, total: before, first, passed }, signal)) {
      // A new row among passed ones has entered the list since, and says nothing about its order.
      for (const row of rows.slice(rows.findLastIndex(passed) + 1)) {
        if (!met.has(row.id)) innerIds.push(Number(row.innerId));
        sequence.set(row.id, row.dateUpdated);
      }
      for (const row of rows) {
        known.add(row.id);
        met.set(row.id, row.dateUpdated);
        if (keep(row)) kept.set(row.id, row);
        else kept.delete(row.id);
      }
    }

    // A row that had moved away from the caller's walk would now be out of order.
    if (walked && (isSortedById(innerIds, 'asc') || isSortedById(innerIds, 'desc'))) return [...kept.values()];
    const after = await list.count(signal);
    const isExact = met.size === before && met.size === after;
    const isSteady =
      previous && keptOrder(previous, sequence, met.size) && known.size >= Math.min(before ?? 0, after ?? 0);
    if (isExact || isSteady) return [...kept.values()];
    previous = sequence;
  }
  throw new ResponseError(
    `The list of ${list.name} was read ${MAX_PASSES} times and never came out complete: its order or its rows keep ` +
      'changing. Narrow the query, for example by date, and try again.',
  );
}
