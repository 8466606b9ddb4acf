import { startTimer } from './clock.js';

const BEAT_MS = 500;
const MISSED_ROUNDS = 3;

/**
 * Advances when some heartbeat has beaten twice within it. Rounds stand in for the clock, so that neither a clock that
 * jumps nor a blocked event loop makes living work look lost.
 */
let round = 0;

/**
 * Shows that the code which started it still runs.
 *
 * When a request ends on Cloudflare Workers, its timers and promises stop for good, and no `finally` runs. So whatever
 * holds something that other calls wait for keeps a heartbeat. Each waiter keeps one too: it checks on the holder, and
 * Workers fails a request that waits without a timer of its own.
 */
export class Heartbeat {
  readonly #onBeat: ((round: number) => void) | undefined;
  #seen = round;
  #cancel: (() => void) | undefined;

  constructor(onBeat?: (round: number) => void) {
    this.#onBeat = onBeat;
    this.#schedule();
  }

  /** It has been silent for over a second, while others went on beating. */
  get isLost(): boolean {
    return round - this.#seen >= MISSED_ROUNDS;
  }

  stop(): void {
    this.#cancel?.();
    this.#cancel = undefined;
  }

  #schedule(): void {
    // Through a promise, or a test's synchronous `runAllTimers()` would never run out of beats.
    this.#cancel = startTimer(BEAT_MS, () => Promise.resolve().then(() => this.#beat()), { keepsAlive: false });
  }

  #beat(): void {
    if (!this.#cancel) return;
    if (this.#seen === round) round++;
    this.#seen = round;
    this.#schedule();
    this.#onBeat?.(round);
  }
}
