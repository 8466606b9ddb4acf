import { abortable } from '../../core/abort.js';
import { ConfigError } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import type { Order } from '../../woocommerce/schemas/order.js';
import { buildDelivery, checkOrder, deliveryId, eventOf } from './delivery.js';
import { type DeliveryEvent, ORDER_EVENTS } from './destination.js';
import { toJob } from './job.js';
import { shopRule } from './log-filter.js';
import type { SenderSettings } from './options.js';
import { lookupFailure } from './outcome.js';
import { report } from './report.js';
import { findDestination, targetsOf } from './routing.js';

/** Which event an order is sent as, and for which shop. */
export interface DispatchOptions extends CallOptions {
  /**
   * What the delivery says has happened.
   * @default the event of the order's status
   */
  event?: DeliveryEvent | undefined;
  /** Your name for the order's shop, when one sender serves several. It is stored in the queue and the log. */
  shop?: string | undefined;
}

/** A delivery that was queued, or that was refused because its product's settings are wrong. */
export type Dispatched = {
  /** The same for each of its attempts in the log. */
  deliveryId: string;
  /** The product whose settings chose the destination. Null for a named one. */
  productId: number | null;
  /** Its name in `destinations`. Null when a product's settings chose it. */
  destination: string | null;
} & (
  | {
      /** It is in the queue, and not yet sent. */
      queued: true;
    }
  | {
      /** It was refused, and will not be sent. */
      queued: false;
      /** What is wrong with the product's settings. */
      error: string;
    }
);

export const dispatchOptions = (): OptionSchema<DispatchOptions> => ({
  event: rule.any(),
  shop: shopRule(),
  signal: rule.signal(),
});

export async function dispatch(order: Order, given: DispatchOptions, settings: SenderSettings): Promise<Dispatched[]> {
  const options = checkOptions('dispatch()', given, dispatchOptions);
  checkOrder(order);
  if (!settings.findProduct && settings.destinations.size === 0) {
    throw new ConfigError('This sender has nowhere to send. Pass findProduct or destinations to createSender().');
  }
  const occasion = { order, shop: options.shop ?? null, event: eventOf(order, options.event) };
  const { shop, event } = occasion;
  options.signal?.throwIfAborted();
  if (!(ORDER_EVENTS as readonly string[]).includes(event)) return [];

  // Every lookup comes first, so that a call that fails on one has queued nothing and can be repeated.
  const lookups = targetsOf(order, settings).map(async (target) => ({
    target,
    id: await deliveryId(occasion, target),
    found: await findDestination({ ...target, shop }, settings),
  }));
  const results: Dispatched[] = [];
  const requests = new Set<string>();
  for (const { target, id, found } of await abortable(Promise.all(lookups), options.signal)) {
    if (found instanceof ConfigError) {
      await report(buildDelivery(id, occasion, target, undefined, settings), 1, lookupFailure(found), settings);
      results.push({ deliveryId: id, ...target, queued: false, error: found.message });
    } else if (found?.events.includes(event)) {
      const delivery = buildDelivery(id, occasion, target, found.template, settings);
      // Two products that name one endpoint would otherwise hand it the same order twice.
      const request = JSON.stringify([found.url, found.auth, [...(found.headers ?? [])], delivery.body]);
      if (requests.has(request)) continue;
      requests.add(request);
      await settings.queue.add(toJob(delivery));
      results.push({ deliveryId: id, ...target, queued: true });
    }
  }
  return results;
}
