import { analytics, ConfigError } from 'storewire';
import { expect, test } from 'vitest';
import { json } from '../support/http.js';
import { shop } from './support.js';

const MAY = { after: '2026-05-01', before: '2026-06-01' };
const REPORTS = 'GET /wp-json/wc-analytics/reports';
const index = { 'GET /wp-json/': { timezone_string: 'Europe/Budapest' } };

const paged =
  (rows, wrap: (page) => unknown = (page) => page) =>
  ({ page, per_page: size }) =>
    json(wrap(rows.slice((page - 1) * size, page * size)), 200, { 'x-wp-total': String(rows.length) });

test('revenue has every interval, and amounts without the noise of floats', async () => {
  const days = [1, 2, 3, 4, 5].map((day) => ({
    interval: `2026-05-0${day}`,
    date_start: `2026-05-0${day} 00:00:00`,
    subtotals: { taxes: 24.299999999999997, total_sales: -5 },
  }));
  const totals = { orders_count: 2, total_sales: 109.30000000000001, refunds: 1e-14, gross_sales: 12345678901.230001 };
  const route = paged(days, (intervals) => ({ totals, intervals }));
  const { woo, warnings } = shop({ ...index, [`${REPORTS}/revenue/stats`]: route }, { pageSize: 2 });
  const report = await analytics(woo).revenue(MAY);
  expect(report.totals).toMatchObject({ total_sales: '109.3', refunds: '0', gross_sales: '12345678901.23' });
  expect(report.intervals.map(({ interval }) => interval)).toEqual(days.map(({ interval }) => interval));
  expect(report.intervals[4]).toMatchObject({
    date_start: '2026-05-05T00:00:00',
    subtotals: { taxes: '24.3', total_sales: '-5' },
  });
  expect(warnings).toEqual([]);
});

test.each([
  [MAY, '2026-05-01T00:00:00', '2026-05-31T23:59:59'],
  [{ after: '2026-03-01', before: '2026-03-29T03:00' }, '2026-03-01T00:00:00', '2026-03-29T01:59:59'],
  [{ after: new Date(1500), before: '2026-01-01T00:00+02:00' }, '1970-01-01T01:00:02', '2025-12-31T22:59:59'],
])('%o includes its start and leaves out its end', async (range, after, before) => {
  const { woo, last } = shop({ ...index, [`${REPORTS}/products`]: paged([{ product_id: 1 }]) });
  await analytics(woo).products(range);
  expect(last().query).toMatchObject({ after, before });
});

test.each([
  [[4, 3, 2, 1], [1, 2, 4, 3], []],
  [[4, 2, 2, 1], [1, 2, 4], ['incomplete_scan']],
])('a tied row that the pages skip is looked for in %j, the other way round', async (desc, ids, codes) => {
  const rowsOf = ({ order }) => (order === 'asc' ? [1, 2, 2, 4] : desc).map((order_id) => ({ order_id }));
  const route = (query) => paged(rowsOf(query))(query);
  const { woo, warnings } = shop({ ...index, [`${REPORTS}/orders`]: route }, { pageSize: 2 });
  expect((await analytics(woo).orders(MAY)).map(({ order_id }) => order_id)).toEqual(ids);
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

test('a tax rate that was edited keeps both of its rows', async () => {
  const rows = [27, 5].map((tax_rate) => ({ tax_rate_id: 1, name: 'VAT', tax_rate, total_tax: tax_rate }));
  const { woo } = shop({ ...index, [`${REPORTS}/taxes`]: paged(rows) });
  expect((await analytics(woo).taxes(MAY)).map(({ total_tax }) => total_tax)).toEqual(['27', '5']);
});

test.each([
  ['an order was never imported', [{ id: 7 }], [], ['analytics_incomplete']],
  ['the order was imported', [{ id: 7 }], [{ order_id: 7 }], []],
  ['nothing was sold', [], [], []],
])('an empty report, when %s', async (_, sold, imported, codes) => {
  const routes = { ...index, [`${REPORTS}/coupons`]: [], 'GET orders': sold, [`${REPORTS}/orders`]: imported };
  const { woo, warnings } = shop(routes);
  expect(await analytics(woo).coupons(MAY)).toEqual([]);
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

test.each([
  [{ after: '2026-05-01' }, /before cannot read undefined/],
  [{ ...MAY, before: MAY.after }, /must be earlier/],
  [{ ...MAY, interval: 'fortnight' }, /interval/],
  [{ ...MAY, intervall: 'day' }, /Did you mean/],
])('refuses %o', async (options: any, message) => {
  const error = await analytics(shop(index).woo)
    .revenue(options)
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ConfigError);
  expect(error.message).toMatch(message);
});
