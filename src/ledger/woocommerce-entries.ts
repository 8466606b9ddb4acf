/** WooCommerce's orders and refunds as entries. It asks the shop nothing, so it serves a synced copy too. */
import Big from 'big.js';
import { unescapeHtml } from '../core/html.js';
import { placesOf } from '../query/same-value.js';
import { amountOf } from '../unified/money.js';
import type { FeeLine, LineItem, ShippingLine, TaxLine } from '../woocommerce/schemas/lines.js';
import type { Order, Refund } from '../woocommerce/schemas/order.js';
import {
  divide,
  type Entry,
  grossOf,
  type Line,
  netOf,
  roundingLine,
  type TaxRate,
  type TaxShare,
  taxOf,
} from './entry.js';
import type { LedgerKind } from './types.js';

const LINE_LISTS = ['line_items', 'shipping_lines', 'fee_lines'] as const;

/** What a refund's entry needs of its order. */
export const PARENT_FIELDS = [
  'id',
  'number',
  'status',
  'currency',
  'tax_lines',
  'date_paid',
  'date_completed',
] as const;
export const ORDER_FIELDS = [...PARENT_FIELDS, 'date_created', 'total', 'total_tax', 'refunds', ...LINE_LISTS] as const;

export type ParentOrder = Pick<Order, (typeof PARENT_FIELDS)[number]>;
export type LedgerOrder = Pick<Order, (typeof ORDER_FIELDS)[number]>;
export type LedgerRefund = Pick<Refund, 'id' | 'date_created' | 'amount' | 'reason'> & Lines;

type Lines = Pick<Order, (typeof LINE_LISTS)[number]>;
type ShopLine = LineItem | ShippingLine | FeeLine;

const amount = (text: string): Big => new Big(text || '0');
const rateIdOf = ({ rate_id, rate_id_text }: TaxLine): string => rate_id_text ?? String(rate_id);

function rateOf(id: string, { tax_lines }: ParentOrder): TaxRate {
  const line = tax_lines.find((candidate) => rateIdOf(candidate) === id);
  const percent = line?.rate_percent ?? null;
  // A rate keeps its id when the law changes its percentage.
  return { key: `${id}/${percent}`, code: line?.rate_code || id, name: unescapeHtml(line?.label ?? ''), percent };
}

/** An order that was edited in the admin lists every rate on every line, so a rate without an amount proves little. */
function sharesOf({ taxes }: ShopLine, order: ParentOrder, places: number): TaxShare[] {
  const listed = taxes
    .filter(({ total }) => total !== '')
    .map(({ id, id_text, total }) => ({ rate: rateOf(id_text ?? String(id), order), tax: amount(total) }));
  // WooCommerce 9.9 rounds a line's `total_tax`, but sends its parts as they are stored.
  const charged = listed
    .filter(({ tax }) => !tax.eq('0'))
    .map(({ rate, tax }) => ({ rate, tax: tax.round(places, Big.roundHalfUp) }));
  return charged.length > 0 ? charged : listed.filter(({ rate }) => rate.percent === 0).slice(0, 1);
}

function linesOf({ line_items, shipping_lines, fee_lines }: Lines, order: ParentOrder, places: number): Line[] {
  const toLine = (kind: LedgerKind, name: string, line: ShopLine): Line => ({
    kind,
    name: unescapeHtml(name),
    net: amount(line.total),
    tax: amount(line.total_tax),
    shares: sharesOf(line, order, places),
  });
  const productOf = ({ product_id, variation_id, sku, name, quantity }: LineItem): Line['product'] => ({
    key: product_id ? `${product_id}/${variation_id}` : `gone/${name}`,
    sku: sku ?? '',
    quantity,
  });
  return [
    ...line_items.map((line) => ({ ...toLine('product', line.name, line), product: productOf(line) })),
    ...shipping_lines.map((line) => toLine('shipping', line.method_title, line)),
    ...fee_lines.map((line) => toLine('fee', line.name, line)),
  ];
}

function placesIn(lists: Lines, ...totals: string[]): number {
  const ofLines = LINE_LISTS.flatMap((list): ShopLine[] => lists[list]).flatMap((line) => [line.total, line.total_tax]);
  return [...totals, ...ofLines].reduce((most, text) => Math.max(most, placesOf(text)), 0);
}

function headOf(order: ParentOrder): Pick<Entry, 'order' | 'order_id' | 'order_number' | 'currency'> {
  return { order, order_id: order.id, order_number: order.number, currency: order.currency };
}

/** The shop taxes a negative fee at the rates of the other lines, each for its part of their net. */
function spreadDiscount(line: Line, lines: readonly Line[], places: number): Line {
  const costs = lines.filter(({ net }) => net.gt('0'));
  if (line.kind !== 'fee' || line.net.gte('0') || line.shares.length === 0 || costs.length === 0) return line;
  const rates = new Map([...costs, line].flatMap(({ shares }) => shares.map(({ rate }) => [rate.key, rate] as const)));
  const shares = [...rates].map(([key, rate]) => {
    const isAtRate = (share: TaxShare): boolean => share.rate.key === key;
    const part = netOf(costs.filter((cost) => cost.shares.some(isAtRate)));
    const net = divide(line.net.times(part), netOf(costs)).round(places, Big.roundHalfUp);
    return { rate, net, tax: taxOf(line.shares.filter(isAtRate)) };
  });
  return { ...line, shares };
}

export function saleEntry(order: LedgerOrder): Entry {
  const places = placesIn(order, order.total, order.total_tax);
  const lines = linesOf(order, order, places).map((line, _, all) => spreadDiscount(line, all, places));
  const rounding = roundingLine(lines, amountOf(order.total, `Order ${order.id}`), amount(order.total_tax), places);
  // The order's own sum for a rate is what the shop declares, and may be rounded once where the lines are rounded each.
  const charged = lines.flatMap(({ shares }) => shares);
  const declared = order.tax_lines.map((line) => ({
    rate: rateOf(rateIdOf(line), order),
    tax: amount(line.tax_total).plus(amount(line.shipping_tax_total)),
  }));
  const rates = new Map(declared.map(({ rate }) => [rate.key, rate]));
  const shares = [...rates].map(([key, rate]) => {
    const atRate = (all: TaxShare[]): Big => taxOf(all.filter((share) => share.rate.key === key));
    return { rate, tax: atRate(declared).minus(atRate(charged)) };
  });
  return {
    ...headOf(order),
    date: order.date_created,
    refund_id: null,
    places,
    lines: [...lines, { ...rounding, shares }],
  };
}

/** The amount is what was paid back. The shop does not check that the lines agree with it, or that there are any. */
export function refundEntry(refund: LedgerRefund, order: ParentOrder): Entry {
  const places = placesIn(refund, refund.amount);
  const lines = linesOf(refund, order, places).map((line): Line => ({ ...line, kind: 'refund' }));
  const remainder: Line = {
    kind: 'refund',
    name: unescapeHtml(refund.reason) || 'Refund',
    net: amountOf(refund.amount, `Refund ${refund.id}`).neg().minus(grossOf(lines)),
    tax: amount('0'),
    shares: [],
    isRemainder: true,
  };
  return {
    ...headOf(order),
    date: refund.date_created,
    refund_id: refund.id,
    places,
    lines: [...lines, remainder],
  };
}
