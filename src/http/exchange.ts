import { abortable, type LinkedController, linkedController } from '../core/abort.js';
import { startTimer } from '../core/clock.js';
import { ConfigError, NetworkError, ResponseError, TimeoutError } from '../core/errors.js';
import { redact, redactError } from '../core/redact.js';
import { term } from '../core/terms.js';
import { isRecord, printable } from '../core/values.js';
import { cutShort } from './cut-short.js';
import type { Settings } from './options.js';
import { readBody } from './read-body.js';
import { isFailure } from './retry.js';
import type { Failure, RawReply } from './types.js';

/** What an error about one attempt needs to know. */
export interface AttemptContext {
  /** Such as `GET https://shop.example/wp-json/wc/v3/orders`. */
  readonly label: string;
  readonly repeatable: boolean;
  readonly secrets: readonly string[];
}

export const UNKNOWN_OUTCOME =
  'The write may have been applied, so it was not sent again: check the shop before you repeat it.';

/** Codes that arise before a connection exists, so that nothing can have been sent. */
const NOT_CONNECTED = /^(?:ECONNREFUSED|ConnectionRefused|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT)$/;
const BAD_CERTIFICATE = /CERT|^UNABLE_TO_VERIFY_LEAF_SIGNATURE$|^ERR_SSL_WRONG_VERSION_NUMBER$/;
/** Node's and Bun's `fetch` give up by themselves after five minutes of silence. */
const SILENCE_LIMIT = /^UND_ERR_(?:HEADERS|BODY)_TIMEOUT$/;
const HEADERS_TOO_LARGE = /^(?:UND_ERR_HEADERS_OVERFLOW|HPE_HEADER_OVERFLOW|ResponseHeadersTooLarge)$/;

type Limits = Pick<Settings, 'fetch' | 'timeoutMs' | 'maxResponseBytes'>;

/**
 * One request and its reply, within one time limit: call `send`, and then `read` if that gave a response. They throw
 * only a read's abort reason, a `fetch`'s `ConfigError`, and what Next.js throws to steer rendering.
 */
export class Exchange {
  readonly #limits: Limits;
  readonly #context: AttemptContext;
  readonly #signal: AbortSignal | undefined;
  readonly #deadline: LinkedController;
  readonly #cancelTimer: () => void;

  constructor(limits: Limits, context: AttemptContext, signal: AbortSignal | undefined) {
    signal?.throwIfAborted();
    this.#limits = limits;
    this.#context = context;
    this.#signal = signal;
    this.#deadline = linkedController(signal);
    this.#cancelTimer = startTimer(limits.timeoutMs, this.#deadline.abort);
  }

  async send(url: string, init: RequestInit): Promise<Response | Failure> {
    const { fetch } = this.#limits;
    const { signal } = this.#deadline;
    try {
      const response = await abortable(Promise.resolve(fetch(url, { ...init, redirect: 'manual', signal })), signal);
      if (!isRecord(response)) throw new TypeError('fetch gave no Response');
      return response;
    } catch (error) {
      this.#end();
      return this.#explain(error);
    }
  }

  async read(response: Response): Promise<RawReply | Failure> {
    const { maxResponseBytes } = this.#limits;
    try {
      const { text, truncated } = await readBody(response, maxResponseBytes, this.#deadline.signal);
      if (!truncated) return { status: response.status, headers: response.headers, text };
      const problem = `answered with more than ${maxResponseBytes} bytes. Ask for fewer fields with ${term('select()')}, or raise ${term('maxResponseBytes')}.`;
      return cutShort(this.#failure(ResponseError, problem, false));
    } catch (error) {
      return this.#explain(error);
    } finally {
      this.#end();
    }
  }

  #end(): void {
    this.#cancelTimer();
    this.#deadline.release();
  }

  #explain(error: unknown): Failure {
    const { repeatable } = this.#context;
    const { timeoutMs } = this.#limits;
    if (this.#signal?.aborted) {
      if (repeatable) throw this.#signal.reason;
      return this.#failure(NetworkError, 'was aborted in flight.', false, this.#signal.reason);
    }
    if (this.#deadline.signal.aborted) {
      const problem = `did not finish within ${timeoutMs} ms. The server is slow or unreachable; ${term('timeoutMs')} sets the limit.`;
      return this.#failure(TimeoutError, problem, repeatable);
    }
    // Next.js throws from an uncached `fetch` to learn that a page is not static, and must get its own error back.
    if (isRecord(error) && typeof error.digest === 'string') throw error;
    // A `fetch` that guards addresses has refused to send.
    if (error instanceof ConfigError) throw error;

    const { code, name } = rootCause(error);
    if (SILENCE_LIMIT.test(String(code)) || name === 'TimeoutError') {
      const problem = `was ended by fetch's own time limit, before ${term('timeoutMs')} was reached. Node's fetch waits 300 s for a silent server; for longer, pass a fetch whose undici Agent has a higher headersTimeout and bodyTimeout.`;
      return this.#failure(TimeoutError, problem, repeatable, redactError(error, this.#context.secrets));
    }
    if (HEADERS_TOO_LARGE.test(String(code))) {
      const problem =
        'was answered with more headers than this runtime accepts, 16 kB in Node. A plugin is probably adding cookies or debug headers: turn it off, or start Node with --max-http-header-size=65536.';
      return this.#failure(NetworkError, problem, false, redactError(error, this.#context.secrets));
    }
    return connectionFailure(error, this.#context);
  }

  #failure(
    Kind: typeof NetworkError | typeof ResponseError,
    problem: string,
    retry: boolean,
    cause?: unknown,
  ): Failure {
    const outcomeUnknown = !this.#context.repeatable;
    const message = `${this.#context.label} ${problem}${outcomeUnknown ? ` ${UNKNOWN_OUTCOME}` : ''}`;
    return { error: new Kind(message, { cause, outcomeUnknown }), retry };
  }
}

/** Sends one request, without retries, and reads its whole reply. */
export async function exchange(
  url: string,
  init: RequestInit & { signal: AbortSignal },
  limits: Limits,
  context: AttemptContext,
): Promise<RawReply | Failure> {
  const started = new Exchange(limits, context, init.signal);
  const response = await started.send(url, init);
  return isFailure(response) ? response : started.read(response);
}

function connectionFailure(error: unknown, { label, repeatable, secrets }: AttemptContext): Failure {
  const cause = redactError(error, secrets);
  const root = rootCause(error);
  const code = typeof root.code === 'string' ? root.code : '';
  const badCertificate = BAD_CERTIFICATE.test(code);
  const unsent = badCertificate || NOT_CONNECTED.test(code) || root.syscall === 'connect';
  const outcomeUnknown = !repeatable && !unsent;

  let hint = outcomeUnknown ? UNKNOWN_OUTCOME : 'The connection broke before the reply was complete.';
  if (badCertificate)
    hint = "TLS failed. Check the site's certificate; Node trusts a private authority through NODE_EXTRA_CA_CERTS.";
  else if (unsent) hint = 'No connection was made. Check the address, and that the server is up.';
  const reason = printable(redact(code, secrets) || redactError(root, secrets).message).slice(0, 200);
  const failure = {
    error: new NetworkError(`${label} failed (${reason}). ${hint}`, { cause, outcomeUnknown }),
    retry: !outcomeUnknown && !badCertificate,
  };
  return unsent ? failure : cutShort(failure);
}

function rootCause(error: unknown): Record<string, unknown> {
  let root = isRecord(error) ? error : { message: error };
  for (let depth = 0; depth < 4 && typeof root.code !== 'string' && isRecord(root.cause); depth++) root = root.cause;
  return root;
}
