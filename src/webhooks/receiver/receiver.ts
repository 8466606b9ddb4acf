import { ConfigError } from '../../core/errors.js';
import type { QueueWorker } from '../queue.js';
import type { WebhookEvent, WebhookPattern, WebhookScheme } from './events.js';
import { Intake } from './intake.js';
import { Listeners } from './listeners.js';
import { type ReceiverOptions, resolveReceiverSettings } from './options.js';
import { shoprenterScheme } from './schemes/shoprenter.js';
import { utbScheme } from './schemes/utb.js';
import { woocommerceScheme } from './schemes/woocommerce.js';
import { createJobHandler } from './worker.js';

/** Its methods need no `this`, so `export const POST = receiver.handle` works. */
export interface Receiver<Scheme extends WebhookScheme = WebhookScheme> {
  /** Adds a handler for a topic, `order.*`, `*` or a list of them. Returns a function that removes it. */
  on<Pattern extends WebhookPattern<Scheme>>(
    pattern: Pattern | readonly Pattern[],
    handler: (event: WebhookEvent<Scheme, Pattern>) => unknown,
  ): () => void;
  /** Answers a delivery once its handlers have ended, or with a queue once it is stored. */
  handle(request: Request): Promise<Response>;
  /** Starts running the handlers of queued events in this process. */
  work(): QueueWorker;
}

const SCHEMES = { woocommerce: woocommerceScheme, utb: utbScheme, shoprenter: shoprenterScheme };

/**
 * Turns webhook requests into typed events.
 *
 * @example
 * const receiver = createReceiver({ scheme: 'woocommerce', secret });
 * receiver.on('order.created', (event) => console.log(event.data.total));
 */
export function createReceiver<Scheme extends WebhookScheme>(options: ReceiverOptions<Scheme>): Receiver<Scheme> {
  const settings = resolveReceiverSettings(options as unknown as ReceiverOptions);
  const scheme = SCHEMES[settings.scheme]();
  const listeners = new Listeners(scheme);
  const intake = new Intake(scheme, listeners, settings);

  return {
    on: (pattern, handler) => listeners.add(pattern, handler),

    async handle(request) {
      if (typeof request?.headers?.get !== 'function') {
        throw new ConfigError(
          'receiver.handle() takes a Fetch API Request. For node:http, Express or Fastify use toNodeHandler(receiver); in Hono pass c.req.raw.',
        );
      }
      return intake.handle(request);
    },

    work() {
      if (!settings.queue) throw new ConfigError('receiver.work() needs the queue option of createReceiver().');
      if (listeners.isEmpty) {
        throw new ConfigError('Call receiver.on() before receiver.work(), or queued events would finish unhandled.');
      }
      return settings.queue.work(createJobHandler(scheme, listeners, settings));
    },
  };
}
