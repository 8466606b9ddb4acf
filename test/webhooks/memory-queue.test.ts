import { afterEach, expect, it, vi } from 'vitest';
import { ConfigError } from '../../src/core/errors.js';
import { memoryQueue } from '../../src/webhooks/memory-queue.js';
import { queueSuite } from '../contract/queue-suite.js';

queueSuite('memoryQueue', (options) => ({ queue: memoryQueue(options) }));

afterEach(() => void vi.useRealTimers());

const job = { id: 'a', payload: '{"version":1}' };

it('runs no more jobs at a time than its concurrency', async () => {
  vi.useFakeTimers();
  const queue = memoryQueue({ concurrency: 2 });
  const handler = vi.fn(() => new Promise<undefined>((resolve) => setTimeout(resolve, 100)));
  queue.work(handler);
  for (const id of 'abcde') await queue.add({ ...job, id });
  await vi.advanceTimersByTimeAsync(99);
  expect(handler).toHaveBeenCalledTimes(2);
  await vi.advanceTimersByTimeAsync(1);
  expect(handler).toHaveBeenCalledTimes(4);
});

it('holds no timer without a worker, and keeps a delay longer than a timer can', async () => {
  vi.useFakeTimers();
  const queue = memoryQueue();
  const worker = queue.work(async () => ({ retryInMs: 2 ** 32 }));
  await queue.add(job);
  await vi.advanceTimersByTimeAsync(0);
  expect(vi.getTimerCount()).toBe(1);
  await worker.close();
  expect(vi.getTimerCount()).toBe(0);

  const handler = vi.fn(async () => undefined);
  queue.work(handler);
  await vi.advanceTimersByTimeAsync(2 ** 32 - 1);
  expect(handler).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(handler).toHaveBeenCalledExactlyOnceWith(job, 2);
});

it('keeps a failed job until it is retried', async () => {
  const queue = memoryQueue();
  const handler = vi.fn().mockRejectedValueOnce(new Error('Not now'));
  queue.work(handler);
  await queue.add(job);
  await queue.idle();
  expect(queue.failed()).toEqual([job]);
  queue.retryFailed();
  await queue.idle();
  expect(handler).toHaveBeenLastCalledWith(job, 2);
  expect(queue.failed()).toEqual([]);
});

it.each([{ concurrency: 0 }, { workers: 2 }])('refuses the options %j', (options) => {
  expect(() => memoryQueue(options as never)).toThrow(ConfigError);
});
