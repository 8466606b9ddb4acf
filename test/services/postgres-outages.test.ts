import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { sleep } from '../../src/core/abort.js';
import { randomHex } from '../../src/core/crypto.js';
import { sync, syncEvery } from '../../src/sync/index.js';
import { buildWooDelivery } from '../../src/testing/webhooks/index.js';
import { createReceiver } from '../../src/webhooks/index.js';
import { logEntry } from '../contract/delivery-log-suite.js';
import { liveIds, openForTest, shopForTest, wooEvent } from '../contract/sync-support.js';
import { type PostgresServer, startPostgres } from './support/postgres-server.js';
import { startProxy } from './support/proxy.js';
import { until } from './support/redis-processes.js';

const secret = 'sample-signing-secret';
const job = (id: string) => ({ id, payload: '{"version":1}' });
const quiet = { onWarning() {}, pollMs: 50 };

let server: PostgresServer;
beforeAll(async () => {
  server = await startPostgres();
});
afterAll(() => server.dispose());

/** One new database, opened directly and through a proxy. */
async function setUp(options = {}) {
  const schema = `s${randomHex(6)}`;
  const urlAt = (port: number) => `postgres://storewire@127.0.0.1:${port}/postgres?schema=${schema}`;
  const direct = await openForTest(urlAt(server.port));
  const proxy = await startProxy(server.port);
  const url = urlAt(proxy.port);
  return { direct, proxy, url, db: await openForTest(url, options) };
}

function record(queue, handler = async () => {}) {
  const runs: [id: string, attempt: number][] = [];
  queue.work(async ({ id }, attempt) => {
    runs.push([id, attempt]);
    await handler();
  });
  return runs;
}

async function restart(mode = 'fast') {
  await server.stop(mode);
  await sleep(2000);
  await server.start();
}

describe('while PostgreSQL restarts', () => {
  it.each(['fast', 'immediate'])(
    '1,000 deliveries are each handled once (%s stop)',
    { timeout: 180_000 },
    async (mode) => {
      const { direct, db } = await setUp({ timeoutMs: 60_000 });
      const handled: number[] = [];
      const receiverOn = (database) => {
        const made = createReceiver({
          scheme: 'woocommerce',
          secret,
          queue: database.queue('in', quiet),
          onError() {},
        });
        made.on('order.deleted', (event) => handled.push(event.data.id));
        made.work();
        return made;
      };
      const receiver = receiverOn(db);
      receiverOn(direct);

      const ids = Array.from({ length: 1000 }, (_, index) => index + 1);
      const waiting = ids.values();
      const refused: number[] = [];
      let restarting: Promise<void> | undefined;
      async function deliver() {
        for (const id of waiting) {
          if (id === 300) restarting = restart(mode);
          const reply = await receiver.handle(await buildWooDelivery({ secret, topic: 'order.deleted', data: { id } }));
          if (reply.status !== 200) refused.push(id);
        }
      }
      await Promise.all(Array.from({ length: 8 }, deliver));
      await restarting;
      expect(refused).toEqual([]);
      await direct.queue('in').idle();
      expect(handled.sort((a, b) => a - b)).toEqual(ids);
    },
  );

  it('a running job stays with its worker, though its lease runs out', async () => {
    const { direct, db } = await setUp();
    const options = { ...quiet, leaseMs: 2000 };
    await db.queue('q').add(job('a'));
    let restarting: Promise<void> | undefined;
    const runs = record(db.queue('q', options), async () => {
      restarting ??= restart();
      await restarting;
      await sleep(1500);
    });
    const first = await until(() => runs[0] ?? expect.unreachable());
    const others = record(direct.queue('q', options));
    await restarting;
    await direct.queue('q').idle();
    expect([...runs, ...others]).toEqual([first]);
  });

  it('a closing worker records the end of its job', async () => {
    const { direct, db } = await setUp();
    await db.queue('q').add(job('a'));
    const stopped = new Promise((resolve) => record(db.queue('q', quiet), () => server.stop().then(resolve)));
    await stopped;
    await Promise.all([db.close(), sleep(1000).then(server.start)]);
    expect(await direct.query('SELECT id FROM webhook_jobs')).toEqual([]);
  });

  it('the other calls wait too', async () => {
    const { direct: db } = await setUp();
    const { woo } = shopForTest({ orders: 3 });
    await server.stop();
    const calls = [sync(woo, { db }), db.deliveryLog().append(logEntry()), db.status(), db.queue('q').failed()];
    await Promise.all([...calls, sleep(1000).then(server.start)]).finally(() => until(() => db.status()));
    expect(await liveIds(db, 'woo_orders')).toHaveLength(3);
    expect(await db.deliveryLog().list()).toHaveLength(1);
  });

  it('add() fails in the end', async () => {
    const { direct } = await setUp();
    await server.stop();
    onTestFinished(async () => void (await server.start()));
    await expect(direct.queue('q', { timeoutMs: 500 }).add(job('a'))).rejects.toMatchObject({ code: 'unavailable' });
  });
});

