export type { WebhookEvent, WebhookPattern, WebhookScheme } from './events.js';
export { toNodeHandler } from './node.js';
export type { ReceiverErrorContext, ReceiverOptions, SecretLookup, SecretRequest } from './options.js';
export { createReceiver, type Receiver } from './receiver.js';
export type {
  ShopRenterAbandonedCart,
  ShopRenterDeliveredOrder,
  ShopRenterSubscriber,
} from './schemes/shoprenter-schemas.js';
