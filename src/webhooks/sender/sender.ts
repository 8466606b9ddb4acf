import { abortable, linkedController } from '../../core/abort.js';
import { ConfigError, StorewireError } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import type { Order } from '../../woocommerce/schemas/order.js';
import { type Dispatched, type DispatchOptions, dispatch } from './dispatch.js';
import type { DeliveryLog, DeliveryLogEntry } from './log.js';
import { type ResendOptions, resend, type SendOptions, type SendResult, send } from './manual.js';
import { resolveSenderSettings, type SenderOptions } from './options.js';
import { type ConfiguredProduct, isAutomatic, productDestination, readProductConfig } from './product-config.js';
import { deliveryHandler } from './worker.js';

/** Delivers orders to other systems as signed webhooks, with retries and a log. */
export interface Sender {
  /** Queues a delivery for each destination that wants the order's event. Call it when the status has changed. */
  dispatch(order: Order, options?: DispatchOptions): Promise<Dispatched[]>;
  /** Sends the order now and once, whatever its status and `enviar_automatico` are. */
  send(order: Order, options?: SendOptions): Promise<SendResult>;
  /** Sends a logged delivery again, now and once, with a body built from `order`. */
  resend(entry: DeliveryLogEntry, order: Order, options?: ResendOptions): Promise<SendResult>;
  /** Tells whether a product sends automatically, and throws a ConfigError if its settings are wrong. */
  checkProduct(product: ConfiguredProduct): boolean;
  /** The attempts: `log.list({ status: 'failed' })`, `log.stats()`. */
  readonly log: DeliveryLog;
  /** Resolves when every queued delivery has ended, retries included. */
  idle(options?: CallOptions): Promise<void>;
  /** Lets running attempts end, and starts no more. Waiting deliveries stay in the queue. */
  close(): Promise<void>;
}

/**
 * Posts orders to other systems, signed and with retries. It works on its queue from now until `close()`.
 *
 * @example
 * const sender = createSender({ secret, destinations: { crm: { url: 'https://crm.example/orders' } } });
 * await sender.dispatch(await woo.orders().findOrFail(1042));
 */
export function createSender(options: SenderOptions): Sender {
  const settings = resolveSenderSettings(options);
  const { queue, log } = settings;
  const ownsQueue = options.queue === undefined;
  const worker = settings.work ? queue.work(deliveryHandler(settings)) : undefined;
  const calls = new Set<Promise<unknown>>();
  const idleWaits = new Set<(reason: Error) => void>();
  let closing: Promise<void> | undefined;

  function refuseIfClosed(): void {
    if (closing) throw new ConfigError('This sender is closed. Create another with createSender().');
  }

  /** Lets `idle` and `close` wait for a call that was not awaited. */
  async function track<Value>(start: () => Promise<Value>): Promise<Value> {
    refuseIfClosed();
    const call = start();
    calls.add(call);
    return call.finally(() => calls.delete(call));
  }

  async function idle({ signal }: CallOptions = {}): Promise<void> {
    refuseIfClosed();
    if (!queue.idle)
      throw new ConfigError('This queue cannot tell when it is idle. Use onDelivery or the log instead.');
    const wait = linkedController(signal);
    idleWaits.add(wait.abort);
    try {
      await abortable(Promise.allSettled(calls), wait.signal);
      await queue.idle({ signal: wait.signal });
    } finally {
      idleWaits.delete(wait.abort);
      wait.release();
    }
  }

  async function close(): Promise<void> {
    await Promise.allSettled(calls);
    await worker?.close();
    for (const abort of idleWaits) abort(new StorewireError('The sender was closed while deliveries were waiting.'));
    if (!ownsQueue) return;
    await queue.idle?.({ signal: AbortSignal.abort() }).catch(() => {
      const message =
        'The sender was closed with deliveries waiting in memory, and they are lost. Await idle() first, or pass a durable queue.';
      settings.warn({ code: 'deliveries_lost', message });
    });
  }

  return {
    dispatch: (order, given = {}) => track(() => dispatch(order, given, settings)),
    send: (order, given = {}) => track(() => send(order, given, settings)),
    resend: (entry, order, given = {}) => track(() => resend(entry, order, given, settings)),
    checkProduct(product) {
      const config = readProductConfig(product);
      if (config) productDestination(config, settings);
      return config !== undefined && isAutomatic(config);
    },
    log,
    idle,
    close: () => (closing ??= close()),
  };
}