describe.each(['cut', 'silence'] as const)('a commit that meets a %s', (how) => {
  describe.each(['request', 'reply'] as const)('in its %s', (lost) => {
    it('adds a job once, though another worker is quick', async () => {
      const { direct, db, proxy } = await setUp({ timeoutMs: 8000 });
      const runs = record(direct.queue('q', { pollMs: 1 }));
      await Promise.all([proxy.lose(lost, 'COMMIT', how), db.queue('q').add(job('a'))]);
      await direct.queue('q').idle({ signal: AbortSignal.timeout(10_000) });
      expect(runs).toEqual([['a', 1]]);
    });

    it('starts a job once, without waiting for its lease or using up an attempt', async () => {
      const { direct, db, proxy } = await setUp({ timeoutMs: 8000 });
      await direct.queue('q').add(job('a'));
      const failed = proxy.lose(lost, 'COMMIT', how, 'RETURNING');
      const runs = record(db.queue('q', quiet));
      await failed;
      await direct.queue('q').idle({ signal: AbortSignal.timeout(15_000) });
      expect(runs).toEqual([['a', 1]]);
    });
  });
});

describe('on a connection to PostgreSQL that goes silent', () => {
  it('sync(), syncEvery(), apply() and idle() obey their signal', async () => {
    const { db, url, proxy } = await setUp();
    const { woo } = shopForTest({ orders: 3 });
    proxy.silenceAll();
    const signal = AbortSignal.timeout(500);
    const ends = Promise.allSettled([
      sync(woo, { db, signal }),
      sync(woo, { db: url, signal }),
      db.apply(woo, wooEvent('order.deleted', { id: 1 }) as any, { signal }),
      db.queue('q').idle({ signal }),
      syncEvery(woo, { db: url, signal, everyMs: 1000 }),
    ]).finally(() => db.close());
    const aborted = { reason: { name: 'TimeoutError' } };
    expect(await Promise.race([ends, sleep(4500)])).toMatchObject([...Array(4).fill(aborted), { status: 'fulfilled' }]);
  });

  it('sync() goes on, past the locks of the transaction that it left', async () => {
    const { db, proxy } = await setUp({ timeoutMs: 8000, lockTimeoutMs: 10_000 });
    const { woo } = shopForTest({ orders: 3 });
    await Promise.all([proxy.lose('reply', 'INSERT INTO woo_orders', 'silence'), sync(woo, { db })]);
    expect(await liveIds(db, 'woo_orders')).toHaveLength(3);
  });

  it('sync() fails while nothing answers, and works afterwards', async () => {
    const { db, proxy } = await setUp({ timeoutMs: 2000 });
    const { woo } = shopForTest({ orders: 3 });
    proxy.silenceAll();
    await expect(sync(woo, { db })).rejects.toMatchObject({ code: 'unavailable' });
    proxy.mend();
    await sync(woo, { db });
  });

  it('add() does not try each dead connection in turn', async () => {
    const { db, proxy } = await setUp({ timeoutMs: 4000 });
    await Promise.all(Array.from({ length: 10 }, () => db.query('SELECT pg_sleep(0.3)')));
    proxy.silenceOpen();
    await db.queue('q').add(job('a'));
    expect(await db.query('SELECT id FROM webhook_jobs')).toEqual([{ id: 'a' }]);
  });

  it('a worker says so, and runs jobs again', async () => {
    const { direct, db, proxy } = await setUp({ timeoutMs: 2000 });
    const warnings: string[] = [];
    proxy.silenceAll();
    const runs = record(db.queue('q', { onWarning: ({ code }) => warnings.push(code) }));
    await direct.queue('q').add(job('a'));
    await until(() => expect(warnings).toContain('queue_unavailable'));
    proxy.mend();
    await until(() => expect(runs).toEqual([['a', 1]]));
  });

  it('a long statement is not taken for one, nor is the line behind it', async () => {
    const { db } = await setUp({ timeoutMs: 4000 });
    const slow = Array.from({ length: 10 }, () => db.query('SELECT 1 AS n FROM pg_sleep(6)'));
    expect(await Promise.all([...slow, db.query('SELECT 1 AS n')])).toEqual(Array(11).fill([{ n: 1 }]));
  });
});
