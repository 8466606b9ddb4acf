import { type LinkedController, linkedController } from '../core/abort.js';

/** `wanted` resolves when the page is taken. */
type Load<Page> = (position: number, request: { signal: AbortSignal; wanted: Promise<void> }) => Promise<Page>;

interface Pending<Page> {
  readonly position: number;
  readonly page: Promise<Page>;
  readonly controller: LinkedController;
  want(): void;
}

/** Pages requested ahead of need, by position. A failure surfaces only when its page is taken. */
export class Prefetcher<Page> {
  readonly #load: Load<Page>;
  readonly #signal: AbortSignal | undefined;
  /** Not a Map, whose discarded tables would keep every page alive until a full garbage collection. */
  #pending: Pending<Page>[] = [];

  constructor(load: Load<Page>, signal: AbortSignal | undefined) {
    this.#load = load;
    this.#signal = signal;
  }

  /** Requests these positions, and cancels every other. An empty list cancels all. */
  plan(positions: readonly number[]): void {
    for (const { position, controller } of this.#pending) if (!positions.includes(position)) controller.abort();
    this.#pending = positions.map((position) => this.#request(position));
  }

  take(position: number): Promise<Page> {
    const taken = this.#request(position);
    this.#pending = this.#pending.filter((pending) => pending !== taken);
    taken.want();
    return taken.page;
  }

  #request(position: number): Pending<Page> {
    const known = this.#pending.find((pending) => pending.position === position);
    if (known) return known;
    const controller = linkedController(this.#signal);
    let want!: () => void;
    const wanted = new Promise<void>((resolve) => {
      want = resolve;
    });
    const page = this.#load(position, { signal: controller.signal, wanted });
    page.then(controller.release, controller.release);
    return { position, page, controller, want };
  }
}
