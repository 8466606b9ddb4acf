import { answer, refusal } from '../../auth/apps/answer.js';
import { ConfigError } from '../../core/errors.js';
import { memoryStore } from '../../core/memory-store.js';
import { type CallOptions, oneOf } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { createWarn, type Warn } from '../../core/warnings.js';
import { pathSegment } from '../../http/url.js';
import type { ShopRenter } from '../client.js';
import { parseShopName } from '../shop-name.js';
import { adminOrigin, installTarget } from './admin-url.js';
import { type CheckedOptions, checkAppOptions, type ShopRenterAppOptions } from './options.js';
import { ReplayGuard } from './replay-guard.js';
import { ShopClients } from './shop-clients.js';
import { signatureOf } from './signature.js';
import {
  partsOf,
  readSignedRequest,
  type ShopRenterAppEvent,
  type ShopRenterAppVerdict,
  type SignedInput,
  type SignOptions,
  writeSignedRequest,
} from './signed-request.js';
import { findSecret } from './uninstall-secret.js';

type Purpose = 'install' | 'entry' | 'uninstall';

export interface ExchangeCodeOptions extends CallOptions {
  /** The registered RedirectUri, for a token server that asks for it. */
  redirectUri?: string | undefined;
}

const exchangeOptions = (): OptionSchema<ExchangeCodeOptions> => ({ redirectUri: rule.text(), signal: rule.signal() });

/** The cause of each warning that is given only once. */
const ADVICE = {
  app_store_missing:
    'ShopRenterApp has no store, so other processes, and this one after a restart, know neither its tokens nor the signatures that it has seen. Pass a shared store.',
  app_uninstall_unguarded:
    'onUninstall ran for a request that anyone who can open the app could have made from an entry URL. Set uninstallSecret, and register an UninstallUri that carries it.',
};

/** Room for the marks of about 150 visits a second, so that a busy app does not evict one that it still needs. */
const MEMORY_ENTRIES = 100_000;

/**
 * A ShopRenter app: its three signed URLs, and a client for each shop that has installed it.
 *
 * @example
 * declare const clientId: string, clientSecret: string, uninstallSecret: string;
 * const shops = new Set<string>();
 * const app = new ShopRenterApp({
 *   appId: 55,
 *   clientId,
 *   clientSecret,
 *   uninstallSecret,
 *   onInstall: ({ shop }) => shops.add(shop),
 *   onUninstall: ({ shop }) => shops.delete(shop),
 * });
 */
export class ShopRenterApp {
  readonly #options: CheckedOptions;
  readonly #guard: ReplayGuard;
  readonly #clients: ShopClients;
  readonly #warn: Warn;
  readonly #advised = new Set<keyof typeof ADVICE>();

  constructor(options: ShopRenterAppOptions) {
    this.#options = checkAppOptions(options);
    const store = options.store ?? memoryStore({ maxEntries: MEMORY_ENTRIES });
    this.#guard = new ReplayGuard(store, this.#options.clientId);
    this.#clients = new ShopClients(this.#options, store);
    this.#warn = createWarn(this.#options.onWarning);
  }

