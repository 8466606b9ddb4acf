export * from './receiver/index.js';
export * from './sender/index.js';
export {
  type RawBody,
  type SignatureScheme,
  type SignWebhookOptions,
  signWebhook,
  type VerifyWebhookOptions,
  verifyWebhook,
} from './signature.js';
