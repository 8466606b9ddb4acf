import { expect, test } from 'vitest';
import { ResponseError } from '../../src/core/index.js';
import { orderSchema, variationSchema } from '../../src/woocommerce/index.js';
import { recorded, shop } from './support.js';

async function read(name, row, options = { validation: 'strict' }) {
  const { woo, warnings } = shop({ '*': [row] }, options);
  return { row: await woo[name]().first(), warnings };
}

const meta = { id: 1, key: 'a', value: { b: [1] } };

test.each([
  ['products', { meta_data: { 0: meta, 2: meta }, tags: null }, { meta_data: [meta, meta], tags: [] }],
  ['products', { sku: 42, price: 9.5, stock_quantity: '3' }, { sku: '42', price: '9.5', stock_quantity: 3 }],
  ['products', { stock_quantity: '', low_stock_amount: 0 }, { stock_quantity: null, low_stock_amount: 0 }],
  [
    'products',
    { purchasable: 1, featured: 'no', manage_stock: null },
    { purchasable: true, featured: false, manage_stock: false },
  ],
  ['products', { dimensions: [], weight: [] }, { dimensions: { length: '', width: '', height: '' }, weight: '' }],
  [
    'products',
    { date_on_sale_to: '', date_created_gmt: '0000-00-00T00:00:00' },
    { date_on_sale_to: null, date_created_gmt: null },
  ],
  ['products', { plugin_field: { a: 1 } }, { plugin_field: { a: 1 }, brands: [] }],
  ['variations', { manage_stock: 'parent', image: [] }, { manage_stock: 'parent', image: null }],
  ['coupons', { used_by: [2, 'a@example.com'] }, { used_by: ['2', 'a@example.com'] }],
  [
    'orders',
    {
      line_items: [
        { id: 1, quantity: 2.5, price: 22.05, sku: null, image: { id: '' } },
        { id: 2, sku: '', image: { id: '10' } },
      ],
    },
    {
      line_items: [
        { quantity: 2.5, price: '22.05', sku: null, image: { id: 0 } },
        { sku: '', image: { id: 10 } },
      ],
    },
  ],
])('%s: %j is a known form', async (name, given, expected) => {
  expect((await read(name, { id: 1, ...given })).row).toMatchObject(expected);
});

test('an unreadable value warns, but an unreadable amount throws', async () => {
  const lenient = { validation: 'lenient' };
  const { row, warnings } = await read('products', { id: 7, manage_stock: 'maybe' }, lenient);
  expect([row.manage_stock, warnings]).toMatchObject([false, [{ id: 7, path: 'manage_stock', original: 'maybe' }]]);
  await expect(read('orders', { id: 7, total: '1.234,50 €' }, lenient)).rejects.toThrow(ResponseError);
});

test.each([
  ['orders', orderSchema, 'order'],
  ['variations', variationSchema, 'variation'],
])('the exported schema of %s parses as the client reads', async (name, schema, fixture) => {
  const { row } = await read(name, recorded(fixture));
  expect(schema().parse(recorded(fixture))).toEqual(row);
  expect(row.date_created_gmt).toMatch(/\dZ$/);
});
