import { describe, expect, test } from 'vitest';
import { ConfigError } from '../../src/core/index.js';
import { failureOf } from '../support/http.js';
import { recorded, refusal, shop, titled } from './support.js';

const echoBatch = (_query, body) => ({ update: body.update.map(({ id }) => ({ id })) });

async function bodyOf(write, routes = {}) {
  const { woo, requests } = shop({ '*': { id: 1 }, ...routes });
  await write(woo);
  return requests.findLast(({ route }) => !route.startsWith('GET'))?.body;
}

describe('what is sent', () => {
  test.each(
    [
      [
        (woo) => woo.products().create({ regular_price: 9.5, weight: 1e-7 }),
        { regular_price: '9.5', weight: '0.0000001' },
      ],
      [(woo) => woo.products().update(1, { plugin_field: { a: 1 } }), { plugin_field: { a: 1 } }],
      [(woo) => woo.products().update(1, { date_on_sale_to: null }), { date_on_sale_to: '' }],
      [
        (woo) => woo.products().update(1, { date_on_sale_to: '2030-01-02' }),
        { date_on_sale_to: '2030-01-02T00:00:00' },
      ],
      [
        (woo) => woo.products().update(1, { date_on_sale_to: new Date('2030-01-02T03:04:05.678Z') }),
        { date_on_sale_to_gmt: '2030-01-02T03:04:05' },
      ],
      [
        (woo) => woo.products().update(1, { tags: [{ id: 3, name: 'A &amp; B' }, { name: 'New' }] }),
        { tags: [{ id: 3 }, { name: 'New' }] },
      ],
      [
        (woo) => woo.coupons().update(1, { date_expires_gmt: '2030-01-02T03:04:05' }),
        { date_expires: '2030-01-02T03:04:05Z' },
      ],
      [(woo) => woo.orders().update(1, { status: 'wc-awaiting-review' }), { status: 'awaiting-review' }],
      [(woo) => woo.orders().notes(1).create({ note: 'Hi', order_id: 2 }), { note: 'Hi' }],
      [(woo) => woo.products().variations(1).update(2, { image: null, product_id: 3 }), { image: { id: 0 } }],
      [(woo) => woo.taxRates().update(1, { postcodes: [], city: '' }), { postcodes: ['*'], city: '*' }],
      [
        (woo) =>
          woo
            .orders()
            .refunds(1)
            .create({ line_items: [{ id: '111', refund_total: 10, refund_tax: [{ id: '2', refund_total: 2 }] }] }),
        { line_items: [{ id: 111, refund_total: '10', refund_tax: [{ id: 2, refund_total: '2' }] }] },
      ],
      [(woo) => woo.settings('tax').update('a', { value: true }), { value: 'yes' }],
      [
        (woo) => woo.paymentGateways().update('a', { settings: { b: { label: 'B', value: 'c' } } }),
        { settings: { b: 'c' } },
      ],
    ].map(titled),
  )('%s', async (_title, write, expected) => {
    expect(await bodyOf(write)).toEqual(expected);
  });
});

