import { ResponseError } from '../core/errors.js';
import { progressWatch } from '../query/progress.js';
import type { RawPage } from '../query/source.js';

interface PageScan {
  readonly name: string;
  readonly pageSize: number;
  /** The ids that have been delivered. The scan adds to it. */
  readonly seen: Set<unknown>;
  idOf(row: unknown): unknown;
  /** Pages count from 1. */
  load(page: number): Promise<RawPage>;
  /** Called at the end if fewer rows were listed than the site ever counted. */
  onShortfall(counted: number, listed: number): void;
}

/**
 * Reads a list in whole pages, for routes that take no offset or that drop rows from a page after counting them.
 *
 * Such pages cannot overlap, so the total tells when rows may have slid forward past the scan. If it has fallen, or
 * is unknown, earlier pages are read again until one begins with a row that was already delivered.
 */
export async function* scanByPage(scan: PageScan): AsyncGenerator<RawPage> {
  const { pageSize, seen } = scan;
  const idsOf = ({ rows }: RawPage): unknown[] => rows.map(scan.idOf);
  const watch = progressWatch(scan.name);
  let previous: RawPage | undefined;
  let lowestTotal: number | undefined;

  for (let page = 1; ; page++) {
    const current = await scan.load(page);
    const { rows, total } = current;
    if (previous && rows.length > 0 && idsOf(previous).join() === idsOf(current).join()) {
      throw new ResponseError(
        `Page ${page} of ${scan.name} repeats page ${page - 1}, so the rest of the list cannot be read. ` +
          'The site, or a cache in front of it, ignores the paging parameters. Narrow the query until it fits one page.',
      );
    }

    const knownBefore = seen.size;
    const run = [current];
    const mayHaveSlid = total === undefined || previous?.total === undefined || total < previous.total;
    for (let back = page - 1; mayHaveSlid && back >= 1 && !seen.has(idsOf(run[0] as RawPage)[0]); back--) {
      run.unshift(await scan.load(back));
    }
    for (const loaded of run) {
      // Past the end, sites report a total of 0.
      if (loaded.total) lowestTotal = Math.min(loaded.total, lowestTotal ?? loaded.total);
      const fresh = loaded.rows.filter((row) => seen.size < seen.add(scan.idOf(row)).size);
      if (fresh.length > 0) yield { rows: fresh, total: loaded.total };
    }

    if (rows.length < pageSize && page * pageSize >= (total ?? 0)) break;
    watch(idsOf(current), page, seen.size > knownBefore);
    previous = current;
  }
  if (lowestTotal !== undefined && seen.size < lowestTotal) scan.onShortfall(lowestTotal, seen.size);
}
