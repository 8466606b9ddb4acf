import { sleep } from '../../core/abort.js';
import { signalOf } from '../../core/call-options.js';
import { ConfigError } from '../../core/errors.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { show } from '../../core/values.js';
import { createWarn, type Warn } from '../../core/warnings.js';
import { milliseconds } from '../../http/options.js';
import { DEFAULT_JOB_TIMEOUT_MS } from '../../webhooks/job-limits.js';
import type { DurableQueue, QueueWorker } from '../../webhooks/queue.js';
import { type Driver, type Patience, storable } from '../sql/driver.js';
import { JobTable } from './jobs.js';
import { startWorker, type Worker } from './worker.js';

/** How the workers of a queue in the database run. */
export interface DatabaseQueueOptions {
  /**
   * Jobs that each worker runs at a time.
   * @default 5
   */
  concurrency?: number | undefined;
  /**
   * How often a worker looks for jobs that other processes have added.
   * @default 1000
   */
  pollMs?: number | undefined;
  /**
   * How long after its process has died a running job starts again.
   * @default 30_000
   */
  leaseMs?: number | undefined;
  /**
   * How long a handler may take. Its job is then kept as failed, and the worker goes on. The handler is not stopped.
   * @default 600_000
   */
  jobTimeoutMs?: number | undefined;
  /**
   * How long a call, or a closing worker, waits for a PostgreSQL that is away.
   * @default the database's `timeoutMs`
   */
  timeoutMs?: number | undefined;
  /**
   * Hears of a database that fails, and of jobs kept as failed.
   * @default each cause is printed once
   */
  onWarning?: Warn | undefined;
}

const queueOptions = (): OptionSchema<DatabaseQueueOptions> => ({
  concurrency: rule.wholeNumber(1),
  pollMs: milliseconds(),
  leaseMs: milliseconds(100),
  jobTimeoutMs: milliseconds(),
  timeoutMs: milliseconds(),
  onWarning: rule.callback(),
});

const IDLE_POLL_MS = 100;

/** `open` holds the running workers of the whole database, which closes them before it disconnects. */
export function databaseQueue(
  driver: Driver,
  open: Set<QueueWorker>,
  name: string,
  options: DatabaseQueueOptions = {},
): DurableQueue {
  const given = checkOptions('queue()', options, queueOptions);
  const settings = {
    concurrency: given.concurrency ?? 5,
    pollMs: given.pollMs ?? 1000,
    leaseMs: given.leaseMs ?? 30_000,
    jobTimeoutMs: given.jobTimeoutMs ?? DEFAULT_JOB_TIMEOUT_MS,
    timeoutMs: given.timeoutMs ?? driver.timeoutMs,
    warn: createWarn(given.onWarning),
  };
  exactText("A queue's name", name);
  const tableWith = (patience: Patience): JobTable =>
    new JobTable(driver.with({ timeoutMs: settings.timeoutMs, ...patience }), name, settings.leaseMs);
  // Outwaits a restart, because WooCommerce does not resend an event that could not be stored.
  const jobs = tableWith({ repeat: 'always' });
  const workers = new Set<Worker>();
  const wakeWorkers = (): void => {
    for (const worker of workers) worker.wake();
  };

  return {
    async add({ id, payload }) {
      await jobs.add({ id: exactText("A job's id", id), payload: exactText("A job's payload", payload) });
      wakeWorkers();
    },
    work(handler) {
      const worker = startWorker(tableWith({ repeat: 'never' }), handler, settings);
      const handle: QueueWorker = {
        async close() {
          await worker.close();
          workers.delete(worker);
          open.delete(handle);
        },
      };
      workers.add(worker);
      open.add(handle);
      return handle;
    },
    async idle(call) {
      const signal = signalOf(call);
      const watchedJobs = tableWith({ signal });
      while ((await watchedJobs.nextDueInMs()) !== undefined)
        await sleep(Math.min(settings.pollMs, IDLE_POLL_MS), signal);
    },
    failed: () => jobs.failed(),
    async retryFailed() {
      await jobs.retryFailed();
      wakeWorkers();
    },
  };
}

/** A job must come back as it went in, so text that a database would alter is refused. */
function exactText(name: string, text: unknown): string {
  if (typeof text === 'string' && text !== '' && storable(text) === text) return text;
  const found = typeof text === 'string' ? 'is not' : `is ${show(text)}`;
  throw new ConfigError(`${name} must be text that is not empty and has no NUL or lone surrogate, but ${found}.`);
}
