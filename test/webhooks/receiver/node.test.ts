import { once } from 'node:events';
import { createServer, request, type Server } from 'node:http';
import * as http2 from 'node:http2';
import { connect } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import { buildShopRenterDelivery, buildWooPing } from 'storewire/testing';
import { toNodeHandler } from 'storewire/webhooks';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ConfigError } from '../../../src/core/errors.js';
import { listen } from '../../support/http.js';
import { delivery, order, secret, setUp } from './support.js';

const keepingRaw = () => express.json({ verify: (req: any, _res, bytes) => Object.assign(req, { rawBody: bytes }) });

const setUps: Record<string, (receiver) => Server | Promise<Server>> = {
  'node:http': (receiver) => createServer(toNodeHandler(receiver)),
  Express: (receiver) => createServer(express().post('/webhooks', toNodeHandler(receiver)).use(express.json())),
  async Fastify(receiver) {
    const app = Fastify();
    const handler = toNodeHandler(receiver);
    app.register(async (scope) => {
      scope.removeAllContentTypeParsers();
      scope.addContentTypeParser('*', (_request, _payload, done) => done(null));
      scope.post('/webhooks', (request, reply) => handler(request.raw, reply.hijack().raw));
    });
    await app.ready();
    return app.server;
  },
  Hono(receiver) {
    const app = new Hono().post('/webhooks', (c) => receiver.handle(c.req.raw));
    return createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  },
  'Express with express.raw()': (receiver) =>
    createServer(
      express()
        .use('/webhooks', express.raw({ type: '*/*', limit: '5mb' }))
        .use(express.json())
        .post('/webhooks', toNodeHandler(receiver)),
    ),
};

async function start(createApp, options = {}) {
  const parts = setUp(options);
  const server = await createApp(parts.receiver);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections?.();
    server.close();
  });
  const { port } = server.address();
  const post = async (request) => (await fetch(await request)).status;
  return { ...parts, port, post, url: `http://127.0.0.1:${port}/webhooks` };
}

describe.each(Object.entries(setUps))('%s', (name, createApp) => {
  test('receives WooCommerce deliveries', async () => {
    const { url, post, events } = await start(createApp);
    const data = { ...order, customer_note: 'ő👕'.repeat(50_000) };
    const spaced = JSON.stringify(data, null, 1);
    expect(await post(buildWooPing({ url }))).toBe(200);
    expect(await post(delivery({ url, data: spaced }))).toBe(200);
    expect(await post(delivery({ url, secret: 'wrong' }))).toBe(401);
    expect(await post(delivery({ url, data: '{' }))).toBe(400);
    expect(events.map((event) => event.body === spaced)).toEqual([true]);
  });

  test('receives a multipart ShopRenter delivery', async () => {
    const { url, post, events } = await start(createApp, { scheme: 'shoprenter' });
    expect(await post(buildShopRenterDelivery({ url, secret, topic: 'order_confirm', data: { innerId: 1 } }))).toBe(
      200,
    );
    expect(events).toHaveLength(1);
  });

  test('answers 413 while the body is still coming', async () => {
    const { url } = await start(createApp, { maxBodyBytes: 1000 });
    const unending = request(url, { method: 'POST', headers: { 'content-type': 'application/json' } });
    unending.on('error', () => {}).write(Buffer.alloc(2000));
    // express.raw() holds the request until it ends.
    if (name.includes('raw')) unending.end();
    const [response] = await once(unending, 'response');
    expect(response.statusCode).toBe(413);
    unending.destroy();
  });
});

test('after express.json(), the answer and the error hook name the fix', async () => {
  const { url, errors, events } = await start((receiver) =>
    createServer(express().use(express.json(), toNodeHandler(receiver))),
  );
  const response = await fetch(await delivery({ url }));
  expect(response.status).toBe(500);
  expect(await response.text()).toMatch(/before express\.json\(\)/);
  expect(errors[0].error).toBeInstanceOf(ConfigError);
  expect(events).toEqual([]);
});

