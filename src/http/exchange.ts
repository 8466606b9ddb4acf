import { abortable, linkedController } from '../core/abort.js';
import { NetworkError, ResponseError, TimeoutError } from '../core/errors.js';
import { redact, redactError } from '../core/redact.js';
import { isRecord, printable } from '../core/values.js';
import type { Settings } from './options.js';
import { readBody } from './read-body.js';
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

/** Sends one request and reads its whole reply within the time and size limits. Throws only a read's abort reason. */
export async function exchange(
  url: string,
  init: RequestInit & { signal: AbortSignal },
  settings: Pick<Settings, 'fetch' | 'timeoutMs' | 'maxResponseBytes'>,
  context: AttemptContext,
): Promise<RawReply | Failure> {
  const { fetch, timeoutMs, maxResponseBytes } = settings;
  init.signal.throwIfAborted();
  const deadline = linkedController(init.signal);
  const timer = setTimeout(() => deadline.abort(), timeoutMs);
  const outcomeUnknown = !context.repeatable;
  const caution = outcomeUnknown ? ` ${UNKNOWN_OUTCOME}` : '';
  try {
    const sent = Promise.resolve(fetch(url, { ...init, redirect: 'manual', signal: deadline.signal }));
    const response = await abortable(sent, deadline.signal);
    const { text, truncated } = await readBody(response, maxResponseBytes, deadline.signal);
    if (!truncated) return { status: response.status, headers: response.headers, text };
    const message = `${context.label} answered with more than ${maxResponseBytes} bytes. Ask for fewer fields with select(), or raise maxResponseBytes.`;
    return { error: new ResponseError(message + caution, { outcomeUnknown }), retry: false };
  } catch (error) {
    if (init.signal.aborted) {
      if (!outcomeUnknown) throw init.signal.reason;
      const cause = init.signal.reason;
      return {
        error: new NetworkError(`${context.label} was aborted in flight.${caution}`, { cause, outcomeUnknown }),
        retry: false,
      };
    }
    if (!deadline.signal.aborted) return connectionFailure(error, context);
    const message = `${context.label} did not finish within ${timeoutMs} ms. The server is slow or unreachable; timeoutMs sets the limit.`;
    return { error: new TimeoutError(message + caution, { outcomeUnknown }), retry: context.repeatable };
  } finally {
    clearTimeout(timer);
    deadline.release();
  }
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
  return {
    error: new NetworkError(`${label} failed (${reason}). ${hint}`, { cause, outcomeUnknown }),
    retry: !outcomeUnknown && !badCertificate,
  };
}

function rootCause(error: unknown): Record<string, unknown> {
  let root = isRecord(error) ? error : { message: error };
  for (let depth = 0; depth < 4 && typeof root.code !== 'string' && isRecord(root.cause); depth++) root = root.cause;
  return root;
}
