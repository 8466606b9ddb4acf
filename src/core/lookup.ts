import { SharedCalls } from './shared-calls.js';

/** A value that is loaded once and then remembered, such as a setting of the shop. */
export interface Lookup<Value> {
  /** A remembered value that `suffices` rejects is loaded again: the merchant may have added something since. */
  get(signal?: AbortSignal, suffices?: (value: Value) => boolean): Promise<Value>;
  forget(): void;
}

/**
 * Parallel callers share one load, whose signal aborts when all of them have left. A failure is not remembered. Use it
 * in place of a stored promise, which on Workers never settles if the request that made it ends first.
 */
export function lookup<Value>(load: (signal: AbortSignal | undefined) => Promise<Value>): Lookup<Value> {
  const loads = new SharedCalls<Value>();
  let known: { readonly value: Value } | undefined;
  let timesForgotten = 0;

  async function loadAndRemember(signal: AbortSignal | undefined): Promise<Value> {
    const before = timesForgotten;
    const value = await load(signal);
    if (before === timesForgotten) known = { value };
    return value;
  }

  return {
    async get(signal, suffices) {
      signal?.throwIfAborted();
      if (known && (!suffices || suffices(known.value))) return known.value;
      return loads.run(String(timesForgotten), loadAndRemember, signal);
    },
    forget() {
      known = undefined;
      timesForgotten++;
    },
  };
}
