import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { readTable } from '../../src/cli/table/table.js';
import { WOO_FIELDS } from '../../src/cli/update/product-fields.js';
import { folder } from './support.js';

async function read(content, options = {}) {
  const cwd = folder();
  writeFileSync(join(cwd, 'list'), content);
  const said: string[] = [];
  const messages = { note: (text) => said.push(text), warn: (text) => said.push(text) };
  const context: any = { host: { cwd, signal: new AbortController().signal }, messages };
  const { rows, problems, units } = await readTable(context, 'list', WOO_FIELDS, options);
  return {
    values: rows.map(({ values }) => values),
    lines: rows.map(({ line }) => line),
    problems: problems.map(({ line, text }) => `${line}: ${text}`),
    units: units.map(({ unit }) => unit),
    said: said.join('\n'),
  };
}

const workbook = (...sheets) =>
  writeXlsxFile(sheets.map((data, index) => ({ data, sheet: `Sheet ${index + 1}` })) as any).toBuffer();

const PLAIN = 'sku,price,stock\nMUG-1,1234.5,3\n007,,0\n';
const VALUES = [
  { sku: 'MUG-1', regular_price: '1234.5', stock_quantity: 3 },
  { sku: '007', stock_quantity: 0 },
];

describe('CSV', () => {
  test.each(
    Object.entries({
      plain: PLAIN,
      'a mark and CRLF': `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`,
      'CR alone': PLAIN.replaceAll('\n', '\r'),
      'UTF-16 with tabs': Buffer.from(`\ufeff${PLAIN.replaceAll(',', '\t')}`, 'utf16le'),
      'UTF-16 without a mark': Buffer.from(PLAIN, 'utf16le').swap16(),
      'semicolons and decimal commas': 'sep=;\nSKU;Price;STOCK\nMUG-1;1.234,5;3\n007;;0',
      pipes: PLAIN.replaceAll(',', '|'),
      'spaces and quotes': 'sku, "price" ,stock\n"MUG-1 ", "1,234.5",3\n\u200b007\u00a0, ,0\n',
      'a title, gaps and sums':
        'Prices, May\n\nsku;name;price;stock\nMUG-1;;1 234,5;3\n;;;\n007;;;0\nTotal:;;x;3\n;Sum;1;3',
      'a repeated header': PLAIN.replace('\n007', '\nsku,price,stock\n007'),
      'trailing delimiters': 'sku,price,stock\nMUG-1,1234.5,3,\n007,,0,\n',
      'a stray quote': 'sku,name,price,stock\nMUG-1,12" mug,1234.5,3\n="007",,,0\n',
      'Hungarian in a code page': Buffer.from(
        'Cikkszám;Név;Ár;Készlet\nMUG-1;T\xfbz;1\xa0234,5;3 db\n007;;;0',
        'latin1',
      ),
    }),
  )('%s', async (_, content) => {
    expect(await read(content)).toMatchObject({ values: VALUES, problems: [] });
  });

  test.each([
    ['9,90', '9.90'],
    ['1,234.50', '1234.50'],
    ['1.234.567', '1234567'],
    ["1'234.5", '1234.5'],
    ['1\u202f234', '1234'],
    ['0,125', '0.125'],
    ['1234,567', '1234.567'],
    ['1,23,456.5', '123456.5'],
    ['5990,-', '5990'],
    ["'-3", '-3'],
    ['−3', '-3'],
    ['€ 9,90', '9.90'],
    ['12 990 Ft', '12990'],
    [',5', '0.5'],
  ])('%s is %s', async (written, regular_price) => {
    expect((await read(`sku;price\nA;${written}`)).values).toEqual([{ sku: 'A', regular_price }]);
  });

  test.each([
    '1,234',
    '12.500',
    '1,23,4',
    '12 34',
    '1.2.3',
    '1,234,5',
    '5k',
    '10%',
    '10-20',
    '-',
    '1e3',
    '(5)',
    '#N/A',
    '>10',
    '--5',
  ])('%s is named with its line', async (written) => {
    const { problems } = await read(`Title\n\nsku;name;price\nB;"two\nlines";9,90\nA;;${written}`);
    expect(problems).toEqual([expect.stringContaining(`6: price "${written}"`)]);
  });

  test('--decimal-mark settles a number, and refuses one that contradicts it', async () => {
    const content = 'sku;price\nA;1,234\nB;9.90';
    expect((await read(content, { decimalMark: 'point' })).values[0]?.regular_price).toBe('1234');
    const { values, problems } = await read(content, { decimalMark: 'comma' });
    expect([values[0]?.regular_price, problems]).toEqual(['1.234', [expect.stringMatching(/^3: .*decimal comma/)]]);
  });

  test.each([
    ['sku,price\nA,9,90', /^2: It has 3 cells/],
    ['sku,price,stock\nB,1,2\nA,9,90,', /^3: It has 4 cells/],
    ['sku,price,\nA,9,90,\nB,9,,', /^2: price may be "9,90"/],
    ['sku;name;price\nA;";5\nB;";6\nC;x;7', /^2: A quote joins it/],
    ['sku,name,price\nA,"Pipe,5\nB,Nut,1\nC,Nail 3",6', /^2: A quote joins it/],
    ['sku,price\n5.99E+12,1', /^2: .*lost digits/],
    ['sku,price,stock\nA,1,2\nsku,stock,price\nB,1,2', /^3: Another table/],
    ['sku,date_on_sale_to\nA,01/02/2026', /^2: .*which is the month/],
    ['sku,in stock?\nA,maybe', /^2: .*is none of/],
    [Buffer.from('sku,price\nT\xdbZ,1', 'latin1'), /^2: .*--encoding/],
  ])('%j is unclear', async (content, problem) => {
    expect((await read(content)).problems).toEqual([expect.stringMatching(problem)]);
  });

  test.each([
    ['', {}, /is empty/],
    ['code,price\nA,1', {}, /no header with a column for sku.*"code"/],
    ['sku,qty,stock\nA,1,2', {}, /both "qty" and "stock"/],
    ['sku,price\nA,1\n"B,2\nC,3', {}, /quote that is not closed, from line 3/],
    ['sku,name,price\nA,"Big,1\nB,12" mug,2\nC,"x",3', {}, /quote that is not closed, from line 2/],
    ['<html><table>', {}, /neither CSV/],
    [Buffer.from('d0cf11e0a1b1', 'hex'), {}, /old .xls/],
    [Buffer.from('PK\x03\x04 cut'), {}, /not a readable .xlsx/],
    [PLAIN, { map: ['Cost=price'] }, /fits no column/],
    [PLAIN, { map: ['x=stok'] }, /no field "stok"/],
    [PLAIN, { encoding: 'klingon' }, /--encoding takes/],
    [Buffer.alloc(21 * 2 ** 20, 'a'), {}, /larger than 20 MB/],
  ])('file %# is refused', async (content, options, message) => {
    await expect(read(content, options)).rejects.toThrow(message);
  });

  test('--encoding says what a letter is', async () => {
    const skuIn = async (encoding) => (await read(Buffer.from('sku\nT\xdbZ', 'latin1'), { encoding })).values[0]?.sku;
    expect([await skuIn('windows-1250'), await skuIn('windows-1252')]).toEqual(['TŰZ', 'TÛZ']);
  });

  test.each([[['Code=sku', 'On hand=stock', 'price=']], [['sku=code,stock_quantity=ON HAND', 'Price=']]])(
    '--map %j',
    async (map) => {
      const { values } = await read('Code,Name,Qty,On hand,Price\nA,Mug,1,2,3', { map });
      expect(values).toEqual([{ sku: 'A', stock_quantity: 2 }]);
    },
  );

  test('says what it left out', async () => {
    const { said, units } = await read('sku,Name,Price (net),Weight (g)\nA,Mug,1,2\n,Cup,1,2\nTotal,,2,4');
    expect(said).toMatch(/Not read: Name, Price \(net\).*\n.*sum: line 4.*\n.*blank: line 3/);
    expect(units).toEqual(['g']);
  });

  test('a sale that ends on a day lasts through it', async () => {
    const { values } = await read('sku,date_on_sale_from,date_on_sale_to\nA,2026. 05. 01.,31.05.2026');
    expect(values).toEqual([
      { sku: 'A', date_on_sale_from: '2026-05-01T00:00:00', date_on_sale_to: '2026-05-31T23:59:59' },
    ]);
  });
});