  /** For the RedirectUri: calls `onInstall`, and sends the merchant on to the app's page in the shop's admin. */
  readonly handleInstall = (request: Request): Promise<Response> =>
    this.#handle('install', request, async (event) => {
      const { appId, onInstall, shopDomains } = this.#options;
      await onInstall?.(event, request);
      const target = await installTarget(
        event.unsigned.app_url,
        event.shop,
        appId,
        () => shopDomains?.(event.shop) ?? [],
      );
      return Response.redirect(target, 302);
    });

  /** For the EntryPoint: answers with what `onEntry` returns. */
  readonly handleEntry = (request: Request): Promise<Response> =>
    this.#handle('entry', request, async (event) => {
      const response = await this.#options.onEntry?.(event, request);
      if (typeof response?.status === 'number') return response;
      throw new ConfigError('handleEntry() needs the option onEntry, which must return a Response.');
    });

  /** For the UninstallUri: calls `onUninstall`, and deletes the shop's tokens even if that fails. */
  readonly handleUninstall = (request: Request): Promise<Response> =>
    this.#handle('uninstall', request, async (event) => {
      const { onUninstall, uninstallSecret, confirmUninstall } = this.#options;
      if (onUninstall && !uninstallSecret && !confirmUninstall) this.#adviseOnce('app_uninstall_unguarded');
      try {
        await onUninstall?.(event);
      } finally {
        await this.#clients.forget(event.shop);
      }
      await this.#guard.finish(event, signatureOf(partsOf(request).query));
      return new Response('Uninstalled.');
    });

  /** Checks a request as the handlers do, and binds its signature to `purpose`. Throws when the store fails. */
  async verify(purpose: Purpose, request: SignedInput): Promise<ShopRenterAppVerdict> {
    const isUninstall = oneOf('The purpose', purpose, ['install', 'entry', 'uninstall']) === 'uninstall';
    const { clientSecret, uninstallSecret, store } = this.#options;
    const { query } = partsOf(request);
    const secret = isUninstall && uninstallSecret ? findSecret(uninstallSecret, request) : { parameter: undefined };
    if (!secret) return { ok: false, reason: 'bad_signature' };
    const verdict = await readSignedRequest(clientSecret, query, secret.parameter);
    if (!verdict.ok) return verdict;
    if (!store) this.#adviseOnce('app_store_missing');
    if (!(await this.#guard.claim(verdict.event, signatureOf(query), isUninstall ? 'uninstall' : 'visit')))
      return { ok: false, reason: 'replayed' };
    if (isUninstall && this.#options.confirmUninstall && (await this.#clients.isInstalled(verdict.event.shop)))
      return { ok: false, reason: 'still_installed' };
    return verdict;
  }

  /** The query of a request as ShopRenter would sign it, for tests and local runs. */
  sign(options: SignOptions): Promise<URLSearchParams> {
    return writeSignedRequest(this.#options.clientSecret, options);
  }

  /** The shop's client. It works for any shop that has the app, so take the name from a verified request or session. */
  clientFor(shop: string): ShopRenter {
    return this.#clients.get(parseShopName(shop));
  }

  /**
   * Trades an install's `code` for tokens and stores them, for a token server that uses the code grant. Call it in
   * `onInstall`; a second call with the same code sends nothing. It needs `client: { grant: { type: 'refresh_token' } }`.
   */
  async exchangeCode(
    event: Pick<ShopRenterAppEvent, 'shop' | 'code'>,
    options: ExchangeCodeOptions = {},
  ): Promise<void> {
    const { redirectUri, signal } = checkOptions('exchangeCode()', options, exchangeOptions);
    const shop = parseShopName(event?.shop);
    await this.#clients.exchange(shop, { type: 'authorization_code', code: event.code, redirectUri }, signal);
  }

  /** Deletes the shop's tokens and drops its client, as an uninstall does. */
  async forget(shop: string): Promise<void> {
    await this.#clients.forget(parseShopName(shop));
  }

  /** The app's page in the shop's admin, where a merchant installs or opens it. */
  installUrl(shop: string): string {
    return `${adminOrigin(parseShopName(shop))}/admin/app/${this.#options.appId}`;
  }

  /** Where a merchant approves scopes that were added after the install. */
  approveScopesUrl(shop: string): string {
    return `${adminOrigin(parseShopName(shop))}/admin/app/${pathSegment(this.#options.clientId)}/approveScopes`;
  }

  #handle(
    purpose: Purpose,
    request: Request,
    act: (event: ShopRenterAppEvent) => Promise<Response>,
  ): Promise<Response> {
    return answer(request, 'GET', this.#options.onError, async () => {
      const verdict = await this.verify(purpose, request);
      if (verdict.ok) return act(verdict.event);
      const { uninstallSecret } = this.#options;
      const lacksSecret = purpose === 'uninstall' && uninstallSecret && !findSecret(uninstallSecret, request);
      const cause = lacksSecret ? 'its URL does not carry the uninstallSecret' : verdict.reason;
      this.#warn({ code: 'app_request_refused', message: `An ${purpose} request was refused: ${cause}.` });
      return refusal(verdict.reason);
    });
  }

  #adviseOnce(code: keyof typeof ADVICE): void {
    if (!this.#advised.has(code)) this.#warn({ code, message: ADVICE[code] });
    this.#advised.add(code);
  }
}
