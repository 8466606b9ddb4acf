import { expect, test } from 'vitest';
import { redact, redactDeep } from '../../src/core/redact.js';

const secret = "pä&ss/wo'rd !~";

test.each([
  secret,
  encodeURIComponent(secret),
  'p%C3%A4%26ss%2Fwo%27rd%20%21~',
  'p%C3%A4%26ss%2Fwo%27rd+%21%7E',
  "p\\u00e4&ss\\/wo'rd !~",
  'pä&amp;ss/wo&#039;rd !~',
])('a secret echoed as %s is masked', (echo) => {
  expect(redact(`<${echo}>`, [secret])).toBe('<[redacted]>');
});

test.each([
  ['a?consumer_secret=cs_1&b=2', 'a?consumer_secret=[redacted]&b=2'],
  ['{"password": "hunter2","a":1}', '{"password": "[redacted]","a":1}'],
  ['hash $2y$10$abc\\/def', 'hash [redacted]'],
])('%s is masked by its look', (text, masked) => {
  expect(redact(text, [])).toBe(masked);
});

test('a password field is masked, but not the reason why one was refused', () => {
  const value = { password: 'hunter2', params: { password: 'It is too short.' } };
  expect(redactDeep(value, [])).toEqual({ ...value, password: '[redacted]' });
});