describe('a workbook', () => {
  const HEADER = ['SKU', 'Price', 'Stock'];

  test('is read as it is shown', async () => {
    const table = [
      ['Prices'],
      [null],
      HEADER,
      ['MUG-1', 1234.5, 3],
      [{ value: 7, format: '000' }, null, 0],
      ['X', 1.1 * 3, 1.234],
    ];
    const { values, lines, problems } = await read(await workbook([['Terms']], table));
    expect(values).toEqual([...VALUES, { sku: 'X', regular_price: '3.3', stock_quantity: 1.234 }]);
    expect([lines, problems]).toEqual([[4, 5, 6], []]);
  });

  test('errors, formulas without results, dates and rounded codes are named', async () => {
    const date = { value: new Date('2026-09-05'), format: 'd-mmm' };
    const table = [HEADER, ['A', 111], ['B', { type: 'Formula', value: 'B2*2' }], ['C', date], [1234567890123456e3, 1]];
    const parts = unzipSync(await workbook(table));
    const path = 'xl/worksheets/sheet1.xml';
    parts[path] = strToU8(strFromU8(parts[path]!).replace(/<c r="B2".*?<\/c>/, '<c r="B2" t="e"><v>#N/A</v></c>'));
    expect((await read(zipSync(parts))).problems).toEqual(
      [/^2: .*error/, /^3: .*formula/, /^4: .*is a date/, /^5: .*lost digits/].map((one) => expect.stringMatching(one)),
    );
  });

  test('with a stray value far out is refused', async () => {
    const parts = unzipSync(await workbook([HEADER, ['A', 1]]));
    const path = 'xl/worksheets/sheet1.xml';
    const far = '<row r="900000"><c r="XFD900000"><v>1</v></c></row></sheetData>';
    parts[path] = strToU8(strFromU8(parts[path]!).replace('</sheetData>', far));
    await expect(read(zipSync(parts))).rejects.toThrow(/as far out as XFD900000/);
  });

  test('with several tables needs --sheet', async () => {
    const content = await workbook([HEADER, ['A', 1]], [HEADER, ['B', 2]]);
    await expect(read(content)).rejects.toThrow(/"Sheet 1", "Sheet 2". Choose one with --sheet/);
    expect((await read(content, { sheet: 'sheet 2' })).values).toEqual([{ sku: 'B', regular_price: '2' }]);
  });
});
