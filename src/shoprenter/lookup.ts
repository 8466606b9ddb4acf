import { abortable } from '../core/abort.js';

/** A value that is read from the shop once and then remembered. */
export interface Lookup<Value> {
  /** A remembered value that `suffices` rejects is read again: the merchant may have added something since. */
  get(signal: AbortSignal | undefined, suffices?: (value: Value) => boolean): Promise<Value>;
  forget(): void;
}

/** Parallel callers share one read, which follows none of their signals. A failure is not remembered. */
export function lookup<Value>(load: () => Promise<Value>): Lookup<Value> {
  let known: Promise<Value> | undefined;
  return {
    async get(signal, suffices) {
      signal?.throwIfAborted();
      const earlier = known;
      if (earlier && suffices && !suffices(await abortable(earlier, signal)) && known === earlier) known = undefined;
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
