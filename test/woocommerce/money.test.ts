import { orderSchema, reorder } from 'storewire';
import { describe, expect, test } from 'vitest';
import { refusal, shop } from './support.js';

const cents = (amount: number) => (Math.round(amount * 100 + 1e-9) / 100).toFixed(2);

/** An order of one discounted line, as a shop whose prices include tax shows it. */
function orderAt(gross: number, percent: number) {
  const net = gross / (1 + percent / 100);
  const line = { id: 1, product_id: 9, quantity: 1, subtotal: cents(net), subtotal_tax: cents(gross - net) };
  const taxes = [{ id: 3, total: '0.00', subtotal: line.subtotal_tax }];
  return orderSchema().parse({
    id: 1,
    prices_include_tax: true,
    line_items: [{ ...line, total: '0.00', total_tax: '0.00', price: 0, taxes }],
    tax_lines: [{ id: 2, rate_id: 3, rate_percent: percent }],
  });
}

test.each([5, 18, 19, 27])('at %i percent, an original price comes out the same with its tax', (percent) => {
  const prices = Array.from({ length: 300 }, (_, index) => (101 + index * 37) / 100);
  const charged = prices.map((gross) => {
    const net = Number(reorder(orderAt(gross, percent), { prices: 'original' }).line_items![0]!.total);
    return cents(net * (1 + percent / 100));
  });
  expect(charged).toEqual(prices.map(cents));
});

describe('with a key that may not read', () => {
  const writeOnly = (reply) => {
    const refused = refusal(401, 'woocommerce_rest_authentication_error');
    const reads = ['orders/1', 'products', 'products/1', 'data/currencies/current'].map((path) => [
      `GET ${path}`,
      refused,
    ]);
    return shop({ ...Object.fromEntries(reads), '*': reply });
  };

  test('an order is written back with its exact amounts, and a total that moves is told', async () => {
    const { woo, last, warnings } = writeOnly({ id: 1, total: '11.00' });
    const line = {
      id: 2,
      product_id: 9,
      quantity: 1,
      price: 7.874016,
      subtotal: '7.87',
      total: '7.87',
      total_tax: '2.13',
      subtotal_tax: '2.13',
    };
    await woo.orders().update(1, { id: 1, total: '10.00', line_items: [line], _links: {} });
    expect(last().body.line_items).toMatchObject([{ subtotal: '7.874016', total: '7.874016' }]);
    expect(warnings).toMatchObject([{ code: 'total_changed', original: '10.00' }]);
  });

  test('a SKU is left to the shop, and a price is written', async () => {
    const { woo, last } = writeOnly({ id: 1 });
    await woo.orders().create({ line_items: [{ sku: 'MUG', variation_id: 0 }] });
    expect(last().body.line_items).toMatchObject([{ sku: 'MUG' }]);
    await woo.products().update(1, { regular_price: 5 });
    expect(last().body).toEqual({ regular_price: '5' });
  });

  test("another currency's shipping and a refund's unknown line are told from the reply", async () => {
    const { woo, last, warnings } = writeOnly({ id: 1, currency: 'EUR', line_items: [] });
    await woo.orders().create({ shipping_lines: [{ method_id: 'flat_rate', total: 1990, currency: 'HUF' }] });
    expect(last().body.shipping_lines).toEqual([{ method_id: 'flat_rate', total: '1990' }]);
    await woo
      .orders()
      .refunds(1)
      .create({ amount: 1, line_items: [{ id: 5, quantity: 1 }] });
    expect(warnings.map(({ path }) => path)).toEqual(['shipping_lines.0.currency', 'line_items.0']);
  });
});
