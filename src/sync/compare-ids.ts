import type { IdPage } from './feeds/feed.js';

export interface IdDifference {
  /** Known, but not in the shop's list. */
  readonly missing: number[];
  /** In the shop's list, but not known. */
  readonly unknown: number[];
  /** False if the list changed its length meanwhile, so that the result may be incomplete. */
  isExact: boolean;
}

/** The shop's rows at the offsets `[from, to)`, and the known ids that should be those rows. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly known: readonly number[];
}

/**
 * Compares ascending ids with a shop's list of `total` rows, by bisection: a stretch that is as long in both is taken
 * to be the same. So each difference costs about log2(pages) requests, and all of them at most one for each page.
 *
 * Undefined if the shop's pages are out of order or lack rows, since offsets then say nothing.
 */
export async function compareIds(
  known: readonly number[],
  total: number,
  pageAt: (offset: number) => Promise<IdPage>,
): Promise<IdDifference | undefined> {
  const difference: IdDifference = { missing: [], unknown: [], isExact: true };
  const stretches: Stretch[] = [{ from: 0, to: total, known }];

  for (let isFirst = true, stretch = stretches.pop(); stretch; isFirst = false, stretch = stretches.pop()) {
    const { from, to } = stretch;
    if (!isFirst && to - from === stretch.known.length) continue;
    if (from >= to) {
      for (const id of stretch.known) difference.missing.push(id);
      continue;
    }
    // The end comes first, because a new row there would hide a deleted one from every count.
    const page = await pageAt(isFirst ? to - 1 : Math.floor((from + to) / 2));
    if (page.total !== total) difference.isExact = false;
    const isWhole = page.ids.length >= Math.min(page.size, page.total - page.offset);
    const isSorted = page.ids.every((id, index) => id > (page.ids[index - 1] ?? 0));
    if (!isWhole || !isSorted) return undefined;

    const lowest = page.ids.at(0) ?? Number.POSITIVE_INFINITY;
    const highest = page.ids.at(-1) ?? lowest;
    const within = stretch.known.filter((id) => id >= lowest && id <= highest);
    for (const id of within) if (!page.ids.includes(id)) difference.missing.push(id);
    for (const id of page.ids) if (!within.includes(id)) difference.unknown.push(id);
    stretches.push(
      { from, to: page.offset, known: stretch.known.filter((id) => id < lowest) },
      { from: Math.min(to, page.offset + page.size), to, known: stretch.known.filter((id) => id > highest) },
    );
  }
  return difference;
}
