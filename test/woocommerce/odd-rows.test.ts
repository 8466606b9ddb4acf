import { orderSchema, unified, WooCommerce } from 'storewire';
import { openDatabase, sync } from 'storewire/sync';
import { buildWooDelivery, createFakeShop } from 'storewire/testing';
import { createReceiver } from 'storewire/webhooks';
import { describe, expect, onTestFinished, test } from 'vitest';
import { recorded, shop } from './support.js';

const RATE = 'svc__vat__20';

function withTextIds(order) {
  const taxes = [{ id: RATE, total: '2.00', subtotal: '2.00' }];
  const lines = (name) => order[name].map((line) => ({ ...line, taxes }));
  const tax_lines = [{ id: 900, rate_id: RATE, rate_code: 'SVC', tax_total: '2.00', shipping_tax_total: '0.00' }];
  return { ...order, line_items: lines('line_items'), shipping_lines: lines('shipping_lines'), tax_lines };
}

function expectTextIds(order) {
  expect(order.line_items[0].taxes).toEqual([{ id: 0, id_text: RATE, total: '2.00', subtotal: '2.00' }]);
  expect(order.tax_lines[0]).toMatchObject({ rate_id: 0, rate_id_text: RATE });
}

/** A fake shop whose rows at this path pass through `change`. */
function rewritten(path, change) {
  const fake = createFakeShop({ orders: 3, products: 3 });
  fake.inject({
    type: 'rewrite',
    path,
    times: Infinity,
    body: (rows: any) => rows.map((row) => ('status' in row ? change(row) : row)),
  });
  return new WooCommerce({ ...fake.options, onWarning() {} });
}

async function synced(woo, resource, sql) {
  const db = await openDatabase(':memory:');
  onTestFinished(() => db.close());
  await sync(woo, { db, resources: [resource] });
  return db.query<any>(sql);
}

describe("a tax plugin's text ids are kept beside the number", () => {
  const order = () => withTextIds(recorded('order'));

  test('in a list, even a strict one, and when the row is parsed once more', async () => {
    const { woo, warnings } = shop({ 'GET orders': [order()] }, { validation: 'strict' });
    const [read] = await woo.orders().get();
    for (const row of [read, orderSchema().parse(order()), orderSchema().parse(read)]) expectTextIds(row);
    expect(warnings).toEqual([]);
    expect(JSON.stringify(orderSchema().parse(recorded('order')))).not.toContain('id_text');
  });

  test('in a webhook', async () => {
    const receiver = createReceiver({ scheme: 'woocommerce', secret: 'secret' });
    const delivered: unknown[] = [];
    receiver.on('order.created', ({ data }) => void delivered.push(data));
    const reply = await receiver.handle(
      await buildWooDelivery({ secret: 'secret', topic: 'order.created', data: order() }),
    );
    expect(reply.status).toBe(200);
    expectTextIds(delivered[0]);
  });

  test('in sync', async () => {
    const woo = rewritten('orders', (row) => (row.line_items ? withTextIds(row) : row));
    const rows = await synced(woo, 'orders', 'SELECT rate_id_text FROM woo_order_tax_lines');
    expect(rows).toEqual(Array(3).fill({ rate_id_text: RATE }));
  });

  test('and the stand-in 0 is never written back', async () => {
    const { woo, last } = shop({ 'GET orders/1': order(), 'PUT orders/1': order() });
    expectTextIds(await woo.orders().update(1, { ...(await woo.orders().find(1)), customer_note: 'x' }));
    expect(JSON.stringify(last().body)).not.toMatch(/"taxes"|"tax_lines"/);
  });
});

describe.each(['5990.-', '10-20'])('a price that was stored as %s', (price) => {
  const typed = (product) => ({ ...product, price, regular_price: price });

  test('stays that text, with a warning', async () => {
    const { woo, warnings } = shop({ 'GET products': [typed({ id: 1 })] });
    expect(await woo.products().get()).toMatchObject([{ price, regular_price: price }]);
    expect(warnings).toMatchObject([
      { code: 'invalid_value', id: 1, path: 'price', original: price },
      { path: 'regular_price' },
    ]);
  });

  test('is no price in a unified view, or in the column of a copy', async () => {
    const settings = Object.entries({
      woocommerce_currency: 'EUR',
      woocommerce_calc_taxes: 'no',
      woocommerce_prices_include_tax: 'no',
    });
    const { woo } = shop({ 'GET products': [typed({ id: 1 })], '*': settings.map(([id, value]) => ({ id, value })) });
    expect(await unified(woo).products().first()).toMatchObject({ netPrice: null, grossPrice: null, raw: { price } });
    const rows = await synced(
      rewritten('products', typed),
      'products',
      "SELECT price, data FROM woo_products WHERE type <> 'variation'",
    );
    expect(rows.map((row) => [row.price, JSON.parse(row.data).price])).toEqual(Array(3).fill([null, price]));
  });
});

test('variations that come as rows give their ids', async () => {
  const { woo, warnings } = shop({ 'GET products/1': { id: 1, variations: [{ id: 2 }, { id: '3', sku: 'B' }] } });
  expect([(await woo.products().find(1)).variations, warnings]).toEqual([[2, 3], []]);
});
