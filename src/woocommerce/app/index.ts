export { WooCommerceApp } from './app.js';
export type {
  ApprovalUrlOptions,
  WooCommerceAppClientOptions,
  WooCommerceAppEvent,
  WooCommerceAppOptions,
  WooCommerceReturnEvent,
  WooCommerceScope,
} from './options.js';
