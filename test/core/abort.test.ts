import { getEventListeners } from 'node:events';
import { expect, test } from 'vitest';
import { abortable, linkedController, sleep } from '../../src/core/abort.js';

test('any number of calls share one listener on a signal, and all of them abort', async () => {
  const controller = new AbortController();
  const waits = Array.from({ length: 50 }, () => sleep(60_000, controller.signal).catch((reason) => reason));
  const [linked, released] = [linkedController(controller.signal), linkedController(controller.signal)];
  released.release();
  expect(getEventListeners(controller.signal, 'abort')).toHaveLength(1);
  controller.abort('stop');
  expect(new Set(await Promise.all(waits))).toEqual(new Set(['stop']));
  expect([linked.signal.reason, released.signal.aborted]).toEqual(['stop', false]);
  await expect(abortable(new Promise(() => {}), controller.signal)).rejects.toBe('stop');
});
