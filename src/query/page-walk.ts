import type { PageRequest, PageSize } from './page-size.js';
import { Prefetcher } from './prefetch.js';
import { progressWatch } from './progress.js';
import type { Signal } from './source.js';

export interface NumberedPage<Row> {
  readonly rows: Row[];
  /** The page size that the API used, which may not be the one that was asked for. */
  readonly size: number;
  readonly isLast: boolean;
  readonly total?: number | undefined;
}

/** A page, with the position of its first row in the list and the size that was asked for. */
type Placed<Row> = NumberedPage<Row> & { readonly start: number; readonly asked: number };

export interface PageWalk<Row> {
  readonly name: string;
  readonly size: PageSize;
  /** A bound on the page size for this walk alone. */
  readonly most?: number | undefined;
  /** How many pages may be requested ahead. Needs `length`. */
  readonly ahead?: number | undefined;
  /** The list's length when it was last counted. */
  readonly length?: number | undefined;
  /** The position of a row that was passed, to go on from. */
  readonly from?: number | undefined;
  /** Page 0, if it was just read. */
  readonly first?: NumberedPage<Row> | undefined;
  /** Walks from the list's end to its start. `count` finds the end again. Needs `length`. */
  readonly backward?: { count(signal: Signal): Promise<number | undefined> } | undefined;
  /** The row that two pages share may be missing: the API hides rows after cutting a page, or ignores the size. */
  readonly hasLooseEdges?: boolean | undefined;
  idOf(row: Row): unknown;
  /** Pages count from 0. */
  load(page: number, size: number, request: PageRequest): Promise<NumberedPage<Row>>;
  /** Whether the caller has already been given this row, or one that comes after it. */
  passed(row: Row): boolean;
}

/**
 * Pages of one size never overlap. So this chooses a size, and with it the page that holds `position` and reaches
 * farthest beyond it. Where every size ends at `position`, it is the next page.
 */
function pageAround(position: number, largest: number, smallest: number, step: 1 | -1) {
  let best = { page: Math.floor((position + step) / largest), size: largest, far: position };
  for (let size = largest; size >= smallest; size--) {
    const page = Math.floor(position / size);
    const far = step < 0 ? page * size : (page + 1) * size - 1;
    if (step * far > step * best.far) best = { page, size, far };
  }
  return position === 0 ? { ...best, page: 0, size: largest } : best;
}

/**
 * Pages through a list that changes while it is read, and yields trusted pages with their rows in walking order.
 *
 * A page is trusted if it begins with a row that was passed, or with the list's own beginning: then no row lies between
 * it and the page before. Where the two share no row, it is trusted if the page before, read once more, is unchanged.
 * Otherwise rows have slid, and the walk steps back.
 */
export async function* walkPages<Row>(walk: PageWalk<Row>, signal: Signal): AsyncGenerator<Placed<Row>> {
  const { size, most = Number.POSITIVE_INFINITY, ahead = 0, length = 0, backward, first } = walk;
  const watch = progressWatch(walk.name);
  let isSizeFixed = false;
  const around = (position: number, largest: number) =>
    pageAround(position, largest, isSizeFixed ? largest : largest / 2, backward ? -1 : 1);
  async function load(page: number, asked: number, request: PageRequest): Promise<Placed<Row>> {
    const loaded = await walk.load(page, asked, request);
    return { ...loaded, start: page * loaded.size, asked };
  }
  const pages = new Prefetcher((position, request) => {
    const loadAround = (largest: number, added: PageRequest) => {
      const chosen = around(position, largest);
      return load(chosen.page, chosen.size, added);
    };
    return size.load(loadAround, request, most);
  }, signal);

  /** Stops where two pages would not overlap, because the later one must then be read after the earlier. */
  function positionsAhead(from: number): number[] {
    const positions: number[] = [];
    for (let next = from; positions.length < (size.isOnTrial ? 0 : ahead) && next > 0 && next < length - 1; ) {
      const { far } = around(next, Math.min(size.current, most));
      if (far === next) break;
      positions.push(next);
      next = far;
    }
    return positions;
  }

  /** Whether nothing has slid out of `next`, judged by reading the pages before it once more. */
  async function isUnchanged(earlier: readonly Placed<Row>[], next: Placed<Row>): Promise<boolean> {
    for (const { rows, start, size: used, total = 0 } of earlier) {
      // Past the end, sites report a total of 0.
      if (next.total && next.total < total) return false;
      const again = await load(start / used, used, { signal });
      if ((again.total ?? total) < total || again.rows.map(walk.idOf).join() !== rows.map(walk.idOf).join())
        return false;
    }
    return earlier.length > 0;
  }

  let position = backward ? length : (walk.from ?? 0);
  let known = first && !backward ? { ...first, start: 0, asked: first.size } : undefined;
  /** The last trusted page, and the last of any empty ones since. None once the walk has stepped back. */
  let previous: Placed<Row>[] = [];
  let misses = 0;
  try {
    for (;;) {
      const page: Placed<Row> = known ?? (await pages.take(position));
      known = undefined;
      const { start, isLast } = page;
      const rows = backward ? page.rows.toReversed() : page.rows;
      const ids = rows.map(walk.idOf);
      const [leading] = rows;
      const end = start + page.size - 1;

      if (page.size !== page.asked && !(start === 0 && isLast)) {
        isSizeFixed = page.size > page.asked;
        size.adopt(page.size);
        watch(ids, position, false);
        pages.plan([]);
        continue;
      }
      if (previous[0] && walk.hasLooseEdges && rows.length === 0 && !isLast) {
        previous = [previous[0], page];
        watch(ids, position, false);
        position = end;
        continue;
      }

      const isBeginning = backward ? isLast && (leading !== undefined || start === 0) : start === 0;
      const mayShareNoRow = walk.hasLooseEdges || position < start || position > end;
      const isTrusted =
        isBeginning ||
        (leading !== undefined && walk.passed(leading)) ||
        (mayShareNoRow && (await isUnchanged(previous, page)));
      if (!isTrusted) {
        watch(ids, position, false);
        pages.plan([]);
        previous = [];
        const step = Math.ceil(page.size / 2) * 2 ** misses++;
        if (!backward) position = Math.max(0, position - step);
        else if (leading !== undefined) position += step;
        else position = (await backward.count(signal)) ?? 0;
        continue;
      }

      misses = 0;
      previous = [page];
      const isEnd = backward ? start === 0 : isLast;
      if (!isEnd) watch(ids, position, !rows.every(walk.passed));
      if (backward) position = start;
      else position = walk.hasLooseEdges ? end : start + rows.length - 1;
      pages.plan(isEnd ? [] : positionsAhead(position));
      yield { ...page, rows };
      if (isEnd) return;
    }
  } finally {
    pages.plan([]);
  }
}
