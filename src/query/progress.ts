import { ResponseError } from '../core/errors.js';

/** Pages in a row that bring nothing new. A bulk import during a scan causes many, but each is different. */
const MAX_IDLE_PAGES = 1000;
const MAX_REPEATED_PAGES = 5;

/** Fails a scan that goes nowhere, as behind a cache that ignores the query string. Call it for each page but the last. */
export function progressWatch(name: string): (ids: readonly unknown[], position: number, progressed: boolean) => void {
  const idlePages = new Map<string, number>();
  return (ids, position, progressed) => {
    if (progressed) idlePages.clear();
    const page = ids.length > 0 ? `${ids[0]} to ${ids.at(-1)}` : `nothing at ${position}`;
    const repeats = idlePages.get(page) ?? 0;
    idlePages.set(page, repeats + 1);
    if (idlePages.size < MAX_IDLE_PAGES && repeats < MAX_REPEATED_PAGES) return;
    throw new ResponseError(
      `Paging through ${name} makes no progress: the shop keeps returning pages with nothing new. ` +
        'Probably the shop, or a cache in front of it, ignores the paging parameters, or the order keeps changing. ' +
        'Exclude the API from caching, or narrow the query until it fits one page.',
    );
  };
}
