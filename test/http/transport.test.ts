import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import nock from 'nock';
import { ConfigError, createLimiter, NetworkError, RateLimitError, ResponseError, TimeoutError } from 'storewire';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failureOf, fastForward, html, json, listen, scripted, useFakeClock } from '../support/http.js';
import { connect } from '../support/things.js';

nock.restore();

const row = json({ id: 1 });
const times = (count, start) => Promise.all(Array.from({ length: count }, start));
const busiestSecond = (calls) =>
  Math.max(...calls.map(({ at }) => calls.filter((c) => c.at >= at && c.at < at + 1000).length));

describe('throttle', () => {
  test('starts five requests in any second by default, retries included', async () => {
    useFakeClock();
    let count = 0;
    const fetch = scripted(() => (++count % 4 === 0 ? json({}, 503) : row.clone()));
    const { things } = connect({ fetch, rateLimit: undefined, retries: 9 });
    await fastForward(times(30, () => things.find(1)));
    expect(fetch.calls.length).toBeGreaterThan(35);
    expect(busiestSecond(fetch.calls)).toBe(5);
  });

  test('slides: a burst just before a second ends is not followed by another', async () => {
    useFakeClock();
    const fetch = scripted(row);
    const { things } = connect({ fetch, rateLimit: 10, concurrency: 50 });
    await things.find(1);
    vi.advanceTimersByTime(950);
    await fastForward(times(30, () => things.find(1)));
    expect(busiestSecond(fetch.calls)).toBe(10);
  });

  test('is shared through a limiter', async () => {
    useFakeClock();
    const options = { fetch: scripted(row), limiter: createLimiter({ limit: 3 }) };
    const clients = [connect(options), connect(options)];
    await fastForward(times(12, (_, index) => clients[index % 2].things.find(1)));
    expect(busiestSecond(options.fetch.calls)).toBe(3);
  });

  test('does not count against the timeout, and an aborted caller gives up its turn', async () => {
    useFakeClock();
    const fetch = scripted(row);
    const { things } = connect({ fetch, rateLimit: 1, timeoutMs: 50 });
    const controller = new AbortController();
    await things.find(1);
    const [dropped, kept] = [failureOf(things.find(2, { signal: controller.signal })), things.find(3)];
    await new Promise(setImmediate);
    controller.abort('gone');
    await fastForward(kept);
    expect(await dropped).toBe('gone');
    expect(fetch.calls.map(({ url, at }) => [url.pathname.at(-1), at - fetch.calls[0].at])).toEqual([
      ['1', 0],
      ['3', 1030],
    ]);
  });

  test('a 429 holds back the other requests too', async () => {
    useFakeClock();
    const fetch = scripted(json({}, 429, { 'retry-after': '7' }), row);
    const { things } = connect({ fetch, rateLimit: 5, concurrency: 1, retries: 1 });
    await fastForward(times(2, () => things.find(1)));
    expect(fetch.calls.slice(1).map(({ at }) => at - fetch.calls[0].at)).toEqual([7000, 7000]);
  });

  test('concurrency caps the requests in flight', async () => {
    let running = 0;
    let most = 0;
    const fetch = async () => {
      most = Math.max(most, ++running);
      await new Promise(setImmediate);
      running--;
      return row.clone();
    };
    const { things } = connect({ fetch });
    await times(40, () => things.find(1));
    expect(most).toBe(5);
  });
});

describe('retries', () => {
  const broken = (code) => () =>
    Promise.reject(new TypeError('fetch failed', { cause: Object.assign(new Error('x'), { code }) }));
  const transient = [
    ['503', html('Service Unavailable', 503)],
    ['500', json({ code: 'internal_server_error', message: '<p>Critical error.</p>' }, 500)],
    ['an empty body', html('')],
    ['a cut-off body', html('{"id":1,"total":"1')],
    ['a reset', broken('ECONNRESET')],
    ['a stall', () => new Promise(() => {})],
  ];

  test.each(transient)('a read is tried four times after %s, with growing waits', async (_, reply) => {
    useFakeClock();
    const fetch = scripted(reply);
    const error = await failureOf(fastForward(connect({ fetch, retries: undefined }).things.find(1)));
    const waits = fetch.calls.slice(1).map(({ at }, index) => at - fetch.calls[index].at);
    expect(waits).toHaveLength(3);
    expect(waits[2]).toBeGreaterThan(waits[0]);
    expect(error.outcomeUnknown).toBe(false);
    expect(vi.getTimerCount()).toBe(0);
  });

  test.each(transient)('no write is resent after %s', async (_, reply) => {
    useFakeClock();
    const fetch = scripted(reply);
    const { things } = connect({ fetch, retries: 3 });
    for (const write of [() => things.create({}), () => things.update(1, {}), () => things.delete(1)]) {
      const error = await failureOf(fastForward(write()));
      expect(error).toMatchObject({ outcomeUnknown: true, message: expect.stringContaining('may have been applied') });
    }
    expect(fetch.calls).toHaveLength(3);
  });

  test.each([json({}, 429), broken('ECONNREFUSED'), broken('EAI_AGAIN')])(
    'a write that cannot have been applied is resent (%#)',
    async (reply) => {
      useFakeClock();
      const fetch = scripted(reply, row);
      await fastForward(connect({ fetch, retries: 1 }).things.create({ status: 'a' }));
      expect(fetch.calls.map((call) => call.body)).toEqual([{ status: 'a' }, { status: 'a' }]);
    },
  );

  test.each([json({}, 400), json({}, 401), json({}, 501), broken('CERT_HAS_EXPIRED')])(
    'a lasting failure is not retried (%#)',
    async (reply) => {
      const fetch = scripted(reply);
      expect(await failureOf(connect({ fetch, retries: 3 }).things.create({}))).toMatchObject({
        outcomeUnknown: false,
      });
      await failureOf(connect({ fetch, retries: 3 }).things.find(1));
      expect(fetch.calls).toHaveLength(2);
    },
  );

  test("Retry-After as a date is read on the server's clock", async () => {
    useFakeClock();
    const headers = { date: 'Thu, 01 Jan 2026 00:00:00 GMT', 'retry-after': 'Thu, 01 Jan 2026 00:00:42 GMT' };
    const fetch = scripted(json({}, 503, headers), row);
    await fastForward(connect({ fetch, retries: 1 }).things.find(1));
    expect(fetch.calls[1].at - fetch.calls[0].at).toBe(42_000);
  });

  test('a wait of more than a minute is left to the caller', async () => {
    const error = await failureOf(
      connect({ fetch: scripted(json({}, 429, { 'retry-after': '61' })), retries: 3 }).things.find(1),
    );
    expect(error).toBeInstanceOf(RateLimitError);
    expect(error.retryAfterMs).toBe(61_000);
  });

  test('an abort ends the wait between attempts', async () => {
    const controller = new AbortController();
    const fetch = scripted(json({}, 503, { 'retry-after': '60' }));
    const { things } = connect({ fetch, retries: 3, onRequest: () => setImmediate(() => controller.abort('enough')) });
    expect(await failureOf(things.find(1, { signal: controller.signal }))).toBe('enough');
  });

  test('onRequest sees each attempt, and cannot fail a call', async () => {
    useFakeClock();
    const onRequest = vi.fn(() => Promise.reject(new Error('logger down')));
    const fetch = scripted(broken('ECONNRESET'), row);
    await fastForward(connect({ fetch, retries: 1, onRequest }).things.find(1));
    const url = 'https://shop.example/wp-json/wc/v3/things/1';
    expect(onRequest.mock.calls.flat()).toEqual([
      { method: 'GET', url, status: undefined, attempt: 1, durationMs: expect.any(Number) },
      { method: 'GET', url, status: 200, attempt: 2, durationMs: expect.any(Number) },
    ]);
  });
});

