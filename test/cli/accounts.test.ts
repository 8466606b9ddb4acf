import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSheet } from 'read-excel-file/node';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runSqliteScript } from '../contract/sync-formats-suite.js';
import { mayShop, total } from '../ledger/support.js';
import { cli, configured, folder, lines, records, serveShop, serveShopRenter } from './support.js';

async function serveMay() {
  const may = await mayShop();
  const served = await may.shop.listen();
  onTestFinished(() => served.close());
  const cwd = configured({ main: { platform: 'woocommerce', ...served.options, retries: 0 } });
  const run = (args, options = {}) => cli(args, { cwd, ...options });
  const csv = async (args) => lines((await run(`${args} --format csv`)).out);
  return { ...may, cwd, run, csv };
}

const onTerminal = { terminal: 80, env: { NO_COLOR: '1' } };

describe('report', () => {
  test('counts a refund in its own month, and keeps currencies apart', async () => {
    const { csv, run } = await serveMay();
    expect(await csv('report revenue')).toEqual([
      'period,currency,orders,sales,refunds,net,tax,gross',
      '2026-04,EUR,1,33.02,0.00,26.00,7.02,33.02',
      '2026-05,EUR,2,59.10,-12.70,40.00,6.40,46.40',
      '2026-06,EUR,1,42.00,-3.00,37.00,2.00,39.00',
      '2026-05,USD,1,12.70,0.00,10.00,2.70,12.70',
      '2026-06,USD,0,0.00,-1.00,-1.00,0.00,-1.00',
    ]);
    const { err } = await run('report revenue --month 2026-05');
    expect(err).toContain('the day they were created');
    expect(err).toContain('all but pending, failed, cancelled and drafts (here completed, processing)');
  });

  test('sums products and rates, and lists the lines behind them', async () => {
    const { csv, run } = await serveMay();
    expect((await csv('report products --month 2026-05 --date paid')).slice(1)).toEqual([
      "2026-05,EUR,1E5,'=1+1,1,20.00,1.00,21.00",
      '2026-05,EUR,007,Mug & saucer,1,10.00,2.70,12.70',
      '2026-05,USD,007,Mug & saucer,1,10.00,2.70,12.70',
    ]);
    expect((await csv('report tax --by year --fields currency,name,percent,net,tax')).slice(1)).toEqual([
      'EUR,VAT,27,46.00,12.42',
      'EUR,VAT,5,60.00,3.00',
      'EUR,Refunds without lines,,-3.00,0.00',
      'USD,VAT,27,10.00,2.70',
      'USD,Refunds without lines,,-1.00,0.00',
    ]);
    expect(total(records((await run('report lines --month 2026-05')).out))).toBe(4640n + 1270n);
  });

  test('gives the same from a copy', async () => {
    const { csv, run } = await serveMay();
    await run('sync orders --db shop.db');
    for (const args of [
      'revenue --by day --month 2026-05',
      'revenue --by week --date paid --before 2026-06-01',
      'tax --after 2026-04-30T22:00Z --before 2026-05-31T22:00Z',
      'products --date completed',
      'lines --status cancelled,wc-completed --after 2026-05-01T00:00:01 --fields order_id,date,gross,order.billing.postcode',
    ]) {
      const fromShop = await csv(`report ${args}`);
      expect(fromShop.length, args).toBeGreaterThan(1);
      expect(await csv(`report ${args} --db shop.db`), args).toEqual(fromShop);
    }
    expect((await run('report revenue --status complete --db shop.db')).err).toContain('has the status "complete"');
    expect(await run('report revenue --db shop.db --shop other')).toMatchObject({ code: 4, out: '' });
  });

  test("reads our tables of a copy in which the user's own have their names", async () => {
    const { csv, run, cwd } = await serveMay();
    const own = 'CREATE TABLE woo_refunds (note TEXT);\nALTER TABLE woo_orders ADD COLUMN created_day TEXT;\n';
    const format1 = readFileSync(new URL('../sync/fixtures/format-1.sqlite.sql', import.meta.url), 'utf8');
    await runSqliteScript(join(cwd, 'shop.db'), `${format1}DELETE FROM sync_state;\nDELETE FROM sync_rows;\n${own}`);
    await run('sync orders --db shop.db');
    const args = 'report revenue --month 2026-05';
    expect(await csv(`${args} --db shop.db`)).toEqual(await csv(args));
  });

  test('reads a copy to its end', async () => {
    const { cwd, shop } = await serveShop({ orders: 501 });
    await cli('sync orders --db shop.db', { cwd });
    const rows = records((await cli('report revenue --status any --db shop.db', { cwd })).out);
    expect(total(rows)).toBe(total(shop.orders.all(), 'total'));
  });

  test('gives the same on a shop without the list of all refunds', async () => {
    const { csv, shop, oldFetch } = await serveMay();
    const expected = await csv('report revenue --month 2026-05');
    vi.stubGlobal('fetch', oldFetch);
    onTestFinished(() => void vi.unstubAllGlobals());
    const { fetch: _, ...options } = shop.options;
    const cwd = configured({ main: { platform: 'woocommerce', ...options, rateLimit: false } });
    expect(lines((await cli('report revenue --month 2026-05 --format csv', { cwd })).out)).toEqual(expected);
  });

  test('draws bars that fit a terminal, and only there', async () => {
    const { run } = await serveMay();
    const shown = lines((await run('report revenue', onTerminal)).out);
    const bars = shown.map((line) => line.replace(/[^█]/g, '').length);
    expect(Math.max(...shown.map(({ length }) => length))).toBe(80);
    expect(bars[1]! / bars[2]!).toBeCloseTo(33.02 / 46.4, 1);
    expect(shown[4]).toMatch(/^total +EUR +4 +-15.70 +103.00 +15.42 +118.42$/);
    expect((await run('report revenue --format table')).out).not.toMatch(/█|total/);
  });

  test('reads ShopRenter and its copy alike, without cancelled orders', async () => {
    const { cwd, shop } = await serveShopRenter({ orders: 0 });
    for (const status of ['Pending', 'Teljesítve', 'Canceled'])
      shop.orders.add({ status, dateCreated: '2026-05-31T23:59:59' });
    shop.orders.add({ dateCreated: '2026-06-01T00:00:00' });
    await cli('sync orders --db shop.db', { cwd });
    for (const source of ['', '--db shop.db']) {
      const { out } = await cli(`report revenue --month 2026-05 ${source}`, { cwd });
      expect(records(out)).toMatchObject([{ orders: 2, gross: '2540', tax: '540', currency: 'HUF' }]);
      expect((await cli(`report tax --date paid ${source}`, { cwd })).code).toBe(2);
    }
    for (const name of ['teljesítve', 'Complete'])
      expect(records((await cli(`report revenue --status ${name}`, { cwd })).out)).toMatchObject([{ orders: 1 }]);
    expect((await cli('orders 1', { cwd, ...onTerminal })).out).toMatch(/^Total \(HUF\) +1000 +270 +1270$/m);
    expect(total(records((await cli('orders 1 --lines', { cwd })).out))).toBe(1270n);
  });
});

