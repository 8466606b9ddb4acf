import { ConfigError } from '../../core/errors.js';
import { credential, refuseUnknownOptions } from '../../core/options.js';
import { checkStore, type Store } from '../../core/store.js';
import { isRecord } from '../../core/values.js';
import type { Warning } from '../../core/warnings.js';
import type { ShopRenterOAuthOptions } from '../options.js';
import type { ShopRenterAppEvent } from './signed-request.js';

/** The options of a shop's client, less the shop and the credentials, which the app supplies. */
export type ShopClientOptions = Omit<ShopRenterOAuthOptions, 'shop' | 'clientId' | 'clientSecret'>;

export interface ShopRenterAppOptions {
  /** The 55 of `demo.myshoprenter.hu/admin/app/55`. */
  appId: string | number;
  clientId: string;
  clientSecret: string;
  /** Holds the shops' tokens and the signatures already seen. Share one between all processes. Default: memory. */
  store?: Store | undefined;
  /** Options for the clients of `clientFor`: `{ cache: { ttl: 60 } }`, or a function of the shop's name. */
  client?: ShopClientOptions | ((shop: string) => ShopClientOptions) | undefined;
  /** Runs before the merchant is sent back to the admin. It may run more than once for one install. */
  onInstall?: ((event: ShopRenterAppEvent) => unknown) | undefined;
  /** Answers a merchant who opens the app. */
  onEntry?: ((event: ShopRenterAppEvent, request: Request) => Response | Promise<Response>) | undefined;
  /** Deletes your data about the shop. It may run more than once for one uninstall. */
  onUninstall?: ((event: ShopRenterAppEvent) => unknown) | undefined;
  /** Refuses an uninstall while ShopRenter still issues tokens for the shop. Default false. */
  confirmUninstall?: boolean | undefined;
  /** The shop's own host names, which an install may return to. Default: none, so it returns to myshoprenter.hu. */
  shopDomains?: ((shop: string) => readonly string[] | Promise<readonly string[]>) | undefined;
  /** Receives what made a handler answer 500. Default: `console.error`. */
  onError?: ((error: unknown) => void) | undefined;
  /** Receives the warnings of the app and of its clients. By default the first of each cause is printed. */
  onWarning?: ((warning: Warning) => void) | undefined;
}

export type CheckedOptions = ShopRenterAppOptions & { appId: string };

const FUNCTIONS = ['onInstall', 'onEntry', 'onUninstall', 'shopDomains', 'onError', 'onWarning'] as const;
const VALUES = ['appId', 'clientId', 'clientSecret', 'store', 'client', 'confirmUninstall'];

export function checkAppOptions(options: ShopRenterAppOptions): CheckedOptions {
  refuseUnknownOptions('ShopRenterApp', options, [...VALUES, ...FUNCTIONS]);
  const { appId, store, client, confirmUninstall = false } = options;
  const id = String(appId).trim();
  if (!/^\d+$/.test(id)) throw new ConfigError("appId must be the app's number: the 55 of /admin/app/55.");
  const notCallable = FUNCTIONS.find((name) => options[name] !== undefined && typeof options[name] !== 'function');
  if (notCallable) throw new ConfigError(`${notCallable} must be a function.`);
  if (typeof confirmUninstall !== 'boolean') throw new ConfigError('confirmUninstall must be true or false.');
  if (store !== undefined) checkStore('store', store);
  if (client !== undefined && typeof client !== 'function') checkClientOptions(client);
  return {
    ...options,
    appId: id,
    clientId: credential('clientId', options.clientId),
    clientSecret: credential('clientSecret', options.clientSecret),
  };
}

export function checkClientOptions(options: ShopClientOptions): ShopClientOptions {
  const given: unknown = options;
  if (!isRecord(given) || given instanceof Promise)
    throw new ConfigError("client must be a client's options, or a function that returns them at once.");
  const supplied = ['shop', 'clientId', 'clientSecret'].find((name) => name in given);
  if (supplied) throw new ConfigError(`client cannot set ${supplied}, because the app supplies it.`);
  return options;
}
