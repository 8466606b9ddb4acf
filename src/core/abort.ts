/** Settles as `work` does, or rejects with the signal's reason as soon as it aborts. */
export function abortable<Value>(work: Promise<Value>, signal: AbortSignal | undefined): Promise<Value> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener('abort', abort, { once: true });
    if (signal.aborted) abort();
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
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

const followers = /* @__PURE__ */ new WeakMap<AbortSignal, Set<AbortController>>();

/**
 * A controller that also aborts when `parent` does. A parent gets one listener however many calls share it:
 * Node warns past ten, and `AbortSignal.any` leaks on a long-lived signal in Node 20.
 */
export function linkedController(parent: AbortSignal | undefined): LinkedController {
  const controller = new AbortController();
  const siblings = parent && followersOf(parent).add(controller);
  if (parent?.aborted) controller.abort(parent.reason);
  return {
    signal: controller.signal,
    abort: (reason) => controller.abort(reason),
    release: () => void siblings?.delete(controller),
  };
}

function followersOf(parent: AbortSignal): Set<AbortController> {
  const known = followers.get(parent);
  if (known) return known;
  const controllers = new Set<AbortController>();
  followers.set(parent, controllers);
  parent.addEventListener('abort', () => {
    for (const controller of controllers) controller.abort(parent.reason);
  });
  return controllers;
}
