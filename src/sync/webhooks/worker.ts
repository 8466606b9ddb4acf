import { setImmediate as nextTurn } from 'node:timers/promises';
import { sleep } from '../../core/abort.js';
import { randomHex } from '../../core/crypto.js';
import { ConfigError } from '../../core/errors.js';
import { messageOf } from '../../core/values.js';
import type { Warn } from '../../core/warnings.js';
import { type AttemptEnd, jobFailed, MAX_DEATHS, runAttempt } from '../../webhooks/job-limits.js';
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
  readonly jobTimeoutMs: number;
  readonly timeoutMs: number;
  readonly warn: Warn;
}

const RENEWALS_PER_LEASE = 3;
/** The wait when a job is due, but is not this worker's to take. */
const CONTESTED_PAUSE_MS = 50;
/** From here on a job runs apart from others like it, so that it does not take sound ones down with it each time. */
const SUSPECT_DEATHS = 3;

/** `jobs` must fail at once when the database is away: the worker reports that, and does its own waiting. */
export function startWorker(jobs: JobTable, handler: JobHandler, settings: WorkerSettings): Worker {
  const { concurrency, pollMs, leaseMs, jobTimeoutMs, timeoutMs, warn } = settings;
  const running = new Map<Claim, Promise<void>>();
  let alarm = new AbortController();
  let closed = false;
  let failedAt = Number.NEGATIVE_INFINITY;
  /** The lease of a claim that failed, and may have taken a job all the same. */
  let leaseInDoubt: string | undefined;
  const wake = (): void => alarm.abort();

  function report(error: unknown): void {
    failedAt = performance.now();
    warn({ code: 'queue_unavailable', message: `The queue keeps its jobs, and will try again. ${messageOf(error)}` });
  }

  async function attempt({ id, payload, attempts, deaths }: Claim): Promise<AttemptEnd> {
    if (deaths <= MAX_DEATHS) return runAttempt(handler, { id, payload }, attempts, jobTimeoutMs);
    return { state: 'failed', timedOut: false, reason: `Workers have died under it ${deaths} times.` };
  }

  /** An end that is not recorded means a second delivery, so a failing database is waited out. */
  async function record(claim: Claim, end: AttemptEnd): Promise<void> {
    const deadline = performance.now() + timeoutMs;
    for (;;) {
      try {
        if (end.state === 'postponed') return await jobs.postpone(claim, end.retryInMs);
        return await (end.state === 'finished' ? jobs.finish(claim) : jobs.fail(claim));
      } catch (error) {
        report(error);
        if (closed && (error instanceof ConfigError || performance.now() >= deadline)) return;
      }
      await sleep(Math.min(pollMs, leaseMs / RENEWALS_PER_LEASE));
    }
  }

  async function run(claim: Claim): Promise<void> {
    const renewal = setInterval(() => jobs.renew(claim).catch(report), leaseMs / RENEWALS_PER_LEASE);
    const end = await attempt(claim);
    if (end.state === 'failed') warn(jobFailed(claim.id, end.reason));
    await record(claim, end);
    clearInterval(renewal);
  }

  async function take(): Promise<Claim | undefined> {
    const own = [...running.keys()];
    // Nobody could renew a lease while the database was away, so living holders get the time to do so first.
    const takesOver = performance.now() - failedAt > leaseMs && own.every(({ deaths }) => deaths < SUSPECT_DEATHS);
    const leases = own.map(({ lease }) => lease);
    const lease = randomHex(8);
    leaseInDoubt = lease;
    return jobs.claim(lease, takesOver, leases);
  }

  /** Starts a job if one is due, and resolves to the time until the next look. */
  async function startNext(): Promise<number> {
    if (running.size >= concurrency) return pollMs;
    if (!leaseInDoubt) {
      // A read comes first, so that an idle worker takes no write lock.
      const dueInMs = (await jobs.nextDueInMs()) ?? pollMs;
      if (dueInMs > 0 || closed) return Math.min(dueInMs, pollMs);
    }
    const claim = await (leaseInDoubt ? jobs.reclaim(leaseInDoubt) : take());
    leaseInDoubt = undefined;
    if (!claim) return Math.min(CONTESTED_PAUSE_MS, pollMs);
    const done = run(claim).then(() => {
      running.delete(claim);
      wake();
    });
    running.set(claim, done);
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
    await Promise.all(running.values());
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
