import { checkClientOptions } from '../../auth/apps/recent-clients.js';
import { ConfigError } from '../../core/errors.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { checkStore, type Store } from '../../core/store.js';
import type { Warning } from '../../core/warnings.js';
import { addressOptions } from '../../http/address-guard.js';
import { parseHttpUrl } from '../../http/url.js';
import type { WooCommerceOptions } from '../client.js';
import type { KeyCredentials } from '../credentials.js';

/** What a key may do. One for `write` cannot read. */
export type WooCommerceScope = 'read' | 'write' | 'read_write';

/** The options of a shop's client, less the address and the keys, which the app supplies. */
export type WooCommerceAppClientOptions = Omit<
  Extract<WooCommerceOptions, KeyCredentials>,
  'url' | 'consumerKey' | 'consumerSecret' | 'username' | 'appPassword'
>;

/** An approval that this app asked for. */
export interface WooCommerceAppEvent {
  /** The shop's address, without a trailing slash: its name for `clientFor`, and its client's `url`. */
  shop: string;
  /** As given to `approvalUrl`. It never left your store. */
  state: string | undefined;
}

/** A merchant who is back from the approval page. */
export interface WooCommerceReturnEvent extends WooCommerceAppEvent {
  /** Whether working keys have arrived. The URL's `success`, which anyone can change, plays no part. */
  approved: boolean;
}

/** What to carry through a merchant's approval. */
export interface ApprovalUrlOptions {
  /** Text of yours that the events carry, such as the id of the account that is connecting the shop. */
  state?: string | undefined;
}

/** What an app asks merchants for, and where it keeps their keys. */
export interface WooCommerceAppOptions {
  /** Shown to the merchant, and in the shop's list of keys. It cannot hold `&` or `#`. */
  name: string;
  /** What the app asks for. Keys that can do less are refused. */
  scope: WooCommerceScope;
  /** Where `handleCallback` is served. The shop calls it, so it must be https and public. */
  callbackUrl: string;
  /** Where `handleReturn` is served. */
  returnUrl: string;
  /**
   * Holds the shops' keys and the open approvals. Share one between all processes, and wrap it in `encryptedStore`.
   * @default memory, with a warning
   */
  store?: Store | undefined;
  /**
   * Keeps apart the entries of apps that share a store. Under another one, the stored keys are not found.
   * @default 'default'
   */
  appId?: string | undefined;
  /**
   * How long a link from `approvalUrl` can be used.
   * @default 3_600_000
   */
  approvalTtlMs?: number | undefined;
  /** Options for the clients of `clientFor`: `{ cache: { ttl: 60 } }`, or a function of the shop's address. */
  client?: WooCommerceAppClientOptions | ((shop: string) => WooCommerceAppClientOptions) | undefined;
  /**
   * Accepts shops on http.
   * @default false
   */
  allowHttp?: boolean | undefined;
  /**
   * Accepts shops at private addresses: all, or these hosts, such as `['localhost:8443']`.
   * @default false
   */
  allowPrivate?: boolean | readonly string[] | undefined;
  /**
   * Gives a host's IP addresses, which are checked before each request.
   * @default the system's resolver, unless `client` has a `fetch` of its own
   */
  resolve?: ((hostname: string) => readonly string[] | Promise<readonly string[]>) | undefined;
  /** Runs once the keys are stored, while the shop waits. If it throws, the approval fails and the keys are dropped. */
  onInstall?: ((event: WooCommerceAppEvent) => unknown) | undefined;
  /** Answers a merchant who has approved or denied. It runs again when the page is reloaded. */
  onReturn?: ((event: WooCommerceReturnEvent, request: Request) => Response | Promise<Response>) | undefined;
  /**
   * Receives what made a handler answer 500.
   * @default console.error
   */
  onError?: ((error: unknown) => void) | undefined;
  /**
   * Receives the warnings of the app and of its clients.
   * @default the first of each cause is printed
   */
  onWarning?: ((warning: Warning) => void) | undefined;
}

const SUPPLIED = ['url', 'consumerKey', 'consumerSecret', 'username', 'appPassword'];

const appOptions = (): OptionSchema<WooCommerceAppOptions> => ({
  // The shop puts the name into its own links without encoding it, and takes "0" for missing.
  name: rule.required(
    rule.custom('a name without & or #', (name) => typeof name === 'string' && !/^\s*0?\s*$|[&#]/.test(name)),
  ),
  scope: rule.required(rule.oneOf(['read', 'write', 'read_write'])),
  callbackUrl: rule.any(),
  returnUrl: rule.any(),
  store: rule.any(),
  appId: rule.text(),
  approvalTtlMs: rule.wholeNumber(1, 30 * 86_400_000),
  client: rule.any(),
  ...addressOptions(),
  resolve: rule.callback(),
  onInstall: rule.callback(),
  onReturn: rule.callback(),
  onError: rule.callback(),
  onWarning: rule.callback(),
});

export const approvalUrlOptions = (): OptionSchema<ApprovalUrlOptions> => ({ state: rule.text() });

export function checkAppOptions(given: WooCommerceAppOptions): WooCommerceAppOptions {
  const options = checkOptions('WooCommerceApp', given, appOptions);
  const { store, client } = options;
  if (store !== undefined) checkStore('store', store);
  if (client !== undefined && typeof client !== 'function') checkClientOptions(client, SUPPLIED);
  const callbackUrl = ownUrl('callbackUrl', options.callbackUrl);
  if (!callbackUrl.startsWith('https:')) throw new ConfigError('callbackUrl must be https, or the shop refuses it.');
  return { ...options, callbackUrl, returnUrl: ownUrl('returnUrl', options.returnUrl) };
}

export function clientOptionsFor({ client = {} }: WooCommerceAppOptions, shop: string): WooCommerceAppClientOptions {
  return typeof client === 'function' ? checkClientOptions(client(shop), SUPPLIED) : client;
}

function ownUrl(name: string, value: unknown): string {
  const { href } = parseHttpUrl(name, value);
  if (!/[%+#]/.test(href)) return href;
  throw new ConfigError(
    `${name} cannot hold %, + or #, or a character that needs encoding: the shop decodes it too often. Pass data as the state of approvalUrl().`,
  );
}
