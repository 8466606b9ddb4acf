import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import stringWidth from 'string-width';
import { describe, expect, test } from 'vitest';
import { column } from '../../src/cli/output/columns.js';
import { csvEncoder } from '../../src/cli/output/csv.js';
import { toJson } from '../../src/cli/output/json.js';
import { tableEncoder } from '../../src/cli/output/table.js';
import { cli, lines, serveShop } from './support.js';

const CONTROL = /[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/u;
const columns = [column('id', true), column('name')];

describe('CSV', () => {
  test.each([
    ['=1+1', "'=1+1"],
    ['+36 1 234', "'+36 1 234"],
    ['@name', "'@name"],
    ['-2+3', "'-2+3"],
    ['  =1', "'  =1"],
    ['\x00=1', "' =1"],
    ['＝1', "'＝1"],
    ['\tx', '"\'\tx"'],
    [['=1', 'b'], '"\'=1, b"'],
    ['-12.50', '-12.50'],
    [-3, '-3'],
    [false, 'false'],
    ['a;=1', '"a;=1"'],
    ['say "hi"\r\nbye', '"say ""hi""\r\nbye"'],
    ['a\x1b[2Jb\rc', 'a [2Jb c'],
    [null, ''],
  ])('writes %j as %j', (name, cell) => {
    expect(csvEncoder(columns, {}, false).page([{ id: 1, name }])).toBe(`id,name\n1,${cell}\n`);
  });

  test('suits Excel, and changes the decimal mark of amounts only', async () => {
    const { cwd } = await serveShop({ coupons: [{ code: '1.5', amount: '12.50' }] });
    const { out } = await cli('coupons --fields code,amount --format csv --bom --delimiter ; --decimal-comma', { cwd });
    expect(out).toBe('\ufeffcode;amount\n1.5;"12,50"\n');
  });

  test('keeps a row whose only cell is empty', () => {
    expect(csvEncoder([column('name')], {}, false).page([{ name: '' }])).toBe('name\n""\n');
  });
});

describe('the table', () => {
  test('aligns wide characters, and cuts text but never a number', () => {
    const text = tableEncoder([...columns, column('total', true)], { width: 28, color: false }).page([
      { id: 7, name: '山田太郎 and a very long name', total: '1234567890.12' },
      { id: 10, name: 'Zoe\u0308', total: '-5.00' },
    ]);
    expect(lines(text)).toEqual([
      'id  name                total',
      ' 7  山田太郎 …  1234567890.12',
      '10  Zoe\u0308                 -5.00',
    ]);
    expect(new Set(lines(text).map((line) => stringWidth(line))).size).toBe(1);
  });

  test('widens for a later page, with a new header only on a terminal', () => {
    const second = (width) => {
      const table = tableEncoder(columns, { width, color: false });
      table.page([{ id: 1, name: 'a' }]);
      return table.page([{ id: 12345, name: 'b' }]);
    };
    expect(second(80)).toBe('   id  name\n12345  b\n');
    expect(second(undefined)).toBe('12345  b\n');
  });

  test('is the default on a terminal, in colour unless NO_COLOR is set', async () => {
    expect((await cli('coupons --demo', { terminal: 100 })).out).toContain('\x1b[1m');
    expect((await cli('coupons --demo', { terminal: 100, env: { NO_COLOR: '1' } })).out).toMatch(
      /^ *id +code[ -~\n]+$/,
    );
  });
});

test('no text brings a control character to a terminal, and JSON loses nothing', () => {
  const unit = fc.constantFrom(...'a山,"\x00\x07\b\t\n\r\x1b\x7f\x9b\u202e\u2066');
  const property = fc.property(fc.string({ unit }), (text) => {
    const rows = [{ id: text, name: { [text]: [text] } }];
    expect(tableEncoder(columns, { width: 40, color: false }).page(rows)).not.toMatch(CONTROL);
    expect(csvEncoder(columns, {}, true).page(rows)).not.toMatch(CONTROL);
    expect(toJson(rows)).not.toMatch(CONTROL);
    expect(JSON.parse(toJson(rows))).toEqual(rows);
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ['json', '[]\n'],
  ['ndjson', ''],
  ['csv', 'id,total\n'],
  ['table', ''],
])('no rows are valid %s', async (format, out) => {
  expect(await cli(`orders --demo --after 2030-01-01 --fields id,total --format ${format}`)).toMatchObject({
    code: 0,
    out,
  });
});

test('the progress bar shows on a terminal only, which alone pays for the count', async () => {
  const { cwd, shop } = await serveShop({ orders: 1200, latencyMs: 250 });
  const counts = () => shop.requests.filter(({ query }) => query.per_page === '1').length;
  expect((await cli('orders --fields id', { cwd })).err).toBe('');
  expect((await cli('orders --fields id -q', { cwd, errorTerminal: 80 })).err).toBe('');
  expect(counts()).toBe(0);
  const { out, err } = await cli('orders --fields id', { cwd, errorTerminal: 80 });
  expect(lines(out)).toHaveLength(1200);
  expect(err).toMatch(/orders {2}█+░* \d+\/1200 {2}\d+ rows\/s {2}\d+s left/);
  expect(counts()).toBe(1);
});

describe('an export', () => {
  test('that fails part-way leaves the old file, and no JSON that parses', async () => {
    const { cwd, shop } = await serveShop({ orders: 150 });
    writeFileSync(join(cwd, 'orders.csv'), 'old');
    shop.inject({ type: 'status', status: 500, skip: 1 });
    expect((await cli('orders --out orders.csv', { cwd })).code).toBe(6);
    expect(readFileSync(join(cwd, 'orders.csv'), 'utf8')).toBe('old');
    expect(readdirSync(cwd).sort()).toEqual(['orders.csv', 'storewire.config.json']);

    shop.inject({ type: 'status', status: 500, skip: 1 });
    const { code, out } = await cli('orders --format json', { cwd });
    expect(code).toBe(6);
    expect(JSON.parse(`${out}]`)).toHaveLength(100);
  });

  test("follows a link, and keeps a private file's mode", async () => {
    const { cwd } = await serveShop();
    const real = join(cwd, 'real');
    writeFileSync(real, 'old');
    chmodSync(real, 0o600);
    symlinkSync(real, join(cwd, 'link.json'));
    expect(await cli('orders --out link.json', { cwd })).toMatchObject({ code: 0, out: '' });
    expect(JSON.parse(readFileSync(real, 'utf8'))).toHaveLength(25);
    expect(lstatSync(join(cwd, 'link.json')).isSymbolicLink()).toBe(true);
    expect(statSync(real).mode & 0o777).toBe(0o600);
  });

  test.each([
    ['missing/orders.csv', 'no such file or folder'],
    ['. --format csv', 'it is a folder'],
  ])('to %s fails before the shop is asked', async (out, cause) => {
    const { cwd, shop } = await serveShop();
    expect(await cli(`orders --out ${out}`, { cwd })).toMatchObject({ code: 7, err: expect.stringContaining(cause) });
    expect(shop.requests).toEqual([]);
  });
});
