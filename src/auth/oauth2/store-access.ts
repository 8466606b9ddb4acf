import { withinTime } from '../../core/abort.js';
import { ConfigError, StorewireError } from '../../core/errors.js';
import type { Store } from '../../core/store.js';

const STORE_TIMEOUT_MS = 5000;

/** A store threw, refused a write or did not answer. */
export class StoreFailure extends StorewireError {
  /** Only an error's name: a store's message may hold its connection string, or the value. */
  readonly reason: string;

  constructor(reason: string) {
    super(`tokenStore failed with ${reason}, so no token could be used. Check the store, then try again.`);
    this.reason = reason;
  }
}

/** A ConfigError passes, because it says that an entry exists and must not be overwritten. */
function toFailure(error: unknown): StorewireError {
  if (error instanceof ConfigError || error instanceof StoreFailure) return error;
  return new StoreFailure(error instanceof Error ? error.name : 'an error');
}

/** One call of a store, bounded in time. */
export async function ask<Value>(call: () => Promise<Value> | Value): Promise<Value> {
  try {
    return await withinTime(call(), STORE_TIMEOUT_MS, () => new StoreFailure('a timeout'));
  } catch (error) {
    throw toFailure(error);
  }
}

/** Runs `work` under the store's lock, if it has one. Once `work` has begun, only its own outcome counts. */
export function underLock<Value>(
  store: Store,
  key: string,
  waitMs: number,
  work: () => Promise<Value>,
): Promise<Value> {
  if (!store.lock) return work();
  return new Promise((resolve, reject) => {
    let running: Promise<Value> | undefined;
    let abandoned = false;
    const abandon = (error: unknown): void => {
      abandoned = true;
      reject(toFailure(error));
    };
    const timer = setTimeout(() => abandon(new StoreFailure('a timeout of its lock')), waitMs);
    const begin = async (): Promise<void> => {
      clearTimeout(timer);
      if (abandoned) return;
      running = work();
      await running.catch(() => {});
    };
    const end = (error?: unknown): void => {
      clearTimeout(timer);
      if (running) resolve(running);
      else abandon(error);
    };
    const hold = async (): Promise<void> => store.lock?.(key, begin);
    hold().then(end, end);
  });
}
