export type { DurableQueue } from '../webhooks/queue.js';
export type { SyncChange } from './change-types.js';
export { type DatabaseOptions, openDatabase } from './database.js';
export { DatabaseError, type DatabaseErrorCode } from './errors.js';
export { type SyncEveryOptions, syncEvery } from './every.js';
export type { QueryParameter } from './sql/parameters.js';
export { sync } from './sync.js';
export type {
  ApplyOptions,
  ApplyOutcome,
  Database,
  SyncClient,
  SyncCounts,
  SyncEvent,
  SyncFeedName,
  SyncOptions,
  SyncProgress,
  SyncResource,
  SyncResult,
  SyncStatus,
} from './types.js';
export type { DatabaseQueueOptions } from './webhooks/queue.js';
