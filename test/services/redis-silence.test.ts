import { describe, expect, it, onTestFinished } from 'vitest';
import { sleep } from '../../src/core/abort.js';
import { bullmqQueue, redisStore } from '../../src/redis/index.js';
import { startProxy } from './support/proxy.js';
import { ownRedis, until } from './support/redis-processes.js';

const job = (id: string) => ({ id, payload: '{"version":1}' });

async function behindProxy(options = {}) {
  const server = await ownRedis();
  const proxy = await startProxy(server.port);
  const redis = server.client({ port: proxy.port });
  const warnings: string[] = [];
  const ran: string[] = [];
  const queue = bullmqQueue(redis, { name: 'q', onWarning: ({ code }) => warnings.push(code), ...options });
  const direct = bullmqQueue(server.client(), { name: 'q' });
  function work(handler = async () => {}) {
    const worker = queue.work(async ({ id }) => {
      ran.push(id);
      return void (await handler());
    });
    onTestFinished(() => worker.close());
  }
  return { proxy, redis, queue, direct, warnings, ran, work };
}

describe('on a connection to Redis that goes silent', () => {
  it('an idle worker says so, and runs jobs again', async () => {
    const { proxy, direct, warnings, ran, work } = await behindProxy({ timeoutMs: 4000 });
    work();
    await direct.add(job('before'));
    await direct.idle();
    proxy.silenceAll();
    await direct.add(job('after'));
    await until(() => expect(warnings).toContain('queue_unavailable'));
    // Long enough for the connections that replace the silent ones to be silent too.
    await sleep(8000);
    proxy.mend();
    await until(() => expect(ran).toEqual(['before', 'after']));
  });

  it('a worker records the end of its job before the lease is over', async () => {
    const { proxy, direct, ran, work } = await behindProxy({ timeoutMs: 4000 });
    work(async () => proxy.silenceOpen());
    await direct.add(job('a'));
    await direct.idle({ signal: AbortSignal.timeout(25_000) });
    expect(ran).toEqual(['a']);
  });

  it('add() stores its job in time', async () => {
    const { proxy, queue } = await behindProxy({ timeoutMs: 10_000 });
    await queue.idle();
    proxy.silenceOpen();
    await queue.add(job('a'));
    await expect(queue.idle({ signal: AbortSignal.timeout(300) })).rejects.toMatchObject({ name: 'TimeoutError' });
  });

  it('a store comes back', async () => {
    const { proxy, redis } = await behindProxy();
    const store = redisStore(redis, { timeoutMs: 1000 });
    await until(() => store.set('key', 'value'));
    proxy.silenceOpen();
    await expect(store.get('key')).rejects.toMatchObject({ name: 'TimeoutError' });
    expect(await until(() => store.get('key'))).toBe('value');
  });
});
