import { ApiError, AuthError, ConfigError, planBySku, ShopRenter, WooCommerce } from 'storewire';
import { createFakeShop, createFakeShopRenter } from 'storewire/testing';
import { describe, expect, test } from 'vitest';

function setUp(options = {}) {
  const shop = createFakeShop({ products: 0, orders: 0 });
  const writes: any[] = [];
  const fetch = async (input, init) => {
    const request = new Request(input, init);
    if (request.method === 'POST')
      writes.push({ path: new URL(request.url).pathname.split('v3/')[1], ...(await request.clone().json()) });
    return shop.options.fetch(input, init);
  };
  const woo = new WooCommerce({ ...shop.options, fetch, retries: 0, ...options });
  const add = (sku, fields = {}) =>
    shop.products.add({ name: 'Mug', sku, regular_price: '9.90', manage_stock: true, stock_quantity: 5, ...fields });
  const addParent = (sku, fields = {}) => shop.products.add({ name: 'Shirt', type: 'variable', sku, ...fields });
  const addVariation = (parent, sku, fields = {}) =>
    shop.variations.add({ parent_id: parent.id, sku, regular_price: '20', ...fields });
  const itemOf = async (row) => (await planBySku(woo, [row])).items[0];
  return { shop, woo, writes, add, addParent, addVariation, itemOf };
}

