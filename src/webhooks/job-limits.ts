import { withinTime } from '../core/abort.js';
import { show } from '../core/values.js';
import type { Warning } from '../core/warnings.js';
import type { Job, JobHandler } from './queue.js';

export const DEFAULT_JOB_TIMEOUT_MS = 600_000;

/**
 * How often a job's worker may die under it. A low limit would fail sound jobs in a few restarts, and without one a
 * job that crashes its process would do so for ever.
 */
export const MAX_DEATHS = 25;

export function jobFailed(id: string | undefined, reason: string): Warning {
  return { code: 'job_failed', message: `Job ${show(id)} is kept until retryFailed(). ${reason}` };
}

export type AttemptEnd =
  | { readonly state: 'finished' }
  | { readonly state: 'postponed'; readonly retryInMs: number }
  | { readonly state: 'failed'; readonly timedOut: boolean; readonly reason: string };

/**
 * Runs a handler, and stops waiting for it after `timeoutMs`. Such a job is not retried, since its handler may still be
 * at work. The reason leaves out the handler's own error, which may hold a secret.
 */
export async function runAttempt(
  handler: JobHandler,
  job: Job,
  attempt: number,
  timeoutMs: number,
): Promise<AttemptEnd> {
  const expired = Symbol();
  try {
    const outcome = await withinTime(handler(job, attempt), timeoutMs, () => expired);
    return outcome ? { state: 'postponed', retryInMs: outcome.retryInMs } : { state: 'finished' };
  } catch (error) {
    const timedOut = error === expired;
    const reason = timedOut ? `Its handler did not end within jobTimeoutMs (${timeoutMs} ms).` : 'Its handler threw.';
    return { state: 'failed', timedOut, reason };
  }
}
