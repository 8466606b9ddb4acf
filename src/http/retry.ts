import ky from 'ky';
import type { Failure } from './types.js';

const FIRST_BACKOFF_MS = 300;
const LONGEST_BACKOFF_MS = 10_000;

/** How long to wait before retry number `count`: exponential, and jittered over its upper half. */
export function backoffMs(count: number): number {
  return Math.min(FIRST_BACKOFF_MS * 2 ** (count - 1), LONGEST_BACKOFF_MS) * (0.5 + Math.random() / 2);
}

/**
 * Runs `attempt` on ky's retry loop until it succeeds or may not be repeated. Each attempt signs, sends and reads for
 * itself, in the place of ky's `fetch`: ky's timeout would miss the body, and its errors would hold the signed URL.
 */
export async function withRetries<Value extends object>(
  url: string,
  attempt: () => Promise<Value | Failure>,
  retries: number,
  signal: AbortSignal,
): Promise<Value> {
  // Emptied at the end: ky's Request is held weakly, which keeps it, and all that it reaches, until a full collection.
  const values: Value[] = [];
  let failure: Failure | undefined;
  await ky(url, {
    signal,
    timeout: false,
    retry: {
      limit: retries,
      shouldRetry: ({ error }) => failure !== undefined && error === failure.error && failure.retry,
      delay: (count) => failure?.retryAfterMs ?? backoffMs(count),
    },
    async fetch() {
      const outcome = await attempt();
      if (isFailure(outcome)) {
        failure = outcome;
        throw outcome.error;
      }
      values.push(outcome);
      return new Response();
    },
  });
  return values.pop() as Value;
}

export function isFailure(outcome: object): outcome is Failure {
  return 'retry' in outcome;
}
