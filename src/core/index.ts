export type { DateInput } from './dates.js';
export {
  ApiError,
  AuthError,
  type BatchProgress,
  BlockedError,
  ConfigError,
  NetworkError,
  NotFoundError,
  RateLimitError,
  RedirectError,
  ResponseError,
  type Result,
  StorewireError,
  TimeoutError,
} from './errors.js';
export type { Limiter } from './limiter.js';
export { type MemoryStoreOptions, memoryStore } from './memory-store.js';
export type { CallOptions, Fetch } from './options.js';
export type { Store } from './store.js';
export type { Warning } from './warnings.js';
