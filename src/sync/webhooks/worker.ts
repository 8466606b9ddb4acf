import { setImmediate as nextTurn } from 'node:timers/promises';
import { sleep } from '../../core/abort.js';
import { ConfigError } from '../../core/errors.js';
import { messageOf, show } from '../../core/values.js';
import type { Warn } from '../../core/warnings.js';
import type { JobHandler, QueueWorker } from '../../webhooks/queue.js';
import type { Claim, JobTable } from './jobs.js';

export interface Worker extends QueueWorker {
  /** Looks for jobs now. */
  wake(): void;
}

interface WorkerSettings {
  readonly concurrency: number;
  readonly pollMs: number;
  readonly leaseMs: number;
  readonly warn: Warn;
}

const RENEWALS_PER_LEASE = 3;

export function startWorker(jobs: JobTable, handler: JobHandler, settings: WorkerSettings): Worker {
  const { concurrency, pollMs, leaseMs, warn } = settings;
  const running = new Set<Promise<void>>();
  let alarm = new AbortController();
  let closed = false;
  const wake = (): void => alarm.abort();

  function report(error: unknown): void {
    warn({ code: 'queue_unavailable', message: `The queue keeps its jobs, and will try again. ${messageOf(error)}` });
  }

  /** Resolves to the write that records how the attempt ended. */
  async function attempt(claim: Claim): Promise<() => Promise<void>> {
    try {
      const outcome = await handler({ id: claim.id, payload: claim.payload }, claim.attempts);
      return () => (outcome ? jobs.postpone(claim, outcome.retryInMs) : jobs.finish(claim));
    } catch {
      warn({
        code: 'job_failed',
        message: `The handler of job ${show(claim.id)} threw. The job is kept until retryFailed().`,
      });
      return () => jobs.fail(claim);
    }
  }

  async function run(claim: Claim): Promise<void> {
    const renewal = setInterval(() => jobs.renew(claim).catch(report), leaseMs / RENEWALS_PER_LEASE);
    const record = await attempt(claim);
    // An outcome that is not recorded means a second delivery, so a failing database is waited out.
    for (let recorded = false; !recorded; ) {
      try {
        await record();
        recorded = true;
      } catch (error) {
        report(error);
        if (closed) break;
        await sleep(pollMs);
      }
    }
    clearInterval(renewal);
  }

  /** Starts a job if one is due, and resolves to the time until the next look. */
  async function startNext(): Promise<number> {
    if (running.size >= concurrency) return pollMs;
    // A read comes first, so that an idle worker takes no write lock.
    const dueInMs = (await jobs.nextDueInMs()) ?? pollMs;
    if (dueInMs > 0 || closed) return Math.min(dueInMs, pollMs);
    const claim = await jobs.claim();
    if (!claim) return 1;
    const done: Promise<void> = run(claim).then(() => {
      running.delete(done);
      wake();
    });
    running.add(done);
    return 0;
  }

  async function loop(): Promise<void> {
    while (!closed) {
      alarm = new AbortController();
      const waitMs = await startNext().catch((error) => {
        report(error);
        // The database has been closed, so waiting for it would only keep the process alive.
        if (error instanceof ConfigError) closed = true;
        return closed ? 0 : pollMs;
      });
      // SQLite answers without leaving the event loop's turn, so a busy queue has to make room for other work.
      await nextTurn();
      if (waitMs > 0) await sleep(waitMs, alarm.signal).catch(() => {});
    }
    await Promise.all(running);
  }

  const ended = loop();
  return {
    wake,
    close() {
      closed = true;
      wake();
      return ended;
    },
  };
}
