import { describe, expect, test, vi } from 'vitest';
import { lookup } from '../../src/core/lookup.js';
import { KeyedLock, Semaphore } from '../../src/core/semaphore.js';
import { SharedCalls } from '../../src/core/shared-calls.js';
import { failureOf, fastForward, useFakeClock } from '../support/http.js';

const never = () => new Promise<never>(() => {});
const after = (ms, value?) => new Promise((resolve) => setTimeout(resolve, ms, value));

describe('a semaphore', () => {
  test('admits in order, and an aborted waiter leaves the line', async () => {
    const semaphore = new Semaphore(1);
    const controller = new AbortController();
    const order = [];
    const release = await semaphore.acquire();
    const runs = [1, 2, 3].map((n) =>
      semaphore.run(async () => order.push(n), n === 2 ? controller.signal : undefined),
    );
    controller.abort('gone');
    expect(await failureOf(runs[1])).toBe('gone');
    release();
    release();
    await runs[2];
    expect([order, semaphore.isIdle]).toEqual([[1, 3], true]);
  });

  test('never takes the place of a holder that is only slow, whatever the clock does', async () => {
    useFakeClock();
    const locks = new KeyedLock();
    const order = [];
    const slow = locks.run('a', async () => order.push(await after(60_000, 'slow')));
    const next = locks.run('a', async () => order.push('next'));
    await locks.run('b', async () => order.push('other'));
    vi.setSystemTime(Date.now() + 3_600_000);
    await fastForward(Promise.all([slow, next]));
    expect(order).toEqual(['other', 'slow', 'next']);
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe('shared calls', () => {
  test('share a failure, and then start afresh', async () => {
    const calls = new SharedCalls();
    const load = vi.fn().mockRejectedValueOnce('failed').mockResolvedValue('loaded');
    expect(await Promise.all([1, 2].map(() => failureOf(calls.run('a', load))))).toEqual(['failed', 'failed']);
    expect([await calls.run('a', load), load.mock.calls.length]).toEqual(['loaded', 2]);
  });

  test('are not joined once every caller has left', async () => {
    const calls = new SharedCalls();
    const controller = new AbortController();
    const load = vi.fn((_signal) => never());
    const left = failureOf(calls.run('a', load, controller.signal));
    controller.abort('gone');
    expect([await left, await calls.run('a', async () => 'new')]).toEqual(['gone', 'new']);
    expect(load.mock.calls[0][0].aborted).toBe(true);
  });
});

test('a look-up loads again for a value that does not suffice, and keeps none from before forget()', async () => {
  let version = 0;
  const value = lookup(async () => ++version);
  expect(await Promise.all([value.get(), value.get()])).toEqual([1, 1]);
  expect([await value.get(), await value.get(undefined, (known) => known > 1)]).toEqual([1, 2]);
  const stale = value.get(undefined, () => false);
  value.forget();
  expect([await stale, await value.get()]).toEqual([3, 4]);
});
