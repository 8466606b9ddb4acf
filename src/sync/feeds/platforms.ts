import { ConfigError } from '../../core/errors.js';
import type { Warn } from '../../core/warnings.js';
import type { Signal } from '../../query/source.js';
import type { SyncClient, SyncResource } from '../types.js';
import type { Feed } from './feed.js';
import { readingOf } from './read.js';
import { shopRenterFeed } from './shoprenter.js';
import { customerFeed, orderFeed, productFeed, variationFeed } from './woocommerce.js';
import { articleFeed } from './wordpress.js';

const SHOP_RESOURCES = ['products', 'orders', 'customers'] as const;

export function checkClient(client: SyncClient): void {
  if (['woocommerce', 'wordpress', 'shoprenter'].includes(client?.platform)) return;
  throw new ConfigError('Sync needs a WooCommerce, WordPress or ShopRenter client as its first argument.');
}

export function resourcesOf(client: SyncClient): readonly SyncResource[] {
  return client.platform === 'wordpress' ? ['posts', 'pages'] : SHOP_RESOURCES;
}

/** The value of the `shop` column. */
export function shopOf(client: SyncClient): string {
  checkClient(client);
  return client.platform === 'shoprenter' ? client.shop : client.url;
}

export function warnOf(client: SyncClient): Warn {
  return readingOf(client.platform === 'wordpress' ? client.posts() : client.orders()).warn;
}

/** `resource` is one of `resourcesOf(client)`. */
export function feedsOf(client: SyncClient, resource: SyncResource, signal: Signal): Feed[] {
  if (client.platform === 'wordpress') return [articleFeed(client, resource as 'posts' | 'pages', signal)];
  if (client.platform === 'shoprenter')
    return [shopRenterFeed(client, resource as (typeof SHOP_RESOURCES)[number], signal)];
  if (resource === 'products') return [productFeed(client, signal), variationFeed(client, signal)];
  return [resource === 'orders' ? orderFeed(client, signal) : customerFeed(client, signal)];
}
