import { randomHex, sha256Hex } from '../../core/crypto.js';
import { ConfigError, ResponseError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import { readBytes } from '../../http/read-body.js';
import { authenticate, type Origin } from './authenticate.js';
import type { AnyEvent, ErrorPayload } from './events.js';
import type { Listeners } from './listeners.js';
import { type Message, toEvent, toPayload } from './message.js';
import type { ReceiverSettings } from './options.js';
import { type Outcome, Repeats } from './repeats.js';
import type { Decoded, Incoming, Part, Scheme } from './schemes/scheme.js';

const ANSWERS = {
  200: 'OK',
  400: 'The delivery is unreadable.',
  401: 'The delivery is not authentic.',
  405: 'Webhooks are delivered with POST.',
  413: 'The delivery is too large.',
  500: 'The delivery could not be handled.',
  503: 'Another copy of this delivery is still being handled.',
};
type Status = keyof typeof ANSWERS;

export function answer(status: Status, text = ANSWERS[status]): Response {
  const headers = new Headers({ 'content-type': 'text/plain; charset=utf-8' });
  if (status === 405) headers.set('allow', 'POST');
  if (status === 503) headers.set('retry-after', '10');
  return new Response(text, { status, headers });
}

/** ShopRenter stores text HTML-escaped, so a URL may come back with `&amp;` between its parameters. */
function urlOf(request: Request): URL {
  return new URL(request.url.replaceAll('&amp;', '&'));
}

/** Takes a request through its steps: read, verify, parse, drop repeats, then run the handlers or queue the event. */
export class Intake {
  readonly #scheme: Scheme;
  readonly #listeners: Listeners;
  readonly #settings: ReceiverSettings;
  readonly #repeats: Repeats;

  constructor(scheme: Scheme, listeners: Listeners, settings: ReceiverSettings) {
    this.#scheme = scheme;
    this.#listeners = listeners;
    this.#settings = settings;
    this.#repeats = new Repeats(settings);
  }

  async handle(request: Request): Promise<Response> {
    if (request.method !== 'POST') return answer(405);
    const incoming = await this.#read(request);
    if (incoming instanceof Response) return incoming;
    if (this.#scheme.isPing?.(incoming)) return answer(200);
    try {
      const origin = await authenticate(incoming, this.#scheme, this.#settings);
      if (typeof origin === 'string') return this.#refuse(401, `${origin}. ${this.#scheme.refusalHint}`);
      return answer(await this.#accept(incoming, origin));
    } catch (error) {
      this.#settings.report(error);
      return answer(500);
    }
  }

  async #read(request: Request): Promise<Incoming | Response> {
    const { maxBodyBytes, report } = this.#settings;
    const tooLarge = (): Response =>
      this.#refuse(413, `its body is over ${maxBodyBytes} bytes. If the shop sent it, raise maxBodyBytes.`);
    if (Number(request.headers.get('content-length')) > maxBodyBytes) return tooLarge();
    try {
      if (request.bodyUsed || request.body?.locked) {
        throw new ConfigError(
          "The request's body was read before the receiver got it, and the raw body is needed. Pass the request first, or a request.clone().",
        );
      }
      const { bytes, truncated } = await readBytes(request, maxBodyBytes, request.signal);
      return truncated ? tooLarge() : { url: urlOf(request), headers: request.headers, bytes };
    } catch (error) {
      if (!(error instanceof ConfigError)) return answer(400);
      report(error);
      // Says nothing of the application, and the shop's delivery log is where people look first.
      return answer(500, error.message);
    }
  }

  #refuse(status: 401 | 413, reason: string): Response {
    const code = status === 401 ? 'webhook_unauthorized' : 'webhook_too_large';
    this.#settings.warn({ code, message: `A delivery was refused: ${reason}` });
    return answer(status);
  }

  /** A delivery may hold several events. One that fails does not hold back the others. */
  async #accept(incoming: Incoming, origin: Origin): Promise<Status> {
    const { validation, warn, report } = this.#settings;
    const unreadable = (error: unknown, body: string): 400 => {
      if (!(error instanceof ResponseError)) throw error;
      report(error, { body });
      return 400;
    };
    let parts: Part[];
    try {
      parts = await this.#scheme.split(incoming);
    } catch (error) {
      return unreadable(error, new TextDecoder().decode(incoming.bytes));
    }

    let worst: Status = 200;
    for (const part of parts) {
      let status: Status;
      try {
        const decoded = this.#scheme.decode(part, { validation, warn, secrets: [] });
        const outcome = await this.#deliverOnce(part, decoded, origin);
        status = outcome === 'failed' ? 500 : outcome === 'busy' ? 503 : 200;
      } catch (error) {
        status = unreadable(error, part.body);
      }
      if (status > worst) worst = status;
    }
    return worst;
  }

  async #deliverOnce(part: Part, decoded: Decoded, origin: Origin): Promise<Outcome> {
    const { scheme } = this.#settings;
    const { topic, body } = part;
    const source = origin.source ?? part.source ?? '';
    const receivedAt = new Date().toISOString();
    const hash = (identity: string): Promise<string> =>
      sha256Hex(`${JSON.stringify([scheme, source, origin.scope])}${identity}`);
    const fingerprint = await hash(decoded.identity ?? `${topic}\n${body}`);
    const reversed = decoded.reverses && (await hash(decoded.reverses));
    const message = { scheme, topic, source, fingerprint, receivedAt, body };

    return this.#repeats.runOnce(fingerprint, async () => {
      if (reversed) await this.#repeats.forget(reversed);
      return this.#deliver(message, toEvent(message, decoded, 1));
    });
  }

  async #deliver(message: Message, event: AnyEvent): Promise<boolean> {
    const { queue, report, warn } = this.#settings;
    if (event.resource === 'error') {
      const { topic, code } = event.data as ErrorPayload;
      warn({
        code: 'webhook_error_payload',
        message: `The shop sent the error ${show(code)} in place of a ${show(topic)} delivery. Either there is no such row, or the user who made the webhook is gone or may not read it.`,
      });
    }
    let errors: unknown[] = [];
    try {
      // Not the bare fingerprint: a job that the queue keeps as failed would swallow every later event like it.
      if (queue) await queue.add({ id: `${message.fingerprint}-${randomHex(8)}`, payload: toPayload(message) });
      else errors = await this.#listeners.dispatch(event);
    } catch (error) {
      errors = [error];
    }
    for (const error of errors) report(error, { event });
    return errors.length === 0;
  }
}
