import { ask, StoreFailure } from '../../auth/oauth2/store-access.js';
import { sha256Hex } from '../../core/crypto.js';
import { StorewireError } from '../../core/errors.js';
import type { Store } from '../../core/store.js';
import { type ShopRenterAppEvent, SKEW_MS, WINDOW_MS } from './signed-request.js';

/** Install and entry are one use, a visit: the entry that follows an install may repeat its signed fields. */
export type Use = 'visit' | 'uninstall';

/** Twice as long as a signature lasts, because the clocks of an app's servers differ. */
const MARK_TTL_MS = 2 * (WINDOW_MS + SKEW_MS);

/**
 * Nothing in a signature says what it is for, so it is bound to the first use that the app sees. The marks go by the
 * signature and not by the fields, because one signed text can be read as fields in several ways.
 */
export class ReplayGuard {
  readonly #store: Store;
  readonly #clientId: string;

  constructor(store: Store, clientId: string) {
    this.#store = store;
    this.#clientId = clientId;
  }

  /**
   * Each use writes its own mark and then looks for the other's, so of two racing uses at most one passes, even on a
   * store without `add` or `lock`. The first look keeps a refused replay from spoiling the rightful use.
   */
  async claim(event: ShopRenterAppEvent, signature: string, use: Use): Promise<boolean> {
    if (event.timestamp < (await this.#lastUninstall(event.shop))) return false;
    if (use === 'uninstall' && (await this.#get(await this.#key('finished', signature)))) return false;
    const rival = await this.#key(use === 'visit' ? 'uninstall' : 'visit', signature);
    if (await this.#get(rival)) return false;
    await this.#set(await this.#key(use, signature), '1');
    return !(await this.#get(rival));
  }

  /** Records an uninstall as carried out, so that neither it nor a request from before it can be used again. */
  async finish(event: ShopRenterAppEvent, signature: string): Promise<void> {
    const latest = Math.max(event.timestamp, await this.#lastUninstall(event.shop));
    await this.#set(await this.#key('uninstalled', event.shop), String(latest));
    await this.#set(await this.#key('finished', signature), '1');
  }

  async #lastUninstall(shop: string): Promise<number> {
    return Number(await this.#get(await this.#key('uninstalled', shop))) || 0;
  }

  async #key(kind: Use | 'finished' | 'uninstalled', subject: string): Promise<string> {
    return `storewire:app:${kind}:${await sha256Hex(JSON.stringify([this.#clientId, subject]))}`;
  }

  #get(key: string): Promise<string | null | undefined> {
    return ask(() => this.#store.get(key)).catch(explain);
  }

  async #set(key: string, value: string): Promise<void> {
    const done = await ask(() => this.#store.set(key, value, MARK_TTL_MS)).catch(explain);
    if (done === false) explain(new StoreFailure('a refused write'));
  }
}

function explain(error: unknown): never {
  if (!(error instanceof StoreFailure)) throw error;
  throw new StorewireError(
    `The app's store failed with ${error.reason}, so the request cannot be told from a replay. Check the store.`,
  );
}
