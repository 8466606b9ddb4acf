import ky from 'ky';
import { abortable, linkedController } from '../core/abort.js';
import { nextMoment } from '../core/clock.js';
import { redact } from '../core/redact.js';
import type { Release, Semaphore } from '../core/semaphore.js';
import { notify } from '../core/warnings.js';
import { type AttemptContext, Exchange } from './exchange.js';
import { interpret, MAX_RETRY_AFTER_MS } from './interpret.js';
import type { Settings } from './options.js';
import { backoffMs, isFailure, onlyReads } from './retry.js';
import { bypassCaches } from './runtime-cache.js';
import type { ApiRequest, Authenticator, ErrorDialect, Failure, Outgoing, RawReply, Reply } from './types.js';
import { withQuery } from './url.js';

/** What the calls of one client share. */
export interface Channel {
  readonly settings: Settings;
  readonly dialect: ErrorDialect;
  readonly auth: Authenticator | undefined;
  /** By their names in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  readonly slots: Semaphore;
  readonly secrets: readonly string[];
  /** Takes note of the short-lived secrets that an attempt used. */
  remember(secrets: readonly string[]): void;
}

/** A request's own headers, by their names in lower case, and its encoded body. */
interface Payload {
  readonly headers: Readonly<Record<string, string>>;
  readonly body: BodyInit | null;
}

/** An attempt that has its credentials, and may start. */
interface Attempt {
  readonly outgoing: Outgoing;
  /** With the query, and any credentials in it. */
  readonly url: string;
  readonly usedSecrets: readonly string[];
  readonly context: AttemptContext;
}

/**
 * One request across its attempts, which ky sends and repeats.
 *
 * Four of ky's defaults are unsafe here. Its errors hold the signed URL and its timeout misses the body, so both are
 * off, and `Exchange` supplies them. It would follow redirects. And it would repeat any PUT, so `Failure.retry` decides.
 */
export class Call {
  readonly #channel: Channel;
  readonly #request: ApiRequest;
  readonly #payload: Payload;
  #attempt!: Attempt;
  #exchange!: Exchange;
  #queuedAt: number | undefined;
  #startedAt = 0;
  #attempts = 0;
  #retries = 0;
  #releaseSlot: Release | undefined;
  #outcome: Reply | Failure | undefined;
  /** After a 401, other credentials get one more attempt, which does not count as a retry. */
  #renewal: 'unused' | 'due' | 'used' = 'unused';

  constructor(channel: Channel, request: ApiRequest, payload: Payload) {
    this.#channel = channel;
    this.#request = request;
    this.#payload = payload;
  }

