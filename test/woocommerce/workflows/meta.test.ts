import { ConfigError, metaField, ResponseError } from 'storewire';
import { expect, it } from 'vitest';
import * as z from 'zod';

const row = (...values) => ({
  id: 7,
  meta_data: [{ key: 'other', value: 'x' }, ...values.map((value) => ({ key: 'k', value }))],
});

it('gives the first of a repeated key, or all', () => {
  const field = metaField('k');
  expect([field.get(row('a', 'b')), field.all(row('a', 'b'))]).toEqual(['a', ['a', 'b']]);
  expect([field.get(row()), field.all(row())]).toEqual([undefined, []]);
});

it.each([
  [z.number(), '-2.5', -2.5],
  [z.number(), '1.0E-5', 0.00001],
  [z.number(), '-2.5E-7', -0.00000025],
  [z.number(), '1.0E+21', 1e21],
  [z.number(), '9007199254740991', Number.MAX_SAFE_INTEGER],
  [z.date(), '2026-01-31T10:00:00.000Z', new Date('2026-01-31T10:00:00Z')],
  [z.record(z.string(), z.number()), [], {}],
  [z.boolean(), '1', true],
  [z.boolean(), '', false],
  [z.string(), '007', '007'],
  [z.string().transform((text) => text.split(';')), 'a;b', ['a', 'b']],
])('reads what WordPress made of a value (%#)', (schema, stored, value) => {
  expect(metaField('k', schema).get(row(stored))).toEqual(value);
});

it.each([
  [z.number(), ''],
  [z.number(), '12345678901234567890'],
  [z.number(), '9007199254740993'],
  [z.number(), '1.0E+999'],
  [z.date(), '1'],
  [z.boolean(), 'maybe'],
])('never guesses a value (%#)', (schema, stored) => {
  expect(() => metaField('k', schema).get(row(stored))).toThrow(ResponseError);
  expect(() => metaField('k', schema).all(row(stored))).toThrow('"k" of row 7');
});

it('sends as text only a number that the shop would round', () => {
  const sent = [0.00001, 12345678901234, 123456789012345, 1 / 3].map(
    (value) => metaField('k', z.number()).set(value).value,
  );
  expect(sent).toEqual([0.00001, 12345678901234, '123456789012345', '0.3333333333333333']);
});

it('stores the input of a schema that transforms', () => {
  expect(
    metaField(
      'k',
      z.string().transform((text) => text.length),
    ).set('abc'),
  ).toEqual({ key: 'k', value: 'abc' });
});

it.each([
  () => metaField(''),
  () => metaField('k', 'text'),
  () => metaField('k').set(undefined),
  () => metaField('k').set(null),
  () => metaField('k', z.string().max(2)).set('abc'),
  () => metaField('k').get({ id: 1 }),
  () => metaField('k').get(null),
])('refuses bad input (%#)', (act) => {
  expect(act).toThrow(ConfigError);
});
