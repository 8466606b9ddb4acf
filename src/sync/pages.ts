import { ResponseError } from '../core/errors.js';
import type { List, ReadPage } from './feeds/feed.js';
import type { Position } from './store/checkpoint.js';

const MAX_GROUP_ROWS = 2000;
const MAX_GROUP_MS = 1000;

/** A list that has changed too much to find its place in again is read from the top. */
export async function* resumed(list: List, after: Position | undefined): AsyncGenerator<ReadPage> {
  let hasBegun = false;
  try {
    for await (const page of list(after)) {
      hasBegun = true;
      yield page;
    }
  } catch (error) {
    if (!after || hasBegun || !(error instanceof ResponseError)) throw error;
    yield* list(undefined);
  }
}

/**
 * Gathers pages that arrive quickly, for one transaction: each commit rewrites every index page that it has touched.
 * A group is at most a tenth of what came before it, so that an interruption loses little. No page in it is empty.
 */
export async function* inGroups(pages: AsyncIterable<ReadPage>): AsyncGenerator<ReadPage[]> {
  let group: ReadPage[] = [];
  let waiting = 0;
  let passed = 0;
  let startedAt = performance.now();
  for await (const page of pages) {
    const size = page.entries.length + page.unreadable.length;
    if (size === 0) continue;
    group.push(page);
    waiting += size;
    if (waiting < Math.min(passed / 10, MAX_GROUP_ROWS) && performance.now() - startedAt < MAX_GROUP_MS) continue;
    yield group;
    passed += waiting;
    [group, waiting, startedAt] = [[], 0, performance.now()];
  }
  if (group.length > 0) yield group;
}