describe('orders and refunds', () => {
  test('of a month are those on the clock of the shop', async () => {
    const { csv, run, april, first, dollars, last } = await serveMay();
    const ids = async (args) => (await csv(`${args} --fields id --sort id`)).slice(1).map(Number);
    expect(await ids('orders --month 2026-05 --status processing,completed')).toEqual([first.id, dollars.id, last.id]);
    expect(await ids('orders --month 2026-05 --date paid')).toEqual([april.id, first.id, dollars.id]);
    expect((await csv('refunds --month 2026-06 --fields order_number,amount,currency')).slice(1)).toEqual([
      `${dollars.id},1.00,USD`,
      `${april.id},3.00,EUR`,
    ]);
    const [{ id }] = records((await run('refunds --month 2026-05')).out);
    expect(records((await run(`refunds ${id} --lines`)).out)).toMatchObject([{ gross: '-12.70', refund_id: id }]);
    expect((await run('refunds 5')).code).toBe(4);
  });

  test('of an order in the trash are listed with a warning', async () => {
    const { run, shop, dollars } = await serveMay();
    expect((await run('refunds --month 2026-06')).err).not.toContain('trash');
    shop.orders.update(dollars.id, { status: 'trash' });
    expect((await run('refunds --month 2026-06')).err).toContain('refunds of orders in the trash');
  });

  test('as lines say what they include', async () => {
    const { run } = await serveMay();
    const { out, err } = await run('orders --lines --month 2026-05');
    expect(total(records(out))).toBe(2100n + 1170n + 11430n + 3810n);
    expect(err).toContain('includes 1 order that is pending, failed or cancelled');
  });

  test('one order reads as a receipt', async () => {
    const { run, shop, april } = await serveMay();
    shop.orders.update(april.id, { customer_note: `Ring\u001b[2J twice. ${'Please. '.repeat(12)}` });
    const { out } = await run(`orders ${april.id}`, onTerminal);
    expect(out).toMatch(/^Mug & saucer +007 +2 +20.00 +5.40 +25.40$/m);
    expect(out).toMatch(/^Total \(EUR\) +26.00 +7.02 +33.02$/m);
    expect(out).toMatch(/^Refund \d+, 2026-06-02 12:00\n {2}Late +-3.00/m);
    expect(out).toMatch(/^After refunds \(EUR\) +13.00 +4.32 +17.32$/m);
    expect(out).not.toContain('\u001b');
    expect(lines(out).filter(({ length }) => length > 80)).toEqual([]);
  });

  test('a list of amounts stays readable with a decimal comma', async () => {
    const { cwd } = await serveShop({
      orders: [
        {
          line_items: [
            { name: 'A', total: '1.50' },
            { name: 'B', total: '3.00' },
          ],
        },
      ],
    });
    const { out } = await cli('orders --fields line_items.total,line_items.name --format csv --decimal-comma', { cwd });
    expect(lines(out)[1]).toBe('"1,50; 3,00","A, B"');
  });

  test.each([
    ['orders --month 2026-13', 'a year and a month'],
    ['orders --month 2026-05 --after 2026-05-02', 'cannot be used with'],
    ['orders --date paid', 'Add one of them'],
    ['products --date paid --month 2026-05', 'cannot be filtered by --date paid'],
    ['orders --lines --count', 'cannot be used with'],
    ['orders --lines --fields grss', 'Did you mean'],
    ['orders --lines --fields order.biling', 'Did you mean'],
    ['report profit', 'revenue, products, tax'],
    ['report lines --by day', 'no effect'],
    ['report revenue --after yesterday', 'cannot read'],
    ['report revenue --shop x', '--connection'],
    ['report tax --out tax.xlsx --decimal-comma', 'only to CSV'],
  ])('%s is refused before anything is sent', async (args, cause) => {
    const { cwd, shop } = await serveShop({ orders: 0 });
    expect(await cli(args, { cwd })).toEqual({ code: 2, out: '', err: expect.stringContaining(cause) });
    expect(shop.requests).toEqual([]);
  });
});

