// The figures of docs/guides/scaling.md: .ci/with-services npx tsx test/bench/scaling.ts
import { cpus, loadavg } from 'node:os';
import { WooCommerce } from 'storewire';
import { bullmqQueue, redisLimiter, redisStore } from 'storewire/redis';
import { openDatabase, sync } from 'storewire/sync';
import { buildWooDelivery, createFakeShop } from 'storewire/testing';
import { createReceiver, createSender } from 'storewire/webhooks';
import { DURABLE, startRedis } from '../services/support/redis-server.js';

const SHOPS = 10_000;
const EVENTS = 2000;
const SYNCED_SHOPS = 100;
const AT_ONCE = 50;

const postgresUrl = process.env.STOREWIRE_TEST_POSTGRES_URL;
if (!postgresUrl) throw new Error('Run this through .ci/with-services.');
const server = await startRedis(DURABLE);
const redis = server.client();
const store = redisStore(redis, { timeoutMs: 60_000 });
const secret = 'sample-signing-secret';
const costs: Record<string, Record<string, number>> = {};
const sizes: Record<string, number> = {};

async function info(name: string): Promise<string> {
  return new RegExp(`^${name}:(.*)`, 'm').exec(await redis.info())![1]!;
}

async function counters() {
  const { user, system } = process.cpuUsage();
  const redisSeconds = Number(await info('used_cpu_user')) + Number(await info('used_cpu_sys'));
  return { wallMs: performance.now(), node: user + system, redis: redisSeconds * 1e6 };
}

async function repeat(count: number, step: (index: number) => Promise<unknown>, atOnce = AT_ONCE): Promise<void> {
  let next = 0;
  const lane = async () => {
    while (next < count) await step(next++);
  };
  await Promise.all(Array.from({ length: atOnce }, lane));
}

/** Processor time changes far less with the machine's load than a rate does. */
async function measure(name: string, count: number, run: () => Promise<unknown>): Promise<void> {
  const before = await counters();
  await run();
  const after = await counters();
  costs[name] = {
    'Node µs': Math.round((after.node - before.node) / count),
    'Redis µs': Math.round((after.redis - before.redis) / count),
    'a second': Math.round((count * 1000) / (after.wallMs - before.wallMs)),
  };
}

async function bytesOfOne(pattern: string): Promise<number> {
  const [key] = await redis.keys(pattern);
  return Number(await redis.memory('USAGE', key!, 'SAMPLES', 0));
}

async function limits(): Promise<void> {
  const limiter = (key: string, limit: number) => redisLimiter(redis, { key, limit, timeoutMs: 60_000 });
  const limiters = Array.from({ length: SHOPS }, (_, shop) => limiter(`shop-${shop}`, 5));
  await measure('Start a request', 3 * SHOPS, () => repeat(3 * SHOPS, (index) => limiters[index % SHOPS]!.acquire()));

  const busy = limiter('busy', 5);
  await repeat(5, () => busy.acquire());
  sizes['A busy limiter'] = await bytesOfOne('storewire:limit:{busy}:grants');
}

async function tokens(): Promise<void> {
  const keyOf = (shop: number) => `storewire:token:${`${shop}`.padStart(64, '0')}`;
  const renew = (key: string) =>
    store.lock(`${key}:lock`, async () => {
      await store.get(key);
      await store.set(key, 'x'.repeat(2000), 3_600_000);
    });
  await measure('Lock, read and write a token', SHOPS, () => repeat(SHOPS, (shop) => renew(keyOf(shop))));
  sizes['A token of 2,000 characters'] = await bytesOfOne(keyOf(0));
}

