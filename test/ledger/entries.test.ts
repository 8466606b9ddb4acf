import { buildOrder } from 'storewire/testing';
import { expect, test } from 'vitest';
import { periodOf } from '../../src/cli/accounts/periods.js';
import { REPORTS } from '../../src/cli/accounts/reports.js';
import { Tally } from '../../src/cli/accounts/tally.js';
import { rowsOf } from '../../src/ledger/entry.js';
import { refundEntry, saleEntry } from '../../src/ledger/woocommerce-entries.js';

const line = (total, taxes: Record<number, string>) => ({
  ...buildOrder().line_items[0],
  total,
  total_tax: Object.values(taxes)
    .reduce((sum, tax) => sum + Number(tax), 0)
    .toFixed(2),
  taxes: Object.entries(taxes).map(([id, tax]) => ({ id: Number(id), total: tax })),
});
const rate = (rate_id, rate_percent, tax_total) => ({
  rate_id,
  rate_percent,
  tax_total,
  rate_code: 'HU-VAT-1',
  label: 'VAT',
  shipping_tax_total: '0',
});
const sale = (fields) => saleEntry({ ...buildOrder(), ...fields });

function taxReport(fields) {
  const tally = new Tally(REPORTS.tax, 'year');
  tally.add(sale(fields));
  return tally.rows().map(({ name, percent, net, tax }) => [percent ?? name, net, tax]);
}

test('a cent is rounding, and a gift card is named as a difference', () => {
  const line_items = [line('10.00', { 1: '2.70' })];
  const last = (total) => rowsOf(sale({ line_items, total, total_tax: '2.70' })).at(-1);
  expect(last('12.70')).toMatchObject({ kind: 'product' });
  expect(last('12.69')).toMatchObject({ kind: 'rounding', name: 'Rounding', gross: '-0.01' });
  expect(last('2.70')).toMatchObject({ kind: 'rounding', name: "Difference from the order's total", gross: '-10.00' });
});

test('a negative fee lowers the net of each rate by its part', () => {
  const line_items = [line('50.00', { 1: '13.50' }), line('30.00', { 2: '1.50' }), line('20.00', {})];
  const fee_lines = [line('-10.00', { 1: '-1.35', 2: '-0.15' })];
  const tax_lines = [rate(1, 27, '12.15'), rate(2, 5, '1.35')];
  expect(taxReport({ line_items, fee_lines, tax_lines, total: '103.50', total_tax: '13.50' })).toEqual([
    [27, '45.00', '12.15'],
    [5, '27.00', '1.35'],
    ['No rate', '18.00', '0.00'],
  ]);
});

test("a rate's tax is the order's own sum, and a line with two rates is in the net of both", () => {
  const line_items = [line('0.10', { 1: '0.03', 2: '0.01', 3: '' }), line('0.10', { 1: '0.03', 2: '0.00' })];
  const tax_lines = [rate(1, 27, '0.05'), rate(2, 5, '0.01'), rate(3, 0, '0')];
  expect(taxReport({ line_items, tax_lines, total: '0.26', total_tax: '0.06' })).toEqual([
    [27, '0.20', '0.05'],
    [5, '0.10', '0.01'],
  ]);
});

test("a refund's tax at a rate is that of its rows, though the shop sends the parts unrounded", () => {
  const returned = { ...line('-1369', { 1: '-369.63' }), total_tax: '-370' };
  const refund: any = { ...buildOrder(), amount: '3478', reason: '', line_items: [returned, returned] };
  const tally = new Tally(REPORTS.tax, 'year');
  tally.add(refundEntry(refund, { ...buildOrder(), tax_lines: [rate(1, 27, '740')] as any }));
  expect(tally.rows()).toMatchObject([{ percent: 27, net: '-2738', tax: '-740' }]);
});

test.each([
  ['2026-01-01T00:00:00', 'week', '2026-W01'],
  ['2027-01-03T23:59:59', 'week', '2026-W53'],
  ['2027-01-04T00:00:00', 'week', '2027-W01'],
  ['2024-12-30T00:00:00', 'week', '2025-W01'],
  ['2026-06-30T23:59:59', 'quarter', '2026-Q2'],
] as const)('%s is in the %s %s', (date, by, period) => {
  expect(periodOf(date, by)).toBe(period);
});
