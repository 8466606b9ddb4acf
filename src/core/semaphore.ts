import { onAbort } from './abort.js';
import { Heartbeat } from './heartbeat.js';

/** Gives a place back. Calling it again does nothing. */
export type Release = () => void;

/**
 * Admits at most `limit` callers at a time, first come first served. One whose signal aborts leaves the line. One whose
 * request has ended on Workers loses its place within two seconds.
 */
export class Semaphore {
  readonly #limit: number;
  readonly #holders = new Set<Heartbeat>();
  readonly #waiters = new Map<Heartbeat, () => void>();
  /** Kept, because a new iterator would step over the place of every waiter that has left, which is quadratic. */
  #cursor: Iterator<[Heartbeat, () => void]> | undefined;
  #checkedInRound = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get isIdle(): boolean {
    return this.#holders.size === 0;
  }

  async run<Value>(work: () => Promise<Value>, signal?: AbortSignal): Promise<Value> {
    const release = await this.acquire(signal);
    try {
      return await work();
    } finally {
      release();
    }
  }

  acquire(signal?: AbortSignal): Promise<Release> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      let isWaiting = true;
      const heartbeat = new Heartbeat((round) => {
        if (!isWaiting) return;
        // Joins again if it was taken for lost.
        this.#waiters.set(heartbeat, admit);
        this.#dropLostHolders(round);
        this.#admitWaiters();
      });
      const leave = (): void => {
        heartbeat.stop();
        this.#waiters.delete(heartbeat);
        this.#holders.delete(heartbeat);
        this.#admitWaiters();
      };
      const stopListening = onAbort(signal, () => {
        reject(signal?.reason);
        leave();
      });
      const admit = (): void => {
        isWaiting = false;
        stopListening();
        resolve(leave);
      };
      this.#waiters.set(heartbeat, admit);
      this.#admitWaiters();
    });
  }

  #admitWaiters(): void {
    while (this.#holders.size < this.#limit && this.#waiters.size > 0) {
      this.#cursor ??= this.#waiters.entries();
      const [heartbeat, admit] = this.#cursor.next().value;
      this.#waiters.delete(heartbeat);
      if (heartbeat.isLost) continue;
      this.#holders.add(heartbeat);
      admit();
    }
  }

  #dropLostHolders(round: number): void {
    if (this.#checkedInRound === round) return;
    this.#checkedInRound = round;
    for (const holder of this.#holders) if (holder.isLost) this.#holders.delete(holder);
  }
}

/** A lock for each key, within this process. Nothing is kept of a key that nobody holds. */
export class KeyedLock {
  readonly #locks = new Map<string, Semaphore>();

  /** Runs `work` while no other holder of `key` runs. The signal ends only the wait. */
  async run<Value>(key: string, work: () => Promise<Value>, signal?: AbortSignal): Promise<Value> {
    const lock = this.#locks.get(key) ?? new Semaphore(1);
    this.#locks.set(key, lock);
    try {
      return await lock.run(work, signal);
    } finally {
      if (lock.isIdle && this.#locks.get(key) === lock) this.#locks.delete(key);
    }
  }
}
