import { checkClientOptions } from '../../auth/apps/recent-clients.js';
import { ConfigError } from '../../core/errors.js';
import { credential } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { checkStore, type Store } from '../../core/store.js';
import type { Warning } from '../../core/warnings.js';
import type { ShopRenterOAuthOptions } from '../options.js';
import type { ShopRenterAppEvent } from './signed-request.js';

/** The options of a shop's client, less the shop and the credentials, which the app supplies. */
export type ShopClientOptions = Omit<ShopRenterOAuthOptions, 'shop' | 'clientId' | 'clientSecret'>;

/** The options of `new ShopRenterApp()`. ShopRenter sends the first three when it has registered the app. */
export interface ShopRenterAppOptions {
  /** The 55 of `demo.myshoprenter.hu/admin/app/55`. */
  appId: string | number;
  /** The same for every shop that installs the app. */
  clientId: string;
  /** Checks the signatures, and gets each shop's tokens. */
  clientSecret: string;
  /**
   * A long random text that only the registered UninstallUri carries, as a segment of its path or as the value of a
   * query parameter: `https://app.example/uninstall/<secret>`. Without it, an entry URL can pass as an uninstall.
   */
  uninstallSecret?: string | undefined;
  /**
   * Holds the shops' tokens and the signatures already seen. Share one between all processes.
   * @default memory, with a warning
   */
  store?: Store | undefined;
  /** Options for the clients of `clientFor`: `{ cache: { ttl: 60 } }`, or a function of the shop's name. */
  client?: ShopClientOptions | ((shop: string) => ShopClientOptions) | undefined;
  /**
   * Runs before the merchant is sent back to the admin, and may run more than once for one install. `request` comes
   * from the merchant's browser, so it has your own session's cookie.
   */
  onInstall?: ((event: ShopRenterAppEvent, request: Request) => unknown) | undefined;
  /** Answers a merchant who opens the app. */
  onEntry?: ((event: ShopRenterAppEvent, request: Request) => Response | Promise<Response>) | undefined;
  /** Deletes your data about the shop. It may run more than once for one uninstall. Guard it with `uninstallSecret`. */
  onUninstall?: ((event: ShopRenterAppEvent) => unknown) | undefined;
  /**
   * Refuses an uninstall while ShopRenter still issues tokens for the shop.
   * @default false
   */
  confirmUninstall?: boolean | undefined;
  /**
   * The shop's own host names, which an install may return to.
   * @default none, so it returns to myshoprenter.hu
   */
  shopDomains?: ((shop: string) => readonly string[] | Promise<readonly string[]>) | undefined;
  /**
   * Receives what made a handler answer 500.
   * @default console.error
   */
  onError?: ((error: unknown) => void) | undefined;
  /**
   * Receives the warnings of the app and of its clients.
   * @default prints the first of each cause
   */
  onWarning?: ((warning: Warning) => void) | undefined;
}

export type CheckedOptions = ShopRenterAppOptions & { appId: string };

/** The options of a shop's client that the app sets itself. */
export const SUPPLIED = ['shop', 'clientId', 'clientSecret'];

const appOptions = (): OptionSchema<ShopRenterAppOptions> => ({
  appId: rule.any(),
  clientId: rule.any(),
  clientSecret: rule.any(),
  uninstallSecret: rule.any(),
  store: rule.any(),
  client: rule.any(),
  confirmUninstall: rule.boolean(),
  onInstall: rule.callback(),
  onEntry: rule.callback(),
  onUninstall: rule.callback(),
  shopDomains: rule.callback(),
  onError: rule.callback(),
  onWarning: rule.callback(),
});

export function checkAppOptions(given: ShopRenterAppOptions): CheckedOptions {
  const options = checkOptions('ShopRenterApp', given, appOptions);
  const { store, client } = options;
  const appId = String(options.appId).trim();
  if (!/^\d+$/.test(appId)) throw new ConfigError("appId must be the app's number: the 55 of /admin/app/55.");
  if (store !== undefined) checkStore('store', store);
  if (client !== undefined && typeof client !== 'function') checkClientOptions(client, SUPPLIED);
  const clientSecret = credential('clientSecret', options.clientSecret);
  const uninstallSecret =
    options.uninstallSecret === undefined ? undefined : credential('uninstallSecret', options.uninstallSecret);
  if (uninstallSecret === clientSecret)
    throw new ConfigError('uninstallSecret travels in a URL, so it cannot be the clientSecret. Make a random one.');
  return { ...options, appId, clientId: credential('clientId', options.clientId), clientSecret, uninstallSecret };
}
