import pThrottle from 'p-throttle';
import { abortable } from '../core/abort.js';
import { type Countdown, countdown, startTimer } from '../core/clock.js';
import type { Limiter } from '../core/limiter.js';
import { positiveInteger } from '../core/options.js';
import { Semaphore } from '../core/semaphore.js';

/** A little over a second, because requests do not all take equally long to reach the shop. */
export const WINDOW_MS = 1030;
/** A pause is slept in steps, so that its timer does not outlive the last waiter by long. */
export const PAUSE_STEP_MS = 250;

/** A limit on the requests started in any one second. Pass one as `limiter` to several clients to share it. */
export function createLimiter(options: {
  /** Requests started in any one second, by all the clients that share it. */
  limit: number;
}): Limiter {
  const limit = positiveInteger('limit', options?.limit);
  // p-throttle gets one call at a time and the line is ours: its own queue cannot drop one aborted caller, and it
  // releases everything overdue at once after the event loop has been blocked.
  const line = new Semaphore(1);
  let window = new SlidingWindow(limit);
  let pause: Countdown | undefined;

  async function waitForStart(signal: AbortSignal | undefined): Promise<void> {
    do {
      while (pause) {
        const current = pause;
        if (current() > 0) await wait(current(), signal);
        if (pause === current) pause = undefined;
      }
      while (!(await window.take(signal))) window = new SlidingWindow(limit);
    } while (pause);
  }

  return {
    acquire: (signal) => line.run(() => waitForStart(signal), signal),
    pause(ms) {
      if (ms > (pause?.() ?? 0)) pause = countdown(ms);
    },
  };
}

/** p-throttle for one caller at a time, without trusting its clock or its timer. */
class SlidingWindow {
  readonly #askThrottle: () => void;
  #askedAt = 0;
  /** p-throttle has yet to answer. If the caller that asked has left, the next one gets that answer. */
  #isAsking = false;
  #wake: (() => void) | undefined;

  constructor(limit: number) {
    this.#askThrottle = pThrottle({ limit, interval: WINDOW_MS, strict: true })(() => {
      this.#isAsking = false;
      this.#wake?.();
    });
  }

  /** Resolves to true when a request may start, or to false when a whole window has passed without an answer. */
  async take(signal: AbortSignal | undefined): Promise<boolean> {
    const sinceAsked = Date.now() - this.#askedAt;
    // Its timer ended with the request that asked, or was a fake one.
    if (this.#isAsking && sinceAsked > 2 * WINDOW_MS) return false;
    // After the clock was set back, p-throttle would wait until it had caught up.
    if (sinceAsked < 0) {
      await wait(WINDOW_MS, signal);
      return false;
    }
    this.#wake = undefined;
    if (!this.#isAsking) {
      this.#isAsking = true;
      this.#askedAt = Date.now();
      this.#askThrottle();
    }
    if (this.#isAsking) {
      await wait(WINDOW_MS, signal, (wake) => {
        this.#wake = wake;
      });
    }
    return !this.#isAsking;
  }
}

/** Waits for `ms`, or until the function that `offerWake` receives is called. */
function wait(ms: number, signal: AbortSignal | undefined, offerWake?: (wake: () => void) => void): Promise<void> {
  let cancel: () => void;
  const woken = new Promise<void>((resolve) => {
    cancel = startTimer(ms, resolve);
    offerWake?.(resolve);
  });
  return abortable(woken, signal).finally(() => cancel());
}
