import { sha256Hex } from '../../core/crypto.js';
import { StorewireError } from '../../core/errors.js';
import type { Store } from '../../core/store.js';
import { ask, StoreFailure, underLock } from '../oauth2/store-access.js';

const LOCK_WAIT_MS = 10_000;

/** One app's entries in a store, each of a kind and about a subject. Keys are hashed, as a subject may be a secret. */
export class AppStore<Kind extends string> {
  readonly #store: Store;
  readonly #appId: string;
  readonly #consequence: string;

  /** `consequence` completes "The store failed, so …". */
  constructor(store: Store, appId: string, consequence: string) {
    this.#store = store;
    this.#appId = appId;
    this.#consequence = consequence;
  }

  async get(kind: Kind, subject: string): Promise<string | undefined> {
    const key = await this.#key(kind, subject);
    return (await ask(() => this.#store.get(key)).catch(this.#explain)) ?? undefined;
  }

  async set(kind: Kind, subject: string, value: string, ttlMs?: number): Promise<void> {
    const key = await this.#key(kind, subject);
    const done = await ask(() => this.#store.set(key, value, ttlMs)).catch(this.#explain);
    if (done === false) this.#explain(new StoreFailure('a refused write'));
  }

  async delete(kind: Kind, subject: string): Promise<void> {
    const key = await this.#key(kind, subject);
    await ask(() => this.#store.delete(key)).catch(this.#explain);
  }

  /** Under the store's lock, if it has one. */
  async lock<Value>(kind: Kind, subject: string, work: () => Promise<Value>): Promise<Value> {
    return underLock(this.#store, await this.#key(kind, subject), LOCK_WAIT_MS, work).catch(this.#explain);
  }

  async #key(kind: Kind, subject: string): Promise<string> {
    return `storewire:app:${kind}:${await sha256Hex(JSON.stringify([this.#appId, subject]))}`;
  }

  readonly #explain = (error: unknown): never => {
    if (!(error instanceof StoreFailure)) throw error;
    throw new StorewireError(`The app's store failed with ${error.reason}, so ${this.#consequence}. Check the store.`);
  };
}
