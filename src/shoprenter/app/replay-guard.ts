import { ask, StoreFailure } from '../../auth/oauth2/store-access.js';
import { sha256Hex } from '../../core/crypto.js';
import { StorewireError } from '../../core/errors.js';
import type { Store } from '../../core/store.js';
import { type ShopRenterAppEvent, SKEW_MS, WINDOW_MS } from './signed-request.js';

/** Install and entry are one use, a visit: the entry that follows an install may repeat its signed fields. */
export type Use = 'visit' | 'uninstall';

/** Twice as long as a signature lasts, because the clocks of an app's servers differ. */
const MARK_TTL_MS = 2 * (WINDOW_MS + SKEW_MS);

/** Nothing in a signature says what it is for, so it is bound to the first use that the app sees. */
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
  async claim(event: ShopRenterAppEvent, use: Use): Promise<boolean> {
    if (event.timestamp < (await this.#lastUninstall(event.shop))) return false;
    if (use === 'uninstall' && (await this.#get(await this.#markKey(event, 'finished')))) return false;
    const rival = await this.#markKey(event, use === 'visit' ? 'uninstall' : 'visit');
    if (await this.#get(rival)) return false;
    await this.#set(await this.#markKey(event, use), '1');
    return !(await this.#get(rival));
  }

  /** Records an uninstall as carried out, so that neither it nor a request from before it can be used again. */
  async finish(event: ShopRenterAppEvent): Promise<void> {
    const latest = Math.max(event.timestamp, await this.#lastUninstall(event.shop));
    await this.#set(await this.#key('uninstalled', event.shop), String(latest));
    await this.#set(await this.#markKey(event, 'finished'), '1');
  }

  async #lastUninstall(shop: string): Promise<number> {
    return Number(await this.#get(await this.#key('uninstalled', shop))) || 0;
  }

  /** From the signed fields, not from `hmac`, which has several valid spellings. */
  #markKey({ shop, code, timestamp }: ShopRenterAppEvent, kind: Use | 'finished'): Promise<string> {
    return this.#key(kind, shop, fullyDecoded(code), timestamp);
  }

  async #key(kind: string, ...parts: (string | number)[]): Promise<string> {
    return `storewire:app:${kind}:${await sha256Hex(JSON.stringify([this.#clientId, ...parts]))}`;
  }

  #get(key: string): Promise<string | null | undefined> {
    return ask(() => this.#store.get(key)).catch(explain);
  }

  async #set(key: string, value: string): Promise<void> {
    const done = await ask(() => this.#store.set(key, value, MARK_TTL_MS)).catch(explain);
    if (done === false) explain(new StoreFailure('a refused write'));
  }
}

/** A signature may cover the values plain or form-encoded, so it also fits the code with a layer of encoding more or less. */
function fullyDecoded(code: string): string {
  const decoded = new URLSearchParams(`code=${code.replaceAll('&', '%26')}`).get('code') as string;
  return decoded === code ? code : fullyDecoded(decoded);
}

function explain(error: unknown): never {
  if (!(error instanceof StoreFailure)) throw error;
  throw new StorewireError(
    `The app's store failed with ${error.reason}, so the request cannot be told from a replay. Check the store.`,
  );
}
