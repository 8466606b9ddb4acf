import { Keyv } from 'keyv';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { memoryStore } from '../../../src/core/memory-store.js';
import { Repeats } from '../../../src/webhooks/receiver/repeats.js';
import { deferred, delivery, order, setUp } from './support.js';

afterEach(() => vi.useRealTimers());

test('a repeat is told by source, topic and body, never by delivery id', async () => {
  const { send, events } = setUp();
  const changes = [{}, { data: { ...order, id: 99 } }, { topic: 'order.updated' }, { source: 'https://b.example' }];
  for (const change of changes) await send(delivery({ deliveryId: 'same', ...change }));
  for (const change of changes) expect(await send(delivery(change))).toBe(200);
  expect(events).toHaveLength(4);
});

test('a repeat arrives again after the window, and always with a window of 0', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const { send, events } = setUp({ repeatWindowMs: 1000 });
  const counts = [];
  for (const ms of [0, 999, 1]) {
    vi.advanceTimersByTime(ms);
    await send(delivery());
    counts.push(events.length);
  }
  expect(counts).toEqual([1, 1, 2]);
  const off = setUp({ repeatWindowMs: 0 });
  await Promise.all([off.send(delivery()), off.send(delivery())]);
  expect(off.events).toHaveLength(2);
});

test.each([
  ['order.restored', 'pending', 2],
  ['order.updated', 'pending', 2],
  ['order.updated', 'trash', 1],
])('a deletion, %s as %s, and a deletion are %i deletions', async (topic, status, count) => {
  const { send, events } = setUp();
  for (const each of ['order.deleted', topic, 'order.deleted']) {
    await send(delivery({ topic: each, data: { ...order, status } }));
  }
  expect(events.filter((event) => event.topic === 'order.deleted')).toHaveLength(count);
});

test('receivers share what they have seen through a store, within a namespace', async () => {
  const store = memoryStore();
  const receivers = [setUp({ store }), setUp({ store }), setUp({ store, namespace: 'billing' })];
  await Promise.all(receivers.slice(0, 2).map(({ send }) => send(delivery())));
  await receivers[2].send(delivery());
  expect([receivers[0].events.length + receivers[1].events.length, receivers[2].events.length]).toEqual([1, 1]);
});

test.each([
  ['memory', memoryStore],
  ['Keyv', () => new Keyv()],
])('with %s, copies that arrive together run until one succeeds', async (_name, createStore) => {
  const { receiver, send } = setUp({ store: createStore() });
  const handler = vi.fn().mockRejectedValueOnce(new Error('first'));
  receiver.on('*', handler);
  const statuses = await Promise.all(Array.from({ length: 10 }, () => send(delivery())));
  expect(statuses.sort()).toEqual([...Array(9).fill(200), 500]);
  expect(await send(delivery())).toBe(200);
  expect(handler).toHaveBeenCalledTimes(2);
});

describe('a copy in a second process', () => {
  const createRepeats = (store, warn = () => {}) =>
    new Repeats({ store, warn, namespace: '', repeatWindowMs: 120_000 } as any);

  async function race({ sameProcess = false } = {}) {
    vi.useFakeTimers();
    const store = memoryStore();
    const connection = { ...store };
    const gate = deferred();
    const work = vi.fn(async () => true);
    const first = createRepeats(connection);
    first.runOnce('key', () => gate.promise);
    await vi.advanceTimersByTimeAsync(1);
    const outcome = (sameProcess ? first : createRepeats(store)).runOnce('key', work);
    const crash = () => Object.assign(connection, { get() {}, set() {}, delete() {} });
    return { gate, work, outcome, crash };
  }

  test.each([
    [true, 'repeat', 0],
    [false, 'done', 1],
  ])('waits for a slow first one; if its success is %s, the outcome is %s', async (success, expected, runs) => {
    const { gate, work, outcome } = await race();
    await vi.advanceTimersByTimeAsync(20_000);
    expect(work).not.toHaveBeenCalled();
    gate.resolve(success);
    await vi.advanceTimersByTimeAsync(500);
    expect(await outcome).toBe(expected);
    expect(work).toHaveBeenCalledTimes(runs);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('takes over when the first process dies', async () => {
    const { outcome, crash } = await race();
    await vi.advanceTimersByTimeAsync(4000);
    crash();
    await vi.advanceTimersByTimeAsync(10_000);
    expect(await outcome).toBe('done');
  });

  test.each([false, true])('gives up on a first one that never ends (same process: %s)', async (sameProcess) => {
    const { work, outcome } = await race({ sameProcess });
    await vi.advanceTimersByTimeAsync(26_000);
    expect(await outcome).toBe('busy');
    expect(work).not.toHaveBeenCalled();
  });

  test.each([
    ['fails', () => Promise.reject(new Error('down'))],
    ['hangs', () => new Promise(() => {})],
  ])('runs, with a warning, when the store %s', async (_name, broken) => {
    vi.useFakeTimers();
    const warn = vi.fn();
    const repeats = createRepeats({ get: broken, set: broken, delete: broken, add: broken }, warn);
    const outcomes = Promise.all([1, 2].map(() => repeats.runOnce('key', async () => true)));
    await vi.advanceTimersByTimeAsync(4000);
    expect(await outcomes).toEqual(['done', 'repeat']);
    expect(warn.mock.calls[0][0].code).toBe('webhook_store_failed');
  });
});
