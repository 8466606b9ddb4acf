import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { ConfigError } from '../../core/errors.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { messageOf } from '../../core/values.js';

export type Handler = (request: Request) => Promise<Response>;

/** Where on loopback a fake listens. */
export interface ListenOptions {
  /**
   * The port on loopback.
   * @default any free one
   */
  port?: number | undefined;
}

export interface Served {
  /** Such as `http://127.0.0.1:49152`. */
  readonly url: string;
  /** Stops listening, and drops open connections. */
  close(): Promise<void>;
}

const listenOptions = (): OptionSchema<ListenOptions> => ({ port: rule.wholeNumber(0, 65_535) });

const LOOPBACK = '127.0.0.1';

/** Serves a handler on loopback. Where the handler or its body fails, the connection is dropped. */
export async function serve(handler: Handler, options: ListenOptions = {}): Promise<Served> {
  const { port = 0 } = checkOptions('listen()', options, listenOptions);
  // Not a literal, so that bundlers for runtimes without the module leave it alone.
  const name = ['node', 'http'].join(':');
  const http: typeof import('node:http') = await import(/* @vite-ignore */ name);

  let url = '';
  const server = http.createServer((incoming, outgoing) => {
    answer(handler, url, incoming, outgoing).catch(() => outgoing.destroy());
  });
  await new Promise<void>((resolve, reject) => {
    server.once('error', (cause) =>
      reject(
        new ConfigError(`Cannot listen on port ${port} (${messageOf(cause)}). Choose another, or none.`, { cause }),
      ),
    );
    server.listen(port, LOOPBACK, resolve);
  });
  url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;

  return {
    url,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

async function answer(
  handler: Handler,
  url: string,
  incoming: IncomingMessage,
  outgoing: ServerResponse,
): Promise<void> {
  const hungUp = new AbortController();
  outgoing.once('close', () => hungUp.abort());
  const request = await toRequest(url, incoming, hungUp.signal);
  const response = await handler(request);
  outgoing.writeHead(response.status, [...response.headers].flat());
  for await (const chunk of response.body ?? []) await new Promise((flushed) => outgoing.write(chunk, flushed));
  // A Request follows its signal only while it is reachable, and a stalled handler must learn of a hang-up.
  outgoing.end(() => request);
}

async function toRequest(url: string, incoming: IncomingMessage, signal: AbortSignal): Promise<Request> {
  const { method = 'GET', headersDistinct } = incoming;
  const headers = Object.entries(headersDistinct).flatMap(([name, values = []]) =>
    values.map((value): [string, string] => [name, value]),
  );
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for await (const chunk of incoming) chunks.push(chunk);
  const hasBody = chunks.length > 0 && method !== 'GET' && method !== 'HEAD';
  const body = hasBody ? await new Blob(chunks).arrayBuffer() : null;
  return new Request(url + incoming.url, { method, headers, body, signal });
}
