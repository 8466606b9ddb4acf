import { processEnv } from '../../core/env.js';
import { ConfigError } from '../../core/errors.js';
import { memoryStore } from '../../core/memory-store.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import type { Validation } from '../../core/schema/read-row.js';
import * as rule from '../../core/schema/rules.js';
import type { Store } from '../../core/store.js';
import { createWarn, notify, type Warn, type Warning } from '../../core/warnings.js';
import type { Queue } from '../queue.js';
import { checkSecrets } from '../signature.js';
import type { AnyEvent, WebhookEvent, WebhookScheme } from './events.js';

type Secrets = string | readonly string[];

/** Nothing in it is verified yet. */
export interface SecretRequest {
  /** The shop that the request claims to come from: `X-WC-Webhook-Source`, or for other schemes `?shop=`. */
  source: string;
  /** Where the delivery was sent, which may name the shop. Not yet verified. */
  url: URL;
  /** Not yet verified: anyone can send any. */
  headers: Headers;
}

type Found =
  | Secrets
  | {
      /** The shop's secret, or several while you change it. */
      secret: Secrets;
      /** The shop that the secret belongs to, which events then carry. */
      source: string;
    }
  | null
  | undefined;

/**
 * Gives a shop's secret, or nothing for an unknown shop. If you choose by anything but `source`, return
 * `{ secret, source }`, so that one shop cannot speak in another's name.
 */
export type SecretLookup = (request: SecretRequest) => Found | Promise<Found>;

/** What a receiver was doing when an error occurred. */
export interface ReceiverErrorContext<Scheme extends WebhookScheme = WebhookScheme> {
  /** The event that could not be handled or queued. */
  event?: WebhookEvent<Scheme>;
  /** The body of an authentic delivery that could not be read. */
  body?: string;
  /** Whether the queue will run the event again. */
  willRetry: boolean;
}

/** Whose deliveries a receiver takes, and how it treats repeats and failures. */
export interface ReceiverOptions<Scheme extends WebhookScheme = WebhookScheme> {
  /** Who sends the deliveries, which decides how they are verified and read. */
  scheme: Scheme;
  /** The webhook's secret, or for ShopRenter the URL's token. A list while you rotate; a function for many shops. */
  secret: Secrets | SecretLookup;
  /** Names the one shop that has the secret, in place of what its requests claim. */
  source?: string | undefined;
  /**
   * Remembers deliveries. Share one that has `add` between processes.
   * @default bounded memory
   */
  store?: Store | undefined;
  /** Keeps apart receivers that share a store and should each get the same delivery. */
  namespace?: string | undefined;
  /**
   * How long a handled delivery's copies are dropped; 0 drops none.
   * @default 120_000
   */
  repeatWindowMs?: number | undefined;
  /**
   * A larger delivery is refused.
   * @default 5 MiB
   */
  maxBodyBytes?: number | undefined;
  /**
   * As on clients. `'strict'` answers 400 for a value that fits no known form.
   * @default 'lenient'
   */
  validation?: Validation | undefined;
  /** Answers 200 once the event is stored here, and leaves the handlers to `receiver.work()`. */
  queue?: Queue | undefined;
  /**
   * With a queue: the wait before each further attempt.
   * @default 5 s, 30 s, 2 min, 10 min, 1 h
   */
  retryDelaysMs?: readonly number[] | undefined;
  /**
   * Receives what a handler threw, and why an authentic delivery failed.
   * @default `console.error`
   */
  onError?: ((error: unknown, context: ReceiverErrorContext<Scheme>) => unknown) | undefined;
  /**
   * Receives every warning.
   * @default the first of each cause is printed
   */
  onWarning?: ((warning: Warning) => void) | undefined;
}

export type Report = (error: unknown, context?: { event?: AnyEvent; body?: string; willRetry?: boolean }) => void;

/** Receiver options, checked and with their defaults. */
export interface ReceiverSettings {
  readonly scheme: WebhookScheme;
  readonly secret: readonly string[] | SecretLookup;
  readonly source: string | undefined;
  readonly store: Store;
  readonly namespace: string;
  readonly repeatWindowMs: number;
  readonly maxBodyBytes: number;
  readonly validation: Validation;
  readonly queue: Queue | undefined;
  readonly retryDelaysMs: readonly number[];
  readonly report: Report;
  readonly warn: Warn;
}

const receiverOptions = (): OptionSchema<ReceiverOptions> => {
  const name = rule.custom<string>('text, and not empty', (value) => typeof value === 'string' && value !== '');
  return {
    scheme: rule.required(rule.oneOf(['woocommerce', 'utb', 'shoprenter'])),
    secret: rule.any(),
    source: name,
    store: rule.withMethods(['get', 'set', 'delete'], 'memoryStore()'),
    namespace: name,
    repeatWindowMs: rule.wholeNumber(0),
    maxBodyBytes: rule.wholeNumber(1),
    validation: rule.oneOf(['lenient', 'strict']),
    queue: rule.withMethods(['add', 'work'], 'memoryQueue()'),
    retryDelaysMs: rule.list(rule.wholeNumber(0), '[5000, 60000]'),
    onError: rule.callback(),
    onWarning: rule.callback(),
  };
};

const RETRY_DELAYS_MS = [5000, 30_000, 120_000, 600_000, 3_600_000];

export function resolveReceiverSettings(given: ReceiverOptions): ReceiverSettings {
  const options = checkOptions('createReceiver()', given, receiverOptions);
  const { secret, source, queue } = options;
  if (source !== undefined && typeof secret === 'function') {
    throw new ConfigError('source names a single shop. With a secret per shop, return { secret, source } instead.');
  }
  if (options.retryDelaysMs && !queue) throw new ConfigError('retryDelaysMs needs a queue, where retries wait.');

  return {
    scheme: options.scheme,
    secret: typeof secret === 'function' ? secret : fixedSecret(secret),
    source,
    store: options.store ?? memoryStore(),
    namespace: options.namespace ?? '',
    repeatWindowMs: options.repeatWindowMs ?? 120_000,
    maxBodyBytes: options.maxBodyBytes ?? 5 * 1024 * 1024,
    validation: options.validation ?? 'lenient',
    queue,
    retryDelaysMs: options.retryDelaysMs ?? RETRY_DELAYS_MS,
    report: createReport(options.onError),
    warn: createWarn(options.onWarning),
  };
}

/** `next build` loads each route, often without its secrets. There a missing one fails each delivery, not the build. */
function fixedSecret(secret: Secrets): ReceiverSettings['secret'] {
  try {
    return checkSecrets(secret);
  } catch (error) {
    if (processEnv().NEXT_PHASE === 'phase-production-build') return () => Promise.reject(error);
    throw error;
  }
}

function createReport(onError: ReceiverOptions['onError']): Report {
  if (!onError) return (error) => console.error('storewire: a webhook delivery failed.', error);
  return (error, context) =>
    notify((full: ReceiverErrorContext) => onError(error, full), {
      willRetry: false,
      ...context,
    } as ReceiverErrorContext);
}
