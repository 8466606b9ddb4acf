import { onAbort } from '../core/abort.js';

/**
 * Waiting callers, first come first served. One whose signal aborts leaves without holding up the rest. Only for code
 * that lives as long as the process: what requests share on Workers needs a `Semaphore`.
 */
export class WaitingLine {
  readonly #waiters = new Set<() => void>();
  /** Kept, because a new iterator would step over the place of every waiter that has left, which is quadratic. */
  #cursor: Iterator<() => void> | undefined;

  get size(): number {
    return this.#waiters.size;
  }

  join(signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const stopListening = onAbort(signal, () => {
        this.#waiters.delete(admit);
        reject(signal?.reason);
      });
      const admit = (): void => {
        stopListening();
        resolve();
      };
      this.#waiters.add(admit);
    });
  }

  /** Lets the first caller go, and tells whether there was one. */
  admitNext(): boolean {
    if (this.#waiters.size === 0) return false;
    this.#cursor ??= this.#waiters.values();
    const first: () => void = this.#cursor.next().value;
    this.#waiters.delete(first);
    first();
    return true;
  }
}
