import { Cluster, Redis } from 'ioredis';
import { describe, expect, it, vi } from 'vitest';
import { ConfigError } from '../../src/core/errors.js';
import { bullmqQueue, redisLimiter, redisStore } from '../../src/redis/index.js';
import { failureOf } from '../support/http.js';

vi.mock('bullmq', () => {
  throw new Error('Not installed.');
});

/** A real client that has no way to connect. */
class NoConnector {
  check = () => true;
  connect = () => Promise.reject(new Error('These tests have no Redis.'));
  disconnect() {}
}
const client = (options = {}) => new Redis({ lazyConnect: true, Connector: NoConnector as any, ...options });

const makers = {
  redisLimiter: (redis, options = {}) => redisLimiter(redis, { key: 'shop', limit: 5, ...options }),
  redisStore: (redis, options = {}) => redisStore(redis, options),
  bullmqQueue: (redis, options = {}) => bullmqQueue(redis, { name: 'jobs', ...options }),
};

describe.each(Object.entries(makers))('%s', (_name, make) => {
  it.each(['redis://:sample-password@cache.example', { password: 'sample-password' }, undefined])(
    'refuses %j for a client, without showing it',
    (given) => {
      expect(() => make(given)).toThrow('npm install ioredis');
      expect(() => make(given)).not.toThrow('sample-password');
    },
  );

  it('refuses a cluster', () => {
    expect(() => make(new Cluster([], { lazyConnect: true }))).toThrow('does not support Redis Cluster');
  });

  it.each([{ timeout: 1 }, { timeoutMs: 0 }, { timeoutMs: 2 ** 31 }, { onWarning: 'log' }])('refuses %j', (options) => {
    expect(() => make(client(), options)).toThrow(ConfigError);
  });

  it('connects only when it is used', () => {
    const redis = client();
    make(redis);
    expect(redis.status).toBe('wait');
  });
});

it.each([
  ['redisLimiter', { key: '' }],
  ['redisLimiter', { key: undefined }],
  ['redisLimiter', { limit: 0.5 }],
  ['redisLimiter', { fallbackLimit: 6 }],
  ['redisStore', { leaseMs: 10 }],
  ['bullmqQueue', { name: 'a:b' }],
  ['bullmqQueue', { name: undefined }],
  ['bullmqQueue', { prefix: '' }],
  ['bullmqQueue', { concurrency: 0 }],
])('%s refuses %j, and names the option', (name, options) => {
  expect(() => makers[name](client(), options)).toThrow(Object.keys(options)[0]);
});

it('bullmqQueue refuses a client with keyPrefix', () => {
  expect(() => makers.bullmqQueue(client({ keyPrefix: 'app:' }))).toThrow('set the prefix option');
});

it('a store and a queue refuse what they would not give back as it was', async () => {
  const store: any = redisStore(client());
  const queue: any = makers.bullmqQueue(client());
  const calls = [
    store.set('a', {}),
    store.set(undefined, 'x'),
    store.get(7),
    store.set('a', 'x', 0),
    store.set('a', 'x', Number.NaN),
    store.add('a', 'x'),
    store.lock('', async () => {}),
    queue.add({ id: 7, payload: '{}' }),
    queue.add({ id: 'a', payload: {} }),
  ];
  const errors = await Promise.all(calls.map(failureOf));
  expect(errors).toEqual(calls.map(() => expect.any(ConfigError)));
  expect(errors.join()).not.toContain('npm install');
});

it('a queue names the command that installs bullmq', async () => {
  const warnings: unknown[] = [];
  const queue = makers.bullmqQueue(client(), { onWarning: (warning) => warnings.push(warning) });
  await expect(queue.add({ id: 'a', payload: '{}' })).rejects.toThrow('npm install bullmq');
  await queue.work(async () => undefined).close();
  expect(warnings).toEqual([{ code: 'worker_not_started', message: expect.stringContaining('npm install bullmq') }]);
});
