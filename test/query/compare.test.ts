import { describe, expect, test } from 'vitest';
import * as field from '../../src/core/schema/fields.js';
import { differencesOf, unchecked, warnOfDifferences } from '../../src/query/compare.js';
import { newWrite } from '../../src/query/hooks.js';

const schema = field.row({
  id: field.id(),
  name: field.text(),
  password: field.text(),
  price: field.money(),
  stock: field.nullable(field.number()),
  active: field.boolean(),
  from: field.date(),
  from_gmt: field.utcDate(),
  ids: field.list(field.reference()),
  lines: field.list(field.object({ id: field.reference(), name: field.text(), total: field.money() })),
  extra: field.json(),
});

function pathsOf(body, saved, { input = body, verb = 'update', ...comparison }: any = {}) {
  const write = newWrite({ verb, id: 1, input, body }, () => {});
  return differencesOf(write, saved, schema, comparison).map(({ path }) => path);
}

describe('a value', () => {
  test.each([
    ['price', '9.9', '9.90'],
    ['price', '010', 10],
    ['price', '-0', '0.00'],
    ['stock', 5, '5'],
    ['stock', null, ''],
    ['active', true, 'yes'],
    ['active', false, '0'],
    ['name', 'Tea & cake', 'Tea &amp; cake'],
    ['name', 'a < b > c', 'a &lt; b &gt; c'],
    ['name', 'SUMMER', 'summer'],
    ['name', 'One\n\nTwo', '<p>One</p>\n<p>Two</p>\n'],
    ['name', "<a href='x'>x</a>", '<a href="x" rel="nofollow">x</a>'],
    ['name', 'https://a.example/?a[b]=1', 'https://a.example/?a%5Bb%5D=1'],
    ['extra', 0.1 + 0.2, '0.3'],
    ['from', '', null],
    ['ids', [2, 1, 1], { 0: 1, 3: '2' }],
    ['extra', { on: true, count: 2, none: {} }, { on: '1', count: '2', none: [], more: 1 }],
    ['extra', new Date(0), '1970-01-01T00:00:00.000Z'],
  ])('is taken when %s %j comes back as %j', (name, sent, saved) => {
    expect(pathsOf({ [name]: sent }, { [name]: saved })).toEqual([]);
  });

  test.each([
    ['price', '9.4', '9'],
    ['price', '100', '1'],
    ['price', '0', ''],
    ['stock', 0, null],
    ['stock', 2.5, 2],
    ['active', true, false],
    ['name', 'Mug <large>', 'Mug'],
    ['name', '<iframe src="x"></iframe>Film', 'Film'],
    ['name', 'C:\\files', 'C:files'],
    ['name', '', 'Old'],
    ['from', '2026-01-01T10:00:00', '2026-01-01T11:00:00'],
    ['from', '2026-01-01T10:00:00', null],
    ['ids', [], [1]],
    ['extra', { a: [1, 2] }, { a: [1] }],
  ])('is not taken when %s %j comes back as %j', (name, sent, saved) => {
    expect(pathsOf({ [name]: sent }, { [name]: saved })).toEqual([name]);
  });

  test('that is an instant is compared with the date in UTC', () => {
    const saved = { from: '2026-01-01T11:00:00', from_gmt: '2026-01-01T10:00:00' };
    expect(pathsOf({ from: '2026-01-01T10:00:00Z' }, saved)).toEqual([]);
    expect(pathsOf({ from: '2026-01-01T11:00:00Z' }, saved)).toEqual(['from']);
  });

  test('may be rounded only where the resource says so', () => {
    expect(pathsOf({ price: '7.874016' }, { price: '7.87' }, { roundsMoney: true })).toEqual([]);
    expect(pathsOf({ price: '7.88' }, { price: '7.87' }, { roundsMoney: true })).toEqual(['price']);
  });
});

test('items are paired by id, or by likeness, and are named by their place in the input', () => {
  const saved = [1, 2, 3, 4].map((id) => ({ id, name: `n${id}`, total: '1' }));
  const lines = [{ name: 'n4', total: '2' }, { id: 9 }, { id: 2, name: 'other' }, { name: 'n3' }];
  expect(pathsOf({ lines }, { lines: saved })).toEqual(['lines.0.total', 'lines.1', 'lines.2.name']);
  expect(pathsOf({ lines: [{ name: 'n1' }, { name: 'n1' }] }, { lines: [saved[0]] })).toEqual(['lines.1']);
});

test('a field that the reply lacks counts only when it is unknown, and has no rule', () => {
  expect(pathsOf({ name: 'a', colour: 'red', token: 'x' }, {}, { rules: { token: unchecked } })).toEqual(['colour']);
});

test('a read-only field counts, unless it came along with a row that was read', () => {
  const saved = { name: 'a', price: '2' };
  expect(pathsOf({ name: 'a' }, saved, { input: { name: 'a', price: '1' } })).toEqual(['price']);
  expect(pathsOf({ name: 'a' }, saved, { input: { name: 'a', price: '2' } })).toEqual([]);
  expect(pathsOf({ name: 'b' }, saved, { input: { name: 'b', price: '1', _links: {} } })).toEqual(['name']);
});

test('a warning quotes no free value and no secret, and is not given twice', () => {
  const body = { name: 'a', password: 'new', extra: 'new', stock: 1 };
  const write = newWrite({ verb: 'update', id: 7, input: body, body }, () => {});
  write.warn({ code: 'earlier', message: '', path: 'stock' });
  const saved = { name: 'b cs_planted_secret', password: 'hunter2', extra: 'hunter2', stock: 2 };
  warnOfDifferences(write, saved, { name: 'things', schema: () => schema }, {}, ['cs_planted_secret']);
  expect(write.warnings.slice(1)).toMatchObject(
    ['name', 'password', 'extra'].map((path) => ({ code: 'ignored_input', id: 7, path })),
  );
  expect(JSON.stringify(write.warnings)).not.toMatch(/hunter2|cs_planted/);
});

describe('a key that the reply lacks', () => {
  const saved = { id: 1, stock: 3, lines: [{ id: 2, total: '5' }], gift_wrap: false };

  function messagesOf(body) {
    const write = newWrite({ verb: 'update', id: 1, input: body, body }, () => {});
    warnOfDifferences(write, saved, { name: 'things', schema: () => schema }, { rules: { set_paid: unchecked } }, []);
    return write.warnings.map(({ message }) => message);
  }

  test.each([
    [{ stokc: 4 }, 'stock'],
    [{ lines: [{ id: 2, totla: '6' }] }, 'total'],
    [{ set_payd: true }, 'set_paid'],
    [{ gift_warp: true }, 'gift_wrap'],
  ])('is answered with the nearest field: %j', (body, meant) => {
    expect(messagesOf(body)).toEqual([expect.stringContaining(`no such field. Did you mean "${meant}"?`)]);
  });

  test.each([{ tracking_code: 'A1' }, { lines: [{ id: 2, set_payd: true }] }])(
    'gets no guess from afar: %j',
    (body) => {
      expect(messagesOf(body)).toEqual([expect.stringMatching(/no such field\.$/)]);
    },
  );
});
