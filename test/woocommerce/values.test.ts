import fc from 'fast-check';
import { expect, test } from 'vitest';
import { email } from '../../src/woocommerce/inputs/values.js';
import { everyRendering, failureOf } from '../support/http.js';
import { refusal, shop } from './support.js';

test('an email address has one @, a dot inside its domain and no white space', () => {
  const plainRule = /^[^\s@]+@[^\s@]+\.[^\s@]+$/;
  const part = fc.string({ unit: fc.constantFrom(...'aaab...@ \n'), maxLength: 5 });
  fc.assert(
    fc.property(part, part, (name, domain) => {
      expect(email().safeParse(`${name}@${domain}`).success).toBe(plainRule.test(`${name}@${domain}`));
    }),
    { seed: 3, numRuns: 3000 },
  );
});

test('a megabyte of dots, which a backtracking pattern would need many minutes for, is refused', () => {
  expect(email().safeParse(`a@${'.'.repeat(1_000_000)} `).success).toBe(false);
});

test.each(['2026-02-30', '2026-1-31', '2026-01-31T10:00:00', 20260131])('a report refuses the day %j', async (day) => {
  expect((await failureOf(shop().woo.reports().sales({ date_min: day }))).message).toContain(
    'date_min: Expected a day such as 2026-01-31',
  );
});

test.each([
  [{ attribute: 'pa_size', terms: [] }, 'Expected at least one term'],
  [{ attribute: '', term: 'm' }, 'Must not be empty'],
])('the attribute filter refuses %j', (condition, reason) => {
  expect(() => shop().woo.variations().where('attributes', condition)).toThrow(reason);
});

test('an application password is masked without its spaces too', async () => {
  const signIn = { consumerKey: undefined, consumerSecret: undefined, username: 'a', appPassword: 'abcd efgh ijkl' };
  const { woo } = shop({ '*': refusal(400, 'echoed', { sent: 'abcdefghijkl' }) }, signIn);
  const error = await failureOf(woo.orders().find(1));
  expect(error.code).toBe('echoed');
  expect(everyRendering(error)).not.toContain('abcdefghijkl');
});
