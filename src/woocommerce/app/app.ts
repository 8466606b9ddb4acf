import { answer, refusal } from '../../auth/apps/answer.js';
import { RecentClients } from '../../auth/apps/recent-clients.js';
import { withinTime } from '../../core/abort.js';
import { type Countdown, countdown } from '../../core/clock.js';
import { randomHex } from '../../core/crypto.js';
import { ConfigError, TimeoutError } from '../../core/errors.js';
import { checkOptions } from '../../core/schema/options.js';
import { createWarn, type Warn } from '../../core/warnings.js';
import { withQuery } from '../../http/url.js';
import { WooCommerce } from '../client.js';
import { readCallback, tryKeys } from './callback.js';
import {
  type ApprovalUrlOptions,
  approvalUrlOptions,
  checkAppOptions,
  clientOptionsFor,
  type WooCommerceAppClientOptions,
  type WooCommerceAppOptions,
} from './options.js';
import { AppRecords, type ShopKeys } from './records.js';
import { guardedFetch, guardShop, shopOf } from './shop-guard.js';

/** The shop waits 60 s for the callback's answer, and then deletes the key. */
const CALLBACK_LIMIT_MS = 50_000;
/** How long after an approval the merchant's return is still recognised. */
const RETURN_TTL_MS = 600_000;

/**
 * Connects merchants' shops without pasted keys: a merchant approves the app in the shop, which then sends it a key.
 *
 * @example
 * const app = new WooCommerceApp({
 *   name: 'Parcel labels',
 *   scope: 'read_write',
 *   callbackUrl: 'https://app.example/woo/callback',
 *   returnUrl: 'https://app.example/woo/return',
 *   onReturn: ({ approved }) => new Response(approved ? 'Connected.' : 'Not connected.'),
 * });
 * const link = await app.approvalUrl('https://shop.example');
 */
export class WooCommerceApp {
  readonly #options: WooCommerceAppOptions;
  readonly #records: AppRecords;
  readonly #clients = new RecentClients<WooCommerce>();
  readonly #warn: Warn;
  #owesStoreWarning: boolean;

  constructor(options: WooCommerceAppOptions) {
    this.#options = checkAppOptions(options);
    const { store, appId = 'default', onWarning } = this.#options;
    this.#records = new AppRecords(store, appId);
    this.#warn = createWarn(onWarning);
    this.#owesStoreWarning = !store;
  }

  /**
   * A link to the shop's approval page, good for one approval. Throws a `ConfigError` for an address that the app may
   * not call, and a `NetworkError` for a host that cannot be found.
   */
  async approvalUrl(address: string, options: ApprovalUrlOptions = {}): Promise<string> {
    const { state } = checkOptions('approvalUrl()', options, approvalUrlOptions);
    const { name, scope, callbackUrl, returnUrl, approvalTtlMs = 3_600_000 } = this.#options;
    const shop = shopOf(address);
    await guardShop(this.#options, shop);
    this.#warnWithoutStore();
    // It starts with a letter, so that PHP never takes it for a number.
    const value = `sw${randomHex(24)}`;
    await this.#records.setApproval(value, { shop, state, scope, approved: false }, approvalTtlMs);
    const query = { app_name: name, scope, user_id: value, return_url: returnUrl, callback_url: callbackUrl };
    return withQuery(`${shop}/wc-auth/v1/authorize`, query);
  }

  /** For `callbackUrl`: tries the keys on the shop that the link was made for, stores them, and calls `onInstall`. */
  readonly handleCallback = (request: Request): Promise<Response> =>
    answer(request, 'POST', this.#options.onError, async () => {
      const timeLeft = countdown(CALLBACK_LIMIT_MS);
      const callback = await readCallback(request);
      if (!callback) return this.#refuse('malformed');
      const { value, ...pair } = callback;
      const approval = await this.#records.approval(value);
      if (!approval) return this.#refuse('expired');
      if (approval.approved) return this.#refuse('replayed');

      const { shop, scope } = approval;
      const keys = { shop, ...pair, scope };
      const problem = await tryKeys(this.#newClient(keys, { cache: undefined }), scope);
      if (problem !== undefined) return this.#refuse('bad_keys', ` The keys did not work on ${shop}. ${problem}`);
      return this.#records.lock(shop, () => this.#install(value, keys, timeLeft));
    });

  /** For `returnUrl`: answers with what `onReturn` returns. */
  readonly handleReturn = (request: Request): Promise<Response> =>
    answer(request, 'GET', this.#options.onError, async () => {
      const value = new URL(request.url).searchParams.get('user_id');
      const approval = value ? await this.#records.approval(value) : undefined;
      if (!approval) return this.#refuse(value ? 'expired' : 'malformed');
      const { shop, state, approved } = approval;
      const response = await this.#options.onReturn?.({ shop, state, approved }, request);
      if (typeof response?.status === 'number') return response;
      throw new ConfigError('handleReturn() needs the option onReturn, which must return a Response.');
    });

