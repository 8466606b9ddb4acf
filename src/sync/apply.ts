import { AuthError, ConfigError } from '../core/errors.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import { readRow } from '../core/schema/read-row.js';
import * as rule from '../core/schema/rules.js';
import { isRecord, show } from '../core/values.js';
import { handleOf } from '../query/builder.js';
import type { Signal } from '../query/source.js';
import type { WooCommerce } from '../woocommerce/client.js';
import type { Customer } from '../woocommerce/schemas/customer.js';
import type { Order } from '../woocommerce/schemas/order.js';
import type { Product } from '../woocommerce/schemas/product.js';
import { deliverChanges } from './change-feed.js';
import { confirm } from './confirm.js';
import { Unreadable } from './feeds/feed.js';
import { shopOf } from './feeds/platforms.js';
import { shopRenterFeed } from './feeds/shoprenter.js';
import { customerEntry, orderEntry, productEntry } from './feeds/woocommerce-entries.js';
import type { Driver } from './sql/driver.js';
import type { Entry } from './store/entry.js';
import { markDeleted, type Outcome, storeEntries } from './store/rows.js';
import { delivered } from './store/rules.js';
import { ShopStore } from './store/shop-store.js';
import type { ApplyOptions, ApplyOutcome, SyncClient, SyncEvent, SyncResource } from './types.js';

const WOO_TOPIC = /^(order|product|customer)\.(created|updated|restored|deleted)$/;

const applyOptions = (): OptionSchema<ApplyOptions> => ({ onChange: rule.callback(), signal: rule.signal() });

export async function applyEvent(
  driver: Driver,
  client: SyncClient,
  event: SyncEvent,
  options: ApplyOptions = {},
): Promise<ApplyOutcome> {
  const shop = shopOf(client);
  checkEvent(client, shop, event);
  // A signal has no keys of its own, and would pass for no options.
  if (isRecord(options) && 'aborted' in options) throw new ConfigError('apply() takes its signal as { signal }.');
  const { onChange, signal } = checkOptions('apply()', options, applyOptions);
  signal?.throwIfAborted();
  const update = updateOf(client, event, signal);
  if (!update) return 'ignored';

  const store = await ShopStore.open(driver.with({ signal }), shop, onChange ? 'all' : 'none');
  const outcome = await update.writeTo(store);
  const failure = onChange && (await deliverChanges(store, update.resource, onChange, signal));
  if (failure) throw failure.error;
  return outcome;
}

interface Update {
  readonly resource: SyncResource;
  writeTo(store: ShopStore): Promise<Outcome>;
}

/** Undefined for an event about nothing that is synced. */
function updateOf(client: SyncClient, event: SyncEvent, signal: Signal): Update | undefined {
  if (client.platform === 'woocommerce') return wooUpdate(client, event);
  if (client.platform !== 'shoprenter' || event.resource !== 'order') return undefined;
  // ShopRenter's deliveries are unsigned, and hold only a part of the order.
  const id = idOf(event, 'innerId');
  return {
    resource: 'orders',
    async writeTo(store) {
      const [outcome = 'unchanged'] = await confirm(store, shopRenterFeed(client, 'orders', signal), [id]);
      if (outcome instanceof AuthError) throw outcome;
      if (outcome instanceof Unreadable) throw outcome.error;
      return outcome;
    },
  };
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

function wooUpdate(woo: WooCommerce, event: SyncEvent): Update | undefined {
  const [, kind, change] = WOO_TOPIC.exec(event.topic) ?? [];
  if (!kind || !change) return undefined;
  const resource = `${kind}s` as 'orders' | 'products' | 'customers';
  const table = `woo_${resource}` as const;
  const id = idOf(event, 'id');
  const entry = change === 'deleted' ? undefined : entryOf(woo, resource, event.data);
  return {
    resource,
    writeTo: (store) =>
      store.write(async (writing) => {
        if (!entry) return markDeleted(writing, table, resource, id);
        const [outcome = 'unchanged'] = await storeEntries(writing, table, [entry], delivered(change));
        return outcome;
      }),
  };
}

/** Read again, since an event may have been built by hand, or by another version. */
function entryOf(woo: WooCommerce, resource: 'orders' | 'products' | 'customers', data: unknown): Entry {
  const { source } = handleOf(woo[resource]());
  const row: unknown = readRow(source.schema(), structuredClone(data), resource, source.reading);
  if (resource === 'orders') return orderEntry(row as Order);
  return resource === 'products' ? productEntry(row as Product) : customerEntry(row as Customer);
}
