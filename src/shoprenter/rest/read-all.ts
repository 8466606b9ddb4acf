import { ResponseError } from '../../core/errors.js';
import { isSortedById } from '../../query/delivered.js';
import { PageSize } from '../../query/page-size.js';
import type { Signal } from '../../query/source.js';
import { firstPage, keyOf, type List, walk } from './list.js';
import type { Envelope, RawRow } from './replies.js';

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
  /** Page 0, if it was just read. */
  readonly first?: Envelope | undefined;
}

/**
 * A whole list in memory, in the API's order, whatever that is and even if it changes between requests. A list that
 * fits one page is a snapshot. A longer one is read in passes, until one of them shows that no row has been missed.
 */
export async function readAll(
  list: List,
  pageSize: number | PageSize,
  signal: Signal,
  options: ReadAllOptions = {},
): Promise<RawRow[]> {
  const { keep = () => true, walked = false } = options;
  const size = typeof pageSize === 'number' ? new PageSize(pageSize, list.retries) : pageSize;
  const kept = new Map<unknown, RawRow>();
  const known = new Set<unknown>();
  let previous: Pass | undefined;
  let previousLength = 0;

  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const first = (pass === 0 && options.first) || (await firstPage(list, size, signal));
    if (first.isLast) return first.rows.filter(keep);

    const before = await list.count(signal);
    const innerIds: number[] = [];
    const sequence: Pass = new Map();
    const met = new Map<unknown, unknown>();
    // A row that was changed may have moved, so it no longer shows that two pages join.
    const passed = (row: RawRow): boolean => met.has(keyOf(row)) && met.get(keyOf(row)) === row.dateUpdated;
    let finalLength = 0;
    for await (const { rows, start } of walk(list, { size, first, passed }, signal)) {
      finalLength = start + rows.length;
      // A new row among passed ones has entered the list since, and says nothing about its order.
      for (const row of rows.slice(rows.findLastIndex(passed) + 1)) {
        if (!met.has(keyOf(row))) innerIds.push(Number(row.innerId));
        sequence.set(keyOf(row), row.dateUpdated);
      }
      for (const row of rows) {
        known.add(keyOf(row));
        met.set(keyOf(row), row.dateUpdated);
        if (keep(row)) kept.set(keyOf(row), row);
        else kept.delete(keyOf(row));
      }
    }

    const isSorted =
      innerIds.every(Number.isFinite) && (isSortedById(innerIds, 'asc') || isSortedById(innerIds, 'desc'));
    // A row that had moved away from the caller's walk would now be out of order.
    if (walked && isSorted) return [...kept.values()];
    // Without a page count, the last page tells how many rows there are to meet.
    if (before === undefined && isSorted && met.size === finalLength) return [...kept.values()];
    const after = await list.count(signal);
    const isExact = met.size === before && met.size === after;
    const isSteady =
      previous &&
      keptOrder(previous, sequence, met.size) &&
      known.size >= Math.min(before ?? previousLength, after ?? finalLength);
    if (isExact) return [...kept.values()];
    if (isSteady) {
      // A row that changed during both passes has moved to the front twice, and new rows hide that from the count.
      for (let page = 0, isJoined = false; !isJoined; page++) {
        const { rows, isLast } = await list.load(page, Math.min(first.size, size.current), { signal });
        for (const row of rows) if (!known.has(keyOf(row)) && keep(row)) kept.set(keyOf(row), row);
        isJoined = isLast || rows.some(passed);
      }
      return [...kept.values()];
    }
    previous = sequence;
    previousLength = finalLength;
  }
  throw new ResponseError(
    `The list of ${list.name} was read ${MAX_PASSES} times and never came out complete: its order or its rows keep ` +
      'changing. Narrow the query, for example by date, and try again.',
  );
}
