import { ResponseError } from '../core/errors.js';
import type { Warn } from '../core/warnings.js';
import { Prefetcher } from './prefetch.js';
import { progressWatch } from './progress.js';
import type { QueryState, RawPage, Signal } from './source.js';
import { idTrail, isSortedById, type RowId, setTrail, type Trail } from './trail.js';
import type { Direction } from './types.js';

interface OffsetScan {
  readonly name: string;
  readonly pageSize: number;
  /** How many pages may be requested ahead. */
  readonly ahead: number;
  readonly limit: number | undefined;
  /** Set when the list is sorted by id. */
  readonly idOrder: Direction | undefined;
  readonly resume?: QueryState['resume'];
  readonly warn: Warn;
  idOf(row: unknown): RowId;
  load(offset: number, size: number, signal: AbortSignal, wanted: Promise<void>): Promise<RawPage>;
}

const FIRST_STEP_BACK = 8;

/**
 * Reads a list that changes while it is read, and delivers each row once.
 *
 * Neighbouring pages overlap by one row. A page is trusted only if it begins with a row that was already passed:
 * then nothing can lie between it and the page before, whenever either was fetched. Otherwise rows have left the
 * list and the rest have slid forward, so the scan steps back until a page joins up again.
 */
export async function* scanByOffset(scan: OffsetScan, signal: Signal): AsyncGenerator<RawPage> {
  const { name, pageSize, limit = Number.POSITIVE_INFINITY } = scan;
  let size = Math.min(pageSize, limit);
  const pages = new Prefetcher((offset, pageSignal, wanted) => scan.load(offset, size, pageSignal, wanted), signal);
  const watch = progressWatch(name);

  let trail: Trail | undefined;
  let idOrder = scan.idOrder;
  let offset = 0;
  if (scan.resume && idOrder) {
    trail = idTrail(idOrder);
    trail.claim(scan.resume.id);
    offset = scan.resume.offset;
  }
  let stepBack = FIRST_STEP_BACK;
  let delivered = 0;
  /** The totals of the first and of the latest trusted page, and where the latter ended. */
  let firstTotal: number | undefined;
  let anchor = { offset, total: firstTotal };

  try {
    for (;;) {
      const { rows, total } = await pages.take(offset);
      const ids = rows.map(scan.idOf);
      if (idOrder && !isSortedById(ids, idOrder)) {
        if (trail)
          throw new ResponseError(
            `The shop stopped sorting ${name} by id in mid-scan, so rows could be missed. A plugin or cache is changing the list.`,
          );
        idOrder = undefined;
      }
      if (!trail) firstTotal = total;
      trail ??= idOrder ? idTrail(idOrder) : setTrail();

      if (offset > 0 && !trail.joins(ids)) {
        // Past the end, shops report a total of 0, which says nothing about how many rows have left.
        const left = rows.length > 0 && total !== undefined && anchor.total !== undefined ? anchor.total - total : 0;
        watch(ids, offset, false);
        pages.plan([]);
        offset = Math.max(0, Math.min(offset, anchor.offset - left) - stepBack);
        stepBack *= 2;
        continue;
      }

      const known = trail;
      const fresh = rows.filter((_, index) => known.claim(ids[index] as RowId));
      delivered += fresh.length;
      const isLast = isLastPage(rows.length, offset, size, total);
      if (!isLast) watch(ids, offset, fresh.length > 0);

      const stride = Math.max(1, rows.length - 1);
      const isRegular = rows.length === size;
      offset += stride;
      anchor = { offset, total };
      stepBack = FIRST_STEP_BACK;
      size = pageSize;
      const end = isLast ? 0 : Math.min(total ?? offset + 1, offset + limit - delivered);
      // After a short page, later offsets cannot be foreseen.
      pages.plan(offsetsAhead(offset, pageSize - 1, end, isRegular ? scan.ahead : 1));

      if (fresh.length > 0) yield { rows: fresh, total };
      if (isLast || delivered >= limit) break;
    }
  } finally {
    pages.plan([]);
  }

  if (!idOrder && firstTotal !== undefined && delivered < Math.min(firstTotal, limit)) {
    scan.warn({
      code: 'incomplete_scan',
      message: `The shop counted ${firstTotal} ${name} but listed ${delivered}. Rows that tie in the sort order can be skipped; the default order, by id, is exact.`,
    });
  }
}

function isLastPage(length: number, offset: number, size: number, total: number | undefined): boolean {
  // A full page is never taken for the last: its total was counted a moment later than its rows were read.
  if (length >= size) return false;
  if (total === undefined || offset + length >= total) return true;
  // The shop caps its pages, or counts rows that it withholds. It is done when it has nothing beyond the overlap.
  return length <= 1 && offset + size >= total;
}

function offsetsAhead(from: number, stride: number, end: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => from + index * stride).filter((offset) => offset < end);
}
