import type { Job as BullJob, ConnectionOptions } from 'bullmq';
import { abortable } from '../core/abort.js';
import { messageOf } from '../core/values.js';
import type { Warn } from '../core/warnings.js';
import { jobFailed, MAX_DEATHS, runAttempt } from '../webhooks/job-limits.js';
import type { JobHandler, QueueWorker } from '../webhooks/queue.js';
import { type Bullmq, loadBullmq } from './bullmq.js';
import type { RedisClient } from './client.js';
import { readStoredJob } from './job.js';
import { linkTo, toSafeError } from './link.js';

export interface QueueSettings {
  readonly redis: RedisClient;
  readonly name: string;
  readonly prefix: string;
  readonly concurrency: number;
  readonly leaseMs: number;
  readonly jobTimeoutMs: number;
  readonly timeoutMs: number;
  /** How long a connection may leave a command unanswered before it is replaced. */
  readonly silenceMs: number;
  readonly warn: Warn;
}

const RENEWALS_PER_LEASE = 3;
const RECONNECT_DELAY_MS = 1000;

/** A worker must outwait any outage, and blocks on Redis for seconds, whatever suits the client that it copies. */
const WORKER_CONNECTION = {
  maxRetriesPerRequest: null,
  enableOfflineQueue: true,
  autoResendUnfulfilledCommands: true,
  lazyConnect: false,
  commandTimeout: undefined,
  // BullMQ copies these settings for a second connection, which blocks for up to ten seconds.
  socketTimeout: 15_000,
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
  const { redis, name, prefix, concurrency, leaseMs, jobTimeoutMs, timeoutMs, silenceMs, warn } = settings;
  const running = new Set<Promise<unknown>>();

  function report(error: unknown): void {
    const message = `The queue keeps its jobs, and will try again. ${toSafeError(error).message}`;
    warn({ code: 'queue_unavailable', message });
  }

  async function attempt(stored: BullJob): Promise<void> {
    const job = readStoredJob(stored.data);
    if (!job) throw new UnrecoverableError('It comes from a newer storewire, or from something else.');
    // Not attemptsStarted: a worker's death must not use up a retry.
    const end = await runAttempt(handler, job, stored.attemptsMade + 1, jobTimeoutMs);
    if (end.state === 'failed') throw new UnrecoverableError(end.reason);
    if (end.state === 'postponed') throw new Retry(end.retryInMs);
  }

  function runLeased(stored: BullJob, token = ''): Promise<void> {
    const renewal = setInterval(() => stored.extendLock(token, leaseMs).catch(report), leaseMs / RENEWALS_PER_LEASE);
    const run = attempt(stored).finally(() => {
      clearInterval(renewal);
      running.delete(run);
    });
    running.add(run);
    return run;
  }

  const connection = redis.duplicate(WORKER_CONNECTION);
  // The worker reports these while it lives. ioredis would print those that come after.
  connection.on('error', () => {});
  const worker = new Worker(name, runLeased, {
    connection: connection as unknown as ConnectionOptions,
    prefix,
    concurrency,
    lockDuration: leaseMs,
    // Only a close() that ends stops BullMQ's own timer for this, which would keep the process alive.
    skipLockRenewal: true,
    stalledInterval: Math.ceil(leaseMs / 2),
    maxStalledCount: MAX_DEATHS,
    runRetryDelay: RECONNECT_DELAY_MS,
    settings: {
      backoffStrategy: (_count, _type, error) => (error instanceof Retry ? error.delayMs : RECONNECT_DELAY_MS),
    },
  });
  // BullMQ waits for any answer without end. This reports a silent connection, and has it replaced.
  const ping = (): Promise<unknown> =>
    linkTo(connection).run((client) => client.eval('return 1', 0), silenceMs, silenceMs);
  const heartbeat = setInterval(() => ping().catch(report), silenceMs / 2);
  worker.on('error', report);
  worker.on('failed', (stored, error) => {
    if (error instanceof UnrecoverableError) warn(jobFailed(stored?.id, error.message));
  });

  async function handlersEnded(): Promise<void> {
    while (running.size > 0) await Promise.allSettled(running);
  }

  return {
    async close() {
      const closed = worker.close();
      await handlersEnded();
      // BullMQ would wait for ever for a Redis that is away. A job whose end is not recorded runs again.
      await abortable(closed, AbortSignal.timeout(timeoutMs)).catch(() => worker.getBackend().close(true));
      await handlersEnded();
      clearInterval(heartbeat);
      connection.disconnect();
    },
  };
}
