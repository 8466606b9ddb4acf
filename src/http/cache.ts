import { abortable, withinTime } from '../core/abort.js';
import { randomHex, sha256Hex } from '../core/crypto.js';
import { ConfigError } from '../core/errors.js';
import { lookup } from '../core/lookup.js';
import { memoryStore } from '../core/memory-store.js';
import { oneOf } from '../core/options.js';
import { type Load, SharedCalls } from '../core/shared-calls.js';
import type { Store } from '../core/store.js';
import { isRecord, show } from '../core/values.js';
import type { Warn } from '../core/warnings.js';
import type { CacheOptions } from './options.js';

interface CacheScope {
  /** The API's root. Clients of one shop invalidate each other's entries. */
  readonly shop: string;
  /** Credentials and headers. Clients share entries only when these are equal. Only its hash leaves the process. */
  readonly identity: string;
  /** The names that `ttl` and `invalidate` accept. */
  readonly resources: readonly string[];
}

const EVERYTHING = '*';
const STORE_TIMEOUT_MS = 2000;
const STAMP_TTL_MS = 30 * 24 * 60 * 60 * 1000;

/**
 * Caches whole results, so that a list never mixes cached and fresh pages.
 *
 * An entry's key includes a random stamp of its resource and one of its shop, read before the request starts.
 * Invalidating replaces a stamp, which orphans every entry under it, those still in flight included.
 */
export class Cache {
  readonly #ttl: Readonly<Record<string, number>>;
  readonly #store: Store;
  readonly #scope: CacheScope;
  readonly #warn: Warn;
  readonly #shopHash = lookup(() => sha256Hex(this.#scope.shop));
  readonly #reads = new SharedCalls<string>();
  readonly #stampLookups = new SharedCalls<string>();
  /** Invalidations that the store has not confirmed. Nothing is read from it until it has. */
  readonly #owed = new Set<string>();

  constructor(options: CacheOptions, scope: CacheScope, warn: Warn) {
    this.#ttl = isRecord(options.ttl) ? { ...options.ttl } : { default: options.ttl };
    for (const [name, seconds] of Object.entries(this.#ttl)) {
      oneOf('A name in cache.ttl', name, ['default', ...scope.resources]);
      if (!Number.isFinite(seconds) || seconds < 0)
        throw new ConfigError(`cache.ttl takes seconds, 0 or more, but got ${show(seconds)}.`);
    }
    this.#store = options.store ?? memoryStore();
    this.#scope = scope;
    this.#warn = warn;
  }

  /** The JSON value that `load` gives, from the cache if it is there. Each caller gets a copy of its own. */
  async read<Value>(
    resource: string,
    description: string,
    load: Load<Value>,
    signal: AbortSignal | undefined,
  ): Promise<Value> {
    const ttlMs = Math.ceil((this.#ttl[resource] ?? this.#ttl.default ?? 0) * 1000);
    if (ttlMs === 0) return load(signal);
    signal?.throwIfAborted();
    const key = await abortable(this.#entryKey(resource, description), signal);
    if (key === undefined) return load(signal);

    return this.#reads.run(key, (shared) => this.#storedOrLoaded(key, ttlMs, load, shared), signal).then(JSON.parse);
  }

  /** Forgets the named resources, or everything of this shop. Never throws. */
  async invalidate(resources: readonly string[] = [EVERYTHING]): Promise<void> {
    await this.#guarded(() => this.#replaceStamps(resources));
  }

  async #storedOrLoaded(
    key: string,
    ttlMs: number,
    load: Load<unknown>,
    signal: AbortSignal | undefined,
  ): Promise<string> {
    const stored = readEntry(await this.#guarded(async () => this.#store.get(key)), ttlMs);
    return stored ?? load(signal).then((value) => this.#keep(key, JSON.stringify(value), ttlMs));
  }

  async #keep(key: string, text: string, ttlMs: number): Promise<string> {
    await this.#guarded(async () => this.#store.set(key, `${Date.now()} ${text}`, ttlMs));
    return text;
  }

  /** Undefined when the store fails. */
  async #entryKey(resource: string, description: string): Promise<string | undefined> {
    const stamps = await this.#guarded(async () => {
      await this.#replaceStamps([...this.#owed]);
      return Promise.all([this.#stamp(EVERYTHING), this.#stamp(resource)]);
    });
    if (!stamps) return undefined;
    return `storewire:cache:${await sha256Hex(JSON.stringify([this.#scope.shop, this.#scope.identity, stamps, resource, description]))}`;
  }

  async #stampKey(resource: string): Promise<string> {
    return `storewire:stamp:${await this.#shopHash.get()}:${resource}`;
  }

  /** Parallel callers share one look-up, or each would make a stamp of its own and none would be merged. */
  #stamp(resource: string): Promise<string> {
    const lookUp = async (): Promise<string> => {
      const key = await this.#stampKey(resource);
      const stored = await this.#store.get(key);
      if (typeof stored === 'string') return stored;
      const stamp = randomHex(12);
      await this.#store.set(key, stamp, STAMP_TTL_MS);
      return stamp;
    };
    return this.#stampLookups.run(resource, () => withinTimeout(lookUp()));
  }

  async #replaceStamps(resources: readonly string[]): Promise<void> {
    for (const resource of resources) this.#owed.add(resource);
    await Promise.all(
      resources.map(async (resource) => {
        // Overwritten, not deleted: Keyv answers a failed delete as it answers a missing key, but a failed set with false.
        const done = await this.#store.set(await this.#stampKey(resource), randomHex(12), STAMP_TTL_MS);
        if (done === false) throw new Error('The store refused the write.');
        this.#stampLookups.forget(resource);
        this.#owed.delete(resource);
      }),
    );
  }

  async #guarded<Value>(work: () => Promise<Value>): Promise<Value | undefined> {
    try {
      return await withinTimeout(work());
    } catch (error) {
      // Only the error's name: a store's message may hold its connection string.
      const reason = error instanceof Error ? error.name : 'an error';
      this.#warn({ code: 'cache_failed', message: `The cache store failed with ${reason}, so reads go to the shop.` });
      return undefined;
    }
  }
}

function withinTimeout<Value>(work: Promise<Value>): Promise<Value> {
  return withinTime(work, STORE_TIMEOUT_MS, () => new DOMException('The store did not answer.', 'TimeoutError'));
}

/** The JSON of an entry, `<time stored> <JSON>`. Its age is checked here too, because not every store expires entries. */
function readEntry(entry: unknown, ttlMs: number): string | undefined {
  if (typeof entry !== 'string') return undefined;
  const gap = entry.indexOf(' ');
  // An entry from the future was stored before the clock was set back.
  if (gap < 1 || !(Math.abs(Date.now() - Number(entry.slice(0, gap))) < ttlMs)) return undefined;
  const text = entry.slice(gap + 1);
  try {
    JSON.parse(text);
    return text;
  } catch {
    return undefined;
  }
}
