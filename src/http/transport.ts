import { abortable, linkedController } from '../core/abort.js';
import { ConfigError } from '../core/errors.js';
import { toJson } from '../core/json.js';
import { redact } from '../core/redact.js';
import { notify } from '../core/warnings.js';
import { exchange } from './exchange.js';
import { interpret, MAX_RETRY_AFTER_MS } from './interpret.js';
import { type Settings, toHeaders } from './options.js';
import { Semaphore } from './queue.js';
import { backoffMs, isFailure, withRetries } from './retry.js';
import type { ApiRequest, Authenticator, ErrorDialect, Failure, Method, Outgoing, Reply } from './types.js';
import { withQuery } from './url.js';

/** Some firewalls block requests without one. */
export const USER_AGENT = 'storewire';

const SECRET_HEADER = /auth|key|secret|token|cookie|pass|signature/i;
const MAX_RECENT_SECRETS = 32;

/** A function when the reply has yet to be read. */
type Outcome = Reply | Failure | (() => Reply | Failure);

/** One request across its attempts. */
interface Call {
  readonly request: ApiRequest;
  readonly headers: Headers;
  readonly body: BodyInit | null;
  readonly signal: AbortSignal;
  attempts: number;
  renewed: boolean;
}

/** Sends requests for one client: credentials, concurrency, throttle, retries and errors. */
export class Transport {
  readonly #settings: Settings;
  readonly #dialect: ErrorDialect;
  readonly #auth: Authenticator | undefined;
  readonly #slots: Semaphore;
  readonly #secrets: readonly string[];
  /** Tokens and signatures of the latest attempts. A row that echoes one is read after its attempt has ended. */
  readonly #recentSecrets = new Set<string>();

  constructor(settings: Settings, dialect: ErrorDialect, auth?: Authenticator) {
    this.#settings = settings;
    this.#dialect = dialect;
    this.#auth = auth;
    this.#slots = new Semaphore(settings.concurrency);
    const headerSecrets = [...settings.headers].filter(([name]) => SECRET_HEADER.test(name));
    this.#secrets = [
      ...(auth?.secrets ?? []),
      ...headerSecrets.flatMap(([, value]) => [value, value.replace(/^\w+ /, '')]),
    ];
  }

  /** What must never appear in a message. */
  get secrets(): readonly string[] {
    return [...this.#secrets, ...this.#recentSecrets];
  }

  async send(request: ApiRequest): Promise<Reply> {
    request.signal?.throwIfAborted();
    const headers = new Headers({ accept: 'application/json', 'user-agent': USER_AGENT });
    for (const [name, value] of [...this.#settings.headers, ...toHeaders(request.headers)]) headers.set(name, value);
    const body = encodeBody(request, headers);
    const { signal, release } = linkedController(request.signal);
    const call: Call = { request, headers, body, signal, attempts: 0, renewed: false };
    try {
      const attempt = async (): Promise<Reply | Failure> => {
        const queuedAt = performance.now();
        const outcome = await this.#slots.run(() => this.#attempt(call, queuedAt), signal);
        if (typeof outcome !== 'function') return outcome;
        // Outside the slot, which the caller's own requests may need before this reply is wanted.
        if (request.wanted) await abortable(request.wanted, signal);
        return outcome();
      };
      const vetted = async (): Promise<Reply | Failure> => {
        const outcome = await attempt();
        const isVetoed = isFailure(outcome) && request.mayRetry?.(outcome.error, call.attempts) === false;
        return isVetoed ? { ...outcome, retry: false } : outcome;
      };
      return await withRetries(request.url, vetted, this.#settings.retries, signal);
    } finally {
      release();
    }
  }

  async #attempt(call: Call, queuedAt?: number): Promise<Outcome> {
    const { request, signal } = call;
    const { method, url } = request;
    const { limiter, onRequest, warn } = this.#settings;
    const auth = request.anonymous ? undefined : this.#auth;
    const outgoing: Outgoing = {
      method,
      url,
      query: { ...request.query },
      headers: new Headers(call.headers),
      queuedAt,
    };
    // Credentials come before the throttle: requests held up by a slow token would otherwise all start at once.
    const used = await abortable(Promise.resolve(auth?.authorize(outgoing, signal)), signal);
    const target = withQuery(url, outgoing.query);
    if (limiter) await abortable(Promise.resolve(limiter.acquire(signal)), signal);

    const secrets = [...this.#secrets, ...(used ?? [])];
    const repeatable = request.repeatable ?? onlyReads(method);
    const context = { label: `${method} ${url}`, repeatable, secrets };
    const attempt = ++call.attempts;
    const startedAt = performance.now();
    let status: number | undefined;
    let outcome: Outcome;
    try {
      const raw = await exchange(
        target,
        { method, headers: outgoing.headers, body: call.body, signal },
        this.#settings,
        context,
      );
      if (isFailure(raw)) return raw;
      status = raw.status;
      const read = (): Reply | Failure => interpret(raw, { ...context, request, dialect: this.#dialect, warn });
      outcome = status === 200 ? read : read();
    } finally {
      this.#remember(used ?? []);
      if (onRequest) {
        const shown = redact(withQuery(url, request.query), secrets);
        notify(onRequest, { method, url: shown, status, durationMs: performance.now() - startedAt, attempt });
      }
    }

    if (status === 429 && isFailure(outcome)) {
      const waitMs = Math.min(outcome.retryAfterMs ?? backoffMs(attempt), MAX_RETRY_AFTER_MS);
      notify((ms: number) => limiter?.pause?.(ms), waitMs);
    }
    if (status === 401 && call.renewed) auth?.refusedAgain?.();
    if (status === 401 && !call.renewed && auth?.renew) {
      call.renewed = true;
      if (await abortable(auth.renew(outgoing, signal), signal)) return this.#attempt(call);
    }
    return outcome;
  }

  #remember(secrets: readonly string[]): void {
    for (const secret of secrets) this.#recentSecrets.add(secret);
    for (const oldest of this.#recentSecrets) {
      if (this.#recentSecrets.size > MAX_RECENT_SECRETS) this.#recentSecrets.delete(oldest);
    }
  }
}

export function onlyReads(method: Method): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
}

function encodeBody({ method, body }: ApiRequest, headers: Headers): BodyInit | null {
  if (body === undefined) return null;
  if (method === 'GET' || method === 'HEAD')
    throw new ConfigError(`A ${method} request cannot have a body. Pass { query } instead.`);
  if (body instanceof Blob || body instanceof FormData || body instanceof URLSearchParams) return body;
  headers.set('content-type', 'application/json');
  return toJson(body, 'The body');
}
