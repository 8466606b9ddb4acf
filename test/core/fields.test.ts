import { ResponseError } from 'storewire';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as field from '../../src/core/schema/fields.js';
import { readRow } from '../../src/core/schema/read-row.js';
import { createWarn } from '../../src/core/warnings.js';

const fields = {
  text: field.text(),
  money: field.money(),
  orderAmount: field.orderAmount(),
  ids: field.ids(),
  number: field.number(),
  stock: field.nullable(field.number()),
  reference: field.reference(),
  boolean: field.boolean(),
  date: field.date(),
  utcDate: field.utcDate(),
  list: field.list(field.text()),
  object: field.object({ width: field.text() }),
  image: field.nullable(field.object({ id: field.id() })),
  record: field.record(field.number()),
  optional: field.optional(field.list(field.text())),
};

function read(kind, value, validation = 'lenient') {
  const warnings = [];
  const schema = field.row({ id: field.id(), value: fields[kind] });
  const context = { validation, secrets: [], warn: (warning) => warnings.push(warning) } as any;
  const raw = () => JSON.parse(JSON.stringify({ id: 7, value }));
  return { byZod: schema.safeParse(raw()), warnings, row: readRow(schema, raw(), 'things', context) };
}

test.each([
  ['text', 42, '42'],
  ['text', null, ''],
  ['text', [], ''],
  ['text', false, ''],
  ['text', undefined, ''],
  ['money', 9.5, '9.5'],
  ['money', '-0.10', '-0.10'],
  ['money', '.5', '0.5'],
  ['money', '5.', '5'],
  ['money', '1.0E-5', '0.000010'],
  ['money', 1e21, '1000000000000000000000'],
  ['money', '12345678901234567890.12', '12345678901234567890.12'],
  ['money', null, ''],
  ['number', '3', 3],
  ['number', 2.5, 2.5],
  ['number', '', 0],
  ['stock', '3', 3],
  ['stock', 0, 0],
  ['stock', '', null],
  ['reference', '10', 10],
  ['reference', '', 0],
  ['boolean', 1, true],
  ['boolean', 'yes', true],
  ['boolean', '0', false],
  ['boolean', 'no', false],
  ['boolean', null, false],
  ['date', '2026-01-31 10:00:00', '2026-01-31T10:00:00'],
  ['date', '0000-00-00T00:00:00', null],
  ['date', '-0001-11-30T00:00:00', null],
  ['date', '', null],
  ['utcDate', '2026-01-05T10:00:00', '2026-01-05T10:00:00Z'],
  ['utcDate', '2026-01-05T10:00:00Z', '2026-01-05T10:00:00Z'],
  ['utcDate', '2026-01-05T10:00:00+01:00', '2026-01-05T09:00:00Z'],
  ['list', { 0: 'a', 2: 5 }, ['a', '5']],
  ['list', null, []],
  ['object', [], { width: '' }],
  ['object', { width: 1, more: true }, { width: '1', more: true }],
  ['image', [], null],
  ['ids', [{ id: 2, sku: 'A' }, '3'], [2, 3]],
  ['record', [], {}],
  ['record', { a: '1' }, { a: 1 }],
  ['optional', undefined, undefined],
  ['optional', null, []],
])('%s reads %j as %j, without a warning, as its zod schema does', (kind, value, expected) => {
  const { row, byZod, warnings } = read(kind, value, 'strict');
  expect([row.value, byZod.data?.value, byZod.success, warnings]).toEqual([expected, expected, true, []]);
});

describe('a value of no known form', () => {
  test.each([
    ['text', { a: 1 }, '', 'value'],
    ['number', '0x10', 0, 'value'],
    ['stock', 'many', null, 'value'],
    ['boolean', 'maybe', false, 'value'],
    ['date', '2026-02-30T00:00:00', null, 'value'],
    ['list', { a: 'b' }, [], 'value'],
    ['list', ['a', ['b']], ['a', ''], 'value.1'],
    ['object', 'wide', { width: '' }, 'value'],
    ['optional', 5, undefined, 'value'],
    ['money', true, '', 'value'],
    ['reference', 'abc', 0, 'value'],
    ['reference', 1.5, 0, 'value'],
    ['reference', '9007199254740993', 0, 'value'],
    ['ids', [1, ['b'], 3], [1, 3], 'value.1'],
  ])('as %s, %j becomes empty with a warning, and throws in strict mode', (kind, value, expected, path) => {
    const { row, byZod, warnings } = read(kind, value);
    expect(row.value).toEqual(expected);
    expect(warnings).toMatchObject([
      { code: 'invalid_value', id: 7, path, original: path === 'value' ? value : ['b'] },
    ]);
    expect(byZod.success).toBe(false);
    expect(() => read(kind, value, 'strict')).toThrow(ResponseError);
  });

  test.each([
    ['orderAmount', '9,50'],
    ['orderAmount', '€5'],
    ['orderAmount', true],
  ])('as %s, %j is never guessed', (kind, value) => {
    expect(() => read(kind, value)).toThrow(/In things 7, value/);
  });

  test.each(['5990.-', '10-20', '9,50'])('as any other amount, %j stays that text, with a warning', (value) => {
    expect(read('money', value)).toMatchObject({ row: { value }, warnings: [{ path: 'value', original: value }] });
    expect(() => read('money', value, 'strict')).toThrow(ResponseError);
  });

  test('as the id of a part, it becomes 0 with a warning', () => {
    expect(read('image', { src: 'a' })).toMatchObject({
      row: { value: { id: 0, src: 'a' } },
      warnings: [{ path: 'value.id' }],
    });
  });
});

test('unknown fields are kept in order, and __proto__ stays data', () => {
  const text = '{"z":1,"__proto__":{"admin":true},"id":7,"value":{"__proto__":2}}';
  const schema = field.row({ id: field.id(), value: fields.record });
  const row = readRow(schema, JSON.parse(text), 'things', { validation: 'strict', secrets: [], warn() {} });
  expect(JSON.stringify(row)).toBe(text);
  expect((row as any).admin).toBeUndefined();
});

test('by default, each cause is printed once', () => {
  const print = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => print.mockRestore());
  const warn = createWarn(undefined);
  for (const path of ['lines.0.sku', 'lines.1.sku', 'name']) warn({ code: 'invalid_value', message: path, path });
  expect(print.mock.calls.flat()).toEqual(['storewire: lines.0.sku', 'storewire: name']);
});
