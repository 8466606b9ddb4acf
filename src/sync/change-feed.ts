/** Hands stored changes to `onChange`. A change is removed only after its handler has finished. */
import type { Signal } from '../query/source.js';
import type { SyncChange } from './change-types.js';
import type { ShopStore } from './store/shop-store.js';
import type { SyncFeedName, SyncResource } from './types.js';

const READ_AT_ONCE = 20;
/** After an abort, the time to note that the last change was handled, so that a clean stop repeats none. */
const GRACE_MS = 2000;

interface StoredChange {
  position: number;
  id: number;
  kind: string;
  data: string;
  previous: string | null;
}

/** What a handler threw. It is returned, since even a `DatabaseError` from there says nothing about our database. */
export interface HandlerFailure {
  readonly error: unknown;
}

/** The deliveries under way in this process, each with whether more changes came in meanwhile. */
const running = /* @__PURE__ */ new Map<string, { hasMore: boolean }>();

/** From now on, runs store the changes of these resources. */
export function keepChanges(store: ShopStore, resources: readonly SyncFeedName[]): Promise<void> {
  return store.write(async ({ sql, shop }) => {
    for (const resource of resources) {
      await sql.run(
        `INSERT INTO sync_state (shop, resource, checkpoint, keeps_changes) VALUES (?, ?, '{}', 1)
         ON CONFLICT (shop, resource) DO UPDATE SET keeps_changes = 1`,
        [shop, resource],
      );
    }
  });
}

export function dropChanges(store: ShopStore, resources: readonly SyncFeedName[]): Promise<void> {
  return store.write(async ({ sql, shop }) => {
    for (const resource of resources) {
      await sql.run('UPDATE sync_state SET keeps_changes = 0 WHERE shop = ? AND resource = ?', [shop, resource]);
      await sql.run('DELETE FROM sync_changes WHERE shop = ? AND resource = ?', [shop, resource]);
    }
  });
}

/**
 * Offers a resource's waiting changes in their order. If this process is doing so already, they are left to that
 * delivery. Waiting for it could last for ever: its handler may be writing to a shop that awaits this very webhook.
 */
export async function deliverChanges(
  store: ShopStore,
  resource: SyncResource,
  onChange: (change: SyncChange) => unknown,
  signal: Signal,
): Promise<HandlerFailure | undefined> {
  const key = `${store.identity} ${resource}`;
  const underWay = running.get(key);
  if (underWay) {
    underWay.hasMore = true;
    return undefined;
  }
  const delivery = { hasMore: true };
  running.set(key, delivery);
  try {
    while (delivery.hasMore) {
      delivery.hasMore = false;
      for (const { position, id, kind, data, previous } of await waiting(store, resource)) {
        signal?.throwIfAborted();
        const topic = `${resource.slice(0, -1)}.${kind}`;
        const rows = { data: JSON.parse(data), previous: previous === null ? null : JSON.parse(previous) };
        try {
          await onChange({ topic, shop: store.shop, id, ...rows } as SyncChange);
        } catch (error) {
          return { error };
        }
        const patient = signal?.aborted ? store.withSignal(AbortSignal.timeout(GRACE_MS)) : store;
        await patient.write(({ sql }) => sql.run('DELETE FROM sync_changes WHERE position = ?', [position]));
        delivery.hasMore = true;
      }
    }
    return undefined;
  } finally {
    running.delete(key);
  }
}

function waiting(store: ShopStore, resource: SyncResource): Promise<StoredChange[]> {
  return store.read(({ sql, shop }) =>
    sql.all<StoredChange>(
      `SELECT position, id, kind, data, previous FROM sync_changes WHERE shop = ? AND resource = ?
       ORDER BY position LIMIT ${READ_AT_ONCE}`,
      [shop, resource],
    ),
  );
}
