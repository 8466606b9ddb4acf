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
  [z.boolean(), 'maybe'],
])('never guesses a value (%#)', (schema, stored) => {
  expect(() => metaField('k', schema).get(row(stored))).toThrow(ResponseError);
  expect(() => metaField('k', schema).all(row(stored))).toThrow('"k" of row 7');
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
