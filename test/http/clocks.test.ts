import { createLimiter, memoryStore } from 'storewire';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fastForward, json, scripted, useFakeClock } from '../support/http.js';
import { connect } from '../support/things.js';

const HOUR = 3_600_000;
const times = (count, start) => Promise.all(Array.from({ length: count }, start));
const setClockBack = () => vi.setSystemTime(Date.now() - HOUR);

async function timeOf(promise) {
  const start = Date.now();
  await fastForward(promise);
  return Date.now() - start;
}

test('a clock that is set back costs one window, and the limit holds', async () => {
  useFakeClock();
  const limiter = createLimiter({ limit: 5 });
  await times(5, () => limiter.acquire());
  setClockBack();
  expect(await timeOf(times(5, () => limiter.acquire()))).toBe(1030);
  expect(await timeOf(limiter.acquire())).toBe(1030);
});

test('a clock that is set back does not stretch a pause', async () => {
  useFakeClock();
  const limiter = createLimiter({ limit: 5 });
  limiter.pause(3000);
  setClockBack();
  expect(await timeOf(limiter.acquire())).toBe(3000);
});

test('a clock that is set back stretches neither a claim nor a cache entry', async () => {
  useFakeClock();
  const store = memoryStore();
  const fetch = scripted(json({ id: 1 }));
  const { things } = connect({ fetch, cache: { ttl: 60 } });
  store.add('claim', 'a', 1000);
  await things.find(1);
  setClockBack();
  expect(store.add('claim', 'b', 1000)).toBe(false);
  vi.advanceTimersByTime(1000);
  expect(store.add('claim', 'b', 1000)).toBe(true);
  await things.find(1);
  expect(fetch.calls).toHaveLength(2);
});

test('fake timers that nobody advances do not hang a client', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const { things } = connect({ fetch: scripted(json({ id: 1 })), rateLimit: 5 });
  expect(await times(7, () => things.find(1))).toHaveLength(7);
});

test('calls that waited under fake timers, and later ones, go on when the real ones return', async () => {
  vi.useFakeTimers({ now: Date.now() + HOUR });
  onTestFinished(() => void vi.useRealTimers());
  const fetch = scripted(json({ id: 1 }));
  const { things } = connect({ fetch, rateLimit: 5 });
  await times(5, () => things.find(1));
  const waiting = times(6, () => things.find(1));
  await vi.advanceTimersByTimeAsync(1);
  expect(fetch.calls).toHaveLength(5);
  vi.useRealTimers();
  await Promise.all([waiting, things.find(1)]);
  expect(fetch.calls).toHaveLength(12);
});
