import { onAbort } from './abort.js';
import { Heartbeat } from './heartbeat.js';

type Outcome<Value> = { readonly value: Value } | { readonly error: unknown };
export type Load<Value> = (signal: AbortSignal | undefined) => Promise<Value>;

/** A load that is under way. */
interface Shared<Value> {
  readonly key: string;
  readonly heartbeat: Heartbeat;
  readonly callers: Set<(outcome: Outcome<Value>) => void>;
  abort?: () => void;
}

/**
 * Lets parallel callers with the same key share one load. Nothing is kept once it has settled. If the request that
 * started it ends on Workers, one of the others loads again, so the value must be plain data.
 */
export class SharedCalls<Value> {
  readonly #underWay = new Map<string, Shared<Value>>();

  /** A caller's signal ends only its own wait. The signal that `load` gets aborts when the last caller has left. */
  run(key: string, load: Load<Value>, signal?: AbortSignal): Promise<Value> {
    if (signal?.aborted) return Promise.reject(signal.reason);
    const known = this.#underWay.get(key);
    if (known && !known.heartbeat.isLost) return this.#join(known, load, signal);

    const shared: Shared<Value> = { key, heartbeat: new Heartbeat(), callers: new Set() };
    this.#underWay.set(key, shared);
    // A caller without a signal never leaves, so its load needs none, and it can wait for that load directly.
    if (!signal) return this.#start(shared, load, undefined);
    const joined = this.#join(shared, load, signal);
    this.#start(shared, load, signalOf(shared));
    return joined;
  }

  /** Later callers start a load of their own. Those who wait already keep theirs. */
  forget(key: string): void {
    this.#underWay.delete(key);
  }

  #start(shared: Shared<Value>, load: Load<Value>, signal: AbortSignal | undefined): Promise<Value> {
    const loading = new Promise<Value>((resolve) => resolve(load(signal)));
    loading.then(
      (value) => this.#end(shared, { value }),
      (error: unknown) => this.#end(shared, { error }),
    );
    return loading;
  }

  #end(shared: Shared<Value>, outcome: Outcome<Value>): void {
    shared.heartbeat.stop();
    if (this.#underWay.get(shared.key) === shared) this.#underWay.delete(shared.key);
    for (const caller of shared.callers) caller(outcome);
  }

  async #join(shared: Shared<Value>, load: Load<Value>, signal: AbortSignal | undefined): Promise<Value> {
    let finish!: (outcome: Outcome<Value> | 'lost') => void;
    const finished = new Promise<Outcome<Value> | 'lost'>((resolve) => {
      finish = resolve;
    });
    shared.callers.add(finish);
    const heartbeat = new Heartbeat(() => shared.heartbeat.isLost && finish('lost'));
    const stopListening = onAbort(signal, () => {
      const aborted = { error: signal?.reason };
      finish(aborted);
      shared.callers.delete(finish);
      if (shared.callers.size > 0 || !shared.abort) return;
      this.#end(shared, aborted);
      shared.abort();
    });
    const outcome = await finished;
    heartbeat.stop();
    stopListening();
    if (outcome === 'lost') return this.run(shared.key, load, signal);
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  }
}

/** Workers lets only the request that made a controller use it, and runs a promise's callback in that request. */
function signalOf(shared: { abort?: () => void }): AbortSignal {
  const controller = new AbortController();
  new Promise<void>((resolve) => {
    shared.abort = resolve;
  }).then(() => controller.abort());
  return controller.signal;
}
