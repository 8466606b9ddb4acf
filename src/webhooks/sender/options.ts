import { zoneOffsetMs } from '../../core/dates.js';
import { ConfigError } from '../../core/errors.js';
import { memoryStore } from '../../core/memory-store.js';
import { type Fetch, integerInRange, oneOf, refuseUnknownOptions } from '../../core/options.js';
import { checkStore, type Store } from '../../core/store.js';
import { isRecord, show } from '../../core/values.js';
import type { Warning } from '../../core/warnings.js';
import { resolveSettings, type Settings } from '../../http/options.js';
import { memoryQueue } from '../memory-queue.js';
import type { Queue } from '../queue.js';
import { checkSecrets, type SignatureScheme } from '../signature.js';
import type { AddressPolicy } from './address.js';
import { type CheckedDestination, checkDestination, checkHeaders, type Destination } from './destination.js';
import type { DeliveryLog, DeliveryLogEntry } from './log.js';
import { memoryDeliveryLog } from './memory-log.js';
import type { ConfiguredProduct } from './product-config.js';

type Awaitable<Value> = Value | PromiseLike<Value>;

/** What a lookup is told: the `shop` that the order was dispatched with. */
export interface DeliveryContext {
  shop: string | undefined;
}

export interface SenderOptions {
  /** Signs every body; a function chooses it by shop. Only a sender with `work: false` can do without. */
  secret?: string | ((context: DeliveryContext) => Awaitable<string>) | undefined;
  /** The signature, the headers and the default body. Default `utb`. */
  scheme?: SignatureScheme | undefined;
  /** Turns on routing by `_utb_order_metadata`: `(id) => woo.products().find(id)`. Called again for each attempt. */
  findProduct?: ((id: number, context: DeliveryContext) => Awaitable<ConfiguredProduct | null | undefined>) | undefined;
  /** Destinations for every order, by name: `{ crm: { url, events: ['order_processing'] } }`. */
  destinations?: Readonly<Record<string, Destination>> | undefined;
  /** The wait before each retry. Default `[5000, 15000, 60000]`; `[]` for none. */
  retryDelaysMs?: readonly number[] | undefined;
  /** For each request, and for the log and `onDelivery`. Default 30,000. */
  timeoutMs?: number | undefined;
  /** Allows destinations and token URLs without TLS. */
  allowHttp?: boolean | undefined;
  /** Allows loopback and private addresses: all of them, or those listed, as `host` or `host:port`. */
  allowPrivate?: boolean | readonly string[] | undefined;
  /** Added to every delivery, wherever it goes. */
  headers?: Readonly<Record<string, string>> | undefined;
  /** The zone of `{date_mysql}`. Default: the shop's offset when the order last changed. */
  timeZone?: string | undefined;
  /** Default: memory, lost on exit. */
  queue?: Queue | undefined;
  /** False only adds to the queue, and leaves the sending to other processes. */
  work?: boolean | undefined;
  /** Default: memory, lost on exit. */
  log?: DeliveryLog | undefined;
  /** Shares OAuth2 tokens between processes. Default: this sender's memory. */
  tokenStore?: Store | undefined;
  /** Called when a delivery has succeeded or failed for good, with its last log entry. */
  onDelivery?: ((entry: DeliveryLogEntry) => unknown) | undefined;
  /** Receives every warning. By default the first of each cause is printed. */
  onWarning?: ((warning: Warning) => void) | undefined;
  /** Every request goes through it, token requests too. Default: the global `fetch`. */
  fetch?: Fetch | undefined;
}

const OPTIONS: readonly (keyof SenderOptions)[] = [
  'secret',
  'scheme',
  'findProduct',
  'destinations',
  'retryDelaysMs',
  'timeoutMs',
  'allowHttp',
  'allowPrivate',
  'headers',
  'timeZone',
  'queue',
  'work',
  'log',
  'tokenStore',
  'onDelivery',
  'onWarning',
  'fetch',
];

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

export function resolveSenderSettings(options: SenderOptions): SenderSettings {
  refuseUnknownOptions('createSender()', options, OPTIONS);
  const { secret, findProduct, onDelivery, timeZone, timeoutMs, onWarning, fetch, work = true } = options;
  const { queue = memoryQueue(), log = memoryDeliveryLog(), tokenStore = memoryStore() } = options;
  checkTypes(options);
  if (typeof secret !== 'function' && (work || secret !== undefined)) checkSecrets([secret]);
  if (!work && options.queue === undefined) {
    throw new ConfigError('With work: false and no queue, nothing would be sent. Pass a queue that a worker shares.');
  }
  if (typeof queue?.add !== 'function' || typeof queue.work !== 'function') {
    throw new ConfigError('queue must have add() and work() methods, like memoryQueue().');
  }
  if (typeof log?.append !== 'function') throw new ConfigError('log must have append(), like memoryDeliveryLog().');
  if (timeZone !== undefined) zoneOffsetMs(0, timeZone);
  const policy = readPolicy(options);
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
    scheme: oneOf('scheme', options.scheme ?? 'utb', ['utb', 'woocommerce']),
    destinations: readDestinations(options.destinations ?? {}, policy),
    retryDelaysMs: readDelays(options.retryDelaysMs ?? [5000, 15_000, 60_000]),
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

const TYPES = { findProduct: 'function', onDelivery: 'function', work: 'boolean', allowHttp: 'boolean' } as const;

function checkTypes(options: SenderOptions): void {
  for (const [name, type] of Object.entries(TYPES)) {
    const value = options[name as keyof typeof TYPES];
    if (value !== undefined && typeof value !== type) throw new ConfigError(`${name} must be a ${type}.`);
  }
}

function readPolicy({ allowHttp = false, allowPrivate = false }: SenderOptions): AddressPolicy {
  if (typeof allowPrivate === 'boolean') return { allowHttp, allowPrivate };
  if (
    !Array.isArray(allowPrivate) ||
    !allowPrivate.every((host) => typeof host === 'string' && /^[^/\s]+$/.test(host))
  ) {
    throw new ConfigError("allowPrivate must be true, false or a list of hosts, such as ['erp.internal:8443'].");
  }
  return { allowHttp, allowPrivate: allowPrivate.map((host) => host.toLowerCase()) };
}

function readDestinations(
  given: Readonly<Record<string, Destination>>,
  policy: AddressPolicy,
): Map<string, CheckedDestination> {
  if (!isRecord(given)) throw new ConfigError('destinations must be an object of names, such as { crm: { url } }.');
  const checked = new Map<string, CheckedDestination>();
  for (const [name, destination] of Object.entries(given)) {
    const owner = `destination ${show(name)}`;
    refuseUnknownOptions(`The ${owner}`, destination, ['url', 'events', 'template', 'auth', 'headers']);
    checked.set(
      name,
      checkDestination(destination, (field) => `${field} of ${owner}`, policy),
    );
  }
  return checked;
}

function readDelays(delays: unknown): number[] {
  if (!Array.isArray(delays)) throw new ConfigError('retryDelaysMs must be a list, such as [5000, 15000, 60000].');
  return Array.from(delays, (delay) => integerInRange('Each of retryDelaysMs', delay, 0));
}
