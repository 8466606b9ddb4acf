import pThrottle from 'p-throttle';
import { sleep } from '../core/abort.js';
import type { Limiter } from '../core/limiter.js';
import { positiveInteger } from '../core/options.js';
import { WaitingLine } from './queue.js';

/** A little over a second, because requests do not all take equally long to reach the shop. */
export const WINDOW_MS = 1030;
/** A pause is slept in steps, so that its timer does not outlive the last waiter by long. */
export const PAUSE_STEP_MS = 250;

/** A limit on the requests started in any one second. Pass one as `limiter` to several clients to share it. */
export function createLimiter(options: { limit: number }): Limiter {
  const limit = positiveInteger('limit', options?.limit);
  const line = new WaitingLine();
  let pausedUntil = 0;
  let admitting = false;

  // p-throttle holds one call at a time and the line is ours: its own queue cannot drop one aborted caller,
  // and it releases everything overdue at once after the event loop has been blocked.
  const admitInTurn = pThrottle({ limit, interval: WINDOW_MS, strict: true })(() => {
    if (Date.now() >= pausedUntil) line.admitNext();
  });

  async function admitAll(): Promise<void> {
    admitting = true;
    while (line.size > 0) {
      const pausedFor = pausedUntil - Date.now();
      await (pausedFor > 0 ? sleep(Math.min(pausedFor, PAUSE_STEP_MS)) : admitInTurn());
    }
    admitting = false;
  }

  return {
    acquire(signal) {
      const admitted = line.join(signal);
      if (!admitting) void admitAll();
      return admitted;
    },
    pause(ms) {
      pausedUntil = Math.max(pausedUntil, Date.now() + ms);
    },
  };
}
