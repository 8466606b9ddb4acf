import { linkedController } from '../../core/abort.js';
import { handleOf } from '../../query/builder.js';
import type { Rows } from '../../query/types.js';
import type { Context } from '../context.js';
import { Progress } from '../output/progress.js';

/** Pages that come from a query, with a progress bar if there is more than one. `sizeOf` counts a page's rows of it. */
export async function* watched<Item>(
  context: Context,
  query: Rows<unknown>,
  pages: AsyncIterable<Item[]>,
  sizeOf = (page: readonly Item[]): number => page.length,
): AsyncGenerator<Item[]> {
  const { source, state } = handleOf(query);
  const progress = new Progress(context);
  const counting = linkedController(context.host.signal);
  let counted: Promise<void> | undefined;
  let total: number | undefined;
  let done = 0;
  // The total costs a request, which is spent only where a bar is seen. If it fails, the bar does without.
  const count = async (): Promise<void> => {
    const matches = await query.count({ signal: counting.signal }).catch(() => undefined);
    total = matches && Math.min(matches, state.limit ?? matches);
  };
  try {
    for await (const rows of pages) {
      done += sizeOf(rows);
      if (progress.isEnabled && done >= source.maxPerPage && done !== state.limit) counted ??= count();
      if (counted) progress.update(source.name, done, total);
      yield rows;
    }
  } finally {
    progress.end();
    counting.abort();
    counting.release();
  }
}
