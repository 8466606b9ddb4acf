import { memoryStore } from 'storewire';
import { expect, test, vi } from 'vitest';
import { useFakeClock } from '../support/http.js';

test.each([{ maxEntries: 2 }, { maxCharacters: 5 }])('past %o, the least recently used entry goes', (bounds) => {
  const store = memoryStore(bounds);
  store.set('a', '1');
  store.set('b', '2');
  store.get('a');
  store.set('c', '3');
  expect(['a', 'b', 'c'].map((key) => store.get(key))).toEqual(['1', undefined, '3']);
});

test('add() succeeds only while the key is absent or expired', () => {
  useFakeClock();
  const store = memoryStore();
  expect([store.add!('a', '1', 100), store.add!('a', '2', 100), store.get('a')]).toEqual([true, false, '1']);
  vi.advanceTimersByTime(100);
  expect(store.add!('a', '3', 100)).toBe(true);
});