describe('over a socket', () => {
  test('the timeout covers a body that stalls', async () => {
    const url = await listen((_, response) => response.write('{"id":'));
    await expect(connect({ url, timeoutMs: 200 }).things.find(1)).rejects.toThrow(TimeoutError);
  });

  test('the size limit counts decompressed bytes', async () => {
    const body = gzipSync(`{"id":1,"status":"${'a'.repeat(2_000_000)}"}`);
    const url = await listen((_, response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(body));
    await expect(connect({ url, maxResponseBytes: 100_000 }).things.find(1)).rejects.toThrow(ResponseError);
    expect((await connect({ url }).things.find(1)).status).toHaveLength(2_000_000);
  });

  test('a write that is cut off or aborted in flight has an unknown outcome', async () => {
    const controller = new AbortController();
    const url = await listen((request) => (request.method === 'POST' ? request.socket.destroy() : controller.abort()));
    const { things } = connect({ url, retries: 3 });
    for (const write of [() => things.create({}), () => things.update(1, {}, { signal: controller.signal })]) {
      const error = await failureOf(write());
      expect(error).toBeInstanceOf(NetworkError);
      expect(error.outcomeUnknown).toBe(true);
    }
  });

  test('a write to a server that has stopped has a known outcome', async () => {
    const server = createServer();
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const url = `http://127.0.0.1:${(server.address() as any).port}`;
    await new Promise((resolve) => server.close(resolve));
    const error = await failureOf(connect({ url }).things.create({}));
    expect(error).toMatchObject({ outcomeUnknown: false, message: expect.stringContaining('ECONNREFUSED') });
  });

  test('a redirect is never followed', async () => {
    const paths = [];
    const url = await listen((request, response) => {
      paths.push(request.url);
      response.writeHead(301, { location: '/store/wp-json/wc/v3/things?consumer_secret=x' }).end();
    });
    const error = await failureOf(connect({ url }).things.create({}));
    expect(error).toMatchObject({
      name: 'RedirectError',
      location: `${url}/store/wp-json/wc/v3/things`,
      outcomeUnknown: false,
    });
    expect(error.message).toContain(`Set url to ${url}/store.`);
    expect(paths).toHaveLength(1);
  });

  test('nock can stand in for the shop, and sees a User-Agent and the extra headers', async () => {
    const url = await listen((_, response) => response.writeHead(500).end());
    const { things } = connect({ url, headers: { 'X-Team': 'a' } });
    nock.activate();
    onTestFinished(() => nock.restore());
    nock(url, { reqheaders: { 'user-agent': 'storewire', 'x-team': 'a' } })
      .get('/wp-json/wc/v3/things/1')
      .reply(200, { id: 1 });
    expect(await things.find(1)).toMatchObject({ id: 1 });
  });
});

test.each([
  { rateLimit: 0 },
  { rateLimit: true },
  { concurrency: 0 },
  { retries: -1 },
  { timeoutMs: 2 ** 31 },
  { maxResponseBytes: '1mb' },
  { validation: 'loose' },
  { limiter: {} },
  { fetch: 'fetch' },
  { headers: { 'x-token': 'hidden\r\nx: y' } },
  { headers: { 'x-token': undefined } },
  { cache: { ttl: -1 } },
  { cache: { ttl: { thing: 5 } } },
  { cache: {} },
  { cache: { ttl: 1, store: {} } },
])('the option %o is refused', (options) => {
  expect(() => connect(options)).toThrow(ConfigError);
  expect(() => connect(options)).not.toThrow(/hidden/);
});
