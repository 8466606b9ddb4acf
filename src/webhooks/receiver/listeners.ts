import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import type { AnyEvent } from './events.js';
import type { Scheme } from './schemes/scheme.js';

type Handler = (event: AnyEvent) => unknown;

/** A receiver's handlers, in the order in which they were added. */
export class Listeners {
  readonly #entries = new Set<{ patterns: readonly string[]; handler: Handler }>();
  readonly #scheme: Scheme;

  constructor(scheme: Scheme) {
    this.#scheme = scheme;
  }

  get isEmpty(): boolean {
    return this.#entries.size === 0;
  }

  /** Returns a function that removes the handler. */
  add(pattern: unknown, handler: unknown): () => void {
    const given: unknown[] = Array.isArray(pattern) && pattern.length > 0 ? pattern : [pattern];
    const patterns = given.map((each) => this.#check(each));
    if (typeof handler !== 'function') throw new ConfigError('receiver.on() takes a topic and a function.');
    const entry = { patterns, handler: handler as Handler };
    this.#entries.add(entry);
    return () => void this.#entries.delete(entry);
  }

  /** Runs each matching handler in turn, also after one has failed, and returns what they threw. */
  async dispatch(event: AnyEvent): Promise<unknown[]> {
    // An unknown `order.something` has no checked body, so it must not reach a handler that expects an order.
    const names = event.resource === 'unknown' ? ['*'] : ['*', event.topic, `${event.resource}.*`];
    const errors: unknown[] = [];
    for (const { patterns, handler } of [...this.#entries]) {
      if (!patterns.some((pattern) => names.includes(pattern))) continue;
      try {
        await handler(event);
      } catch (error) {
        errors.push(error);
      }
    }
    return errors;
  }

  /** A misspelt topic would never fire, and nobody would know. */
  #check(pattern: unknown): string {
    const { patterns, openTopic } = this.#scheme;
    if (typeof pattern === 'string' && (pattern === '*' || patterns.includes(pattern) || openTopic?.test(pattern))) {
      return pattern;
    }
    throw new ConfigError(
      `receiver.on() has no topic ${show(pattern)}. Use one such as ${patterns.join(', ')}. Any other topic reaches '*'.`,
    );
  }
}
