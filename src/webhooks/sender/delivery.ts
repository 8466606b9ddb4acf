import { sha256Hex } from '../../core/crypto.js';
import { ConfigError } from '../../core/errors.js';
import { toJson } from '../../core/json.js';
import { oneOf } from '../../core/options.js';
import { isRecord } from '../../core/values.js';
import type { Order } from '../../woocommerce/schemas/order.js';
import { buildBody, shopUrlOf } from './body.js';
import { type CheckedDestination, ORDER_EVENTS } from './destination.js';
import type { Delivery, Target } from './job.js';
import type { SenderSettings } from './options.js';

/** What all the deliveries of one call have in common. */
export interface Occasion {
  readonly order: Order;
  readonly shop: string | null;
  readonly event: string;
}

const NEEDED = ['id', 'status', 'total', 'currency', 'order_key', 'customer_id', 'billing', 'line_items'] as const;

/** A partial order would be delivered with holes in it, or to nobody. */
export function checkOrder(order: Order): void {
  const missing = NEEDED.filter((key) => !isRecord(order) || order[key] === undefined || order[key] === null);
  if (missing.length > 0 || !Array.isArray(order.line_items)) {
    throw new ConfigError(
      `The order lacks ${missing.join(', ') || 'line_items'}. Pass a whole Order, from woo.orders() without select() or from a webhook.`,
    );
  }
  toJson(order, 'The order');
}

export function eventOf(order: Order, given: unknown): string {
  return given === undefined ? `order_${order.status}` : oneOf('event', given, ORDER_EVENTS);
}

/** The same for the same change of an order, so that a queue can ignore a repeat. */
export async function deliveryId({ order, shop, event }: Occasion, target: Target): Promise<string> {
  const parts = [shop, order.id, order.date_modified_gmt, event, target.productId, target.destination];
  return (await sha256Hex(JSON.stringify(parts))).slice(0, 32);
}

export function buildDelivery(
  id: string,
  { order, shop, event }: Occasion,
  { productId, destination }: Target,
  template: CheckedDestination['template'],
  { scheme, timeZone }: SenderSettings,
): Delivery {
  const source = scheme === 'woocommerce' ? shopUrlOf(order) : null;
  const body = buildBody(order, { scheme, timeZone, template, productId });
  return { id, shop, orderId: order.id, event, productId, destination, scheme, source, body };
}
