import { ResponseError } from '../../core/errors.js';
import { Prefetcher } from '../../query/prefetch.js';
import type { Signal } from '../../query/source.js';
import type { List } from './list.js';
import type { Envelope, RawRow } from './replies.js';

interface Walk {
  readonly list: List;
  readonly pageSize: number;
  /** How many pages may be requested ahead. */
  readonly ahead: number;
  /** The list's length when it was last counted. */
  readonly total: number | undefined;
  /** From the list's end to its start. Needs `total`. */
  readonly backward?: boolean;
  /** Page 0 at `pageSize`, if it was just read. */
  readonly first?: Envelope | undefined;
  /** Whether the caller has already been given this row, or one that comes after it. */
  passed(row: RawRow): boolean;
}

/** One trusted page. */
interface Step {
  /** In walking order. */
  readonly rows: RawRow[];
  /** The list's length at that moment, which only its last page shows. */
  readonly length: number | undefined;
}

/** Pages in a row that bring nothing new: a few are normal on a busy shop. */
const MAX_IDLE_PAGES = 40;

/**
 * The API has no offset, only pages, and pages of one size never overlap. So this chooses a size, and with it the
 * page that holds `position` and reaches farthest beyond it.
 */
function pageAround(position: number, maxSize: number, backward: boolean): { page: number; size: number; far: number } {
  let best = { page: 0, size: maxSize, far: Number.NaN };
  for (let size = maxSize; size >= maxSize / 2; size--) {
    const page = Math.floor(position / size);
    const far = backward ? page * size : (page + 1) * size - 1;
    if (size === maxSize || (backward ? far < best.far : far > best.far)) best = { page, size, far };
  }
  return best;
}

/**
 * Pages through a list that changes while it is read.
 *
 * Neighbouring pages overlap. A page is trusted only if it begins with a row that was passed, or with the list's own
 * beginning: then no row lies between it and the page before. Otherwise rows have slid, and the walk steps back.
 */
export async function* walk(plan: Walk, signal: Signal): AsyncGenerator<Step> {
  const { list, pageSize, total = 0, backward = false } = plan;
  const around = (position: number) => pageAround(position, pageSize, backward);
  const pages = new Prefetcher((position, pageSignal) => {
    const { page, size } = around(position);
    return list.load(page, size, pageSignal);
  }, signal);

  function following(position: number): number[] {
    const positions: number[] = [];
    for (let next = position; positions.length < plan.ahead && next > 0 && next < total - 1; next = around(next).far)
      positions.push(next);
    return positions;
  }

  let position = backward ? Math.max(0, total - 1) : 0;
  let known = backward ? undefined : plan.first;
  let misses = 0;
  let idle = 0;
  try {
    while (idle++ < MAX_IDLE_PAGES) {
      const { page, size } = around(position);
      const envelope = known ?? (await pages.take(position));
      known = undefined;
      if (envelope.size !== size && !(page === 0 && envelope.isLast)) {
        throw new ResponseError(
          `Pages of ${size} ${list.name} were asked for, but pages of ${envelope.size} came, so rows could be missed.`,
        );
      }
      const rows = backward ? envelope.rows.toReversed() : envelope.rows;
      const [leading] = rows;
      const isBeginning = backward ? envelope.isLast && (leading !== undefined || page === 0) : page === 0;

      if (!isBeginning && !(leading && plan.passed(leading))) {
        pages.plan([]);
        const step = Math.ceil(pageSize / 2) * 2 ** misses++;
        if (!backward) position = Math.max(0, position - step);
        else if (leading) position += step;
        else position = Math.max(0, ((await list.count(signal)) ?? 0) - 1);
        continue;
      }

      misses = 0;
      if (rows.some((row) => !plan.passed(row))) idle = 0;
      const isEnd = backward ? page === 0 : envelope.isLast;
      position = page * size + (backward ? 0 : rows.length - 1);
      pages.plan(isEnd ? [] : following(position));
      yield { rows, length: envelope.isLast ? page * size + rows.length : undefined };
      if (isEnd) return;
    }
  } finally {
    pages.plan([]);
  }
  throw new ResponseError(
    `Paging through ${list.name} makes no progress: the pages do not join up, so rows could be missed. ` +
      'The order of the list keeps changing; narrow the query until it fits one page of 200 rows.',
  );
}