describe('a workbook', () => {
  test('has numbers and dates, and keeps text as text', async () => {
    const { run, cwd, first, april } = await serveMay();
    const fields = 'order_id,order_number,date,sku,name,quantity,gross,order.billing.postcode,order.prices_include_tax';
    await run(`orders --lines --sort id --limit 2 --fields ${fields} --out may.xlsx`);
    const sheet = await readSheet(join(cwd, 'may.xlsx'));
    const toSecond = (cell) => (cell instanceof Date ? new Date(Math.round(+cell / 1000) * 1000) : cell);
    expect(sheet[0]).toEqual(fields.split(','));
    expect([sheet[1], sheet.at(-1)].map((row) => row!.map(toSecond))).toEqual([
      [april.id, `${april.id}`, new Date('2026-04-30T23:59:59Z'), '007', 'Mug & saucer', 2, 25.4, '0101', false],
      [first.id, `${first.id}`, new Date('2026-05-01T00:00:00Z'), '1E5', '=1+1', 1, 21, '0101', false],
    ]);
  });

  test('says when it cuts a text, and is not left behind by a failure', async () => {
    const { cwd, shop } = await serveShop({ orders: [{ customer_note: 'a'.repeat(40_000) }] });
    expect((await cli('orders --fields customer_note --out a.xlsx', { cwd })).err).toContain('customer_note is cut');
    expect((await readSheet(join(cwd, 'a.xlsx')))[1]![0]).toHaveLength(32_767);
    shop.inject({ type: 'status', status: 500 });
    expect((await cli('orders --out b.xlsx', { cwd })).code).not.toBe(0);
    expect(readdirSync(cwd).sort()).toEqual(['a.xlsx', 'storewire.config.json']);
    expect((await cli('orders --demo --format xlsx', onTerminal)).err).toContain('needs a file');
  });
});

describe('sql', () => {
  test('keeps the columns of a result, and changes nothing', async () => {
    const cwd = folder();
    await cli('sync orders --demo --db demo.db', { cwd });
    const sql = (statement, ...flags) => cli(['sql', '--db', 'demo.db', statement, ...flags], { cwd });
    const before = readFileSync(join(cwd, 'demo.db'));
    expect((await sql(`select 1 as id, 2 as id, 0.1 + 0.2 as "a.b", ';x' as t;`, '--format', 'csv')).out).toBe(
      'id,id_2,a.b,t\n1,2,0.3,";x"\n',
    );
    expect((await sql('select id from woo_orders where id < 0', '--format', 'csv')).out).toBe('id\n');
    await sql('select number, total, created_day from woo_orders order by id limit 1', '--out', 'a.xlsx');
    expect((await readSheet(join(cwd, 'a.xlsx')))[1]).toEqual(['1001', 34.15, new Date('2026-02-20')]);

    const other = join(cwd, 'other.db');
    for (const statement of [
      '',
      'delete from woo_orders',
      'select 1; delete from woo_orders',
      `attach '${other}' as x`,
    ])
      expect(await sql(statement), statement).toMatchObject({ code: 2, out: '' });
    for (const statement of [
      'with x as (select 1) delete from woo_orders',
      'pragma user_version = 9',
      'select nothing',
    ])
      expect(await sql(statement), statement).toMatchObject({ code: 7, out: '' });
    expect(readFileSync(join(cwd, 'demo.db')).equals(before)).toBe(true);
    expect(existsSync(other)).toBe(false);
    expect((await cli(['sql', '--db', 'typo.db', 'select 1'], { cwd })).code).toBe(7);
  });

  test('agrees with the other commands on the fake shop', async () => {
    const [{ refunded }] = records(
      (await cli(['sql', '--demo', 'select sum(amount) as refunded from woo_refunds'])).out,
    );
    expect(refunded).toBeGreaterThan(0);
    expect(Number(total(records((await cli('refunds --demo')).out), 'amount')) / 100).toBe(refunded);
    expect(Number(total(records((await cli('report revenue --demo')).out), 'refunds')) / 100).toBe(-refunded);
  });
});
