import fc from 'fast-check';
import { ledger, ShopRenter, unified } from 'storewire';
import { createFakeShopRenter } from 'storewire/testing';
import { expect, test } from 'vitest';
import { cents, collect, total } from './support.js';

const open = (shop) => new ShopRenter({ ...shop.options, rateLimit: false });

test("ShopRenter's summary becomes shipping, fees and discounts, each with its tax", async () => {
  const shop = createFakeShopRenter({ orders: 0 });
  const summary = {
    SUB_TOTAL: '2000',
    TAX: '540',
    SUB_TOTAL_WITH_TAX: '2540',
    SHIPPING: '1270',
    PAYMENT: '300',
    COUPON: '-127',
    TOTAL: '3984',
  };
  const order = shop.orders.add({
    dateCreated: '2026-05-31T23:59:59',
    total: '3984',
    ...{ shippingMethodTaxRate: '27.0000', paymentMethodTaxRate: '-1.0000', couponTaxRate: '27.0000' },
    orderProducts: [{ name: 'Tea &amp; cup', sku: 'T', price: '1000', stock1: 1, stock3: 1 }],
    orderTotals: Object.entries(summary).map(([type, value]) => ({ type, name: `${type}:`, value })),
  });
  shop.orders.update(shop.orders.add().id, { orderStatus: null });
  shop.requests.length = 0;
  const rows = await collect(ledger(open(shop).orders()));
  expect(rows.map((row) => [row.kind, row.name, row.quantity, row.net, row.tax, row.gross])).toEqual([
    ['product', 'Tea & cup', 2, '2000', '540', '2540'],
    ['shipping', 'SHIPPING', 0, '1000', '270', '1270'],
    ['fee', 'PAYMENT', 0, '300', '0', '300'],
    ['fee', 'COUPON', 0, '-100', '-27', '-127'],
    ['rounding', 'Rounding', 0, '1', '0', '1'],
  ]);
  expect(rows[0]).toMatchObject({
    order_id: order.innerId,
    date: '2026-05-31T23:59:59',
    currency: 'HUF',
    refund_id: null,
  });
  expect(shop.requests.filter(({ path }) => /addon|currenc/i.test(path))).toEqual([]);
});

test('a deposit is a fee', async () => {
  const shop = createFakeShopRenter({ orders: 0 });
  const orderProductAddons = [
    { name: 'Bottle', type: 'DEPOSIT_FEE', price: '50', total: '100', quantity: 2, taxRate: '0' },
  ];
  shop.orders.add({ total: '1370', orderTotals: [], orderProductAddons });
  expect(await collect(ledger(open(shop).orders()))).toMatchObject([
    { gross: '1270' },
    { kind: 'fee', name: 'Bottle', gross: '100' },
  ]);
});

test('at any exchange rate, the rows add up to what the buyer paid', async () => {
  const decimal = (max) => fc.integer({ min: 1, max }).map((units) => (units / 10_000).toFixed(4));
  const line = fc.record({
    price: decimal(1e9),
    stock1: fc.integer({ min: 1, max: 9 }),
    taxRate: fc.constantFrom('0', '5', '27'),
  });
  const order = fc.record({
    orderProducts: fc.array(line, { maxLength: 5 }),
    value: decimal(50_000),
    total: decimal(2e9),
  });
  const shop = createFakeShopRenter({ orders: 0 });
  for (const fields of fc.sample(order, { seed: 20260531, numRuns: 80 }))
    shop.orders.add({ ...fields, shippingMethodTaxRate: '27' });
  const sr = open(shop);
  const rows = await collect(ledger(sr.orders()));
  const orders = await unified(sr).orders().get();
  expect(orders).toHaveLength(80);
  for (const { number, total: paid } of orders)
    expect(total(rows.filter((row) => row.order_number === number))).toBe(cents(paid));
  for (const row of rows) expect(cents(row.net) + cents(row.tax)).toBe(cents(row.gross));
});
