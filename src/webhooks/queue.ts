import type { CallOptions } from '../core/options.js';

/** One piece of work: a delivery to send, or a received event to handle. */
export interface Job {
  /** Unique. Adding a job whose id is still in the queue does nothing. */
  readonly id: string;
  /** JSON text with a `version` field, and no secrets. Queues store it as it is. */
  readonly payload: string;
}

/**
 * Runs one attempt; `attempt` counts from 1. Resolves to `{ retryInMs }` to have the job run again, and to nothing
 * when it is finished. A job whose handler throws is never dropped: the queue keeps it, as failed or for a later try.
 */
export type JobHandler = (
  job: Job,
  attempt: number,
) => Promise<
  | {
      /** Runs the job again after this long. */
      retryInMs: number;
    }
  | undefined
>;

/** Takes jobs from a queue until it is closed. */
export interface QueueWorker {
  /** Takes no more jobs, and resolves when the running ones have ended or run out of time. */
  close(): Promise<void>;
}

/** Holds jobs until a worker has finished them: at least once each. One queue serves one sender or one receiver. */
export interface Queue {
  /** Resolves once the job is stored. */
  add(job: Job): Promise<void>;
  /** Starts running jobs in this process. */
  work(handler: JobHandler): QueueWorker;
  /** Resolves when no job is running or waiting, for a retry or otherwise. Jobs kept as failed do not count. */
  idle?(options?: CallOptions): Promise<void>;
}

/** A queue that outlives its process: a database's, or BullMQ's. */
export interface DurableQueue extends Queue {
  /** Resolves when no job is running or waiting, in any process. Failed jobs do not count. */
  idle(options?: CallOptions): Promise<void>;
  /** The jobs that were set aside: their handler threw, ran out of time or kept killing its worker. */
  failed(): Promise<Job[]>;
  /** Runs the failed jobs again. Until then they are kept. */
  retryFailed(): Promise<void>;
}
