/** The ledger before it becomes text. Reports sum this, so that they agree with the rows. */
import Big from 'big.js';
import { once } from '../core/once.js';
import type { LedgerKind, LedgerRow } from './types.js';

export interface TaxRate {
  /** Tells rates apart. Their codes do not: a country's standard and reduced rates often share one. */
  readonly key: string;
  readonly code: string;
  readonly name: string;
  readonly percent: number | null;
}

export interface TaxShare {
  readonly rate: TaxRate;
  /** What it was charged on, if that is only a part of the line. */
  readonly net?: Big | undefined;
  readonly tax: Big;
}

export interface Line {
  readonly kind: LedgerKind;
  readonly name: string;
  readonly net: Big;
  readonly tax: Big;
  /** What is known of how `tax` divides among rates. */
  readonly shares: readonly TaxShare[];
  /** `key` is the same on every line of one product or variation. */
  readonly product?: { readonly key: string; readonly sku: string; readonly quantity: number } | undefined;
  /** Not a line of the shop's, but what makes the others add up. */
  readonly isRemainder?: boolean | undefined;
}

/** A sale or a refund, whose lines add up to its amount. */
export interface Entry extends Pick<LedgerRow, 'order_id' | 'order_number' | 'date' | 'currency' | 'refund_id'> {
  /** The order, as it was read. */
  readonly order: object;
  /** The decimals that its amounts are written with. */
  readonly places: number;
  readonly lines: readonly Line[];
}

export function sum(amounts: readonly Big[]): Big {
  return amounts.reduce((total, amount) => total.plus(amount), new Big('0'));
}

/** A constructor of our own, since a program may have changed how many decimals the shared one divides to. */
const exact = once(() => Big());

export function divide(amount: Big, by: Big): Big {
  return new (exact())(amount.toFixed()).div(by.toFixed());
}

export function netOf(lines: readonly Line[]): Big {
  return sum(lines.map(({ net }) => net));
}

export function grossOf(lines: readonly Line[]): Big {
  return sum(lines.flatMap(({ net, tax }) => [net, tax]));
}

export function taxOf(lines: readonly Pick<Line, 'tax'>[]): Big {
  return sum(lines.map(({ tax }) => tax));
}

/** Whether rounding each of so many lines can explain a difference. */
export function isRounding(difference: Big, lineCount: number, places: number): boolean {
  return difference.abs().lte(`${lineCount + 1}e-${places}`);
}

/** The line that brings an order's lines to its total and to its tax. */
export function roundingLine(lines: readonly Line[], total: Big, totalTax: Big, places: number): Line {
  const gross = total.minus(grossOf(lines));
  const tax = totalTax.minus(taxOf(lines));
  // A gift card plugin, or an edit without recalculating, changes the total and leaves the lines alone.
  const isSmall = [gross, tax].every((difference) => isRounding(difference, lines.length, places));
  const name = isSmall ? 'Rounding' : "Difference from the order's total";
  return { kind: 'rounding', name, net: gross.minus(tax), tax, shares: [], isRemainder: true };
}

export function rowsOf({ order_id, order_number, date, currency, refund_id, places, lines }: Entry): LedgerRow[] {
  const isNeeded = ({ isRemainder, net, tax }: Line): boolean =>
    !isRemainder || lines.length === 1 || !net.eq('0') || !tax.eq('0');
  return lines.filter(isNeeded).map(({ kind, name, net, tax, product }) => ({
    order_id,
    order_number,
    date,
    kind,
    sku: product?.sku ?? '',
    name,
    quantity: product?.quantity ?? 0,
    net: net.toFixed(places),
    tax: tax.toFixed(places),
    gross: net.plus(tax).toFixed(places),
    currency,
    refund_id,
  }));
}
