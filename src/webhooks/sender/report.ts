import { withinTime } from '../../core/abort.js';
import type { Delivery } from './job.js';
import type { DeliveryLogEntry } from './log.js';
import type { SenderSettings } from './options.js';
import { describe, type Outcome } from './outcome.js';

/** Logs an attempt, and tells the hook if it was the last. Never throws, since a job that throws may be sent again. */
export async function report(
  delivery: Omit<Delivery, 'body'>,
  attempt: number,
  { retry, ...result }: Outcome,
  settings: SenderSettings,
): Promise<void> {
  const { log, onDelivery } = settings;
  const entry: DeliveryLogEntry = {
    delivery_id: delivery.id,
    shop: delivery.shop,
    order_id: delivery.orderId,
    event: delivery.event,
    product_id: delivery.productId,
    destination: delivery.destination,
    attempt,
    ...result,
    created_at: new Date().toISOString(),
  };

  async function contain(code: string, subject: string, work: () => unknown): Promise<void> {
    try {
      await withinTime(work(), settings.timeoutMs, () => `No end within ${settings.timeoutMs} ms.`);
    } catch (error) {
      const message = `${subject} failed for order ${entry.order_id} (attempt ${attempt}: ${entry.status}), which does not affect the delivery. ${describe(error)}`;
      settings.warn({ code, message });
    }
  }

  await contain('delivery_log_failed', 'The delivery log', () => log.append({ ...entry }));
  if (retry || entry.status === 'debug') return;
  if (onDelivery) await contain('delivery_hook_failed', 'onDelivery', () => onDelivery(entry));
  else if (entry.status === 'failed') {
    settings.warn({
      code: 'delivery_failed',
      message: `Order ${entry.order_id} was not delivered. ${entry.error_message}`,
    });
  }
}
