import { expect, it, vi } from 'vitest';
import { ConfigError } from '../../src/core/errors.js';
import { syncEvery } from '../../src/sync/index.js';
import { shopForTest } from '../contract/sync-support.js';

const options = { db: ':memory:', resources: ['orders'], everyMs: 1 } as const;

it('goes on after a failed run, until the signal aborts', async () => {
  const { shop, woo } = shopForTest({ orders: 2 });
  shop.inject({ type: 'status', status: 503 });
  const stop = new AbortController();
  const onError = vi.fn();
  const totals: unknown[] = [];
  await syncEvery(woo, {
    ...options,
    signal: stop.signal,
    onError,
    onResult({ resources }) {
      shop.orders.add();
      if (totals.push(resources[0]!.total) === 2) stop.abort();
    },
  });
  expect(totals).toEqual([2, 3]);
  expect(onError.mock.calls).toMatchObject([[{ status: 503 }]]);
});

it('offers a change again in the next run, whatever its handler threw', async () => {
  const { shop, woo } = shopForTest({ orders: 1 });
  const stop = new AbortController();
  const onError = vi.fn();
  const onChange = vi.fn(() => stop.abort()).mockRejectedValueOnce(new ConfigError('Bad input'));
  const onResult = vi.fn().mockImplementationOnce(() => shop.orders.add());
  await syncEvery(woo, { ...options, dropChanges: true, signal: stop.signal, onResult, onError, onChange });
  expect(onError.mock.calls).toMatchObject([[{ message: 'Bad input' }]]);
  expect(onChange.mock.calls).toMatchObject([[{ topic: 'order.created' }], [{ topic: 'order.created' }]]);
});

it('ends with what onError throws', async () => {
  const { shop, woo } = shopForTest();
  shop.inject({ type: 'status', status: 503 });
  await expect(syncEvery(woo, { ...options, onError: (error) => Promise.reject(error) })).rejects.toMatchObject({
    status: 503,
  });
});

it('does not wait out the interval once aborted', async () => {
  const stop = new AbortController();
  const onResult = vi.fn(() => void setTimeout(() => stop.abort()));
  await syncEvery(shopForTest().woo, { ...options, everyMs: 3_600_000, signal: stop.signal, onResult });
  expect(onResult).toHaveBeenCalledOnce();
});