  /**
   * The shop's client, with the keys that are stored now. It opens any shop that has approved the app, so take the
   * address from your own records. Throws a `ConfigError` for a shop without keys.
   */
  async clientFor(address: string): Promise<WooCommerce> {
    const shop = shopOf(address);
    const keys = await this.#records.keys(shop);
    if (!keys) throw new ConfigError(`${shop} has not approved this app. Send its merchant to approvalUrl().`);
    return this.#clients.get(`${shop} ${keys.consumerKey}`, () => this.#newClient(keys));
  }

  /** Deletes the shop's keys from the store. They stay valid, in clients too, until the merchant revokes them. */
  async forget(address: string): Promise<void> {
    await this.#records.setKeys(shopOf(address), undefined);
  }

  async #install(value: string, keys: ShopKeys, timeLeft: Countdown): Promise<Response> {
    // Again, since another callback may have been first.
    const approval = await this.#records.approval(value);
    if (!approval || approval.approved) return this.#refuse(approval ? 'replayed' : 'expired');
    const { shop, state } = approval;
    const previous = await this.#records.keys(shop);
    try {
      await this.#records.setKeys(shop, keys);
      const tooLate = (): Error => new TimeoutError('onInstall did not end in time: the shop waits only a minute.');
      await withinTime(this.#options.onInstall?.({ shop, state }), timeLeft(), tooLate);
      await this.#records.setApproval(value, { ...approval, approved: true }, RETURN_TTL_MS);
    } catch (error) {
      // On any answer but 200 the shop deletes the new key, while an earlier one still works.
      await this.#records.setKeys(shop, previous);
      throw error;
    }
    return new Response('Approved.');
  }

  #newClient({ shop, consumerKey, consumerSecret }: ShopKeys, overrides?: WooCommerceAppClientOptions): WooCommerce {
    const own = clientOptionsFor(this.#options, shop);
    return new WooCommerce({
      ...own,
      ...overrides,
      url: shop,
      consumerKey,
      consumerSecret,
      fetch: guardedFetch(this.#options, shop, own.fetch),
      onWarning: own.onWarning ?? this.#options.onWarning,
    });
  }

  /** The details go to the warning alone: in the answer, they would tell a stranger what is at an address. */
  #refuse(reason: 'malformed' | 'expired' | 'replayed' | 'bad_keys', details = ''): Response {
    this.#warn({ code: 'app_request_refused', message: `An approval's request was refused: ${reason}.${details}` });
    return refusal(reason);
  }

  #warnWithoutStore(): void {
    if (!this.#owesStoreWarning) return;
    this.#owesStoreWarning = false;
    const message =
      "WooCommerceApp has no store, so the shops' keys are lost when this process ends. Pass a shared store.";
    this.#warn({ code: 'app_store_missing', message });
  }
}
