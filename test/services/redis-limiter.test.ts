import { describe, expect, it } from 'vitest';
import { sleep } from '../../src/core/abort.js';
import { redisLimiter } from '../../src/redis/index.js';
import { ownRedis, until } from './support/redis-processes.js';

const GRANTS = 'storewire:limit:{shop}:grants';

async function setUp(options = {}, clientOptions = {}) {
  const server = await ownRedis();
  const redis = server.client(clientOptions);
  const warnings: any[] = [];
  const onWarning = (warning) => warnings.push(warning);
  const limiter = redisLimiter(redis, { key: 'shop', limit: 4, timeoutMs: 30_000, onWarning, ...options });
  /** The time of each start. */
  const take = (count) => Promise.all(Array.from({ length: count }, () => limiter.acquire().then(() => Date.now())));
  return { server, redis, limiter, warnings, take };
}

describe('redisLimiter', () => {
  it('keeps keys apart, and leaves nothing in Redis', async () => {
    const { redis, limiter } = await setUp();
    await limiter.acquire();
    await redisLimiter(redis, { key: 'other', limit: 1 }).pause(1000);
    await redisLimiter(redis, { key: 'third', limit: 1 }).pause(600_000);
    await limiter.acquire();
    await until(async () => expect(await redis.keys('*')).toEqual(['storewire:limit:{third}:pause']));
  });

  it('lets an aborted caller go, and serves the others in order', async () => {
    const { limiter } = await setUp({ limit: 2 });
    const order: string[] = [];
    const leaving = new AbortController();
    const turns = ['a', 'b', 'c', 'd', 'e'].map((name) =>
      limiter.acquire(name === 'c' ? leaving.signal : undefined).then(() => order.push(name), String),
    );
    await turns[1];
    leaving.abort('left');
    expect(await Promise.all(turns)).toEqual([1, 2, 'left', 3, 4]);
  });

  it('does not let a short pause end a long one', async () => {
    const { redis, limiter } = await setUp();
    await limiter.pause(600_000.5);
    await limiter.pause(10);
    await limiter.pause(0);
    expect(await redis.pttl('storewire:limit:{shop}:pause')).toBeGreaterThan(500_000);
  });

  it("is held up neither by a dead process's place in line nor by a clock that was set back", async () => {
    const { redis, limiter } = await setUp({ limit: 1 });
    await redis.rpush(GRANTS, Date.now() + 3_600_000);
    await redis.hset('storewire:limit:{shop}:line', 'dead', `1 ${Date.now() + 300}`);
    await limiter.acquire(AbortSignal.timeout(20_000));
    expect(await redis.exists('storewire:limit:{shop}:line')).toBe(0);
  });

  it.each([
    { lazyConnect: true },
    { enableOfflineQueue: false },
    { stringNumbers: true, enableAutoPipelining: true },
    { keyPrefix: 'app:', protocol: 2 },
  ])('works on a client with %j', async (clientOptions) => {
    const { take, warnings } = await setUp({ limit: 1 }, clientOptions);
    const before = Date.now();
    expect((await take(2))[1]! - before).toBeGreaterThanOrEqual(1000);
    expect(warnings).toEqual([]);
  });

  it('does not take a blocked event loop for an outage', async () => {
    const { redis, limiter, warnings } = await setUp({ timeoutMs: 200 });
    await redis.ping();
    const turn = limiter.acquire();
    await new Promise(setImmediate);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
    await turn;
    expect(warnings).toEqual([]);
  });

  it.each([
    ['is down', (server) => server.kill(), (server) => server.restart()],
    ['hangs', (server) => server.freeze(), (server) => server.thaw()],
    [
      'is out of memory',
      (server) => server.client().config('SET', 'maxmemory', '1'),
      (server) => server.client().config('SET', 'maxmemory', '0'),
    ],
  ])('keeps a local limit and warns while Redis %s, and then recovers', async (_name, fail, mend) => {
    // This client would hold a command for ever.
    const { server, redis, limiter, warnings, take } = await setUp(
      { fallbackLimit: 2, timeoutMs: 1000 },
      { maxRetriesPerRequest: null },
    );
    await redis.ping();
    const before = Date.now();
    await take(4);
    await until(async () => expect(await redis.exists(GRANTS)).toBe(0));
    await fail(server);

    const failedAt = Date.now();
    const starts = await take(5);
    expect(starts[0]! - before).toBeGreaterThanOrEqual(1000);
    expect(starts[4]! - failedAt).toBeGreaterThanOrEqual(2000);
    expect(warnings).toEqual([{ code: 'limiter_fallback', message: expect.stringContaining('2 requests a second') }]);

    await mend(server);
    await redis.ping();
    // Only a limiter that asks Redis again can know of this pause.
    const pausedAt = Date.now();
    await redisLimiter(server.client(), { key: 'shop', limit: 4, timeoutMs: 30_000 }).pause(2000);
    await limiter.acquire();
    expect(Date.now() - pausedAt).toBeGreaterThanOrEqual(1990);
    expect(warnings).toHaveLength(1);
  });

  it('does not add the local limit to what Redis has just granted', async () => {
    const { server, redis, take } = await setUp();
    await redis.ping();
    const before = Date.now();
    await take(4);
    await server.kill();
    await until(() => expect(redis.status).not.toBe('ready'));
    expect((await take(1))[0]! - before).toBeGreaterThanOrEqual(1000);
  });

  it('obeys a pause that Redis could not be told of', async () => {
    const { server, redis, limiter, take } = await setUp();
    await server.kill();
    await until(() => expect(redis.status).not.toBe('ready'));
    const before = Date.now();
    await limiter.pause(500);
    await sleep(10);
    expect((await take(1))[0]! - before).toBeGreaterThanOrEqual(495);
  });
});
