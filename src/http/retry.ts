import type { Failure, Method } from './types.js';

const FIRST_BACKOFF_MS = 300;
const LONGEST_BACKOFF_MS = 10_000;

/** How long to wait before retry number `count`: exponential, and jittered over its upper half. */
export function backoffMs(count: number): number {
  return Math.min(FIRST_BACKOFF_MS * 2 ** (count - 1), LONGEST_BACKOFF_MS) * (0.5 + Math.random() / 2);
}

export function isFailure(outcome: object): outcome is Failure {
  return 'retry' in outcome;
}

export function onlyReads(method: Method): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
}
