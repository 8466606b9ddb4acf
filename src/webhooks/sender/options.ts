import { zoneOffsetMs } from '../../core/dates.js';
import { ConfigError } from '../../core/errors.js';
import { memoryStore } from '../../core/memory-store.js';
import type { Fetch } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { checkStore, type Store } from '../../core/store.js';
import { isRecord, show } from '../../core/values.js';
import type { Warning } from '../../core/warnings.js';
import { type AddressPolicy, addressOptions, readPolicy } from '../../http/address-guard.js';
import { resolveSettings, type Settings } from '../../http/options.js';
import { isPrivate } from '../../http/private-hosts.js';
import { memoryQueue } from '../memory-queue.js';
import type { Queue } from '../queue.js';
import { checkSecrets, type SignatureScheme } from '../signature.js';
import { type CheckedDestination, checkDestination, checkHeaders, type Destination } from './destination.js';
import type { DeliveryLog, DeliveryLogEntry } from './log.js';
import { memoryDeliveryLog } from './memory-log.js';
import type { ConfiguredProduct } from './product-config.js';

type Awaitable<Value> = Value | PromiseLike<Value>;

/** What a lookup is told: the `shop` that the order was dispatched with. */
export interface DeliveryContext {
  /** The name that was given to `dispatch()`, if any. */
  shop: string | undefined;
}

/** Where a sender delivers orders, how it signs them, and how it retries. */
export interface SenderOptions {
  /** Signs every body; a function chooses it by shop. Only a sender with `work: false` can do without. */
  secret?: string | ((context: DeliveryContext) => Awaitable<string>) | undefined;
  /**
   * The signature, the headers and the default body.
   * @default 'utb'
   */
  scheme?: SignatureScheme | undefined;
  /** Turns on routing by `_utb_order_metadata`: `(id) => woo.products().find(id)`. Called again for each attempt. */
  findProduct?: ((id: number, context: DeliveryContext) => Awaitable<ConfiguredProduct | null | undefined>) | undefined;
  /** Destinations for every order, by name: `{ crm: { url, events: ['order_processing'] } }`. */
  destinations?: Readonly<Record<string, Destination>> | undefined;
  /**
   * The wait before each retry; `[]` for none.
   * @default [5000, 15_000, 60_000]
   */
  retryDelaysMs?: readonly number[] | undefined;
  /**
   * For each request, and for the log and `onDelivery`.
   * @default 30_000
   */
  timeoutMs?: number | undefined;
  /**
   * Allows destinations and token URLs without TLS.
   * @default false
   */
  allowHttp?: boolean | undefined;
  /**
   * Allows loopback and private addresses: all of them, or those listed, as `host` or `host:port`.
   * @default false
   */
  allowPrivate?: boolean | readonly string[] | undefined;
  /** Added to every delivery, wherever it goes. */
  headers?: Readonly<Record<string, string>> | undefined;
  /**
   * The zone of `{date_mysql}`.
   * @default the shop's offset when the order last changed
   */
  timeZone?: string | undefined;
  /**
   * Holds deliveries until they are sent.
   * @default memory, lost on exit
   */
  queue?: Queue | undefined;
  /**
   * False only adds to the queue, and leaves the sending to other processes.
   * @default true
   */
  work?: boolean | undefined;
  /**
   * Records each attempt.
   * @default memory, lost on exit
   */
  log?: DeliveryLog | undefined;
  /**
   * Shares OAuth2 tokens between processes.
   * @default this sender's memory
   */
  tokenStore?: Store | undefined;
  /** Called when a delivery has succeeded or failed for good, with its last log entry. */
  onDelivery?: ((entry: DeliveryLogEntry) => unknown) | undefined;
  /**
   * Receives every warning.
   * @default the first of each cause is printed
   */
  onWarning?: ((warning: Warning) => void) | undefined;
  /**
   * Every request goes through it, token requests too.
   * @default the global `fetch`
   */
  fetch?: Fetch | undefined;
}

const senderOptions = (): OptionSchema<SenderOptions> => ({
  secret: rule.any(),
  scheme: rule.oneOf(['utb', 'woocommerce']),
  findProduct: rule.callback(),
  destinations: rule.custom('an object of names, such as { crm: { url } }', isRecord),
  retryDelaysMs: rule.list(rule.wholeNumber(0), '[5000, 15000, 60000]'),
  timeoutMs: rule.any(),
  ...addressOptions(),
  headers: rule.any(),
  timeZone: rule.text(),
  queue: rule.withMethods(['add', 'work'], 'memoryQueue()'),
  work: rule.boolean(),
  log: rule.withMethods(['append'], 'memoryDeliveryLog()'),
  tokenStore: rule.any(),
  onDelivery: rule.callback(),
  onWarning: rule.callback(),
  fetch: rule.callback(),
});

/** `checkDestination` checks the values, as it does those that come from a product's settings. */
const destinationOptions = (): OptionSchema<Destination> => ({
  url: rule.any(),
  events: rule.any(),
  template: rule.any(),
  auth: rule.any(),
  headers: rule.any(),
});

/** The options, checked and with their defaults. */
export interface SenderSettings
  extends AddressPolicy,
    Settings,
    Pick<SenderOptions, 'secret' | 'findProduct' | 'timeZone' | 'onDelivery'> {
  readonly scheme: SignatureScheme;
  readonly destinations: ReadonlyMap<string, CheckedDestination>;
  readonly retryDelaysMs: readonly number[];
  readonly queue: Queue;
  readonly work: boolean;
  readonly log: DeliveryLog;
  readonly tokenStore: Store;
}

/** Enough for any token reply, and far more than the log keeps. */
const MAX_REPLY_BYTES = 64 * 1024;

export function resolveSenderSettings(given: SenderOptions): SenderSettings {
  const options = checkOptions('createSender()', given, senderOptions);
  const { secret, findProduct, onDelivery, timeZone, timeoutMs, onWarning, fetch, work = true } = options;
  const { queue = memoryQueue(), log = memoryDeliveryLog(), tokenStore = memoryStore() } = options;
  if (typeof secret !== 'function' && (work || secret !== undefined)) checkSecrets([secret]);
  if (!work && options.queue === undefined) {
    throw new ConfigError('With work: false and no queue, nothing would be sent. Pass a queue that a worker shares.');
  }
  if (timeZone !== undefined) zoneOffsetMs(0, timeZone);
  const policy = readPolicy(options, isPrivate);
  return {
    ...resolveSettings({
      timeoutMs,
      onWarning,
      fetch,
      rateLimit: false,
      retries: 0,
      maxResponseBytes: MAX_REPLY_BYTES,
    }),
    ...policy,
    headers: checkHeaders(options.headers),
    scheme: options.scheme ?? 'utb',
    destinations: readDestinations(options.destinations ?? {}, policy),
    retryDelaysMs: options.retryDelaysMs ?? [5000, 15_000, 60_000],
    tokenStore: checkStore('tokenStore', tokenStore),
    secret,
    findProduct,
    onDelivery,
    timeZone,
    queue,
    work,
    log,
  };
}

function readDestinations(
  given: Readonly<Record<string, Destination>>,
  policy: AddressPolicy,
): Map<string, CheckedDestination> {
  const checked = new Map<string, CheckedDestination>();
  for (const [name, destination] of Object.entries(given)) {
    const owner = `destination ${show(name)}`;
    checkOptions(`The ${owner}`, destination, destinationOptions);
    checked.set(
      name,
      checkDestination(destination, (field) => `${field} of ${owner}`, policy),
    );
  }
  return checked;
}
