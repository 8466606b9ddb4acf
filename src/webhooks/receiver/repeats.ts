import { sleep, withinTime } from '../../core/abort.js';
import { type Countdown, countdown, startTimer } from '../../core/clock.js';
import { randomHex } from '../../core/crypto.js';
import { redact } from '../../core/redact.js';
import { SharedCalls } from '../../core/shared-calls.js';
import type { Store } from '../../core/store.js';
import { messageOf, printable } from '../../core/values.js';
import type { ReceiverSettings } from './options.js';

/** `busy`: another copy was still running when this one had waited its longest. */
export type Outcome = 'done' | 'failed' | 'repeat' | 'busy';

const DONE = 'done';
/** How long a dead process's claim blocks the other copies. A living one renews it. */
const CLAIM_MS = 10_000;
const RENEW_MS = 3000;
/** Outlasts a claim, and ends before senders give up. */
const LONGEST_WAIT_MS = 25_000;
const FIRST_POLL_MS = 20;
const LONGEST_POLL_MS = 500;
const STORE_TIMEOUT_MS = 2000;

/**
 * Lets one copy of a delivery run. Its key holds a claim while it runs, and `done` once it has succeeded.
 *
 * A second copy waits for that outcome. Were it answered 200 at once, a failure or crash of the first would lose the
 * event; as it is, the second takes over. If the store fails, deliveries run anyway: twice is better than never.
 */
export class Repeats {
  readonly #settings: ReceiverSettings;
  /** Copies in this process wait for each other here, which holds whatever the store can do. */
  readonly #running = new SharedCalls<Outcome>();

  constructor(settings: ReceiverSettings) {
    this.#settings = settings;
  }

  /** `work` tells whether it succeeded, and does not throw. */
  async runOnce(fingerprint: string, work: () => Promise<boolean>): Promise<Outcome> {
    if (this.#settings.repeatWindowMs === 0) return (await work()) ? 'done' : 'failed';
    const key = this.#keyOf(fingerprint);
    const timeLeft = countdown(LONGEST_WAIT_MS);
    const waiting = new AbortController();
    const stopTimer = startTimer(LONGEST_WAIT_MS, () => waiting.abort());
    let isOwnRun = false;
    const run = (): Promise<Outcome> => {
      isOwnRun = true;
      stopTimer();
      return this.#claimAndRun(key, timeLeft, work);
    };
    try {
      for (;;) {
        const outcome = await this.#running.run(key, run, waiting.signal);
        if (isOwnRun) return outcome;
        if (outcome === 'done' || outcome === 'repeat') return 'repeat';
      }
    } catch (error) {
      if (isOwnRun) throw error;
      return 'busy';
    } finally {
      stopTimer();
    }
  }

  async forget(fingerprint: string): Promise<void> {
    if (this.#settings.repeatWindowMs > 0) await this.#guarded((store) => store.delete(this.#keyOf(fingerprint)));
  }

  #keyOf(fingerprint: string): string {
    const { namespace } = this.#settings;
    return `storewire:webhook:${namespace && `${namespace}:`}${fingerprint}`;
  }

  async #claimAndRun(key: string, timeLeft: Countdown, work: () => Promise<boolean>): Promise<Outcome> {
    const claim = `running ${randomHex(8)}`;
    for (let pollMs = FIRST_POLL_MS; ; pollMs = Math.min(pollMs * 2, LONGEST_POLL_MS)) {
      const holder = await this.#guarded((store) => tryClaim(store, key, claim));
      if (holder === DONE) return 'repeat';
      if (holder === claim || holder === undefined) break;
      if (timeLeft() === 0) return 'busy';
      await sleep(pollMs);
    }

    const succeeded = await this.#holding(key, claim, work);
    await this.#guarded(async (store) => {
      if (succeeded) await store.set(key, DONE, this.#settings.repeatWindowMs);
      else if ((await store.get(key)) === claim) await store.delete(key);
    });
    return succeeded ? 'done' : 'failed';
  }

  async #holding(key: string, claim: string, work: () => Promise<boolean>): Promise<boolean> {
    let isWorking = true;
    let renewal: Promise<unknown> | undefined;
    const timer = setInterval(() => {
      renewal = this.#guarded(async (store) => {
        if ((await store.get(key)) === claim && isWorking) await store.set(key, claim, CLAIM_MS);
      });
    }, RENEW_MS);
    try {
      return await work();
    } finally {
      isWorking = false;
      clearInterval(timer);
      // A renewal that landed after the outcome would overwrite it.
      await renewal;
    }
  }

  /** Undefined when the store fails or hangs. */
  async #guarded<Value>(use: (store: Store) => Value): Promise<Awaited<Value> | undefined> {
    try {
      return await within(Promise.resolve(use(this.#settings.store)), STORE_TIMEOUT_MS);
    } catch (error) {
      this.#settings.warn({
        code: 'webhook_store_failed',
        message: `The receiver's store failed (${printable(redact(messageOf(error), []))}). Until it is back, a repeated delivery may be handled again.`,
      });
      return undefined;
    }
  }
}

/** What the key holds after trying to claim it; empty if its holder has just let go. */
async function tryClaim(store: Store, key: string, claim: string): Promise<string> {
  if (store.add) return (await store.add(key, claim, CLAIM_MS)) ? claim : ((await store.get(key)) ?? '');
  const holder = await store.get(key);
  if (holder) return holder;
  await store.set(key, claim, CLAIM_MS);
  return claim;
}

function within<Value>(work: Promise<Value>, ms: number): Promise<Value> {
  return withinTime(work, ms, () => new Error(`no answer in ${ms} ms`));
}