describe('on WooCommerce', () => {
  test('a plan only reads, and apply writes what differs, by parent', async () => {
    const { woo, writes, add, addParent, addVariation } = setUp();
    const [mug, cup] = [add('MUG'), add('CUP')];
    const [shirt, polo] = [addParent('SHIRT'), addParent('POLO')];
    const [small, red, large] = [addVariation(shirt, 'S'), addVariation(polo, 'RED'), addVariation(shirt, 'L')];
    const plan = await planBySku(woo, [
      { sku: 'S', regular_price: 21 },
      { sku: 'MUG', regular_price: '9.9', stock_quantity: 3 },
      { sku: 'RED', regular_price: '22' },
      { sku: 'CUP', regular_price: 9.9, stock_quantity: 5, name: undefined },
      { sku: 'NONE', stock_quantity: 1 },
      { sku: 'L', regular_price: '23' },
    ]);
    expect(writes).toEqual([]);
    expect(plan.items.map(({ id, status, changes }) => [id, status, changes])).toEqual([
      [small.id, 'change', { regular_price: { from: '20', to: '21' } }],
      [mug.id, 'change', { stock_quantity: { from: 5, to: 3 } }],
      [red.id, 'change', { regular_price: { from: '20', to: '22' } }],
      [cup.id, 'unchanged', {}],
      [null, 'missing', {}],
      [large.id, 'change', { regular_price: { from: '20', to: '23' } }],
    ]);

    const results = await plan.apply();
    expect(results.map((result: any) => result.data.id)).toEqual([small.id, mug.id, red.id, large.id]);
    expect(Object.fromEntries(writes.map(({ path, update }) => [path, update]))).toEqual({
      'products/batch': [{ id: mug.id, stock_quantity: 3 }],
      [`products/${shirt.id}/variations/batch`]: [
        { id: small.id, regular_price: '21' },
        { id: large.id, regular_price: '23' },
      ],
      [`products/${polo.id}/variations/batch`]: [{ id: red.id, regular_price: '22' }],
    });
    expect((await plan.apply()).map((result: any) => result.data.sku)).toEqual(['S', 'MUG', 'RED', 'L']);
    expect(writes).toHaveLength(3);
  });

  test('SKUs match whole, in any case, with their commas, zeros and accents', async () => {
    const { woo, add, addParent, addVariation } = setUp();
    const shirt = addParent('SHIRT', { manage_stock: true, stock_quantity: 1 });
    addVariation(shirt, '');
    const rows = [add('A'), add('B'), add('A,B'), addVariation(shirt, 'C,D'), add('007'), add('0'), add('Ár-1'), shirt];
    const skus = ['a', ' B ', 'A,B', 'c,d', '007', '0', 'ár-1', 'SHIRT', '7', 'AR-1', 'C'];
    const { items } = await planBySku(
      woo,
      skus.map((sku) => ({ sku })),
    );
    expect(items.map(({ id }) => id)).toEqual([...rows.map(({ id }) => id), null, null, null]);
    expect(items.map(({ status }) => status)).toEqual([
      ...rows.map(() => 'unchanged'),
      'missing',
      'missing',
      'missing',
    ]);
  });

  test('a SKU that is there twice, blank or unsearchable is refused, and the other rows go on', async () => {
    const { woo, add } = setUp();
    for (const sku of ['MUG', 'CUP']) add(sku);
    const skus = ['MUG', 'mug ', '', '50%AB', '<b>', 'CUP'];
    const plan = await planBySku(
      woo,
      skus.map((sku) => ({ sku, stock_quantity: 1 })),
    );
    expect(plan.items.map(({ status }) => status)).toEqual([...Array(5).fill('refused'), 'change']);
    expect(plan.items[0]?.reason).toMatch(/twice/);
    expect(await plan.apply()).toHaveLength(1);
  });

  test('one SKU on two products is refused', async () => {
    const { shop, add } = setUp();
    const { id } = add('MUG');
    const fetch = async (input, init) => {
      const [row] = (await (await shop.options.fetch(input, init)).json()) as any[];
      return Response.json([{ ...row, id: id + 1 }, row], { headers: { 'x-wp-total': '2' } });
    };
    const { items } = await planBySku(new WooCommerce({ ...shop.options, fetch }), [{ sku: 'MUG', stock_quantity: 1 }]);
    expect(items).toMatchObject([{ id: null, status: 'refused', reason: expect.stringContaining(`${id + 1}, ${id}`) }]);
  });

  test.each([
    ['PARENT', { regular_price: '5' }, /children's/],
    ['UNCOUNTED', { stock_quantity: 4 }, /not managed/],
    ['UNCOUNTED', { backorders: 'yes' }, /not managed/],
    ['CHILD', { stock_quantity: 4 }, /counts the stock/],
    ['CHILD', { name: 'Other' }, /takes it from its product/],
    ['CHILD', { featured: true }, /takes it from its product/],
    ['MUG', { sale_price: '9.9' }, /not below/],
    ['SALE', { regular_price: '7' }, /erase the sale_price "8"/],
    ['MUG', { regular_price: '-1' }, /below zero/],
    ['MUG', { regular_price: '1,5' }, /Expected an amount/],
    ['MUG', { price: '5' }, /works it out/],
    ['MUG', { stock_status: 'outofstock' }, /follows from stock_quantity/],
    ['MUG', { stock_quantity: 2.5 }, /whole pieces/],
    ['MUG', { stock_quantity: null }, /cannot be empty/],
    ['MUG', { stock: 2 }, /no field "stock"/],
    ['MUG', { total_sales: 2 }, /read-only/],
    ['MUG', { id: 1, stock_quantity: 1 }, /ignore id/],
    ['MUG', { download_limit: 2 }, /downloadable/],
    ['MUG', { button_text: 'Buy' }, /external/],
    ['MUG', { status: 'published' }, /no status "published"/],
    ['MUG', { tax_class: 'luxury' }, /no tax class/],
    ['MUG', { shipping_class: 'bulky' }, /bulky/],
  ])('refuses %s with %j', async (sku, fields, reason) => {
    const { add, addParent, addVariation, itemOf } = setUp();
    add('MUG');
    add('SALE', { sale_price: '8' });
    add('UNCOUNTED', { manage_stock: false });
    addVariation(addParent('PARENT', { manage_stock: true, stock_quantity: 9 }), 'CHILD');
    expect(await itemOf({ sku, ...fields })).toMatchObject({
      status: 'refused',
      reason: expect.stringMatching(reason),
    });
  });

  test.each([
    [
      { weight: 1.5, dimensions: { length: '2.0' }, tax_class: 'standard' },
      { weight: '1.50', dimensions: { length: 2 } },
    ],
    [{ name: 'Tom & Jerry' }, { name: 'Tom &amp; Jerry' }],
    [{ meta_data: [{ key: 'bin', value: 4 }] }, { meta_data: [{ key: 'bin', value: '4' }] }],
    [{ date_on_sale_from: '2026-05-01', brands: [] }, { date_on_sale_from: '2026-05-01T00:00:00' }],
    [{ date_on_sale_to: new Date('2026-05-01T10:00Z') }, { date_on_sale_to_gmt: '2026-05-01T10:00:00' }],
  ])('%j is what the shop holds', async (fields, held) => {
    const { woo, add, itemOf } = setUp();
    await woo.products().update(add('MUG').id, held);
    expect(await itemOf({ sku: 'MUG', ...fields })).toMatchObject({ status: 'unchanged' });
  });

  test.each([
    { name: 'MUG' },
    { global_unique_id: '0123' },
    { sale_price: '0' },
    { regular_price: '' },
    { stock_quantity: 0, stock_status: 'outofstock' },
    { dimensions: { width: '3' }, meta_data: [{ key: 'bin', value: 'A' }] },
    { date_on_sale_to: new Date('2030-05-01T10:00Z') },
  ])('%j is a change, and none once applied', async (fields: any) => {
    const { woo, add, itemOf } = setUp();
    add('MUG', { global_unique_id: '123' });
    const plan = await planBySku(woo, [{ sku: 'MUG', ...fields }]);
    expect(Object.keys(plan.items[0]!.changes)).toHaveLength(Object.keys(fields).length);
    expect(await plan.apply()).toMatchObject([{ ok: true }]);
    expect(await itemOf({ sku: 'MUG', ...fields })).toMatchObject({ status: 'unchanged' });
  });

  test('a row that changed since the plan is reported and left alone, past the cache', async () => {
    const { shop, woo, add } = setUp({ cache: { ttl: 60 } });
    const [sold, repriced, gone, renamed] = ['SOLD', 'REPRICED', 'GONE', 'RENAMED'].map((sku) => add(sku));
    const rows = [
      { sku: 'SOLD', stock_quantity: 8, regular_price: '11' },
      { sku: 'REPRICED', stock_quantity: 5, regular_price: '11' },
      { sku: 'GONE', stock_quantity: 8 },
      { sku: 'RENAMED', stock_quantity: 8 },
    ];
    const plan = await planBySku(woo, rows);
    const other = new WooCommerce(shop.options);
    for (const { id } of [sold, repriced]) await other.products().update(id, { stock_quantity: 4 });
    await other.products().delete(gone.id);
    await other.products().update(renamed.id, { sku: 'NEW' });

    const results: any[] = await plan.apply();
    expect(results.map(({ error }) => error?.code)).toEqual(
      rows.map((_, at) => (at === 1 ? undefined : 'changed_since_plan')),
    );
    expect(results[0]).toMatchObject({ input: rows[0], error: expect.any(ApiError) });
    expect(results[0].error.message).toMatch(/stock_quantity was 5, and is 4 now/);
    expect(await other.products().find(sold.id)).toMatchObject({ stock_quantity: 4, regular_price: '9.90' });
    expect(await other.products().find(repriced.id)).toMatchObject({ stock_quantity: 4, regular_price: '11' });
    expect((await planBySku(woo, rows)).items[0]?.changes.stock_quantity).toEqual({ from: 4, to: 8 });
  });

  test('a long list costs one read for each 99 SKUs, and a failed request stops the rest', async () => {
    const methods: string[] = [];
    const { shop, add } = setUp();
    const rows = Array.from({ length: 250 }, (_, at) => ({ sku: add(`SKU-${at}`).sku, stock_quantity: 6 }));
    const onRequest = ({ method }) => void methods.push(method);
    const plan = await planBySku(new WooCommerce({ ...shop.options, ...shop.readOnlyKeys, onRequest }), rows);
    expect(methods).toEqual(['GET', 'GET', 'GET']);
    const results: any[] = await plan.apply();
    expect(methods.filter((method) => method === 'POST')).toHaveLength(1);
    expect(results.map(({ input }) => input)).toEqual(rows);
    expect(results[0].error).toBeInstanceOf(AuthError);
    expect(results[249].error.message).toMatch(/not written/);
  });

  test('bad arguments are errors', async () => {
    const { woo } = setUp();
    await expect(planBySku(woo, [{ sku: 7 } as any])).rejects.toThrow(/rows\[0\].*leading zeros/);
    await expect(planBySku(woo, 'MUG' as any)).rejects.toThrow(ConfigError);
    await expect(planBySku(woo.products() as any, [])).rejects.toThrow(/client first/);
  });
});

describe('on ShopRenter', () => {
  async function setUpShopRenter() {
    const sr = new ShopRenter(createFakeShopRenter().options);
    return { sr, products: await sr.products().get() };
  }

  test.each([2, 8])('plans and applies %i rows', async (count) => {
    const { sr, products } = await setUpShopRenter();
    const [first, ...others] = products.slice(0, count) as any[];
    const plan = await planBySku(sr, [
      { sku: first.sku, stock1: first.stock1 + 1, price: Number(first.price), orderable: first.orderable },
      ...others.map(({ sku, stock1 }) => ({ sku, stock1: String(stock1) })),
      { sku: 'NONE', stock1: 1 },
    ]);
    expect(plan.items.map(({ status }) => status)).toEqual(['change', ...others.map(() => 'unchanged'), 'missing']);
    expect(plan.items[0]).toMatchObject({ id: first.id });
    expect(plan.items[0]?.changes).toEqual({ stock1: { from: first.stock1, to: first.stock1 + 1 } });
    expect(await plan.apply()).toMatchObject([{ ok: true, data: { id: first.id, stock1: first.stock1 + 1 } }]);
    expect(await sr.products().count()).toBe(products.length);
  });

  test('leaves a product alone that was sold or deleted meanwhile', async () => {
    const { sr, products } = await setUpShopRenter();
    const [sold, gone] = products as any[];
    const plan = await planBySku(
      sr,
      [sold, gone].map(({ sku }) => ({ sku, stock1: 900 })),
    );
    await sr.products().update(sold.id, { stock1: 777 });
    await sr.products().delete(gone.id);
    expect((await plan.apply()).map((result: any) => result.error.code)).toEqual(Array(2).fill('changed_since_plan'));
    expect((await sr.products().find(sold.id))?.stock1).toBe(777);
  });

  test.each([
    [{ stock_quantity: 1 }, /no field "stock_quantity"/],
    [{ productSpecials: [{ price: 1 }] }, /nested list/],
    [{ innerId: 99_999 }, /read-only/],
    [{ price: 'ten' }, /Expected a number/],
  ])('refuses %j', async (fields: any, reason) => {
    const { sr, products } = await setUpShopRenter();
    const { items } = await planBySku(sr, [{ sku: products[0]!.sku, ...fields }]);
    expect(items).toMatchObject([{ status: 'refused', reason: expect.stringMatching(reason) }]);
  });
});
