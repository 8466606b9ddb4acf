import type { Row, State } from '../state.js';
import { amount, money, sum } from './money.js';
import { productOfLine } from './stock.js';
import { ratesFor } from './taxes.js';

const column = (rows: readonly Row[], name: string): unknown[] => rows.map((row) => row[name]);

/** Prices exclude tax, which is rounded line by line. */
function taxLine(line: Row, rates: readonly Row[]): void {
  const taxOn = (value: string, rate: Row): string => money(amount(value).times(rate.rate).div(100));
  const hasSubtotal = 'subtotal' in line;
  line.taxes = rates.map((rate) => ({
    id: rate.id,
    total: taxOn(line.total, rate),
    subtotal: hasSubtotal ? taxOn(line.subtotal, rate) : '',
  }));
  line.total_tax = money(sum(column(line.taxes, 'total')));
  if (hasSubtotal) line.subtotal_tax = money(sum(column(line.taxes, 'subtotal')));
}

function taxSummary(state: State, order: Row, rate: Row): Row {
  const charged = (lines: readonly Row[]): string =>
    money(sum(lines.flatMap((line) => line.taxes).map((tax) => (tax.id === rate.id ? tax.total : 0))));
  return {
    id: order.tax_lines.find((line: Row) => line.rate_id === rate.id)?.id ?? state.nextPartId(),
    rate_code: [rate.country, rate.state, rate.name || 'TAX', rate.priority].filter(Boolean).join('-').toUpperCase(),
    rate_id: rate.id,
    label: rate.name,
    compound: false,
    tax_total: charged([...order.line_items, ...order.fee_lines]),
    shipping_tax_total: charged(order.shipping_lines),
    rate_percent: Number(rate.rate),
    meta_data: [],
  };
}

/** Works out the taxes of a draft's lines, and from them its totals. */
export function calculateTotals(state: State, order: Row): void {
  const { line_items: items, fee_lines: fees, shipping_lines: shipping } = order;
  const used = new Set<Row>();
  // Unlike the lines' taxes, these are rounded only once they are added up.
  const taxesSaved: unknown[] = [];
  for (const line of [...items, ...fees, ...shipping]) {
    const isTaxable = (line.tax_status ?? productOfLine(state, line)?.tax_status ?? 'taxable') === 'taxable';
    const all = isTaxable ? ratesFor(state, order, line.tax_class) : [];
    const rates = all.filter((rate) => rate.shipping || !shipping.includes(line));
    taxLine(line, rates);
    for (const rate of rates) {
      used.add(rate);
      if (items.includes(line)) taxesSaved.push(amount(line.subtotal).minus(line.total).times(rate.rate).div(100));
    }
  }

  const total = (lines: readonly Row[], name: string) => sum(column(lines, name).map((value) => money(value)));
  const everything = [...items, ...fees, ...shipping];
  Object.assign(order, {
    tax_lines: [...used].map((rate) => taxSummary(state, order, rate)),
    discount_total: money(total(items, 'subtotal').minus(total(items, 'total'))),
    discount_tax: money(sum(taxesSaved)),
    shipping_total: money(total(shipping, 'total')),
    shipping_tax: money(total(shipping, 'total_tax')),
    cart_tax: money(total([...items, ...fees], 'total_tax')),
    total_tax: money(total(everything, 'total_tax')),
    total: money(total(everything, 'total').plus(total(everything, 'total_tax'))),
  });
}
