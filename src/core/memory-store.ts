import { positiveInteger } from './options.js';
import { KeyedLock } from './semaphore.js';
import type { Store } from './store.js';

/** The bounds of a `memoryStore()`, beyond which it drops entries. */
export interface MemoryStoreOptions {
  /**
   * How many keys it holds.
   * @default 10_000
   */
  maxEntries?: number;
  /**
   * The total length of all keys and values.
   * @default 32 million
   */
  maxCharacters?: number;
}

/** A store in this process's memory that drops the least recently used entries past its bounds. */
export function memoryStore(options: MemoryStoreOptions = {}): Store {
  const maxEntries = positiveInteger('maxEntries', options.maxEntries ?? 10_000);
  const maxCharacters = positiveInteger('maxCharacters', options.maxCharacters ?? 32_000_000);
  const entries = new Map<string, { value: string; expiresAt: number; ttlMs: number }>();
  const locks = new KeyedLock();
  let characters = 0;

  function remove(key: string): void {
    const entry = entries.get(key);
    if (!entry) return;
    characters -= key.length + entry.value.length;
    entries.delete(key);
  }

  function get(key: string): string | undefined {
    const entry = entries.get(key);
    if (!entry || entry.expiresAt <= Date.now()) {
      remove(key);
      return undefined;
    }
    // A Map iterates in insertion order, so inserting again marks the entry as recently used.
    entries.delete(key);
    entries.set(key, entry);
    return entry.value;
  }

  function set(key: string, value: string, ttlMs = Number.POSITIVE_INFINITY): void {
    remove(key);
    if (key.length + value.length > maxCharacters) return;
    entries.set(key, { value, expiresAt: Date.now() + ttlMs, ttlMs });
    characters += key.length + value.length;
    for (const oldest of entries.keys()) {
      if (entries.size <= maxEntries && characters <= maxCharacters) break;
      remove(oldest);
    }
  }

  function add(key: string, value: string, ttlMs: number): boolean {
    const claim = entries.get(key);
    // Or a clock that is set back would keep an abandoned claim in force for that much longer.
    if (claim) claim.expiresAt = Math.min(claim.expiresAt, Date.now() + claim.ttlMs);
    if (get(key) !== undefined) return false;
    set(key, value, ttlMs);
    return true;
  }

  return { get, set, delete: remove, add, lock: (key, work) => locks.run(key, work) };
}
