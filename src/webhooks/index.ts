export type { Job, JobHandler, Queue, QueueWorker } from './queue.js';
export * from './sender/index.js';
export {
  type RawBody,
  type SignatureScheme,
  type SignWebhookOptions,
  signWebhook,
  type VerifyWebhookOptions,
  verifyWebhook,
} from './signature.js';
