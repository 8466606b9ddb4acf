import { AppStore } from '../../auth/apps/app-store.js';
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
  readonly #marks: AppStore<Use | 'finished' | 'uninstalled'>;

  constructor(store: Store, clientId: string) {
    this.#marks = new AppStore(store, clientId, 'the request cannot be told from a replay');
  }

  /**
   * Each use writes its own mark and then looks for the other's, so of two racing uses at most one passes, even on a
   * store without `add` or `lock`. The first look keeps a refused replay from spoiling the rightful use.
   */
  async claim(event: ShopRenterAppEvent, signature: string, use: Use): Promise<boolean> {
    if (event.timestamp < (await this.#lastUninstall(event.shop))) return false;
    if (use === 'uninstall' && (await this.#marks.get('finished', signature))) return false;
    const rival = use === 'visit' ? 'uninstall' : 'visit';
    if (await this.#marks.get(rival, signature)) return false;
    await this.#marks.set(use, signature, '1', MARK_TTL_MS);
    return !(await this.#marks.get(rival, signature));
  }

  /** Records an uninstall as carried out, so that neither it nor a request from before it can be used again. */
  async finish(event: ShopRenterAppEvent, signature: string): Promise<void> {
    const latest = Math.max(event.timestamp, await this.#lastUninstall(event.shop));
    await this.#marks.set('uninstalled', event.shop, String(latest), MARK_TTL_MS);
    await this.#marks.set('finished', signature, '1', MARK_TTL_MS);
  }

  async #lastUninstall(shop: string): Promise<number> {
    return Number(await this.#marks.get('uninstalled', shop)) || 0;
  }
}
