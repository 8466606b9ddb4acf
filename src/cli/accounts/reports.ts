/** What each report takes from an entry. */
import Big from 'big.js';
import type { FieldKind } from '../../core/schema/description.js';
import { type Entry, grossOf, type Line, sum, taxOf } from '../../ledger/entry.js';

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

const AMOUNTS = { net: 'money', tax: 'money', gross: 'money' } as const;

function amountsOf(lines: readonly Line[]): Record<keyof typeof AMOUNTS, Big> {
  return { net: sum(lines.map(({ net }) => net)), tax: taxOf(lines), gross: grossOf(lines) };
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
  partsOf: ({ lines }) => lines.flatMap(taxParts).filter(({ sums }) => Object.values(sums).some((one) => !one.eq('0'))),
};

/** What has no rate gets a row as well, so that the column of tax adds up to that of the revenue. */
function taxParts({ kind, name, net, tax, shares, isRemainder }: Line): Part[] {
  const base: Part['sums'] = isRemainder ? {} : { net };
  const rated = shares.map(({ rate: { code, ...labels }, tax }) => ({
    key: `rate/${code}`,
    labels: { rate: code, ...labels },
    sums: { ...base, tax },
  }));
  const isRated = shares.length > 0 && !isRemainder;
  const ofRemainder = kind === 'refund' ? 'Refunds without lines' : name;
  const title = isRated ? 'Rounding' : isRemainder ? ofRemainder : 'No rate';
  const rest = { net: isRated ? new Big('0') : net, tax: tax.minus(taxOf(shares)) };
  return [...rated, { key: title, labels: { rate: '', name: title, percent: null }, sums: rest }];
}

export const REPORTS = { revenue, products, tax };
