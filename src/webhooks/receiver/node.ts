import { toBytes } from '../../core/crypto.js';
import { ConfigError } from '../../core/errors.js';
import { answer } from './intake.js';

/** The part of `http.IncomingMessage` that is used, spelt out so that other runtimes need no Node types. */
export interface NodeRequest {
  /** As in Node's `IncomingMessage`. */
  method?: string | undefined;
  /** The path with its query string. */
  url?: string | undefined;
  /** By names in lower case. */
  headers: Record<string, string | string[] | undefined>;
  /** True once something, such as a body parser, has read the whole body. */
  readonly readableEnded: boolean;
  /** True once something has begun to read the body. */
  readonly readableDidRead?: boolean;
  /** True once the stream is closed. */
  readonly destroyed: boolean;
  /** Listens to the body's stream. */
  on(event: 'data', listener: (chunk: string | Uint8Array) => void): unknown;
  on(event: string, listener: () => void): unknown;
  /** Stops the flow of the body. */
  pause(): unknown;
  /** Starts the flow of the body again. */
  resume(): unknown;
  /** Closes the connection. */
  destroy(): unknown;
}

/** The part of `http.ServerResponse` that is used. */
export interface NodeResponse {
  /** True once something has begun to answer. */
  readonly headersSent: boolean;
  /** As in Node's `ServerResponse`. */
  writeHead(status: number, headers: Record<string, string | string[]>): unknown;
  /** Sends the body, and finishes the answer. */
  end(body: Uint8Array): unknown;
}

/** What frameworks add to a request. */
interface Extras {
  originalUrl?: string;
  body?: unknown;
  rawBody?: unknown;
  socket?: { encrypted?: boolean };
}

interface Reply {
  status: number;
  headers: Record<string, string | string[]>;
  body: Uint8Array;
}

const LONGEST_DRAIN_MS = 5000;

/**
 * A receiver, or anything else with its `handle`, as a handler for node:http, Express and Fastify:
 * `http.createServer(toNodeHandler(receiver))`.
 */
export function toNodeHandler(receiver: {
  /** Answers one request, as a receiver or an app does. */
  handle(request: Request): Promise<Response>;
}): (request: NodeRequest, response: NodeResponse) => Promise<void> {
  if (typeof receiver?.handle !== 'function')
    throw new ConfigError('toNodeHandler() takes what createReceiver() returns, or { handle }.');

  return async (nodeRequest, nodeResponse) => {
    const request = toRequest(nodeRequest);
    const { status, headers, body } = await settle(() =>
      request instanceof Response ? request : receiver.handle(request),
    );
    if (request instanceof Request && !request.body?.locked) request.body?.cancel().catch(() => {});
    discardRest(nodeRequest);
    // A timeout middleware may have answered already.
    if (nodeResponse.headersSent) return;
    nodeResponse.writeHead(status, headers);
    nodeResponse.end(body);
  };
}

/** Never rejects: node:http leaves a handler's rejection unhandled, which ends the process. */
async function settle(respond: () => Response | Promise<Response>): Promise<Reply> {
  try {
    return await toReply(await respond());
  } catch (error) {
    console.error('storewire: a request handler failed.', error);
    return toReply(answer(500, 'The request could not be handled.'));
  }
}

async function toReply(response: Response): Promise<Reply> {
  const body = new Uint8Array(await response.arrayBuffer());
  const headers: Reply['headers'] = { ...Object.fromEntries(response.headers), 'content-length': String(body.length) };
  // The one header that cannot be joined with commas.
  if (headers['set-cookie']) headers['set-cookie'] = response.headers.getSetCookie();
  return { status: response.status, headers, body };
}

/** Gives an answer in its place for what Node accepts and a Request cannot hold, such as TRACE or a malformed Host. */
function toRequest(request: NodeRequest & Extras): Request | Response {
  const { method = 'GET' } = request;
  try {
    const headers = new Headers();
    for (const [name, value] of Object.entries(request.headers)) {
      if (value !== undefined && !name.startsWith(':')) headers.set(name, [value].flat().join(', '));
    }
    const host = request.headers[':authority'] ?? request.headers.host ?? 'localhost';
    const { origin } = new URL(`${request.socket?.encrypted ? 'https' : 'http'}://${host}`);
    const target = request.originalUrl ?? request.url ?? '/';
    const body = method === 'GET' || method === 'HEAD' ? null : bodyOf(request);
    const init = { method, headers, body, duplex: 'half' };
    return new Request(target.startsWith('/') ? origin + target : target, init);
  } catch {
    return answer(method === 'POST' ? 400 : 405);
  }
}

function bodyOf(request: NodeRequest & Extras): BodyInit {
  // Before `body`: hosts that replay the stream for us, and Express 4, set that without having used the stream up.
  if (!request.readableEnded && !request.readableDidRead) return streamOf(request);
  for (const kept of [request.rawBody, request.body]) {
    if (typeof kept === 'string' || ArrayBuffer.isView(kept)) return toBytes(kept as string | Uint8Array);
  }
  // The receiver reports this through its error hook when it reads the body.
  const error = new ConfigError(
    'The body was already parsed when it reached the webhook handler, and the raw body is needed. ' +
      "Register the webhook route before express.json() or any other body parser, or put express.raw({ type: '*/*' }) before that parser.",
  );
  return new ReadableStream({ start: (controller) => controller.error(error) });
}

/** Unlike `Readable.toWeb`, cancelling leaves the socket open, so that a 413 can still be sent. */
function streamOf(request: NodeRequest): ReadableStream<Uint8Array> {
  let isOpen = true;
  return new ReadableStream({
    start(controller) {
      const finish = (error?: Error): void => {
        if (!isOpen) return;
        isOpen = false;
        if (error) controller.error(error);
        else controller.close();
      };
      const breakOff = (): void => finish(new Error('The connection closed before the body was complete.'));
      if (request.destroyed) return breakOff();
      request.on('data', (chunk: string | Uint8Array) => {
        if (!isOpen) return;
        request.pause();
        controller.enqueue(toBytes(chunk));
      });
      request.on('end', () => finish());
      request.on('error', breakOff);
      request.on('close', breakOff);
    },
    pull: () => void request.resume(),
    cancel() {
      isOpen = false;
    },
  });
}

/** A sender that is cut off while it writes sees a reset and not our answer, so let it finish, for a while. */
function discardRest(request: NodeRequest): void {
  if (request.readableEnded || request.destroyed) return;
  const timer = setTimeout(() => request.destroy(), LONGEST_DRAIN_MS);
  timer.unref?.();
  for (const event of ['end', 'close']) request.on(event, () => clearTimeout(timer));
  request.resume();
}