describe('what the shop would ignore or misread is refused before sending', () => {
  test.each(
    [
      [(woo) => woo.products().update(1, { name: 'A', price: '9' }), /price: .*regular_price/],
      [(woo) => woo.products().batch({ update: [{ id: 1, price: 9 }] }), /update\[0\].*price/],
      [(woo) => woo.products().update(1, { regularPrice: '9' }), /write regular_price/],
      [(woo) => woo.products().update(1, { on_sale: true }), /on_sale: It is read-only/],
      [(woo) => woo.products().update(1, { regular_price: '9,50' }), /regular_price: Expected an amount/],
      [(woo) => woo.products().update(1, { regular_price: Number.NaN }), /regular_price/],
      [(woo) => woo.products().update(1, { categories: [{ name: 'Hats' }] }), /categories.0.id/],
      [(woo) => woo.products().update(1, { images: [{ alt: 'A' }] }), /id or a src/],
      [(woo) => woo.products().update(1, { meta_data: [{ key: 'a' }] }), /meta_data.0.value/],
      [(woo) => woo.products().update(1, { date_on_sale_to: '01/02/2030' }), /Expected a Date/],
      [(woo) => woo.products().update(1, { ...recorded('product'), date_on_sale_to: '2031-01-01' }), /disagrees/],
      [
        (woo) => woo.orders().create({ status: 'completed', date_created: '2020-01-01' }),
        /date_created: The shop sets it/,
      ],
      [(woo) => woo.orders().create({ line_items: [{ product_id: 1, price: 5 }] }), /line_items.0.price/],
      [(woo) => woo.orders().create({ line_items: [{ quantity: 1 }] }), /needs a product_id/],
      [(woo) => woo.orders().create({ fee_lines: [{ name: 'Fee', amount: '5' }] }), /Set total/],
      [
        (woo) =>
          woo
            .orders()
            .refunds(1)
            .create({ line_items: [{ id: 1, quantity: 1 }] }),
        /refund of 0/,
      ],
      [(woo) => woo.orders().refunds(1).create({ amount: -5 }), /0 or more/],
      [(woo) => woo.customers().create({ email: 'a@example.com', role: 'editor' }), /role/],
      [(woo) => woo.customers().batch({ create: [{ email: 'nobody' }] }), /email/],
      [
        (woo) =>
          woo
            .shippingZones()
            .locations(1)
            .replace([{ code: 'HU', type: 'land' }]),
        /0.type/,
      ],
    ].map(titled),
  )('%s', async (_title, write, message) => {
    const { woo, requests } = shop({ '*': { id: 1 } });
    const error = await failureOf(write(woo));
    expect(error).toBeInstanceOf(ConfigError);
    expect(error.message).toMatch(message);
    expect(requests).toEqual([]);
  });
});

test("a product's local date_created is sent as the instant that it means", async () => {
  const write = (woo) => woo.products().create({ date_created: '2026-07-01T10:00' });
  const body = await bodyOf(write, { '*': { id: 1, timezone_string: 'Europe/Budapest' } });
  expect(body).toEqual({ date_created_gmt: '2026-07-01T08:00:00' });
});

describe('what the API documents and then ignores is sent, with a warning', () => {
  test.each(
    [
      [(woo) => woo.products().update(1, { regular_price: 5, sale_price: 5 }), ['sale_price']],
      [(woo) => woo.products().create({ stock_quantity: 5 }), ['stock_quantity']],
      [
        (woo) =>
          woo
            .products()
            .variations(1)
            .create({ downloads: [{ file: 'a.pdf' }] }),
        ['downloads'],
      ],
      [(woo) => woo.products().create({ type: 'variable', regular_price: 5 }), ['regular_price']],
      [(woo) => woo.products().create({ grouped_products: [2] }), ['grouped_products']],
      [
        (woo) =>
          woo.customers().update(1, {
            meta_data: [
              { key: 'a', value: 1 },
              { key: '_b', value: 1 },
            ],
          }),
        ['meta_data.1'],
      ],
      [(woo) => woo.products().update(1, { stock_quantity: 5, regular_price: 5, sale_price: 4 }), []],
      [(woo) => woo.products().create({ stock_quantity: 5, manage_stock: true }), []],
    ].map(titled),
  )('%s', async (_title, write, paths) => {
    const { woo, requests, warnings } = shop({ '*': { id: 1 } });
    await write(woo);
    expect(requests).toHaveLength(1);
    expect(warnings).toMatchObject(paths.map((path) => ({ code: 'ignored_input', path })));
  });
});

describe('a line whose product the shop does not know', () => {
  const saved = {
    id: 9,
    line_items: [
      { id: 1, product_id: 11 },
      { id: 2, product_id: 0 },
    ],
  };
  const input = { line_items: [{ product_id: 11 }, { product_id: 404 }] };

  test.each(
    [
      (orders) => orders.create(input),
      (orders) => orders.update(9, input),
      (orders) => orders.create({ line_items: [{ product_id: 11 }, { product_id: 11, variation_id: 404 }] }),
      (orders) => orders.batch({ create: [input] }),
    ].map(titled),
  )('is told from the reply: %s', async (_title, write) => {
    const { woo, requests, warnings } = shop({ '*': saved, 'POST orders/batch': { create: [saved] } });
    await write(woo.orders());
    expect(requests).toHaveLength(1);
    expect(warnings).toMatchObject([
      { code: 'unknown_product', id: 9, path: 'line_items.1', message: expect.stringContaining('404') },
    ]);
  });

  test('is not confused with an old line whose product was deleted', async () => {
    const { woo, warnings } = shop({ '*': saved });
    await woo
      .orders()
      .update(9, { line_items: [{ product_id: 11 }, { id: 2, product_id: 0 }, { id: 3, product_id: 5, quantity: 0 }] });
    expect(warnings).toEqual([]);
  });
});

