import { describe, expect, test } from 'vitest';
import { failureOf } from '../support/http.js';
import { recorded, refusal, shop, titled } from './support.js';

const unmocked = () => {
  throw new Error('No mock matches.');
};
const FAILURES = {
  'a mock that throws': unmocked,
  'a blocking page': () => new Response('<html>Blocked</html>', { status: 405 }),
  'a mock that answers 501': () => refusal(501, 'not_mocked'),
};
const codes = (warnings) => warnings.map(({ code }) => code);

const WRITES = [
  [(woo) => woo.products().update(1, { regular_price: '5' }), 'PUT products/1', false],
  [(woo) => woo.products().update(1, { images: [{ src: 'https://img.example/a.jpg' }] }), 'PUT products/1', false],
  [(woo) => woo.orders().update(1, { billing: { phone: '1' } }), 'PUT orders/1', true],
  [(woo) => woo.orders().update(1, { line_items: [{ id: 2, quantity: 2 }] }), 'PUT orders/1', true],
  [(woo) => woo.orders().create({ line_items: [{ product_id: 2, sku: 'A', quantity: 1 }] }), 'POST orders', true],
  [
    (woo) =>
      woo
        .orders()
        .refunds(1)
        .create({ amount: '1', api_refund: false, line_items: [{ id: 2, quantity: 1, refund_total: 1 }] }),
    'POST orders/1/refunds',
    true,
  ],
  [(woo) => woo.coupons().update(1, { amount: '1.50', usage_count: 0 }), 'PUT coupons/1', true],
].map(titled);

describe.each(Object.entries(FAILURES))('when a read for a check meets %s', (_, failure) => {
  test.each(WRITES)('%s is sent, with a warning', async (_, write, route) => {
    const { woo, last, warnings } = shop({ '*': failure, [route]: { id: 1 } });
    expect(await write(woo)).toMatchObject({ id: 1 });
    expect(last().route).toBe(route);
    expect(codes(warnings)).toContain('unchecked_write');
  });

  test('an order is not written back with its coupons, which would be applied afresh', async () => {
    const { woo, routes } = shop({ '*': failure });
    await failureOf(woo.orders().update(1, { coupon_lines: [{ id: 3, code: 'ten' }] }));
    expect(routes()).toEqual(['GET orders/1']);
  });

  test('a list with a newer filter is read, with a warning', async () => {
    const { woo, warnings } = shop({ '*': failure, 'GET products': [{ id: 1 }] });
    expect(await woo.products().where('virtual', true).get()).toMatchObject([{ id: 1 }]);
    expect(codes(warnings)).toEqual(['unverified_filter']);
  });

  test("the shop's own reports are given with a warning, unless they are empty", async () => {
    const sales = (total_orders) => [{ total_orders, totals: { '2026-05-01': {} } }];
    const { woo, warnings } = shop({ '*': failure, 'GET reports/sales': sales(3) });
    expect(await woo.reports().sales()).toMatchObject({ total_orders: 3 });
    expect(codes(warnings)).toEqual(['unverified_report']);
    await failureOf(
      shop({ '*': failure, 'GET reports/sales': sales(0) })
        .woo.reports()
        .sales(),
    );

    const reportsWith = (sellers) => shop({ '*': failure, 'GET reports/top_sellers': sellers }).woo.reports();
    expect(await reportsWith([{ product_id: 4, quantity: 2 }]).topSellers()).toMatchObject([{ product_id: 4 }]);
    await failureOf(reportsWith([]).topSellers());
  });
});

test.each(WRITES)('in an outage, %s waits only if money depends on its check', async (_, write, route, waits) => {
  const { woo, routes } = shop({ '*': refusal(503, 'down'), [route]: { id: 1 } });
  const outcome = await write(woo).catch(({ status }) => status);
  expect([outcome === 503, routes().includes(route)]).toEqual([waits, !waits]);
});

describe('a product whose amounts the shop stored as typed', () => {
  const typed = { price: '5990.-', regular_price: '5990.-', weight: '1,5' };
  const product = { ...recorded('product'), ...typed, id: 7, dimensions: { length: '10-20', width: '3', height: '' } };

  test('is written back without them, and without an alarm', async () => {
    const { woo, last, warnings } = shop({ 'GET products/7': product, 'PUT products/7': { ...product, name: 'Cup' } });
    await woo.products().update(7, { ...(await woo.products().find(7)), name: 'Cup' });
    expect(last().body).toMatchObject({ name: 'Cup', dimensions: { width: '3' } });
    expect(JSON.stringify(last().body)).not.toMatch(/"(?:5990\.-|1,5|10-20)"/);
    expect(codes(warnings)).not.toContain('ignored_input');
  });

  test.each([{ regular_price: '9,50' }, { dimensions: { length: '9 cm' } }])('is refused with %j', async (edit) => {
    const { woo, routes } = shop({ '*': product });
    const row = await woo.products().find(7);
    const refused = await failureOf(woo.products().batch({ update: [{ ...row, ...edit }] }));
    expect(refused).toMatchObject({ name: 'ConfigError', message: expect.stringContaining(Object.keys(edit)[0]) });
    expect(new Set(routes())).toEqual(new Set(['GET products/7']));
  });
});

test("a zone's locations are compared with the reply", async () => {
  const saved = [
    { code: 'HU', type: 'country' },
    { code: 'SW1A1AA', type: 'postcode' },
  ];
  const { woo, warnings } = shop({ '*': saved });
  const locations = [{ code: 'HU' }, { code: 'sw1a 1aa', type: 'postcode' }, { code: 'EU', type: 'continent' }];
  await woo.shippingZones().locations(3).replace(locations);
  expect(warnings).toMatchObject([{ code: 'ignored_input', id: 3, path: '2' }]);
});
