const setTimeoutAtImport = setTimeout;
const clearTimeoutAtImport = clearTimeout;

/**
 * Calls `callback` once after `ms`, and returns a function that cancels it. Under a test's fake timers a real one runs
 * as well, and the first counts: fake timers may never be advanced, and are dropped when the real ones return.
 */
export function startTimer(ms: number, callback: () => void, { keepsAlive = true } = {}): () => void {
  const clear = clearTimeout;
  const timer = setTimeout(fire, ms);
  const backup = setTimeout === setTimeoutAtImport ? undefined : setTimeoutAtImport(fire, ms);
  if (!keepsAlive) for (const started of [timer, backup]) started?.unref?.();

  function cancel(): void {
    clear(timer);
    if (backup) clearTimeoutAtImport(backup);
  }
  function fire(): void {
    cancel();
    callback();
  }
  return cancel;
}

/** Gives the milliseconds that are left, or 0. */
export type Countdown = () => number;

/** Counts `ms` down. A clock that is set back can restart it, but never makes it longer. */
export function countdown(ms: number): Countdown {
  let endsAt = Date.now() + ms;
  return () => {
    const now = Date.now();
    endsAt = Math.min(endsAt, now + ms);
    return Math.max(endsAt - now, 0);
  };
}

let lastMoment = 0;

/** A number that is greater at each call: it puts events in order whatever the clock does. */
export function nextMoment(): number {
  return ++lastMoment;
}
