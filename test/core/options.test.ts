import { expect, test } from 'vitest';
import { isLoopback } from '../../src/core/loopback.js';
import { checkCallback } from '../../src/core/options.js';

test('a callback is a function or left out', () => {
  expect(checkCallback('onError', String)).toBe(String);
  expect(checkCallback('onError', undefined)).toBeUndefined();
  expect(() => checkCallback('onError', null)).toThrow('onError must be a function, but is null.');
});

test('loopback hosts are told from those that only look like one', () => {
  const loopback = ['localhost', 'shop.localhost', '127.0.0.1', '127.8.9.10', '::1', '[::1]'];
  const others = ['localhost.example', 'notlocalhost', '127.0.0.1.example', '0.0.0.0', '::', '[::11]', ''];
  expect([...loopback, ...others].filter(isLoopback)).toEqual(loopback);
});
