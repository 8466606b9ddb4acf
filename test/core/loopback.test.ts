import { expect, test } from 'vitest';
import { isLoopback } from '../../src/core/loopback.js';

test('loopback hosts are told from those that only look like one', () => {
  const loopback = ['localhost', 'shop.localhost', '127.0.0.1', '127.8.9.10', '::1', '[::1]'];
  const others = ['localhost.example', 'notlocalhost', '127.0.0.1.example', '0.0.0.0', '::', '[::11]', ''];
  expect([...loopback, ...others].filter(isLoopback)).toEqual(loopback);
});
