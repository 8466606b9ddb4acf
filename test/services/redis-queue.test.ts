import { readFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { Queue } from 'bullmq';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { sleep } from '../../src/core/abort.js';
import { randomHex } from '../../src/core/crypto.js';
import { NetworkError } from '../../src/core/errors.js';
import { bullmqQueue } from '../../src/redis/index.js';
import { buildWooDelivery } from '../../src/testing/webhooks/index.js';
import { createReceiver, createSender, signWebhook } from '../../src/webhooks/index.js';
import { queueSuite } from '../contract/queue-suite.js';
import { listen } from '../support/http.js';
import { order } from '../webhooks/sender/support.js';
import { ownChild, ownRedis, until } from './support/redis-processes.js';
import { DURABLE, type RedisServer, startRedis } from './support/redis-server.js';

const secret = 'sample-signing-secret';
const job = (id: string) => ({ id, payload: '{"version":1}' });
const deletion = (id: number) => buildWooDelivery({ secret, topic: 'order.deleted', data: { id } });

let shared: RedisServer;
beforeAll(async () => {
  shared = await startRedis();
});
afterAll(() => shared.dispose());

function open(server = shared, options = {}, clientOptions = {}) {
  const name = randomHex(6);
  const redis = server.client(clientOptions);
  const warnings: any[] = [];
  const queue = bullmqQueue(redis, { name, onWarning: (warning) => warnings.push(warning), ...options });
  return { name, redis, warnings, queue };
}

function closing<Closable extends { close(): unknown }>(closable: Closable): Closable {
  onTestFinished(async () => void (await closable.close()));
  return closable;
}

queueSuite('bullmqQueue', (options) => open(shared, options));

describe('bullmqQueue', () => {
  it("runs jobs whose ids BullMQ refuses, or that are the names of BullMQ's own keys", async () => {
    const { queue } = open(shared, {}, { lazyConnect: true, enableOfflineQueue: false, commandTimeout: 30_000 });
    const ids = ['0', '0:1', 'meta', 'wait', 'id', 'events', 'a', 'a:lock', 'a%003alock', '\ud800', '\ud801'];
    for (const id of ids) await queue.add(job(id));
    const ran: string[] = [];
    closing(queue.work(async ({ id }) => void ran.push(id)));
    await queue.idle();
    expect(ran.sort()).toEqual(ids.sort());
  });

  it('lists a job whose handler threw, and runs it again on request', async () => {
    const { queue, warnings } = open();
    const attempts: number[] = [];
    closing(
      queue.work(async (_job, attempt) => {
        // BullMQ gives an error of this name a meaning of its own.
        if (attempts.push(attempt) === 1) throw Object.assign(new Error(), { name: 'DelayedError' });
        return attempt === 2 ? { retryInMs: -1 } : undefined;
      }),
    );
    await queue.add(job('a'));
    await queue.idle();
    expect(await queue.failed()).toEqual([job('a')]);
    await queue.retryFailed();
    await queue.idle();
    expect(attempts).toEqual([1, 2, 3]);
    expect(await queue.failed()).toEqual([]);
    expect(warnings).toMatchObject([{ code: 'job_failed' }]);
  });

  it('keeps a job that runs for longer than its lease', async () => {
    const { queue } = open(shared, { leaseMs: 1500 });
    let runs = 0;
    closing(queue.work(() => sleep(4000).then(() => void runs++)));
    await queue.add(job('a'));
    await queue.idle();
    expect(runs).toBe(1);
  });

  it('is not idle while an operator has paused it', async () => {
    const { name, redis, queue } = open();
    await closing(new Queue(name, { connection: redis })).pause();
    await queue.add(job('a'));
    await expect(queue.idle({ signal: AbortSignal.timeout(500) })).rejects.toMatchObject({ name: 'TimeoutError' });
  });

  it('keeps a job of a newer version, untouched', async () => {
    const { name, redis, queue, warnings } = open();
    const data = { version: 2, id: 'a', payload: '{}' };
    await closing(new Queue(name, { connection: redis })).add('storewire', data, { jobId: 'job-a' });
    closing(queue.work(() => expect.unreachable()));
    await until(() => expect(warnings).toMatchObject([{ message: expect.stringContaining('newer storewire') }]));
    expect(await queue.failed()).toEqual([{ id: 'job-a', payload: JSON.stringify(data) }]);
  });
});

describe('jobs of version 1', () => {
  const fixture = JSON.parse(readFileSync(new URL('../redis/fixtures/jobs-v1.json', import.meta.url), 'utf8'));

  async function holding(stored) {
    const { name, redis, queue } = open();
    await closing(new Queue(name, { connection: redis })).add(stored.name, stored.data, stored.opts);
    return queue;
  }

  it.each(['delivery', 'event'])('are still what is written: %s', async (kind) => {
    const { name, redis, queue } = open();
    const { id, payload } = fixture[kind].data;
    await queue.add({ id, payload });
    const stored = await closing(new Queue(name, { connection: redis })).getJob(fixture[kind].opts.jobId);
    expect(stored).toMatchObject(fixture[kind]);
  });

  it("are sent by today's sender, on its retry schedule", async () => {
    const calls: any[] = [];
    const sender = createSender({
      secret,
      queue: await holding(fixture.delivery),
      destinations: { crm: { url: 'https://crm.example/orders' } },
      retryDelaysMs: [300, 0],
      async fetch(_url, { headers, body }) {
        const count = calls.push({ ...Object.fromEntries(new Headers(headers)), body: String(body), at: Date.now() });
        return new Response('', { status: count < 3 ? 503 : 200 });
      },
    });
    await closing(sender).idle();
    const { id, payload } = fixture.delivery.data;
    const sent = { 'x-storewire-delivery-id': id, body: JSON.parse(payload).body };
    expect(calls).toMatchObject(['1', '2', '3'].map((attempt) => ({ ...sent, 'x-utb-webhook-attempt': attempt })));
    expect(calls[1].at - calls[0].at).toBeGreaterThanOrEqual(295);
  });

  it("are handled by today's receiver, with retries", async () => {
    const queue = await holding(fixture.event);
    const events: any[] = [];
    const receiver = createReceiver({ scheme: 'woocommerce', secret, queue, retryDelaysMs: [10], onError() {} });
    receiver.on('order.deleted', (event) => {
      if (events.push(event) === 1) throw new Error('Not yet.');
    });
    closing(receiver.work());
    await queue.idle();
    expect(events).toMatchObject(
      [1, 2].map((attempt) => ({ attempt, source: 'https://shop.example', data: { id: 42 } })),
    );
    expect(await queue.failed()).toEqual([]);
  });
});

it('writes no secret to Redis, even when a failure echoes them all', async () => {
  const server = await ownRedis();
  const written: string[] = [];
  const monitor = await server.client().monitor();
  onTestFinished(() => monitor.disconnect());
  monitor.on('monitor', (_time, command) => written.push(command.join(' ')));

  const request = await deletion(4242);
  const secrets = [
    secret,
    'sample-bearer',
    'sample-url-key',
    'sample-header-key',
    request.headers.get('x-wc-webhook-signature')!,
  ];
  const sender = createSender({
    secret,
    queue: open(server).queue,
    retryDelaysMs: [0],
    onDelivery() {},
    destinations: {
      crm: {
        url: 'https://crm.example/sample-url-key',
        auth: { type: 'bearer', token: 'sample-bearer' },
        headers: { 'x-api-key': 'sample-header-key' },
      },
    },
    async fetch(_url, { body }) {
      secrets.push(await signWebhook({ scheme: 'utb', secret, body: String(body) }));
      return new Response(secrets.join(), { status: 500 });
    },
  });
  await closing(sender).dispatch(order());
  await sender.idle();

  const { queue, redis } = open(server);
  const receiver = createReceiver({ scheme: 'woocommerce', secret, queue, retryDelaysMs: [0], onError() {} });
  receiver.on('*', () => Promise.reject(new Error(secrets.join())));
  closing(receiver.work());
  await receiver.handle(request);
  await queue.idle();
  expect(await queue.failed()).toHaveLength(1);

  await redis.echo('the end');
  await until(() => expect(written).toContain('echo the end'));
  const everything = written.join('\n');
  expect(everything).toContain('buyer@shop.example');
  expect(everything).toContain('4242');
  expect(secrets.filter((each) => everything.includes(each))).toEqual([]);
});

describe('while Redis is away', () => {
  it('a receiver answers 200 only once Redis is back and has the event', async () => {
    const server = await ownRedis(DURABLE);
    await server.kill();
    const { queue } = open(server, { timeoutMs: 45_000 }, { maxRetriesPerRequest: 1 });
    const receiver = createReceiver({ scheme: 'woocommerce', secret, queue });
    const answer = receiver.handle(await deletion(1));
    expect(await Promise.race([answer, sleep(700)])).toBeUndefined();
    await server.restart();
    expect((await answer).status).toBe(200);

    await server.restart();
    const handled: unknown[] = [];
    receiver.on('*', (event) => handled.push(event.data));
    const worker = receiver.work();
    await queue.idle().finally(worker.close);
    expect(handled).toEqual([{ id: 1 }]);
  });

  it.each(['kill', 'freeze'])('a receiver answers 500 in the end (%s)', async (fail) => {
    const server = await ownRedis();
    const { queue, redis } = open(server, { timeoutMs: 400 });
    await redis.ping();
    await server[fail]();
    const errors: unknown[] = [];
    const receiver = createReceiver({ scheme: 'woocommerce', secret, queue, onError: (error) => errors.push(error) });
    expect((await receiver.handle(await deletion(1))).status).toBe(500);
    expect(errors).toEqual([expect.any(NetworkError)]);
  });

  it('a queue gets over a first use that failed', async () => {
    const server = await ownRedis();
    const { queue, redis } = open(server, { timeoutMs: 1000 }, { enableReadyCheck: false });
    await redis.acl('SETUSER', 'default', '-info');
    await expect(queue.add(job('a'))).rejects.toThrow('NOPERM');
    await redis.acl('SETUSER', 'default', '+info');
    await until(() => queue.add(job('a')));
  });

  it.each(['up', 'down', 'hanging', 'down from the start'])(
    'a closed worker lets its process end: Redis %s',
    async (state) => {
      const server = await ownRedis();
      if (state === 'down from the start') await server.kill();
      const url = await listen(async (_request, response) => {
        if (state === 'down') await server.kill();
        if (state === 'hanging') server.freeze();
        response.writeHead(200, { connection: 'close' }).end();
      });
      const child = await ownChild(server.port);
      await child.call('workThenLeave', { url });
      expect(await child.exited).toEqual([0, null]);
    },
  );
});

describe('a job whose worker dies', () => {
  it("outlives BullMQ's stalled-job limit without using up a retry, and is kept if the deaths never end", async () => {
    const { name, redis, queue, warnings } = open(shared, { leaseMs: 1000 });
    const attempts: number[] = [];
    const url = await listen(async (request) => attempts.push(((await json(request)) as any).attempt));
    await queue.add(job('a'));
    const children = await Promise.all([1, 2, 3].map(() => ownChild(shared.port)));
    for (const [index, child] of children.entries()) {
      await child.call('work', { url, queue: { name, leaseMs: 1000 } });
      await until(() => expect(attempts.length).toBeGreaterThan(index));
      await child.kill();
    }
    expect(new Set(attempts)).toEqual(new Set([1]));

    await redis.hset(`bull:${name}:job-a`, 'stc', 25);
    const ran: string[] = [];
    closing(queue.work(async ({ id }) => void ran.push(id)));
    await until(() =>
      expect(warnings).toMatchObject([{ code: 'job_failed', message: expect.stringContaining('stalled') }]),
    );
    expect(await queue.failed()).toEqual([job('a')]);
    await queue.retryFailed();
    await queue.idle();
    expect(ran).toEqual(['a']);
  });
});
