import { sleep } from '../../core/abort.js';
import { signalOf } from '../../core/call-options.js';
import { ConfigError } from '../../core/errors.js';
import { checkCallback, integerInRange, positiveInteger, refuseUnknownOptions } from '../../core/options.js';
import { show } from '../../core/values.js';
import { createWarn, type Warn } from '../../core/warnings.js';
import { LONGEST_TIMER_MS } from '../../http/options.js';
import type { DurableQueue, QueueWorker } from '../../webhooks/queue.js';
import { type Driver, storable } from '../sql/driver.js';
import { JobTable } from './jobs.js';
import { startWorker, type Worker } from './worker.js';

export interface DatabaseQueueOptions {
  /** Jobs that each worker runs at a time. Default 5. */
  concurrency?: number | undefined;
  /** How often a worker looks for jobs that other processes have added. Default 1,000. */
  pollMs?: number | undefined;
  /** How long after its process has died a running job starts again. Default 30,000. */
  leaseMs?: number | undefined;
  /** Hears of a database that fails, and of a handler that throws. By default each cause is printed once. */
  onWarning?: Warn | undefined;
}

const IDLE_POLL_MS = 100;

/** `open` holds the running workers of the whole database, which closes them before it disconnects. */
export function databaseQueue(
  driver: Driver,
  open: Set<QueueWorker>,
  name: string,
  options: DatabaseQueueOptions = {},
): DurableQueue {
  refuseUnknownOptions('queue()', options, ['concurrency', 'pollMs', 'leaseMs', 'onWarning']);
  const settings = {
    concurrency: positiveInteger('concurrency', options.concurrency ?? 5),
    pollMs: integerInRange('pollMs', options.pollMs ?? 1000, 1, LONGEST_TIMER_MS),
    leaseMs: integerInRange('leaseMs', options.leaseMs ?? 30_000, 100, LONGEST_TIMER_MS),
    warn: createWarn(checkCallback('onWarning', options.onWarning)),
  };
  const jobs = new JobTable(driver, exactText("A queue's name", name), settings.leaseMs);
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
      const worker = startWorker(jobs, handler, settings);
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
      while ((await jobs.nextDueInMs()) !== undefined) await sleep(Math.min(settings.pollMs, IDLE_POLL_MS), signal);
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
