import { abortable } from '../core/abort.js';

/** A value that is read from the shop once and then remembered. */
export interface Lookup<Value> {
  get(signal: AbortSignal | undefined): Promise<Value>;
  forget(): void;
}

/** Parallel callers share one read, which follows none of their signals. A failure is not remembered. */
export function lookup<Value>(load: () => Promise<Value>): Lookup<Value> {
  let known: Promise<Value> | undefined;
  return {
    async get(signal) {
      signal?.throwIfAborted();
      if (!known) {
        const loading = load();
        known = loading;
        loading.catch(() => {
          if (known === loading) known = undefined;
        });
      }
      return abortable(known, signal);
    },
    forget() {
      known = undefined;
    },
  };
}
