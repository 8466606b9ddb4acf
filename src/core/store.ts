import { ConfigError } from './errors.js';

/**
 * Text under keys, with expiry: the home of cache entries, tokens and seen webhook deliveries.
 * A Keyv instance fits as it is. The optional methods make a store safe to share between processes.
 */
export interface Store {
  /** Null or undefined for a key that is missing or has expired. */
  get(key: string): Promise<string | null | undefined> | string | null | undefined;
  /** Without `ttlMs` the entry stays until it is deleted. */
  set(key: string, value: string, ttlMs?: number): unknown;
  /** Must not fail for a missing key. A promise is awaited. */
  delete(key: string): unknown;
  /** Sets the key only if it is absent, atomically, and tells whether it did. */
  add?(key: string, value: string, ttlMs: number): Promise<boolean> | boolean;
  /** Runs `work` while no other holder of `key`, in any process, runs. */
  lock?<Value>(key: string, work: () => Promise<Value>): Promise<Value>;
}

export function checkStore(name: string, store: Store): Store {
  if ((['get', 'set', 'delete'] as const).every((method) => typeof store?.[method] === 'function')) return store;
  throw new ConfigError(`${name} must have get, set and delete methods, as a Keyv instance does.`);
}
