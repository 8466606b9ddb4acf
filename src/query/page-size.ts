import { abortable } from '../core/abort.js';
import { ApiError, AuthError, TimeoutError } from '../core/errors.js';
import type { Api } from '../http/api.js';
import { wasCutShort } from '../http/cut-short.js';
import type { ApiRequest } from '../http/types.js';

/** What a scan adds to the request for a page. */
export type PageRequest = Pick<ApiRequest, 'signal' | 'wanted' | 'mayRetry'>;

/** Neighbouring pages share a row, so a page of one would never move on. */
const SMALLEST = 2;
/** Good pages before a halved size is doubled again. */
const FIRST_PAUSE = 25;

/** A gateway's or the client's time ran out. Repeating that would cost the same wait again. */
const isSlow = (error: unknown): boolean =>
  error instanceof TimeoutError || (error instanceof ApiError && [408, 504, 524].includes(error.status));

/** Whether the request may have asked for too much. 503 and 429 mean "later", and a refused connection "down". */
export const mayBeTooHeavy = (error: unknown): boolean =>
  isSlow(error) ||
  wasCutShort(error) ||
  (error instanceof ApiError && !(error instanceof AuthError) && [500, 502, 507, 520].includes(error.status));

const succeeds = (attempt: Promise<unknown>): Promise<boolean> =>
  attempt.then(
    () => true,
    () => false,
  );

/** The size of one call's pages: halved when a page is too heavy, and doubled again now and then. */
export class PageSize {
  readonly #hasRetries: boolean;
  #largest: number;
  #current: number;
  #pause = FIRST_PAUSE;
  #pagesToWait = 0;
  #isOnTrial = false;

  /** `retries` is the client's. */
  constructor(largest: number, retries?: number) {
    this.#hasRetries = retries !== 0;
    this.#largest = Math.max(SMALLEST, largest);
    this.#current = this.#largest;
  }

  get current(): number {
    return this.#current;
  }

  /** The size has just been doubled, and has yet to be served. */
  get isOnTrial(): boolean {
    return this.#isOnTrial;
  }

  /** Takes the size that the API uses in place of the one that was asked for. */
  adopt(size: number): void {
    this.#largest = size;
    this.#current = size;
  }

  /**
   * Loads a page of at most `most` rows, halving it until the shop serves it. After two sizes have failed, a single
   * row is asked for with all the client's retries: if that fails too, the shop is down and its error is thrown.
   */
  async load<Page>(
    load: (size: number, request: PageRequest) => Promise<Page>,
    request: PageRequest,
    most = Number.POSITIVE_INFINITY,
  ): Promise<Page> {
    for (let failures = 0; ; failures++) {
      const size = Math.min(this.#current, most);
      if (size <= SMALLEST) return this.#served(size, await load(size, request));
      // One quick failure is more often chance than weight, so the first size gets a second attempt.
      const mayBeChance = (error: unknown): boolean => failures === 0 && !isSlow(error);
      const mayRetry = (error: unknown, attempt: number): boolean =>
        !mayBeTooHeavy(error) || (attempt === 1 && mayBeChance(error));
      try {
        return this.#served(size, await load(size, { ...request, mayRetry }));
      } catch (error) {
        if (!mayBeTooHeavy(error)) throw error;
        // A page that was requested ahead is usually cancelled instead, because an earlier one has been halved.
        if (request.wanted) await abortable(request.wanted, request.signal);
        // With `retries: 0` the caller wants to hear of a chance failure, which only that second attempt can tell.
        if (!this.#hasRetries && mayBeChance(error) && (await succeeds(load(size, request)))) throw error;
        if (failures === 1) await load(1, request);
        this.#halve(size);
      }
    }
  }

  #halve(failed: number): void {
    if (this.#isOnTrial) this.#pause *= 4;
    this.#isOnTrial = false;
    this.#pagesToWait = this.#pause;
    this.#current = Math.min(this.#current, Math.max(SMALLEST, Math.floor(failed / 2)));
  }

  #served<Page>(size: number, page: Page): Page {
    if (size < this.#current) return page;
    this.#isOnTrial = --this.#pagesToWait <= 0 && size < this.#largest;
    if (this.#isOnTrial) this.#current = Math.min(this.#largest, 2 * size);
    return page;
  }
}

export const pageSizeOf = ({ pageSize, settings }: Api): PageSize => new PageSize(pageSize, settings.retries);
