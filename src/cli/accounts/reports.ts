/** What each report takes from an entry. */
import Big from 'big.js';
import type { FieldKind } from '../../core/schema/description.js';
import { type Entry, grossOf, isRounding, type Line, netOf, sum, taxOf } from '../../ledger/entry.js';

/** An entry's part in one row of a report. */
export interface Part {
  /** Tells the rows of one period and currency apart. */
  readonly key: string;
  readonly labels?: Readonly<Record<string, string | number | null>>;
  readonly sums: Readonly<Record<string, Big>>;
}

export interface Report {
  /** The columns after `period` and `currency`. */
  readonly labels: Readonly<Record<string, FieldKind>>;
  readonly sums: Readonly<Record<string, 'number' | 'money'>>;
  /** The columns that a table leaves out, to fit a terminal. */
  readonly omitted: readonly string[];
  /** The sum whose largest row comes first in its period. */
  readonly rankedBy: string;
  readonly remark?: string;
  partsOf(entry: Entry): Part[];
}

const ZERO = new Big('0');
const AMOUNTS = { net: 'money', tax: 'money', gross: 'money' } as const;

function amountsOf(lines: readonly Line[]): Record<keyof typeof AMOUNTS, Big> {
  return { net: netOf(lines), tax: taxOf(lines), gross: grossOf(lines) };
}

const revenue: Report = {
  labels: {},
  sums: { orders: 'number', sales: 'money', refunds: 'money', ...AMOUNTS },
  omitted: ['sales'],
  rankedBy: 'gross',
  remark: 'net, tax and gross include shipping and fees, and are after refunds.',
  partsOf({ lines, refund_id }) {
    const amounts = amountsOf(lines);
    const own: Part['sums'] =
      refund_id === null ? { orders: new Big('1'), sales: amounts.gross } : { refunds: amounts.gross };
    return [{ key: '', sums: { ...own, ...amounts } }];
  },
};

const products: Report = {
  labels: { sku: 'text', name: 'text' },
  sums: { quantity: 'number', ...AMOUNTS },
  omitted: ['tax'],
  rankedBy: 'gross',
  remark: 'Refunded pieces are taken off. Shipping, fees and refunds without lines belong to no product.',
  partsOf: ({ lines }) =>
    lines.flatMap((line) => {
      if (!line.product) return [];
      const { key, sku, quantity } = line.product;
      return {
        key,
        labels: { sku, name: line.name },
        sums: { quantity: new Big(String(quantity)), ...amountsOf([line]) },
      };
    }),
};

const tax: Report = {
  labels: { rate: 'text', name: 'text', percent: 'number' },
  sums: { net: 'money', tax: 'money' },
  omitted: [],
  rankedBy: 'tax',
  remark: 'net is what the rate was charged on. A line with two rates is in the net of both.',
  partsOf: ({ lines, places }) =>
    lines
      .flatMap((line) => taxParts(line, places))
      .filter(({ sums }) => Object.values(sums).some((one) => !one.eq('0'))),
};

/** What has no rate gets a row as well, so that the column of tax adds up to that of the revenue. */
function taxParts({ kind, name, net, tax, shares, isRemainder }: Line, places: number): Part[] {
  const unrated = (title: string, sums: Part['sums']): Part => ({
    key: title,
    labels: { rate: '', name: title, percent: null },
    sums,
  });
  const rated = shares.map(({ rate: { key, code, ...labels }, ...share }) => ({
    key: `rate/${key}`,
    labels: { rate: code, ...labels },
    sums: { net: share.net ?? (isRemainder ? ZERO : net), tax: share.tax },
  }));
  const restOfTax = tax.minus(taxOf(shares));
  if (isRemainder)
    return [...rated, unrated(kind === 'refund' ? 'Refunds without lines' : name, { net, tax: restOfTax })];
  if (rated.length === 0) return [unrated('No rate', { net, tax })];

  // Of a discount that is spread over rates, a part may fall on lines that have none.
  const restOfNet = net.minus(sum(rated.map(({ sums }) => sums.net)));
  if (isRounding(restOfNet, rated.length, places))
    return [...rated, unrated('Rounding', { net: restOfNet, tax: restOfTax })];
  const hasTwoRates = restOfNet.times(net).lt('0');
  return [
    ...rated,
    unrated('Rounding', { tax: restOfTax }),
    unrated('No rate', { net: hasTwoRates ? ZERO : restOfNet }),
  ];
}

export const REPORTS = { revenue, products, tax };
