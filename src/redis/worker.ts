import type { Job as BullJob, ConnectionOptions } from 'bullmq';
import { abortable } from '../core/abort.js';
import { messageOf, show } from '../core/values.js';
import type { Warn } from '../core/warnings.js';
import type { JobHandler, QueueWorker } from '../webhooks/queue.js';
import { type Bullmq, loadBullmq } from './bullmq.js';
import type { RedisClient } from './client.js';
import { readStoredJob } from './job.js';
import { toSafeError } from './link.js';

export interface QueueSettings {
  readonly redis: RedisClient;
  readonly name: string;
  readonly prefix: string;
  readonly concurrency: number;
  readonly leaseMs: number;
  readonly timeoutMs: number;
  readonly warn: Warn;
}

/**
 * How often a job's worker may die under it. BullMQ's default of 1 would fail sound jobs in two restarts, and without
 * a limit a job that crashes its process would do so for ever.
 */
const MAX_STALLS = 25;
const RECONNECT_DELAY_MS = 1000;

/** A worker must outwait any outage, and blocks on Redis for seconds, whatever suits the client that it copies. */
const WORKER_CONNECTION = {
  maxRetriesPerRequest: null,
  enableOfflineQueue: true,
  autoResendUnfulfilledCommands: true,
  lazyConnect: false,
  commandTimeout: undefined,
  socketTimeout: undefined,
  retryStrategy: (attempt: number): number => Math.min(attempt * 100, RECONNECT_DELAY_MS),
};

/** Carries the handler's delay to BullMQ's backoff, which moves the job and counts the attempt in one step. */
class Retry extends Error {
  readonly delayMs: number;

  constructor(delayMs: number) {
    super('The handler asked for another attempt.');
    // BullMQ reads -1 as "never".
    this.delayMs = delayMs > 1 ? Math.ceil(delayMs) : 1;
  }
}

export function startWorker(settings: QueueSettings, handler: JobHandler): QueueWorker {
  let closing: Promise<void> | undefined;
  const started = loadBullmq()
    .then((bullmq) => (closing ? undefined : runWorker(bullmq, settings, handler)))
    .catch((error) => settings.warn({ code: 'worker_not_started', message: messageOf(error) }));
  return { close: () => (closing ??= started.then((worker) => worker?.close())) };
}

function runWorker({ Worker, UnrecoverableError }: Bullmq, settings: QueueSettings, handler: JobHandler): QueueWorker {
  const { redis, name, prefix, concurrency, leaseMs, timeoutMs, warn } = settings;
  const running = new Set<Promise<unknown>>();

  async function attempt(stored: BullJob): Promise<void> {
    const job = readStoredJob(stored.data);
    if (!job) throw new UnrecoverableError('It comes from a newer storewire, or from something else.');
    let outcome: Awaited<ReturnType<JobHandler>>;
    try {
      // Not attemptsStarted: a worker's death must not use up a retry.
      outcome = await handler(job, stored.attemptsMade + 1);
    } catch {
      // BullMQ stores the message, and a handler's own may hold a secret.
      throw new UnrecoverableError('Its handler threw.');
    }
    if (outcome) throw new Retry(outcome.retryInMs);
  }

  function track(stored: BullJob): Promise<void> {
    const run = attempt(stored).finally(() => running.delete(run));
    running.add(run);
    return run;
  }

  class StoppableWorker extends Worker {
    /** What close() would do if it ended. On older ioredis it never does, once it meets a reconnecting client. */
    async abandon(): Promise<void> {
      await this.lockManager.close();
      await this.getBackend().close(true);
    }
  }

  const connection = redis.duplicate(WORKER_CONNECTION);
  // The worker reports these while it lives. ioredis would print those that come after.
  connection.on('error', () => {});
  const worker = new StoppableWorker(name, track, {
    connection: connection as unknown as ConnectionOptions,
    prefix,
    concurrency,
    lockDuration: leaseMs,
    stalledInterval: Math.ceil(leaseMs / 2),
    maxStalledCount: MAX_STALLS,
    runRetryDelay: RECONNECT_DELAY_MS,
    settings: {
      backoffStrategy: (_count, _type, error) => (error instanceof Retry ? error.delayMs : RECONNECT_DELAY_MS),
    },
  });
  worker.on('error', (error) => {
    warn({
      code: 'queue_unavailable',
      message: `The queue keeps its jobs, and will try again. ${toSafeError(error).message}`,
    });
  });
  worker.on('failed', (stored, error) => {
    if (!(error instanceof UnrecoverableError)) return;
    warn({ code: 'job_failed', message: `Job ${show(stored?.id)} is kept until retryFailed(). ${error.message}` });
  });

  async function handlersEnded(): Promise<void> {
    while (running.size > 0) await Promise.allSettled(running);
  }

  return {
    async close() {
      const closed = worker.close();
      await handlersEnded();
      // BullMQ would wait for ever for a Redis that is away. A job whose end is not recorded runs again.
      await abortable(closed, AbortSignal.timeout(timeoutMs)).catch(() => worker.abandon());
      await handlersEnded();
      connection.disconnect();
    },
  };
}
