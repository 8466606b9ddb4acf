import type { Order, Product } from 'storewire';
import { createSender, type DeliveryLogEntry, memoryDeliveryLog, memoryQueue } from 'storewire/webhooks';
import { expectTypeOf } from 'vitest';

declare const order: Order;
declare const product: Product | null;
const url = 'https://crm.example';

const sender = createSender({
  secret: async ({ shop }) => `${shop}`,
  findProduct: async () => product,
  queue: memoryQueue(),
  log: memoryDeliveryLog(),
  onDelivery: (entry) => expectTypeOf(entry).toEqualTypeOf<DeliveryLogEntry>(),
});

const result = await sender.send(order);
if (result.success) expectTypeOf(result.error).toEqualTypeOf<null>();
else expectTypeOf(result.error).toEqualTypeOf<string>();

for (const delivery of await sender.dispatch(order, { event: 'order_refunded' })) {
  if (!delivery.queued) expectTypeOf(delivery.error).toEqualTypeOf<string>();
}

// @ts-expect-error a status is not an event
sender.dispatch(order, { event: 'completed' });
// @ts-expect-error a partial order cannot be delivered
sender.dispatch({ id: order.id, status: order.status });
// @ts-expect-error the log has no such status
sender.log.list({ status: 'pending' });
// @ts-expect-error ShopRenter has no signature to send
createSender({ secret: 's', scheme: 'shoprenter' });
// @ts-expect-error basic auth takes a user name and a password
createSender({ secret: 's', destinations: { crm: { url, auth: { type: 'basic', token: 't' } } } });
// @ts-expect-error routing needs meta_data
createSender({ secret: 's', findProduct: (id) => ({ id }) });