test('a rawBody that the parser kept is used', async () => {
  const { url, post } = await start((receiver) => createServer(express().use(keepingRaw(), toNodeHandler(receiver))));
  expect(await post(delivery({ url }))).toBe(200);
});

test('the secret function sees the whole URL under an Express mount', async () => {
  const lookUp = vi.fn((_request) => secret);
  const app = (receiver) => createServer(express().use('/webhooks', toNodeHandler(receiver)));
  const { url, post } = await start(app, { secret: lookUp });
  await post(delivery({ url: `${url}/a?b=c` }));
  expect(lookUp.mock.calls[0][0].url.href).toBe(`${url}/a?b=c`);
});

test('a sender of 6 MiB gets its 413, and the server goes on', async () => {
  const { url, post } = await start(setUps['node:http']);
  expect(await post(delivery({ url, data: 'x'.repeat(6 * 2 ** 20) }))).toBe(413);
  expect(await post(delivery({ url }))).toBe(200);
});

test.each([
  ['GET / HTTP/1.1\r\nHost: x', 405],
  ['TRACE / HTTP/1.1\r\nHost: x', 405],
  ['POST / HTTP/1.1\r\nHost: [', 400],
  ['POST // HTTP/1.0', 401],
])('%j gives %i', async (head, status) => {
  const { port } = await start(setUps['node:http']);
  const socket = connect(port, '127.0.0.1');
  socket.write(`${head}\r\n\r\n`);
  expect(String(await once(socket, 'data'))).toContain(` ${status} `);
  socket.destroy();
});

test('a connection that breaks mid-body ends its handler, with no event and no error', async () => {
  const handling: Promise<void>[] = [];
  const app = (receiver) => createServer((req, res) => handling.push(toNodeHandler(receiver)(req, res)));
  const { port, events, errors } = await start(app);
  const socket = connect(port, '127.0.0.1');
  socket.write('POST / HTTP/1.1\r\nHost: x\r\nContent-Length: 100\r\n\r\n{');
  await vi.waitUntil(() => handling.length, 30_000);
  socket.destroy();
  await handling[0];
  expect([events, errors]).toEqual([[], []]);
});

test('receives over HTTP/2', async () => {
  const { url, events } = await start((receiver) => http2.createServer(toNodeHandler(receiver)));
  const sent = await delivery();
  const session = http2.connect(url);
  onTestFinished(() => session.destroy());
  const stream = session.request({ ':method': 'POST', ...Object.fromEntries(sent.headers) });
  const [[headers]] = await Promise.all([once(stream, 'response'), stream.end(await sent.text())]);
  expect([headers[':status'], events.length]).toEqual([200, 1]);
});

describe('with a handler that is no receiver', () => {
  const serve = async (handle) => fetch(await listen(toNodeHandler({ handle })));

  test('every cookie and every byte of the answer arrives', async () => {
    const bytes = Uint8Array.of(0x89, 0x50, 0xff, 0x00);
    const cookies = ['session=1; Expires=Wed, 01 Jan 2031 00:00:00 GMT', 'csrf=2'];
    const headers = cookies.map((cookie): [string, string] => ['set-cookie', cookie]);
    const response = await serve(async () => new Response(bytes, { headers }));
    expect(response.headers.getSetCookie()).toEqual(cookies);
    expect(new Uint8Array(await response.arrayBuffer())).toEqual(bytes);
  });

  test.each([
    ['throws', () => Promise.reject(new Error('db password'))],
    [
      'breaks off',
      async () => new Response(new ReadableStream({ pull: (body) => body.error(new Error('db password')) })),
    ],
  ])('one that %s gives 500, and not a rejection that ends the process', async (_name, handle) => {
    const print = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => print.mockRestore());
    const response = await serve(handle);
    expect([response.status, await response.text()]).toEqual([500, expect.not.stringContaining('password')]);
    expect(print).toHaveBeenCalledWith(expect.any(String), new Error('db password'));
  });
});
