export type { DateInput } from './dates.js';
export {
  ApiError,
  AuthError,
  type BatchLists,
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
export type { Open as OpenEnum, Plain } from './schema/fields.js';
export type { InvalidRow, Validation } from './schema/read-row.js';
export type { Store } from './store.js';
export type { Warning } from './warnings.js';
