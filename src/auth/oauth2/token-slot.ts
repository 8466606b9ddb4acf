import { Semaphore } from '../../core/semaphore.js';
import { SharedCalls } from '../../core/shared-calls.js';
import type { Store } from '../../core/store.js';
import type { Settings } from '../../http/options.js';
import { innermostStore } from './encrypted-store.js';
import { ask, StoreFailure, underLock } from './store-access.js';
import { type AccessToken, readRecord, type TokenRecord, writeRecord } from './token-record.js';

/** A record that the store has not confirmed. It is still wanted while the store holds the mark of that attempt. */
export interface Unsaved {
  readonly record: TokenRecord;
  readonly hash: string;
  readonly attempt: string;
}

/** What all clients in this process share of one entry. */
export interface Shared {
  readonly lock: Semaphore;
  /** Renewals under way, by the credentials that they use. */
  readonly renewals: SharedCalls<AccessToken>;
  unsaved: Unsaved | undefined;
  users: number;
}

/** One entry of a token store. */
export interface Slot {
  readonly shared: Shared;
  read(): Promise<TokenRecord>;
  write(record: TokenRecord, ttlMs?: number): Promise<void>;
  remove(): Promise<void>;
  /** Runs `work` alone in this process, and in all processes if the store has a lock. */
  exclusively<Value>(work: () => Promise<Value>): Promise<Value>;
}

const LONGEST_LOCK_WAIT_MS = 600_000;
const sharedByStore = /* @__PURE__ */ new WeakMap<Store, Map<string, Shared>>();

/** Lends the slot to `use`. Nothing is kept of an idle one, so memory does not grow with the number of shops. */
export async function withSlot<Value>(
  store: Store,
  key: string,
  { timeoutMs, retries }: Pick<Settings, 'timeoutMs' | 'retries'>,
  use: (slot: Slot) => Promise<Value>,
): Promise<Value> {
  const home = innermostStore(store);
  const entries = sharedByStore.get(home) ?? new Map<string, Shared>();
  const shared = entries.get(key) ?? {
    lock: new Semaphore(1),
    renewals: new SharedCalls<AccessToken>(),
    unsaved: undefined,
    users: 0,
  };
  sharedByStore.set(home, entries.set(key, shared));
  // Long enough for another holder's every attempt, and for the lock of one that died to expire.
  const lockWaitMs = Math.min(timeoutMs * (retries + 1) + 60_000, LONGEST_LOCK_WAIT_MS);

  shared.users++;
  try {
    return await use({
      shared,
      read: async () => readRecord(key, await ask(() => store.get(key))),
      async write(record, ttlMs) {
        // Keyv answers a failed write with false.
        if ((await ask(() => store.set(key, writeRecord(record), ttlMs))) === false)
          throw new StoreFailure('a refused write');
      },
      async remove() {
        shared.unsaved = undefined;
        await ask(() => store.delete(key));
      },
      exclusively: (work) => shared.lock.run(() => underLock(store, `${key}:lock`, lockWaitMs, work)),
    });
  } finally {
    if (--shared.users === 0 && !shared.unsaved) entries.delete(key);
  }
}
