import { buildShopRenterDelivery } from 'storewire/testing';
import { createReceiver, memoryQueue } from 'storewire/webhooks';
import { afterEach, expect, test, vi } from 'vitest';
import version1 from './fixtures/job-v1.json';
import { deferred, delivery, secret, setUp } from './support.js';

afterEach(() => vi.useRealTimers());

async function drain(receiver, queue) {
  const worker = receiver.work();
  await queue.idle();
  await worker.close();
}

test('answers only once the event is stored, and runs no handler', async () => {
  const stored = deferred();
  const queue = { add: vi.fn(() => stored.promise), work: vi.fn() };
  const { send, events } = setUp({ queue });
  const answered = vi.fn();
  const status = send(delivery()).finally(answered);
  await vi.waitUntil(() => queue.add.mock.calls.length, 30_000);
  expect(answered).not.toHaveBeenCalled();
  stored.resolve();
  expect([await status, events]).toEqual([200, []]);
});

test('an event that could not be stored gets 500 and is not marked as seen', async () => {
  const queue = { add: vi.fn().mockRejectedValueOnce(new Error('down')), work: vi.fn() };
  const { send, errors } = setUp({ queue });
  expect([await send(delivery()), await send(delivery()), await send(delivery())]).toEqual([500, 200, 200]);
  expect(queue.add).toHaveBeenCalledTimes(2);
  expect(errors).toMatchObject([{ error: { message: 'down' }, event: { data: { id: 21 } } }]);
});

test("another receiver's worker gets the event that a handler would have got at once", async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const queue = memoryQueue();
  const [direct, front, back] = [setUp(), setUp({ queue }), setUp({ queue })];
  for (const change of [{}, { data: { code: 'no', message: 'No.' } }, { secret: 'wrong' }, { data: '{}' }]) {
    expect(await front.send(delivery(change))).toBe(await direct.send(delivery(change)));
  }
  await drain(back.receiver, queue);
  expect(back.events).toHaveLength(2);
  expect(back.events).toEqual(direct.events);
});

test('retries by the schedule with a fresh event, then leaves the job with the queue', async () => {
  const queue = memoryQueue();
  const { receiver, send, errors } = setUp({ queue, retryDelaysMs: [1, 2], repeatWindowMs: 0 });
  const seen: unknown[] = [];
  const stop = receiver.on('order.created', (event: any) => {
    seen.push([event.attempt, event.data.id++]);
    throw new Error('no');
  });
  await send(delivery());
  await drain(receiver, queue);
  expect(seen).toEqual([
    [1, 21],
    [2, 21],
    [3, 21],
  ]);
  expect(errors.map((error) => error.willRetry)).toEqual([true, true, false]);
  expect(queue.failed()).toHaveLength(1);

  stop();
  const later = vi.fn();
  receiver.on('*', later);
  await send(delivery());
  await drain(receiver, queue);
  expect(later, 'the failed job must not swallow an equal event').toHaveBeenCalledOnce();
});

test('writes version 1, without the token', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date(version1.receivedAt) });
  const queue = { add: vi.fn(), work: vi.fn() };
  const data = JSON.parse(version1.body);
  await setUp({ scheme: 'shoprenter', queue }).send(buildShopRenterDelivery({ secret, topic: 'order_confirm', data }));
  const [job] = queue.add.mock.calls[0];
  expect(JSON.parse(job.payload)).toEqual(version1);
  expect(job.id).toMatch(/^[\da-f]{64}-[\da-f]{16}$/);
});

test('reads version 1', async () => {
  const queue = memoryQueue();
  const { receiver, events } = setUp({ scheme: 'shoprenter', queue });
  await queue.add({ id: '1', payload: JSON.stringify(version1) });
  await drain(receiver, queue);
  expect(events).toMatchObject([{ source: 'sample', receivedAt: version1.receivedAt, data: { innerId: 172 } }]);
  expect(events[0].refetch).toBeTypeOf('function');
});

test.each([
  [JSON.stringify({ ...version1, version: 2 }), /version 2.*Update/],
  [JSON.stringify({ ...version1, scheme: 'utb' }), /queue of its own/],
  ['{"version":1}', /queue of its own/],
  ['{', /queue of its own/],
])('keeps and reports a job that it cannot read (%#)', async (payload, message) => {
  const queue = memoryQueue();
  const { receiver, events, errors } = setUp({ scheme: 'shoprenter', queue, retryDelaysMs: [] });
  await queue.add({ id: '1', payload });
  await drain(receiver, queue);
  expect([events, queue.failed().length]).toEqual([[], 1]);
  expect(errors[0].error.message).toMatch(message);
});

test('work() needs a queue and a handler', () => {
  expect(() => setUp().receiver.work()).toThrow(/queue option/);
  expect(() => createReceiver({ scheme: 'utb', secret, queue: memoryQueue() }).work()).toThrow(/receiver\.on\(\)/);
});