  async run(): Promise<Reply> {
    try {
      // Before ky is called: its Request and signals would make each waiting call several times as large.
      await this.#enterSlot();
      await this.#prepareAttempt();
      return await this.#send().catch(async (error: unknown) => {
        if (this.#renewal !== 'due') throw error;
        this.#renewal = 'used';
        this.#queuedAt = undefined;
        await this.#prepareAttempt();
        return this.#send();
      });
    } finally {
      this.#leaveSlot();
      // ky's Request is held weakly, which keeps it, and all that it reaches, until a full garbage collection.
      this.#outcome = undefined;
    }
  }

  async #send(): Promise<Reply> {
    // ky passes the signal to AbortSignal.any, which in Node 20 leaks on a signal that lives long.
    const linked = this.#request.signal && linkedController(this.#request.signal);
    try {
      await ky(this.#attempt.url, {
        ...this.#requestInit(),
        signal: linked?.signal ?? null,
        timeout: false,
        throwHttpErrors: false,
        retry: {
          limit: this.#channel.settings.retries - this.#retries,
          methods: [this.#request.method],
          shouldRetry: ({ error }) => this.#mayRetry(error),
          delay: () => (this.#outcome as Failure).retryAfterMs ?? backoffMs(this.#retries),
        },
        hooks: {
          beforeRetry: [
            async () => {
              await this.#enterSlot();
              await this.#prepareAttempt();
              return new Request(this.#attempt.url, this.#requestInit());
            },
          ],
          afterResponse: [(_request, _options, response) => this.#receive(response)],
        },
        fetch: (request) => this.#fetch(request as Request),
      });
      return this.#outcome as Reply;
    } finally {
      linked?.release();
    }
  }

  /** Waits for credentials and for the rate limit. Each attempt is signed afresh. */
  async #prepareAttempt(): Promise<void> {
    const { method, url, query, signal, repeatable = onlyReads(method) } = this.#request;
    const { settings, secrets } = this.#channel;
    const headers = new Headers({ ...this.#channel.headers, ...this.#payload.headers });
    const outgoing: Outgoing = { method, url, query: { ...query }, headers, queuedAt: this.#queuedAt };
    // Credentials come before the throttle: requests held up by a slow token would otherwise all start at once.
    const usedSecrets = await abortable(Promise.resolve(this.#auth?.authorize(outgoing, signal) ?? []), signal);
    const masked = [...secrets, ...usedSecrets, ...(this.#request.secrets ?? [])];
    const context = { label: `${method} ${url}`, repeatable, secrets: masked };
    this.#attempt = { outgoing, url: withQuery(url, outgoing.query), usedSecrets, context };
    if (settings.limiter) await abortable(Promise.resolve(settings.limiter.acquire(signal)), signal);
  }

  #requestInit(): RequestInit {
    const { method, headers } = this.#attempt.outgoing;
    return { method, headers, body: this.#payload.body, redirect: 'manual' };
  }

  /** Hands ky's request to the client's `fetch`, which takes `(url, init)` and the body as it was given. */
  async #fetch({ url, method, headers }: Request): Promise<Response> {
    const { settings } = this.#channel;
    const { signal, cacheable, timeoutMs = settings.timeoutMs } = this.#request;
    const { outgoing, context } = this.#attempt;
    // A form gets a new boundary each time that it is encoded, so its type is left to `fetch`.
    if (!outgoing.headers.has('content-type')) headers.delete('content-type');
    const init = { method, headers, body: this.#payload.body };
    if (!cacheable) bypassCaches(init);

    this.#exchange = new Exchange({ ...settings, timeoutMs }, context, signal);
    this.#attempts++;
    this.#startedAt = performance.now();
    const response = await this.#observed(this.#exchange.send(url, init));
    // ky gives its hook a clone, which copies every byte. The hook is the only reader, and can have the original.
    return Object.assign(response, { clone: () => response });
  }

  /** Reads a response, and throws unless it holds a good reply. */
  async #receive(response: Response): Promise<void> {
    const raw = await this.#observed(this.#exchange.read(response));
    this.#report(raw.status);
    const { wanted, signal } = this.#request;
    if (raw.status === 200) {
      // The caller's own requests may need the slot before this reply is wanted.
      this.#leaveSlot();
      if (wanted) await abortable(wanted, signal);
    }
    const { settings, dialect } = this.#channel;
    const outcome = interpret(raw, { ...this.#attempt.context, request: this.#request, dialect, warn: settings.warn });
    if (isFailure(outcome)) {
      await this.#heedRefusal(raw, outcome);
      this.#fail(outcome);
    }
    this.#outcome = outcome;
  }

  /** A 429 holds back every request, and a 401 renews the credentials. */
  async #heedRefusal({ status }: RawReply, { retryAfterMs }: Failure): Promise<void> {
    const { signal } = this.#request;
    if (status === 429) {
      const waitMs = Math.min(retryAfterMs ?? backoffMs(this.#attempts), MAX_RETRY_AFTER_MS);
      notify((ms: number) => this.#channel.settings.limiter?.pause?.(ms), waitMs);
    }
    if (status !== 401) return;
    if (this.#renewal === 'used') return this.#auth?.refusedAgain?.();
    const renewed = this.#auth?.renew?.(this.#attempt.outgoing, signal);
    if (renewed && (await abortable(renewed, signal))) this.#renewal = 'due';
  }

  /** The result of a step of the exchange. An attempt that ends there is reported without a status. */
  async #observed<Value extends object>(step: Promise<Value | Failure>): Promise<Value> {
    try {
      const result = await step;
      return isFailure(result) ? this.#fail(result) : result;
    } catch (error) {
      this.#report(undefined);
      throw error;
    }
  }

  #report(status: number | undefined): void {
    const { onRequest } = this.#channel.settings;
    this.#channel.remember(this.#attempt.usedSecrets);
    if (!onRequest) return;
    const { method, url, query } = this.#request;
    const shown = redact(withQuery(url, query), this.#attempt.context.secrets);
    const durationMs = performance.now() - this.#startedAt;
    notify(onRequest, { method, url: shown, status, durationMs, attempt: this.#attempts });
  }

  #fail(failure: Failure): never {
    this.#outcome = failure;
    throw failure.error;
  }

  #mayRetry(error: Error): boolean {
    const failure = this.#outcome;
    if (!failure || !isFailure(failure) || failure.error !== error || !failure.retry) return false;
    if (this.#request.mayRetry?.(failure.error, this.#attempts) === false) return false;
    this.#retries++;
    // Others may send while this call waits.
    this.#leaveSlot();
    return true;
  }

  async #enterSlot(): Promise<void> {
    this.#queuedAt = nextMoment();
    this.#releaseSlot = await this.#channel.slots.acquire(this.#request.signal);
  }

  #leaveSlot(): void {
    this.#releaseSlot?.();
    this.#releaseSlot = undefined;
  }

  get #auth(): Authenticator | undefined {
    return this.#request.anonymous ? undefined : this.#channel.auth;
  }
}
