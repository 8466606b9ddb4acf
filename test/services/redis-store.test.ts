import { describe, expect, it } from 'vitest';
import { sleep } from '../../src/core/abort.js';
import { NetworkError, TimeoutError } from '../../src/core/errors.js';
import { redisLimiter, redisStore } from '../../src/redis/index.js';
import { everyRendering, failureOf } from '../support/http.js';
import { ownRedis, until } from './support/redis-processes.js';

async function setUp(options = {}, clientOptions = {}) {
  const server = await ownRedis();
  const redis = server.client(clientOptions);
  await redis.ping();
  return { server, redis, store: redisStore(redis, options) };
}

describe('redisStore', () => {
  it.each([{}, { keyPrefix: 'app:', stringNumbers: true, enableAutoPipelining: true }])(
    'stores text as it is, on a client with %j',
    async (clientOptions: any) => {
      const { server, store } = await setUp({}, clientOptions);
      const [key, value] = ['a {key} "ő"\r\n', `'); \0 \r\n 🎁 ${'x'.repeat(1_000_000)}`];
      expect(await store.get(key)).toBeUndefined();
      await store.lock('lock', () => store.set(key, value));
      expect(await store.add(key, 'other', 1000)).toBe(false);
      expect(await store.get(key)).toBe(value);
      expect(await server.client().keys('*')).toEqual([`${clientOptions.keyPrefix ?? ''}${key}`]);
      await store.delete(key);
      expect(await store.add(key, '', 60_000)).toBe(true);
      expect(await store.get(key)).toBe('');
    },
  );

  it('expires an entry only if asked', async () => {
    const { redis, store } = await setUp();
    await store.set('kept', 'old', 60_000);
    await store.set('kept', 'new');
    await store.set('set', 'x', 20.5);
    await store.add('added', 'x', 20);
    await until(async () => expect(await redis.keys('*')).toEqual(['kept']));
    expect(await redis.pttl('kept')).toBe(-1);
  });

  it('releases a lock whose work throws, and allows other locks inside one', async () => {
    const { redis, store } = await setUp({ leaseMs: 600_000 });
    const error = new Error('The work failed.');
    await expect(store.lock('a', () => Promise.reject(error))).rejects.toBe(error);
    expect(await store.lock('a', () => store.lock('b', () => store.add('a', 'x', 60_000)))).toBe(true);
    expect(await redis.keys('*')).toEqual(['a']);
  });

  it('takes a write that was started in a lock and comes after it', async () => {
    const { store } = await setUp();
    const { later } = await store.lock('a', async () => ({ later: sleep(100).then(() => store.set('b', 'x')) }));
    await later;
    expect(await store.get('b')).toBe('x');
  });

  it('fails while Redis is down, and sends none of those writes afterwards', async () => {
    const { server, redis, store } = await setUp({}, { maxRetriesPerRequest: null });
    await server.kill();
    await until(() => expect(redis.status).not.toBe('ready'));
    await expect(store.set('stale', 'x')).rejects.toThrow(NetworkError);
    await expect(store.lock('a', () => expect.unreachable())).rejects.toThrow('Redis is not connected');
    await server.restart();
    await redis.ping();
    await store.set('fresh', 'x');
    expect(await redis.keys('*')).toEqual(['fresh']);
  });

  it('piles up no commands while Redis hangs', async () => {
    const { server, redis, store } = await setUp({ timeoutMs: 200 });
    server.freeze();
    await expect(store.get('a')).rejects.toThrow(TimeoutError);
    await sleep(10);
    await expect(store.set('piled', 'x')).rejects.toThrow(TimeoutError);
    server.thaw();
    expect(await redis.keys('*')).toEqual([]);
    await until(() => store.set('fresh', 'x'));
  });

  it('refuses a write that ioredis sends again after its lock has passed on', async () => {
    const { server, redis, store } = await setUp({ timeoutMs: 1000, leaseMs: 200 }, { retryStrategy: () => 600_000 });
    const other = server.client();
    const [id] = await Promise.all([redis.client('ID'), other.ping()]);
    const stalled = store.lock('token', async () => {
      await other.client('PAUSE', 600_000, 'WRITE');
      await store.set('token', 'spent');
    });
    await expect(stalled).rejects.toThrow(TimeoutError);
    await other.client('KILL', 'ID', id);
    await other.client('UNPAUSE');
    const successor = redisStore(other);
    await successor.lock('token', () => successor.set('token', 'rotated'));

    await until(() => expect(redis.status).toBe('reconnecting'));
    await other.config('RESETSTAT');
    await redis.connect();
    expect(await redis.get('token')).toBe('rotated');
    expect(await other.info('commandstats')).toContain('cmdstat_eval');
  });

  it('shows no value in the error of a refused write', async () => {
    const { redis, store } = await setUp();
    await redis.config('SET', 'maxmemory', '1');
    const error = await failureOf(store.set('token', 'sample-refresh-token'));
    expect(error.message).toContain('OOM');
    expect(everyRendering(error)).not.toContain('sample-refresh-token');
  });

  it('shows no password, and adds no listener for each shop', async () => {
    const server = await ownRedis(['--requirepass', 'sample-password']);
    const redis = server.client({ password: 'sample-password' });
    const store = redisStore(redis);
    const listeners = redis.listenerCount('close');
    const limiters = Array.from({ length: 50 }, (_, shop) => redisLimiter(redis, { key: `${shop}`, limit: 1 }));
    expect(redis.listenerCount('close')).toBe(listeners);
    const refused = await failureOf(redisStore(server.client({ password: 'sample-password-2' })).get('a'));
    expect(refused.message).toContain('password');
    expect(everyRendering([store, limiters, refused])).not.toContain('sample-password');
  });
});
