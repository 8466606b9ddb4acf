import { onAbort } from './abort.js';
import { Heartbeat } from './heartbeat.js';

type Outcome<Value> = { readonly value: Value } | { readonly error: unknown };

/** A load that is under way. */
interface Load<Value> {
  readonly heartbeat: Heartbeat;
  readonly callers: Set<(outcome: Outcome<Value>) => void>;
  cancel(): void;
}

/**
 * Lets parallel callers with the same key share one load. Nothing is kept once it has settled. If the request that
 * started it ends on Workers, one of the others loads again, so the value must be plain data.
 */
export class SharedCalls<Value> {
  readonly #loads = new Map<string, Load<Value>>();

  /** A caller's signal ends only its own wait. The signal that `load` gets aborts when the last caller has left. */
  async run(key: string, load: (signal: AbortSignal) => Promise<Value>, signal?: AbortSignal): Promise<Value> {
    for (;;) {
      signal?.throwIfAborted();
      const underWay = this.#loads.get(key);
      const shared = underWay && !underWay.heartbeat.isLost ? underWay : this.#start(key, load);
      const outcome = await outcomeOf(shared, signal);
      if (!outcome) continue;
      if ('error' in outcome) throw outcome.error;
      return outcome.value;
    }
  }

  /** Later callers start a load of their own. Those who wait already keep theirs. */
  forget(key: string): void {
    this.#loads.delete(key);
  }

  #start(key: string, load: (signal: AbortSignal) => Promise<Value>): Load<Value> {
    const controller = new AbortController();
    // Workers lets only the request that made a controller use it, and runs a promise's callback in that request.
    let abort!: () => void;
    new Promise<void>((resolve) => {
      abort = resolve;
    }).then(() => controller.abort());

    const end = (): void => {
      shared.heartbeat.stop();
      if (this.#loads.get(key) === shared) this.#loads.delete(key);
    };
    const settle = (outcome: Outcome<Value>): void => {
      end();
      for (const caller of shared.callers) caller(outcome);
    };
    const cancel = (): void => {
      end();
      abort();
    };
    const shared: Load<Value> = { heartbeat: new Heartbeat(), callers: new Set(), cancel };
    this.#loads.set(key, shared);
    new Promise<Value>((resolve) => resolve(load(controller.signal))).then(
      (value) => settle({ value }),
      (error: unknown) => settle({ error }),
    );
    return shared;
  }
}

/** Undefined when the load is lost. */
async function outcomeOf<Value>(
  load: Load<Value>,
  signal: AbortSignal | undefined,
): Promise<Outcome<Value> | undefined> {
  let finish!: (outcome?: Outcome<Value>) => void;
  const finished = new Promise<Outcome<Value> | undefined>((resolve) => {
    finish = resolve;
  });
  load.callers.add(finish);
  const heartbeat = new Heartbeat(() => load.heartbeat.isLost && finish());
  const stopListening = onAbort(signal, () => {
    finish({ error: signal?.reason });
    load.callers.delete(finish);
    if (load.callers.size === 0) load.cancel();
  });
  const outcome = await finished;
  heartbeat.stop();
  stopListening();
  return outcome;
}
