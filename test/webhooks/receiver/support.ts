import { buildWooDelivery } from 'storewire/testing';
import { createReceiver } from 'storewire/webhooks';
import recorded from './fixtures/deliveries.json';

export const secret = 'sample-secret-0123456789';

/** The recorded payload of a topic. */
export function payload(topic, index = 0) {
  return JSON.parse(recorded.filter(({ headers }) => headers['x-wc-webhook-topic'] === topic)[index].body);
}

export const order = payload('order.created');

export function delivery(options = {}) {
  return buildWooDelivery({ secret, topic: 'order.created', data: order, ...options });
}

/** A receiver, and all that it has dispatched, reported and warned of. */
export function setUp(options = {}) {
  const events: any[] = [];
  const errors: any[] = [];
  const warnings: any[] = [];
  const receiver = createReceiver<any>({
    scheme: 'woocommerce',
    secret,
    onError: (error, context) => errors.push({ error, ...context }),
    onWarning: (warning) => warnings.push(warning),
    ...options,
  });
  receiver.on('*', (event) => events.push(event));
  const send = async (request) => (await receiver.handle(await request)).status;
  return { receiver, events, errors, warnings, send };
}

export function deferred() {
  const gate: any = {};
  gate.promise = new Promise((resolve, reject) => Object.assign(gate, { resolve, reject }));
  return gate;
}
