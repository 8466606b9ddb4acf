import { type LinkedController, linkedController } from '../core/abort.js';

/** Pages requested ahead of their turn, by position. A failure surfaces only when its page is taken. */
export class Prefetcher<Page> {
  readonly #load: (position: number, signal: AbortSignal) => Promise<Page>;
  readonly #signal: AbortSignal | undefined;
  readonly #pending = new Map<number, { page: Promise<Page>; controller: LinkedController }>();

  constructor(load: (position: number, signal: AbortSignal) => Promise<Page>, signal: AbortSignal | undefined) {
    this.#load = load;
    this.#signal = signal;
  }

  /** Requests these positions, and cancels every other. An empty list cancels all. */
  plan(positions: readonly number[]): void {
    for (const [position, { controller }] of this.#pending) {
      if (positions.includes(position)) continue;
      controller.abort();
      this.#pending.delete(position);
    }
    for (const position of positions) this.#request(position);
  }

  async take(position: number): Promise<Page> {
    try {
      return await this.#request(position);
    } finally {
      this.#pending.delete(position);
    }
  }

  #request(position: number): Promise<Page> {
    const known = this.#pending.get(position);
    if (known) return known.page;
    const controller = linkedController(this.#signal);
    const page = this.#load(position, controller.signal);
    page.then(controller.release, controller.release);
    this.#pending.set(position, { page, controller });
    return page;
  }
}
