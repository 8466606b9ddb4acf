import { describe, expect, test } from 'vitest';
import { cli, lines, records, serveShop, serveShopRenter } from './support.js';

describe('queries', () => {
  test('list every row once, newest first', async () => {
    const { cwd } = await serveShop({ orders: 230 });
    const ids = records((await cli('orders', { cwd })).out).map(({ id }) => id);
    expect(ids).toHaveLength(230);
    expect(ids).toEqual([...new Set<number>(ids)].sort((a, b) => b - a));
    expect(records((await cli('orders --sort id --limit 2 --fields id', { cwd })).out)).toEqual([
      { id: ids.at(-1) },
      { id: ids.at(-2) },
    ]);
  });

  test.each(['orders', 'products', 'customers', 'coupons', 'posts', 'pages'])(
    '%s work in every format',
    async (name) => {
      const count = Number((await cli(`${name} --demo --count`)).out);
      const output = async (format) => (await cli(`${name} --demo --format ${format}`)).out;
      expect(count).toBeGreaterThan(0);
      expect(JSON.parse(await output('json'))).toEqual(records(await output('ndjson')));
      expect(lines(await output('ndjson'))).toHaveLength(count);
      expect(lines(await output('table'))).toHaveLength(count + 1);
      expect(await output('csv')).toMatch(/^id,/);
    },
  );

  test.each([
    ['orders --status processing --status on-hold,failed', { status: 'processing,on-hold,failed' }],
    ['orders --after 2026-01-01 --before 2026-02-01', { after: '2025-12-31T23:59:59', before: '2026-02-01T00:00:00' }],
    ['orders --modified-after 2026-01-01T10:00Z', { modified_after: '2026-01-01T09:59:59', dates_are_gmt: 'true' }],
    ['orders --where customer=0 --where include=1,2', { customer: '0', include: '1,2' }],
    ['orders --search 42', { search: '42' }],
    ['orders --search a,b=c', { search: 'a,b=c' }],
    ['orders --param lang=hu --sort date:desc', { lang: 'hu', orderby: 'date', order: 'desc' }],
    ['orders --fields total,billing.email,line_items.sku', { _fields: 'total,billing,line_items,id' }],
    ['products --where featured=false --where min_price=9.50', { featured: 'false', min_price: '9.50' }],
    ['products --where sku=007', { sku: '007' }],
    ['products --status draft,private', { include_status: 'draft,private' }],
  ])('%s sends its filters', async (args, query) => {
    const { cwd, shop } = await serveShop({ ignoreParams: ['lang'] });
    expect(await cli(args, { cwd })).toMatchObject({ code: 0, err: '' });
    expect(shop.requests.at(-1)!.query).toMatchObject(query);
  });

  test('take slugs, and a JSON list for an item with a comma', async () => {
    const { cwd, shop } = await serveShop();
    shop.products.add({ name: 'Sample', sku: 'A,1' });
    const skus = async (where) => records((await cli(`products --where ${where}`, { cwd })).out).map(({ sku }) => sku);
    expect(await skus('sku=["A,1"]')).toEqual(['A,1']);
    expect(new Set((await skus('category=shirts')).map((sku) => sku.slice(0, 5)))).toEqual(new Set(['SHIRT', 'POLO-']));
  });

  test.each([
    ['customers --after 2026-01-01', 'cannot be filtered by --after'],
    ['coupons --status publish', 'cannot be filtered by --status'],
    ['orders --where stauts=x', 'The keys of --where are'],
    ['orders --where constructor=x', 'The keys of --where are'],
    ['orders --where customer=abc', 'expected number'],
    ['products --where featured=yes', 'expected boolean'],
    ['orders --where status', 'key=value'],
    ['orders --where search=', 'is empty'],
    ['orders --status failed,', 'status'],
    ['orders --status failed --where status=pending', 'given twice'],
    ['orders --status failed --param status=pending', 'given twice'],
    ['orders --after 2026-01-01 --after 2026-02-01', 'given twice'],
    ['orders --after 01/02/2026', '--after cannot read'],
    ['orders --limit 1e3', 'whole number'],
    ['orders --sort total', 'must be one of'],
    ['orders --count --limit 1', 'cannot be used with'],
    ['orders 5 --status failed', 'An id names one row'],
    ['orders 5 --count', 'An id names one row'],
    ['orders 5 6', 'too many arguments'],
    ['orders five', 'whole number'],
    ['orders --bom', 'only to CSV'],
    ['orders --fields id,,total', '--fields takes'],
    ['orders --out orders.ods', 'gives no format'],
    ['order', 'Did you mean orders'],
  ])('%s is refused before anything is sent', async (args, cause) => {
    const { cwd, shop } = await serveShop();
    expect(await cli(args, { cwd })).toEqual({ code: 2, out: '', err: expect.stringContaining(cause) });
    expect(shop.requests).toEqual([]);
  });

  test('show one row by its id', async () => {
    const { cwd, shop } = await serveShop();
    const { id } = shop.orders.add({ customer_note: 'Ring twice' });
    expect(JSON.parse((await cli(`orders ${id} --format json`, { cwd })).out)).toMatchObject({ id });
    expect((await cli(`orders ${id}`, { cwd, terminal: 80, env: { NO_COLOR: '1' } })).out).toMatch(
      /^customer_note +Ring twice$/m,
    );
    expect(await cli('orders 999999', { cwd })).toMatchObject({ code: 4, out: '' });
  });

  test("reach into lists, custom fields and a plugin's fields, and refuse a misspelt one", async () => {
    const { cwd, shop } = await serveShop({ orders: 0 });
    const row = {
      id: 1,
      line_items: [
        { id: 2, sku: 'A' },
        { id: 3, sku: 'B' },
      ],
      meta_data: [{ id: 4, key: 'gift.note', value: 'Hi' }],
      tracking: 'T1',
    };
    shop.inject({ type: 'status', status: 200, body: [row], times: Number.POSITIVE_INFINITY });
    const fields = '--fields line_items.sku,meta.gift.note,meta.other,tracking';
    expect(records((await cli(`orders ${fields}`, { cwd })).out)).toEqual([
      { line_items: [{ sku: 'A' }, { sku: 'B' }], meta: { 'gift.note': 'Hi', other: null }, tracking: 'T1' },
    ]);
    expect(lines((await cli(`orders ${fields} --format csv`, { cwd })).out)[1]).toBe('"A, B",Hi,,T1');
    for (const name of ['totl', 'billing.mail', 'line_items.skew']) {
      const result = await cli(`orders --fields id,${name} --format csv`, { cwd });
      expect(result).toEqual({ code: 2, out: '', err: expect.stringContaining(`no field "${name}"`) });
    }
  });

  test.each([
    [{ type: 'status', status: 401, body: { code: 'denied', message: 'No.' } }, 3],
    [{ type: 'reset' }, 5],
    [{ type: 'status', status: 301, headers: { location: '/elsewhere' } }, 5],
    [{ type: 'status', status: 403, body: '<title>Just a moment</title>' }, 5],
    [{ type: 'status', status: 500 }, 6],
    [{ type: 'status', status: 404, body: { code: 'rest_no_route', message: 'No.' } }, 6],
  ])('%j has its own exit code', async (fault, code) => {
    const { cwd, shop } = await serveShop();
    shop.inject(fault as any);
    expect(await cli('orders 1001', { cwd })).toEqual({ code, out: '', err: expect.stringMatching(/^error: /) });
  });

  test('work on ShopRenter, under its own names', async () => {
    const { cwd, shop } = await serveShopRenter({ orders: 3, products: 2, customers: 2 });
    shop.orders.add({ email: 'late@example.com', dateCreated: '2027-01-05T10:00:00' });
    expect(records((await cli('orders --after 2027-01-01 --fields email', { cwd })).out)).toEqual([
      { email: 'late@example.com' },
    ]);
    expect(records((await cli('orders 2 --fields innerId', { cwd })).out)).toEqual([{ innerId: 2 }]);
    expect((await cli('products --where published=1 --count', { cwd })).out).toBe('2\n');
    for (const name of ['orders', 'products', 'customers', 'coupons']) {
      expect((await cli(`${name} --format table`, { cwd })).code).toBe(0);
    }
    expect((await cli('orders --search x', { cwd })).err).toContain('cannot be filtered by --search');
    expect((await cli('coupons --sort code', { cwd })).err).toContain('cannot be sorted');
  });
});

describe('overview', () => {
  test('reads the fake shop when none is set up, and says so even when quiet', async () => {
    const { code, out, err } = await cli('overview -q');
    expect(code).toBe(0);
    expect(out).toMatch(/^ *id .* total {2}currency\n\d+ /);
    expect(err).toContain('this is the fake shop');
  });

  test("sums a shop's processing orders exactly", async () => {
    const order = (status, total) => ({ status, fee_lines: [{ name: 'Fee', total, tax_status: 'none' }] });
    const { env, url } = await serveShop({
      orders: [order('processing', '0.10'), order('processing', '0.20'), order('failed', '5')],
    });
    const { out, err } = await cli('overview', { env });
    expect(lines(out)).toHaveLength(3);
    expect(err).toBe(`2 in processing at ${url}, worth 0.30 EUR.\n`);
  });
});