async function webhooks(): Promise<void> {
  const order = (await new WooCommerce(createFakeShop().options).orders().first())!;
  const orderOf = (index: number) => ({ ...order, id: index + 1, status: 'completed' });
  sizes["The order's JSON"] = JSON.stringify(order).length;

  const events = bullmqQueue(redis, { name: 'events', concurrency: AT_ONCE });
  const receiver = createReceiver({ scheme: 'woocommerce', secret, store, queue: events });
  let done = 0;
  receiver.on('order.updated', () => done++);
  const requests: Request[] = [];
  await repeat(EVENTS, async (index) =>
    requests.push(await buildWooDelivery({ secret, topic: 'order.updated', data: orderOf(index) })),
  );
  await measure('Verify and queue an event', EVENTS, () =>
    repeat(EVENTS, (index) => receiver.handle(requests[index]!)),
  );
  sizes['A waiting event'] = await bytesOfOne('bull:events:job-*');
  sizes['A remembered delivery'] = await bytesOfOne('storewire:webhook:*');
  const worker = receiver.work();
  await measure('Hand an event to its handler', EVENTS, () => events.idle());
  await worker.close();

  const sender = createSender({
    secret,
    queue: bullmqQueue(redis, { name: 'deliveries', concurrency: AT_ONCE }),
    destinations: { crm: { url: 'https://crm.example/orders' } },
    fetch: async () => new Response(`${done++}`),
  });
  await measure('Queue and send a delivery', EVENTS, async () => {
    await repeat(EVENTS, (index) => sender.dispatch(orderOf(index)));
    await sender.idle();
  });
  await sender.close();
  if (done !== 2 * EVENTS) throw new Error(`${done} of ${2 * EVENTS} jobs ran.`);
}

async function syncs(location: string): Promise<void> {
  const db = await openDatabase(location);
  const shops = Array.from({ length: SYNCED_SHOPS }, (_, seed) =>
    createFakeShop({ seed, url: `https://shop-${seed}.example`, orders: 50 }),
  );
  let rows = 0;
  const round = () =>
    repeat(
      SYNCED_SHOPS,
      async (index) => {
        const { resources } = await sync(new WooCommerce(shops[index]!.options), { db });
        for (const { read } of resources) rows += read;
      },
      10,
    );

  for (const name of ['Sync a small shop for the first time', 'Sync a shop without changes']) {
    rows = 0;
    for (const shop of shops) shop.requests.length = 0;
    await measure(name, SYNCED_SHOPS, round);
    const requests = shops.reduce((sum, shop) => sum + shop.requests.length, 0);
    costs[name] = { ...costs[name], requests: requests / SYNCED_SHOPS, rows: rows / SYNCED_SHOPS };
  }
  await db.close();
}

/** The cores that the workload of docs/guides/scaling.md takes at its peak. */
function capacity() {
  const atPeak = (eachDay: number) => (10 * eachDay * SHOPS) / 86_400;
  const syncRate = SHOPS / (15 * 60);
  const rates = {
    'Sync a shop without changes': syncRate,
    'Start a request': syncRate * costs['Sync a shop without changes']!.requests!,
    'Lock, read and write a token': SHOPS / 3600,
    'Verify and queue an event': atPeak(200),
    'Hand an event to its handler': atPeak(200),
    'Queue and send a delivery': atPeak(50),
  };
  return Object.entries(rates).map(([name, rate]) => {
    const cores = (column: string) => Number(((rate * costs[name]![column]!) / 1e6).toFixed(3));
    return { name, 'a second': Math.round(rate), 'Node cores': cores('Node µs'), 'Redis cores': cores('Redis µs') };
  });
}

try {
  await limits();
  await tokens();
  await webhooks();
  await syncs(postgresUrl);
  const machine = `${cpus().length} × ${cpus()[0]!.model}, load ${loadavg()[0]!.toFixed(1)}`;
  console.log(`${machine}, Node ${process.versions.node}, Redis ${await info('redis_version')}`);
  console.table(costs);
  console.table(capacity());
  console.table(Object.fromEntries(Object.entries(sizes).map(([name, bytes]) => [name, { bytes }])));
} finally {
  await server.dispose();
}
