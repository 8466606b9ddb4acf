import type { CallOptions } from '../core/options.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import { createWarn, type Warn } from '../core/warnings.js';
import { LONGEST_TIMER_MS, milliseconds } from '../http/options.js';
import { WaitingLine } from '../http/queue.js';
import { DEFAULT_JOB_TIMEOUT_MS, jobFailed, runAttempt } from './job-limits.js';
import type { Job, JobHandler, Queue, QueueWorker } from './queue.js';

/** How the workers of a `memoryQueue()` run. */
export interface MemoryQueueOptions {
  /**
   * Jobs that each worker runs at a time.
   * @default 5
   */
  concurrency?: number | undefined;
  /**
   * How long a handler may take. Its job is then kept as failed, and the worker goes on. The handler is not stopped.
   * @default 600_000
   */
  jobTimeoutMs?: number | undefined;
  /**
   * Hears of each job that ran out of time.
   * @default the first is printed
   */
  onWarning?: Warn | undefined;
}

const queueOptions = (): OptionSchema<MemoryQueueOptions> => ({
  concurrency: rule.wholeNumber(1),
  jobTimeoutMs: milliseconds(),
  onWarning: rule.callback(),
});

/** A queue within one process. Its jobs are lost on exit. */
export interface MemoryQueue extends Queue {
  /** Resolves when no job is running or waiting, for a retry or otherwise. Failed jobs do not count. */
  idle(options?: CallOptions): Promise<void>;
  /** The jobs whose handler threw or ran out of time. They are kept until `retryFailed()`. */
  failed(): Job[];
  /** Runs the failed jobs again. */
  retryFailed(): void;
}

interface Entry {
  readonly job: Job;
  attempts: number;
}

interface Worker {
  readonly handler: JobHandler;
  readonly running: Set<Promise<void>>;
}

/** A queue in this process's memory, lost on exit. A waiting retry keeps the process alive until the workers close. */
export function memoryQueue(options: MemoryQueueOptions = {}): MemoryQueue {
  const given = checkOptions('memoryQueue', options, queueOptions);
  const { concurrency = 5, jobTimeoutMs = DEFAULT_JOB_TIMEOUT_MS } = given;
  const warn = createWarn(given.onWarning);
  const ids = new Set<string>();
  const ready = new Set<Entry>();
  const failed = new Set<Entry>();
  const delayed = new Map<Entry, { dueAt: number; timer?: ReturnType<typeof setTimeout> | undefined }>();
  const workers = new Set<Worker>();
  const awaitingIdle = new WaitingLine();
  const isIdle = (): boolean => ids.size === failed.size;

  function delay(entry: Entry, dueAt: number): void {
    // Timers may fire a little early, and cannot span more than 24 days, so the time left is checked again.
    const left = dueAt - Date.now();
    if (left > 0) {
      const wake = (): void => delay(entry, dueAt);
      const timer = workers.size > 0 ? setTimeout(wake, Math.min(left, LONGEST_TIMER_MS)) : undefined;
      delayed.set(entry, { dueAt, timer });
      return;
    }
    delayed.delete(entry);
    ready.add(entry);
    startJobs();
  }

  /** Timers exist only while there is a worker to wake. */
  function resetTimers(): void {
    for (const [entry, { dueAt, timer }] of [...delayed]) {
      clearTimeout(timer);
      delay(entry, dueAt);
    }
  }

  async function run(handler: JobHandler, entry: Entry): Promise<void> {
    const { job } = entry;
    const end = await runAttempt(handler, job, ++entry.attempts, jobTimeoutMs);
    if (end.state === 'finished') ids.delete(job.id);
    // At least one turn of the event loop, so that a job that always asks for 0 cannot starve the process.
    else if (end.state === 'postponed') delay(entry, Date.now() + Math.max(end.retryInMs, 1));
    else {
      failed.add(entry);
      if (end.timedOut) warn(jobFailed(job.id, end.reason));
    }
  }

  function startJobs(): void {
    for (const { handler, running } of workers) {
      for (const entry of ready) {
        if (running.size >= concurrency) break;
        ready.delete(entry);
        const done: Promise<void> = Promise.resolve()
          .then(() => run(handler, entry))
          .then(() => {
            running.delete(done);
            startJobs();
          });
        running.add(done);
      }
    }
    while (isIdle() && awaitingIdle.admitNext());
  }

  return {
    async add({ id, payload }: Job): Promise<void> {
      if (ids.has(id)) return;
      ids.add(id);
      ready.add({ job: { id, payload }, attempts: 0 });
      startJobs();
    },
    work(handler: JobHandler): QueueWorker {
      const worker: Worker = { handler, running: new Set() };
      workers.add(worker);
      resetTimers();
      startJobs();
      return {
        async close(): Promise<void> {
          workers.delete(worker);
          resetTimers();
          await Promise.all(worker.running);
        },
      };
    },
    async idle({ signal }: CallOptions = {}): Promise<void> {
      if (!isIdle()) await awaitingIdle.join(signal);
    },
    failed: () => [...failed].map((entry) => entry.job),
    retryFailed(): void {
      for (const entry of failed) ready.add(entry);
      failed.clear();
      startJobs();
    },
  };
}
