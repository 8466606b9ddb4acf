import { ResponseError } from '../../core/errors.js';
import type { Signal } from '../../query/source.js';
import type { List } from './list.js';
import type { RawRow } from './replies.js';
import { walk } from './walk.js';

const MAX_PASSES = 4;

/**
 * A whole list in memory, in the API's order, whatever that is and even if it changes between requests. A list that
 * fits one page is a snapshot. A longer one is accepted when one pass has met as many rows as the API counts before
 * and after it, or when a further pass brings nothing new and the rows met so far cover the count.
 */
export async function readAll(list: List, maxSize: number, signal: Signal): Promise<RawRow[]> {
  const found = new Map<unknown, RawRow>();
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const first = await list.load(0, maxSize, signal);
    if (first.isLast) return first.rows;

    const knownBefore = found.size;
    const before = await list.count(signal);
    /** A row that was changed may have moved, so it no longer shows that two pages join. */
    const met = new Map<unknown, unknown>();
    const passed = (row: RawRow): boolean => met.has(row.id) && met.get(row.id) === row.dateUpdated;
    for await (const rows of walk({ list, pageSize: first.size, ahead: 0, total: before, first, passed }, signal)) {
      for (const row of rows) {
        met.set(row.id, row.dateUpdated);
        found.set(row.id, row);
      }
    }

    const after = await list.count(signal);
    const isExact = met.size === before && met.size === after;
    const isSettled = found.size === knownBefore && found.size >= (after ?? 0);
    if (isExact || isSettled) return [...found.values()];
  }
  throw new ResponseError(
    `The list of ${list.name} was read ${MAX_PASSES} times and never came out complete: its order or its rows keep ` +
      'changing. Narrow the query, for example by date, and try again.',
  );
}
