import { checkClientOptions, RecentClients } from '../../auth/apps/recent-clients.js';
import { forgetTokens, type OAuth2Grant, type OAuth2Options, oauth2Auth } from '../../auth/oauth2/index.js';
import { resolveConfig } from '../../auth/oauth2/options.js';
import { requestToken } from '../../auth/oauth2/token-request.js';
import { AuthError, ConfigError } from '../../core/errors.js';
import type { Store } from '../../core/store.js';
import { resolveSettings } from '../../http/options.js';
import { ShopRenter } from '../client.js';
import { defaultTokenUrl } from '../hosts.js';
import type { ShopRenterOAuthOptions } from '../options.js';
import { type CheckedOptions, SUPPLIED } from './options.js';

/** An app's clients and tokens. */
export class ShopClients {
  readonly #app: CheckedOptions;
  readonly #store: Store;
  readonly #clients = new RecentClients<ShopRenter>();

  constructor(app: CheckedOptions, store: Store) {
    this.#app = app;
    this.#store = store;
  }

  get(shop: string): ShopRenter {
    return this.#clients.get(shop, () => new ShopRenter(this.#optionsOf(shop)));
  }

  async forget(shop: string): Promise<void> {
    const options = this.#optionsOf(shop);
    // Dropped before, in case the store fails, and after, in case a caller came in between.
    this.#clients.delete(shop);
    await forgetTokens(tokenOptionsOf(options), resolveSettings(options));
    this.#clients.delete(shop);
  }

  /** Trades a code for tokens and stores them, without a request to the API. */
  async exchange(shop: string, grant: OAuth2Grant, signal = new AbortController().signal): Promise<void> {
    const options = this.#optionsOf(shop);
    if (options.grant?.type !== 'refresh_token') {
      throw new ConfigError(
        "exchangeCode() needs client: { grant: { type: 'refresh_token' } }, or the shop's client would not use the tokens. With client credentials there is no code to exchange.",
      );
    }
    const auth = oauth2Auth({ ...tokenOptionsOf(options), grant }, resolveSettings(options));
    await auth.authorize({ method: 'GET', url: '', query: {}, headers: new Headers() }, signal);
    // A client from before would go on with the token of an earlier install.
    this.#clients.delete(shop);
  }

  /** Whether ShopRenter issues a new token for the shop. Throws when it gives no clear answer. */
  async isInstalled(shop: string): Promise<boolean> {
    const options = this.#optionsOf(shop);
    const settings = resolveSettings(options);
    try {
      const request = { repeatable: true, retries: settings.retries };
      await requestToken(resolveConfig(tokenOptionsOf(options)), settings, request);
      return true;
    } catch (error) {
      // Without a code, something other than the token server has answered.
      if (error instanceof AuthError && error.code !== undefined) return false;
      throw error;
    }
  }

  #optionsOf(shop: string): ShopRenterOAuthOptions {
    const { client = {}, clientId, clientSecret, onWarning } = this.#app;
    const own = typeof client === 'function' ? checkClientOptions(client(shop), SUPPLIED) : client;
    const shared = { tokenStore: own.tokenStore ?? this.#store, onWarning: own.onWarning ?? onWarning };
    return { ...own, ...shared, shop, clientId, clientSecret };
  }
}

function tokenOptionsOf(options: ShopRenterOAuthOptions): OAuth2Options {
  const { shop, clientId, clientSecret, tokenStore, tokenUrl = defaultTokenUrl(shop) } = options;
  return { tokenUrl, clientId, clientSecret, tokenStore, style: 'json', owner: shop };
}
