import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { bullmqQueue } from '../../src/redis/index.js';
import { createSender, verifyWebhook } from '../../src/webhooks/index.js';
import { listen } from '../support/http.js';
import { order } from '../webhooks/sender/support.js';
import { ownChild, ownRedis, until } from './support/redis-processes.js';
import { DURABLE } from './support/redis-server.js';

const secret = 'sample-signing-secret';

it('loses none of 1,000 deliveries when workers and Redis are killed', { timeout: 180_000 }, async () => {
  const server = await ownRedis(DURABLE);
  const accepted = new Set<number>();
  const refused = new Set<number>();
  const interrupted = new Set<number>();
  /** Past this many, requests get no answer: they count only if they come again after the crash. */
  let allowance = 0;
  let hanging = 0;
  const url = await listen(async (request, response) => {
    const body = await text(request).catch(() => '');
    const signature = request.headers['x-utb-webhook-signature'];
    if (!(await verifyWebhook({ scheme: 'utb', secret, body, signature }))) return response.writeHead(401).end();
    const { id } = JSON.parse(body).order;
    if (accepted.size >= allowance) {
      interrupted.add(id);
      hanging++;
    } else if (id % 10 === 0 && !refused.has(id)) {
      refused.add(id);
      response.writeHead(503).end();
    } else {
      accepted.add(id);
      response.end();
    }
  });

  const sending = { destinations: { crm: { url } }, allowHttp: true, allowPrivate: [new URL(url).host] };
  const queue = bullmqQueue(server.client(), { name: 'deliveries', timeoutMs: 60_000 });
  const producer = createSender({ ...sending, queue, work: false });
  const dispatchAll = (from: number) =>
    Promise.all(Array.from({ length: 500 }, (_, index) => producer.dispatch(order({ id: from + index }))));
  // One retry only, so that a crash that used one up would lose a delivery.
  const working = {
    ...sending,
    secret,
    retryDelaysMs: [200],
    timeoutMs: 180_000,
    queue: { name: 'deliveries', concurrency: 10, leaseMs: 2000 },
  };
  const children = await Promise.all(Array.from({ length: 8 }, () => ownChild(server.port)));
  const nextPair = async () => {
    const pair = children.splice(0, 2);
    await Promise.all(pair.map((child) => child.call('deliver', working)));
    return pair;
  };

  await dispatchAll(1);
  // Redis dies with jobs stored, and others on their way.
  await Promise.all([dispatchAll(501), server.restart()]);

  for (allowance = 200; allowance <= 600; allowance += 200) {
    hanging = 0;
    const pair = await nextPair();
    await until(() => expect(hanging).toBeGreaterThanOrEqual(20));
    await Promise.all(pair.map((child) => child.kill()));
    await server.restart();
  }

  // The last workers must live through a restart.
  allowance = Number.POSITIVE_INFINITY;
  await nextPair();
  await until(() => expect(accepted.size).toBeGreaterThan(650));
  await server.restart();
  await producer.idle();

  expect(interrupted.size).toBeGreaterThanOrEqual(20);
  expect(refused.size).toBe(100);
  expect(accepted).toEqual(new Set(Array.from({ length: 1000 }, (_, index) => index + 1)));
  expect(await queue.failed()).toEqual([]);
});
