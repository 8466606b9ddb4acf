import { AuthError } from '../core/errors.js';
import type { Feed } from './feeds/feed.js';
import { type Change, markDeleted, storeEntries } from './store/rows.js';
import { readAfter } from './store/rules.js';
import type { ShopStore } from './store/shop-store.js';

/**
 * Asks the shop for each row by its id, and stores the answers. Only here is a row found to be deleted: absence from
 * a list may also mean a status that it leaves out, or credentials that see less. Those get a refusal, which is returned.
 */
export async function confirm(
  store: ShopStore,
  feed: Feed,
  ids: readonly number[],
  acceptOlder: boolean,
): Promise<(Change | AuthError)[]> {
  const { name, table } = feed;
  const askedAt = await store.revision();
  const ask = (id: number) =>
    feed
      .find(id, () => store.data(table, id))
      .catch((error: unknown) => {
        if (error instanceof AuthError) return error;
        throw error;
      });
  const answers = await Promise.all(ids.map(async (id) => ({ id, answer: await ask(id) })));

  return store.write(async (writing) => {
    const outcomes: (Change | AuthError)[] = [];
    for (const { id, answer } of answers) {
      if (answer instanceof AuthError) outcomes.push(answer);
      else if (answer)
        outcomes.push(...(await storeEntries(writing, table, [answer], readAfter(askedAt, acceptOlder))));
      else outcomes.push(await markDeleted(writing, table, name, id, askedAt));
    }
    return outcomes;
  });
}
