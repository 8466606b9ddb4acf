import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { seededRandom } from '../../src/testing/shared/random.js';

const NOTICE = '<br />\n<b>Notice</b>: Undefined $rows[] in <b>sample.php</b> on line <b>3</b><br />\n';

interface Exchange {
  readonly response: ServerResponse;
  /** Lets the shop carry out the request. */
  forward(): Promise<{ status: number; headers: Record<string, string>; body: string }>;
}

const page = (response, status, headers = {}) =>
  response.writeHead(status, { 'content-type': 'text/html', ...headers }).end(`<h1>Error ${status}</h1>`);

const edited =
  (edit) =>
  async ({ response, forward }: Exchange) => {
    const { status, headers, body } = await forward();
    response.writeHead(status, headers).end(edit(body));
  };

const halfway =
  (then) =>
  async ({ response, forward }: Exchange) => {
    const { status, headers, body } = await forward();
    response.writeHead(status, headers).write(body.slice(0, body.length / 2), () => then(response));
  };

const FAULTS: Record<string, (exchange: Exchange) => unknown> = {
  'reset before': ({ response }) => response.socket?.resetAndDestroy(),
  'reset after': ({ response, forward }) => forward().then(() => response.socket?.resetAndDestroy()),
  'reset in mid-body': halfway((response) => response.destroy()),
  'stall in mid-body': halfway(() => {}),
  '429': ({ response }) => page(response, 429, { 'retry-after': '0' }),
  '503 before': ({ response }) => page(response, 503),
  '502 after': ({ response, forward }) => forward().then(() => page(response, 502, { 'retry-after': '0' })),
  'junk around the JSON': edited((body) => `\ufeff${NOTICE}${body}\n<!-- cached [] -->`),
  'junk in its place': edited(() => `${NOTICE}Fatal error: [] operator not supported`),
  'cut-off JSON': edited((body) => body.slice(0, body.length / 2)),
  'an empty body': edited(() => ''),
};
export const FAULT_NAMES = Object.keys(FAULTS);

/** A loopback server that hands requests to a fake shop, and spoils one in `oneIn` on its way there or back. */
export async function startProxy(shop, seed: number, oneIn: number) {
  const random = seededRandom(seed);
  const struck = { read: {}, write: {} };

  async function handle(request: IncomingMessage, response: ServerResponse) {
    const { method, headers } = request;
    const fault = random.between(1, oneIn) === 1 ? random.pick(FAULT_NAMES) : undefined;
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const forward = async () => {
      const reply = await shop.fetch(shop.url + request.url, { method, headers, body: body || undefined });
      return { status: reply.status, headers: Object.fromEntries<string>(reply.headers), body: await reply.text() };
    };
    const counts = struck[method === 'GET' ? 'read' : 'write'];
    if (fault) counts[fault] = (counts[fault] ?? 0) + 1;
    await (fault ? FAULTS[fault]! : edited(String))({ response, forward });
  }

  const server = createServer(handle);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { origin: `http://127.0.0.1:${(server.address() as any).port}`, struck, close };
}
