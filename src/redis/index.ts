export type { DurableQueue } from '../webhooks/queue.js';
export type { RedisClient } from './client.js';
export { type RedisLimiterOptions, redisLimiter } from './limiter.js';
export { type BullmqQueueOptions, bullmqQueue } from './queue.js';
export { type RedisStore, type RedisStoreOptions, redisStore } from './store.js';
