import type { Warn } from '../core/warnings.js';
import { Delivered, type RowId } from './delivered.js';
import type { PageRequest, PageSize } from './page-size.js';
import { walkPages } from './page-walk.js';
import { Prefetcher } from './prefetch.js';
import { progressWatch } from './progress.js';
import type { QueryState, RawPage, Signal } from './source.js';
import type { Direction } from './types.js';

/** A list to read, each row once, while it changes. */
export interface Scan {
  readonly name: string;
  readonly size: PageSize;
  /** How many pages may be requested ahead. */
  readonly ahead?: number | undefined;
  readonly limit?: number | undefined;
  /** Set when the list is sorted by id. */
  readonly idOrder?: Direction | undefined;
  readonly resume?: QueryState['resume'];
  /** The API may drop rows from a page after it has cut and counted them. */
  readonly hidesRows?: boolean | undefined;
  readonly warn: Warn;
  idOf(row: unknown): RowId;
  /** In a scan by page number, `offset` is a multiple of `size`. */
  load(offset: number, size: number, request: PageRequest): Promise<RawPage>;
  /** Takes the place of the warning for a list that had fewer rows than the API counted. */
  onShortfall?(counted: number, listed: number): void;
}

const FIRST_STEP_BACK = 8;

export function hasHiddenRows({ rows, total = 0 }: RawPage, offset: number, size: number): boolean {
  return rows.length < Math.min(size, total - offset);
}

/**
 * Reads a list by offset.
 *
 * Neighbouring pages overlap by one row. A page is trusted only if it begins with a row that was already delivered:
 * then nothing can lie between it and the page before, whenever either was fetched. Otherwise rows have left the
 * list and the rest have slid forward, so the scan steps back until a page joins up again.
 */
export async function* scanByOffset(scan: Scan, signal: Signal): AsyncGenerator<RawPage> {
  const { name, size, ahead = 1, limit = Number.POSITIVE_INFINITY } = scan;
  const resume = scan.idOrder && scan.resume;
  const delivered = new Delivered(name, scan.idOrder, resume?.id);
  const watch = progressWatch(name);
  const pages = new Prefetcher((offset, request) => {
    const load = async (asked: number, added: PageRequest) => ({ ...(await scan.load(offset, asked, added)), asked });
    return size.load(load, request, offset === 0 && delivered.count === 0 ? limit : undefined);
  }, signal);

  let offset = resume?.offset ?? 0;
  let stepBack = FIRST_STEP_BACK;
  let firstTotal: number | undefined;
  /** Where the latest trusted page ended, and its total. */
  let trusted = { offset, total: firstTotal };

  try {
    for (;;) {
      const { rows, total, asked } = await pages.take(offset);
      const ids = rows.map(scan.idOf);
      if (scan.hidesRows && hasHiddenRows({ rows, total }, offset, asked)) {
        // Positions can no longer be told from the rows, only from the edges of whole pages.
        pages.plan([]);
        return yield* scanByPage(scan, signal, resume || delivered.count > 0 ? delivered : undefined, offset);
      }
      delivered.checkOrder(ids);
      if (delivered.count === 0) firstTotal = total;

      if (offset > 0 && !(ids[0] !== undefined && delivered.has(ids[0]))) {
        // Past the end, shops report a total of 0, which says nothing about how many rows have left.
        const left = rows.length > 0 && total !== undefined && trusted.total !== undefined ? trusted.total - total : 0;
        watch(ids, offset, false);
        pages.plan([]);
        offset = Math.max(0, Math.min(offset, trusted.offset - left) - stepBack);
        stepBack *= 2;
        continue;
      }

      const fresh = delivered.add(rows, ids);
      const isLast = isLastPage(rows.length, offset, asked, total);
      if (!isLast) watch(ids, offset, fresh.length > 0);

      offset += Math.max(1, rows.length - 1);
      trusted = { offset, total };
      stepBack = FIRST_STEP_BACK;
      const end = isLast ? 0 : Math.min(total ?? offset + 1, offset + limit - delivered.count);
      // After a short page, later offsets cannot be foreseen.
      const count = rows.length === asked && !size.isOnTrial ? ahead : 1;
      const offsets = Array.from({ length: count }, (_, index) => offset + index * (size.current - 1));
      pages.plan(offsets.filter((next) => next < end));

      if (fresh.length > 0) yield { rows: fresh, total };
      if (isLast || delivered.count >= limit) break;
    }
  } finally {
    pages.plan([]);
  }
  if (!delivered.isById && delivered.count < limit) checkCount(scan, firstTotal, delivered);
}

function isLastPage(length: number, offset: number, size: number, total: number | undefined): boolean {
  // A full page is never taken for the last: its total was counted a moment later than its rows were read.
  if (length >= size) return false;
  if (total === undefined || offset + length >= total) return true;
  // The shop caps its pages, or counts rows that it withholds. It is done when it has nothing beyond the overlap.
  return length <= 1 && offset + size >= total;
}

/** Reads a list by page number. It may take over from a scan by offset, with what that has delivered. */
export async function* scanByPage(
  scan: Scan,
  signal: Signal,
  delivered = new Delivered(scan.name),
  from = 0,
): AsyncGenerator<RawPage> {
  const { name, size, idOf } = scan;
  let lowestTotal: number | undefined;
  async function load(page: number, asked: number, request: PageRequest) {
    const { rows, total } = await scan.load(page * asked, asked, request);
    const isLast = rows.length < asked && (page + 1) * asked >= (total ?? 0);
    // Past the end, sites report a total of 0.
    if (total) lowestTotal = Math.min(total, lowestTotal ?? total);
    return { rows, total, isLast, size: Math.max(asked, rows.length) };
  }
  const passed = (row: unknown): boolean => delivered.has(idOf(row));
  for await (const { rows, total } of walkPages(
    { name, size, from, idOf, load, passed, hasLooseEdges: true },
    signal,
  )) {
    const ids = rows.map(idOf);
    delivered.checkOrder(ids);
    const fresh = delivered.add(rows, ids);
    if (fresh.length > 0) yield { rows: fresh, total };
  }
  // Ties can only lose rows between two pages.
  if (scan.onShortfall || (!scan.idOrder && Number(lowestTotal) > size.current))
    checkCount(scan, lowestTotal, delivered);
}

function checkCount(scan: Scan, counted: number | undefined, { count }: Delivered): void {
  if (counted === undefined || count >= counted) return;
  if (scan.onShortfall) scan.onShortfall(counted, count);
  else
    scan.warn({
      code: 'incomplete_scan',
      message: `The shop counted ${counted} ${scan.name} but listed ${count}. The rest are hidden from you, or tie in the sort order and were skipped; the default order, by id, is exact.`,
    });
}

export async function countRows(pages: AsyncIterable<RawPage>): Promise<number> {
  return (await sliceOf(pages, 0, 0)).total;
}

/** The rows from `start` up to `end`, and the number of all. With `trustsTotal`, a page's total ends the reading early. */
export async function sliceOf(
  pages: AsyncIterable<RawPage>,
  start = 0,
  end = Number.POSITIVE_INFINITY,
  trustsTotal = false,
): Promise<{ rows: unknown[]; total: number }> {
  const kept: unknown[] = [];
  let position = 0;
  for await (const { rows, total } of pages) {
    for (const row of rows.slice(Math.max(0, start - position), Math.max(0, end - position))) kept.push(row);
    position += rows.length;
    if (trustsTotal && total !== undefined && position >= end) return { rows: kept, total };
  }
  return { rows: kept, total: position };
}
