import { AuthError, ConfigError } from '../core/errors.js';
import { readRow } from '../core/schema/read-row.js';
import { isRecord, show } from '../core/values.js';
import { handleOf } from '../query/builder.js';
import type { Signal } from '../query/source.js';
import type { WooCommerce } from '../woocommerce/client.js';
import type { Customer } from '../woocommerce/schemas/customer.js';
import type { Order } from '../woocommerce/schemas/order.js';
import type { Product } from '../woocommerce/schemas/product.js';
import { confirm } from './confirm.js';
import { shopOf } from './feeds/platforms.js';
import { shopRenterFeed } from './feeds/shoprenter.js';
import { customerEntry, orderEntry, productEntry } from './feeds/woocommerce-entries.js';
import type { Driver } from './sql/driver.js';
import type { Entry } from './store/entry.js';
import { markDeleted, storeEntries } from './store/rows.js';
import { delivered } from './store/rules.js';
import { ShopStore } from './store/shop-store.js';
import type { ApplyOutcome, SyncClient, SyncEvent } from './types.js';

const WOO_TOPIC = /^(order|product|customer)\.(created|updated|restored|deleted)$/;

export async function applyEvent(
  driver: Driver,
  client: SyncClient,
  event: SyncEvent,
  signal: Signal,
): Promise<ApplyOutcome> {
  const shop = shopOf(client);
  checkEvent(client, shop, event);
  signal?.throwIfAborted();
  if (client.platform === 'woocommerce') return applyWooEvent(driver, client, event);
  if (client.platform !== 'shoprenter' || event.resource !== 'order') return 'ignored';

  // ShopRenter's deliveries are unsigned, and hold only a part of the order.
  const id = idOf(event, 'innerId');
  const feed = shopRenterFeed(client, 'orders', signal);
  const [outcome = 'unchanged'] = await confirm(await ShopStore.open(driver, shop), feed, [id], false);
  if (outcome instanceof AuthError) throw outcome;
  return outcome;
}

function checkEvent(client: SyncClient, shop: string, event: SyncEvent): void {
  if (!isRecord(event) || typeof event.topic !== 'string' || typeof event.source !== 'string') {
    throw new ConfigError("apply() takes a client and then an event, as a receiver's listener gets it.");
  }
  if (event.scheme !== client.platform) {
    throw new ConfigError(
      `apply() got a ${show(event.scheme)} event with a ${client.platform} client. Pass the client of the event's shop.`,
    );
  }
  const bare = (address: string): string => address.toLowerCase().replace(/^https?:\/\/(?:www\.)?|\/$/g, '');
  // A ShopRenter event names no more than an order to fetch, so it cannot put one shop's row under another.
  if (client.platform === 'shoprenter' || event.source === '' || bare(event.source) === bare(shop)) return;
  throw new ConfigError(
    `The event comes from ${show(event.source)}, but the client is for ${shop}. ` +
      'If both are one shop, pass { ...event, source: client.url }.',
  );
}

function idOf({ topic, data }: SyncEvent, key: string): number {
  const id = isRecord(data) ? data[key] : undefined;
  if (typeof id === 'number' && Number.isSafeInteger(id) && id > 0) return id;
  throw new ConfigError(
    `The data of this ${show(topic)} event has no ${key}. Pass the event as the receiver gives it.`,
  );
}

async function applyWooEvent(driver: Driver, woo: WooCommerce, event: SyncEvent): Promise<ApplyOutcome> {
  const [, kind, change] = WOO_TOPIC.exec(event.topic) ?? [];
  if (!kind || !change) return 'ignored';
  const resource = `${kind}s` as 'orders' | 'products' | 'customers';
  const table = `woo_${resource}` as const;
  const id = idOf(event, 'id');
  const entry = change === 'deleted' ? undefined : entryOf(woo, resource, event.data);
  const store = await ShopStore.open(driver, woo.url);
  return store.write(async (writing) => {
    if (!entry) return markDeleted(writing, table, resource, id);
    const [outcome = 'unchanged'] = await storeEntries(writing, table, [entry], delivered(change));
    return outcome;
  });
}

/** Read again, since an event may have been built by hand, or by another version. */
function entryOf(woo: WooCommerce, resource: 'orders' | 'products' | 'customers', data: unknown): Entry {
  const { source } = handleOf(woo[resource]());
  const row: unknown = readRow(source.schema(), structuredClone(data), resource, source.reading);
  if (resource === 'orders') return orderEntry(row as Order);
  return resource === 'products' ? productEntry(row as Product) : customerEntry(row as Customer);
}
