import { ResponseError } from '../../core/errors.js';
import { inChunks } from '../../core/values.js';
import type { Warn } from '../../core/warnings.js';
import { isSortedById } from '../../query/delivered.js';
import { PageSize } from '../../query/page-size.js';
import type { RawPage, Signal } from '../../query/source.js';
import type { Direction } from '../../query/types.js';
import { MAX_PER_PAGE } from './connection.js';
import { firstPage, innerIdOf, type List, walk } from './list.js';
import { readAll } from './read-all.js';
import type { RawRow } from './replies.js';

export interface Scan {
  readonly list: List;
  readonly direction: Direction;
  readonly maxSize: number;
  readonly ahead: number;
  /** How many of the leading rows the caller wants, if not all. */
  readonly limit: number | undefined;
  /** Drops rows that the API could not be asked to leave out. */
  readonly keep: (row: RawRow) => boolean;
  /** `keep` may drop most rows, so small pages would not save anything. */
  readonly sparse?: boolean;
  readonly warn: Warn;
}

/** Fewer rows would say too little about the list's order. */
export const MIN_SAMPLE = 25;

export function firstPageSize(limit: number | undefined, { current }: PageSize): number {
  return limit === undefined ? current : Math.min(current, Math.max(MIN_SAMPLE, 2 * limit));
}

/** The order of these rows by `innerId`, if they have one. */
export function orderOf(name: string, rows: readonly RawRow[]): Direction | undefined {
  const innerIds = rows.map((row) => innerIdOf(name, row));
  return (['asc', 'desc'] as const).find((direction) => isSortedById(innerIds, direction));
}

/**
 * Every row once, by `innerId` in the wanted direction, from an API that cannot be told an order and promises none.
 *
 * The first page shows whether the list ascends or descends, and so which end to start from. Every later page is
 * checked against that, and the number of rows against the API's count. When a check fails, the list is read whole.
 */
export async function* scanByInnerId(scan: Scan, signal: Signal): AsyncGenerator<RawPage> {
  const { list, direction, keep, limit } = scan;
  const { name } = list;
  const rank = (row: RawRow): number => (direction === 'asc' ? 1 : -1) * innerIdOf(name, row);
  const sorted = (rows: readonly RawRow[]): RawRow[] => rows.toSorted((a, b) => rank(a) - rank(b));

  const size = new PageSize(scan.maxSize, list.retries);
  const most = firstPageSize(scan.sparse ? undefined : limit, size);
  const first = await firstPage(list, size, signal, most);
  if (first.isLast) return yield { rows: sorted(first.rows).filter(keep) };

  const listOrder = orderOf(name, first.rows);
  const total = await list.count(signal);
  const backward = listOrder !== direction;
  /** A few of the newest rows are held back until `innerIdMin` has confirmed them. */
  const from = direction === 'desc' && limit !== undefined && limit <= MAX_PER_PAGE ? list.from : undefined;
  const held: RawRow[] = [];
  // Only numbers are remembered, a few bytes a row, so that a row that is found late is still delivered once.
  const walked = new Set<number>();
  let cursor = Number.NEGATIVE_INFINITY;
  let isSorted = false;

  // Only a walk from the list's end needs to know where that is.
  const walks = listOrder !== undefined && (total !== undefined || !backward);
  if (walks) {
    const passed = (row: RawRow): boolean => rank(row) <= cursor;
    const ahead = limit === undefined ? scan.ahead : 0;
    const plan = { size, most, ahead, length: total, backward: backward ? list : undefined, first, passed };
    const best = Math.min(...first.rows.map(rank));
    let expected = total;
    for await (const { rows, start, isLast } of walk(list, plan, signal)) {
      if (isLast) expected = Math.max(expected ?? 0, start + rows.length);
      const fresh = rows.filter((row) => !passed(row));
      const startsRight = walked.size > 0 || !fresh[0] || rank(fresh[0]) <= best;
      isSorted = startsRight && (rows.length < 2 || orderOf(name, rows) === direction);
      if (!isSorted) break;
      for (const row of fresh) {
        cursor = rank(row);
        walked.add(cursor);
      }
      if (!from) yield { rows: fresh.filter(keep), total };
      else if (held.push(...fresh.filter(keep)) >= Number(limit)) break;
    }
    // A shortfall means that rows were deleted before they were reached, or that they moved behind the walk.
    if (isSorted && expected !== undefined && walked.size >= expected) return yield { rows: held, total };
  }

  if (from) {
    // In a list of any order, none of the newest rows is older than the last of enough candidates.
    const floor = sorted(held.length > 0 ? held : first.rows.filter(keep))[Number(limit) - 1];
    const newest = floor ? await readAll(from(innerIdOf(name, floor)), size, signal, { keep }) : [];
    const rows = newest.length >= Number(limit) ? newest : await readAll(list, size, signal, { keep });
    return yield { rows: sorted(rows), total };
  }

  const isOwed = (row: RawRow): boolean => keep(row) && !walked.has(rank(row));
  const unused = !walks && first.size === size.current ? first : undefined;
  const rest = sorted(await readAll(list, size, signal, { keep: isOwed, walked: isSorted, first: unused }));
  if (rest.some((row) => rank(row) < cursor)) {
    const problem = `The shop's list of ${name} is not in the order of innerId, or changed while it was read`;
    if (limit !== undefined)
      throw new ResponseError(
        `${problem}, so the rows so far may not be the leading ones. Try again, or drop limit().`,
      );
    scan.warn({ code: 'unsorted_list', message: `${problem}. Every row is delivered once, but some out of order.` });
  }
  for (const rows of inChunks(rest, scan.maxSize)) yield { rows, total };
}
