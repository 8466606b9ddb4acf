import { checkOptions } from '../core/schema/options.js';
import { withDriver } from './database.js';
import { checkClient, feedsOf, shopOf } from './feeds/platforms.js';
import { type SyncSettings, settingsOf, syncOptions } from './options.js';
import { syncFeed } from './run.js';
import type { Driver } from './sql/driver.js';
import { ShopStore } from './store/shop-store.js';
import type { SyncClient, SyncCounts, SyncOptions, SyncResult } from './types.js';

/**
 * Brings a local copy of a shop up to date. It can be stopped at any moment: the next call continues.
 *
 * @example
 * const { resources } = await sync(woo, { db: 'shop.db', resources: ['orders'] });
 */
export async function sync<Client extends SyncClient>(
  client: Client,
  options: SyncOptions<Client>,
): Promise<SyncResult> {
  checkClient(client);
  const settings = settingsOf(client, checkOptions<SyncOptions>('sync', options, syncOptions));
  settings.signal?.throwIfAborted();
  return withDriver(options.db, settings.signal, (driver) => syncShop(driver, client, settings));
}

export async function syncShop(driver: Driver, client: SyncClient, settings: SyncSettings): Promise<SyncResult> {
  const shop = shopOf(client);
  const store = await ShopStore.open(driver, shop);
  const resources: SyncCounts[] = [];
  for (const resource of settings.resources) {
    for (const feed of feedsOf(client, resource, settings.signal))
      resources.push(await syncFeed(store, feed, settings));
  }
  return { shop, resources };
}
