const listeners = /* @__PURE__ */ new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls `listener` once the signal has aborted, and returns a function that stops listening. A signal gets one real
 * listener however many calls share it: Node warns past ten, and `AbortSignal.any` leaks in Node 20.
 */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (signal?.aborted) listener();
  const siblings = signal && !signal.aborted ? listenersOf(signal).add(listener) : undefined;
  return () => void siblings?.delete(listener);
}

function listenersOf(signal: AbortSignal): Set<() => void> {
  const known = listeners.get(signal);
  if (known) return known;
  const created = new Set<() => void>();
  listeners.set(signal, created);
  signal.addEventListener('abort', () => {
    for (const listener of created) listener();
  });
  return created;
}

/** Settles as `work` does, or rejects with the signal's reason as soon as it aborts. */
export function abortable<Value>(work: Promise<Value>, signal: AbortSignal | undefined): Promise<Value> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    work.then(resolve, reject).finally(onAbort(signal, () => reject(signal.reason)));
  });
}

/** Settles as `work` does, or rejects with `reason()` after `ms`. The work itself is not stopped. */
export function withinTime<Value>(work: Promise<Value> | Value, ms: number, reason: () => unknown): Promise<Value> {
  let timer: ReturnType<typeof setTimeout>;
  const expired = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(reason()), Math.max(ms, 0));
  });
  return Promise.race([work, expired]).finally(() => clearTimeout(timer));
}

/** Waits, and leaves no timer behind when the signal aborts. */
export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  let timer: ReturnType<typeof setTimeout>;
  const elapsed = new Promise<void>((resolve) => {
    timer = setTimeout(resolve, ms);
  });
  return abortable(elapsed, signal).finally(() => clearTimeout(timer));
}

export interface LinkedController {
  readonly signal: AbortSignal;
  abort(reason?: unknown): void;
  /** Stops following the parent. */
  release(): void;
}

/** A controller that also aborts when `parent` does. */
export function linkedController(parent: AbortSignal | undefined): LinkedController {
  const controller = new AbortController();
  return {
    signal: controller.signal,
    abort: (reason) => controller.abort(reason),
    release: onAbort(parent, () => controller.abort(parent?.reason)),
  };
}
