export { type MemoryQueue, type MemoryQueueOptions, memoryQueue } from '../memory-queue.js';
export type { Job, JobHandler, Queue, QueueWorker } from '../queue.js';
export type { DeliveryLog, DeliveryLogEntry, DeliveryLogFilter, DeliveryStats, DeliveryStatus } from './log.js';
export { type MemoryDeliveryLogOptions, memoryDeliveryLog } from './memory-log.js';
