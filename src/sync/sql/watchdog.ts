import { onAbort } from '../../core/abort.js';

/** After an abort, what is about to end may still do so, and its work is kept. */
export const GRACE_MS = 250;

interface Watch {
  readonly signal: AbortSignal | undefined;
  readonly everyMs: number;
  /** Asked each time that `everyMs` has passed without an answer. */
  isWorthWaiting(): boolean | Promise<boolean>;
}

/** Settles as `answer` does, unless the signal aborts or waiting has become pointless. */
export function watched<Value>(answer: Promise<Value>, { signal, everyMs, isWorthWaiting }: Watch): Promise<Value> {
  const timers: ReturnType<typeof setTimeout>[] = [];
  let stopListening: () => void;
  let isOver = false;
  // After a blocked event loop, timers run before sockets are read. The answer may be there already.
  const after = (ms: number, act: () => void): void => {
    if (!isOver) timers.push(setTimeout(() => setImmediate(() => isOver || act()), ms));
  };

  return new Promise<Value>((resolve, reject) => {
    async function look(): Promise<void> {
      if (await isWorthWaiting()) after(everyMs, look);
      else reject(new Error('it has stopped answering'));
    }
    after(everyMs, look);
    stopListening = onAbort(signal, () => after(GRACE_MS, () => reject(signal?.reason)));
    answer.then(resolve, reject);
  }).finally(() => {
    isOver = true;
    stopListening();
    for (const timer of timers) clearTimeout(timer);
  });
}
