import { AuthError, BlockedError, ConfigError, NetworkError, RateLimitError, RedirectError } from '../core/errors.js';
import { checkOptions } from '../core/schema/options.js';
import { messageOf } from '../core/values.js';
import { deliverChanges, dropChanges, keepChanges } from './change-feed.js';
import { refreshDoubted } from './confirm.js';
import { type Context, createContext } from './context.js';
import { withDriver } from './database.js';
import { DatabaseError } from './errors.js';
import { checkClient, feedsOf, shopOf, warnOf } from './feeds/platforms.js';
import { type SyncSettings, settingsOf, syncOptions } from './options.js';
import { syncRefunds } from './refunds.js';
import { syncFeed } from './run.js';
import type { Driver } from './sql/driver.js';
import type { Mark } from './store/checkpoint.js';
import { ShopStore } from './store/shop-store.js';
import type { SyncClient, SyncCounts, SyncFeedName, SyncOptions, SyncResult } from './types.js';

/** A run in which some resources may have failed. `result` counts the others, and `failures` has one for each cause. */
export interface Attempt {
  readonly result: SyncResult;
  readonly failures: readonly { readonly resource: SyncFeedName; readonly error: unknown }[];
}

/**
 * Brings a local copy of a shop up to date. It can be stopped at any moment: the next call continues.
 * If a resource fails, the others are still synced, and then the call rejects with the first failure.
 *
 * @example
 * const { resources } = await sync(woo, { db: 'shop.db', resources: ['orders'] });
 * await sync(woo, { db: 'shop.db', onChange: ({ topic, id }) => console.log(topic, id) });
 */
export async function sync<Client extends SyncClient>(
  client: Client,
  options: SyncOptions<Client>,
): Promise<SyncResult> {
  return resultOf(client, await attemptSync(client, options));
}

export async function attemptSync(client: SyncClient, options: SyncOptions): Promise<Attempt> {
  checkClient(client);
  const settings = settingsOf(client, checkOptions('sync', options, syncOptions));
  settings.signal?.throwIfAborted();
  return withDriver(options.db, settings.signal, (driver) => syncShop(driver, client, settings));
}

/** Throws the first failure. Others become warnings. */
export function resultOf(client: SyncClient, { result, failures: [first, ...others] }: Attempt): SyncResult {
  if (!first) return result;
  for (const { resource, error } of others) {
    warnOf(client)({
      code: 'sync_failed',
      path: resource,
      message: `Syncing ${resource} failed too. ${messageOf(error)}`,
    });
  }
  throw first.error;
}

export async function syncShop(driver: Driver, client: SyncClient, settings: SyncSettings): Promise<Attempt> {
  const { signal, onChange } = settings;
  const store = await ShopStore.open(driver, shopOf(client), 'subscribed');
  const feeds = settings.resources.flatMap((resource) => feedsOf(client, resource, signal));
  const names = feeds.map(({ name }) => name);
  if (settings.dropChanges) await dropChanges(store, names);
  if (onChange) await keepChanges(store, names);

  const failures: Attempt['failures'][number][] = [];
  function fail(resource: SyncFeedName, error: unknown): void {
    if (signal?.aborted) throw error;
    if (!failures.some((earlier) => hasSameCause(earlier.error, error))) failures.push({ resource, error });
  }
  const isolated = (resource: SyncFeedName, work: () => Promise<void>): Promise<void> =>
    work().catch((error: unknown) => {
      // These would fail every other resource too.
      if (error instanceof DatabaseError || error instanceof ConfigError) throw error;
      fail(resource, error);
    });

  const copied = new Map<Context, Mark>();
  for (const feed of feeds) {
    await isolated(feed.name, async () => {
      const context = createContext(store, feed, settings);
      copied.set(context, await syncFeed(context));
    });
  }
  const resources: SyncCounts[] = [];
  for (const [context, mark] of copied) {
    const { feed, counts } = context;
    await isolated(feed.name, async () => {
      // A resource that was read later may have put rows of this one in doubt.
      await refreshDoubted(context, mark);
      if (feed.refunds) await syncRefunds(context, feed.refunds, mark);
      resources.push({ ...counts, total: await store.storedCount(feed.table, feed.name) });
    });
  }
  // Also for a resource that failed: what is stored can be handled while the shop is down.
  for (const resource of settings.resources) {
    const failure = onChange && (await deliverChanges(store, resource, onChange, signal));
    if (failure) fail(resource, failure.error);
  }
  return { result: { shop: store.shop, resources }, failures };
}

/** A shop that is down, or a key that is wrong, fails each resource with a message of its own. */
function hasSameCause(one: unknown, other: unknown): boolean {
  const kinds = [NetworkError, BlockedError, RedirectError, RateLimitError];
  const isKeyRefused = (error: unknown): boolean => error instanceof AuthError && error.status === 401;
  const isShopWide = kinds.some((kind) => one instanceof kind && other instanceof kind);
  return isShopWide || (isKeyRefused(one) && isKeyRefused(other)) || String(one) === String(other);
}