describe('read, edit, write', () => {
  const rewrite =
    (query, id, edit = (row) => row) =>
    async (woo) =>
      query(woo).update(id, edit(await query(woo).findOrFail(id)));
  const orders = (woo) => woo.orders();

  test('an order keeps the ids of its lines when one of them changes, and loses what the shop refuses', async () => {
    const order = recorded('order');
    order.billing.email = '';
    const body = await bodyOf(
      rewrite(orders, 21, (row) => ({
        ...row,
        line_items: row.line_items.with(0, { ...row.line_items[0], name: 'Cup' }),
      })),
      { '*': order },
    );
    expect(body.line_items.map((line) => line.id)).toEqual(order.line_items.map((line) => line.id));
    expect(body.line_items.filter((line) => line.variation_id)).toEqual([]);
    expect(JSON.stringify(body)).not.toMatch(/"(?:display_value|email|sku|parent_name|_links|coupon_lines|tax_lines)"/);
  });

  test('an order is compared with the shop as it is now, whatever was found before', async () => {
    const { woo, routes, last } = shop({ '*': recorded('order') });
    const order = await woo.orders().find(21);
    await woo.orders().update(21, { ...order, status: 'completed' });
    expect(last().body).not.toHaveProperty('coupon_lines');
    await woo.orders().update(21, order);
    expect(routes()).toEqual(['GET orders/21', 'GET orders/21', 'PUT orders/21', 'GET orders/21', 'PUT orders/21']);
  });

  test('the orders of a batch are compared in one request, and one that the list lacks in its own', async () => {
    const [first, second, trashed] = [1, 2, 3].map((id) => ({ ...recorded('order'), id }));
    const { woo, routes, last } = shop({ 'GET orders': [second, first], 'GET orders/3': trashed, '*': echoBatch });
    await woo.orders().batch({ update: [first, { ...second, coupon_lines: [{ id: 8, code: 'five' }] }, trashed] });
    expect(routes()).toEqual(['GET orders', 'GET orders/3', 'POST orders/batch']);
    expect(last().body.update.map((order) => order.coupon_lines)).toEqual([undefined, [{ code: 'five' }], undefined]);
  });

  test('an edit to the found row itself is seen', async () => {
    const edit = (order) => {
      order.line_items[1].variation_id = 14;
      order.coupon_lines[0].code = 'five';
      return order;
    };
    const body = await bodyOf(rewrite(orders, 21, edit), { '*': recorded('order') });
    expect([body.line_items[1].variation_id, body.coupon_lines]).toEqual([14, [{ code: 'five' }]]);
  });

  test('a line whose variation was changed names the new one', async () => {
    const swap = (order) => ({ line_items: [{ ...order.line_items[1], variation_id: 14 }] });
    const body = await bodyOf(rewrite(orders, 21, swap), { '*': recorded('order') });
    expect(body.line_items).toMatchObject([{ variation_id: 14 }]);
  });

  test('an attribute keeps its slug', async () => {
    const routes = { 'GET products/attributes': [{ id: 1, slug: 'pa_size' }] };
    expect(await bodyOf((woo) => woo.attributes().update(1, { name: 'Fit' }), routes)).toEqual({
      name: 'Fit',
      slug: 'pa_size',
    });
  });

  test('changed coupons are sent as codes', async () => {
    const add = (order) => ({ coupon_lines: [...order.coupon_lines, { code: 'five' }] });
    const body = await bodyOf(rewrite(orders, 21, add), { '*': recorded('order') });
    expect(body).toEqual({ coupon_lines: [{ code: 'ten' }, { code: 'five' }] });
  });

  test("a copy of an order does not point at the original's lines", async () => {
    const body = await bodyOf(async (woo) => woo.orders().create(await woo.orders().find(21)), {
      '*': recorded('order'),
    });
    const lines = [...body.line_items, ...body.shipping_lines, ...body.fee_lines, ...body.coupon_lines];
    expect(lines.length).toBeGreaterThan(3);
    expect(lines.filter((line) => 'id' in line)).toEqual([]);
  });

  test('a variation does not claim the SKU and the stock that it inherits', async () => {
    const routes = (sku) => ({ '*': recorded('variation'), 'GET products/12': { id: 12, sku } });
    const write = rewrite((woo) => woo.products().variations(12), 13);
    const body = await bodyOf(write, routes('HOOD-R'));
    expect([body.sku, body.stock_quantity, body.manage_stock]).toEqual([undefined, undefined, false]);
    expect((await bodyOf(write, routes('HOOD'))).sku).toBe('HOOD-R');
  });

  test('a customer and a coupon', async () => {
    const customer = await bodyOf(
      rewrite((woo) => woo.customers(), 3),
      { '*': recorded('customer') },
    );
    expect(customer.billing).not.toHaveProperty('email');
    const coupon = await bodyOf(
      rewrite((woo) => woo.coupons(), 20),
      { '*': recorded('coupon') },
    );
    expect(coupon).toMatchObject({ date_expires: '2029-12-31T23:00:00Z', usage_limit: 0 });
  });
});

describe('checks against the shop', () => {
  const statuses = [{ slug: 'pending' }, { slug: 'awaiting-review' }];
  const move = (woo, ...wanted) =>
    woo.orders().batch({ update: wanted.map((status, index) => ({ id: index + 1, status })) });

  test('a batch asks about statuses only when one is not standard, and refuses an unknown one whole', async () => {
    const { woo, routes, last } = shop({ 'GET orders/statuses': statuses, 'POST orders/batch': echoBatch });
    await move(woo, 'completed');
    await move(woo, 'wc-awaiting-review');
    expect(last().body.update).toEqual([{ id: 1, status: 'awaiting-review' }]);
    await expect(move(woo, 'completed', 'shipped')).rejects.toThrow(/no order status "shipped"/);
    expect(routes()).toEqual(['POST orders/batch', 'GET orders/statuses', 'POST orders/batch', 'GET orders/statuses']);
  });

  test('an older shop is asked through its report', async () => {
    const { woo } = shop({ 'GET reports/orders/totals': statuses, 'POST orders/batch': echoBatch });
    expect((await move(woo, 'awaiting-review')).update[0].ok).toBe(true);
    await expect(move(woo, 'shipped')).rejects.toThrow(ConfigError);
  });

  test("a plugin's product type passes in a batch, and an unknown one does not", async () => {
    const schema = { properties: { type: { enum: ['simple', 'bundle'] } } };
    const { woo } = shop({ 'OPTIONS products': { schema }, 'POST products/batch': echoBatch });
    const retype = (type) => woo.products().batch({ update: [{ id: 1, type }] });
    expect((await retype('bundle')).update[0].ok).toBe(true);
    await expect(retype('bundel')).rejects.toThrow(/no type "bundel"/);
  });

  test('an unknown SKU, tax class or shipping class is refused', async () => {
    const { woo, routes } = shop({ '*': [] });
    await expect(woo.orders().create({ line_items: [{ sku: 'X' }] })).rejects.toThrow(/No product has the SKU "X"/);
    await expect(woo.products().create({ tax_class: 'x' })).rejects.toThrow(/no tax class "x"/);
    await expect(woo.products().create({ shipping_class: 'x' })).rejects.toThrow(/no slug "x"/);
    expect(routes().filter((route) => !route.startsWith('GET'))).toEqual([]);
  });

  test('the SKUs of all lines are checked in one request', async () => {
    const { woo, routes } = shop({
      'GET products': [
        { id: 2, sku: 'B' },
        { id: 1, sku: 'A' },
      ],
      '*': { id: 1 },
    });
    await woo.orders().create({ line_items: [{ sku: 'A' }, { sku: 'B' }] });
    expect(routes()).toEqual(['GET products', 'POST orders']);
  });

  test('a missing order with coupon lines fails alone in its batch', async () => {
    const { woo } = shop({ 'GET orders/1': refusal(404, 'woocommerce_rest_shop_order_invalid_id'), '*': echoBatch });
    const { update } = await woo
      .orders()
      .batch({ update: [{ id: 1, coupon_lines: [{ id: 8, code: 'ten' }] }, { id: 2 }] });
    expect(update).toHaveLength(2);
  });
});
