/**
 * The sales reports, worked out from orders and refunds by the shop's own rules. Its own read the table of posts, which
 * holds no orders on HPOS, the default storage.
 */
import { toDigits } from '../../core/dates.js';
import { NotFoundError } from '../../core/errors.js';
import { handleOf } from '../../query/builder.js';
import type { Signal } from '../../query/source.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import type { Refund } from '../schemas/order.js';
import type { SalesReport, TopSeller } from '../schemas/report.js';
import { orders } from './orders.js';
import { products } from './products.js';
import { orderRefunds, refunds } from './refunds.js';

const SOLD = ['completed', 'processing', 'on-hold'] as const;
/** A refunded order counts on its own day, and its refund on another. */
const COUNTED = [...SOLD, 'refunded'] as const;
const TOP_SELLERS = 12;
const PLACES = 6;
const DAY_MS = 24 * 60 * 60 * 1000;

/** From the first day up to, but not including, `end`, in the shop's time. */
export interface Days {
  readonly connection: Connection;
  readonly first: string;
  readonly end: string;
  readonly signal: Signal;
}

/** The days that a report of the shop's covers. A report by month does not show where its range was cut. */
export function daysOf(
  report: SalesReport,
  range: { date_min?: string | undefined; date_max?: string | undefined },
): Pick<Days, 'first' | 'end'> {
  const periods = Object.keys(report.totals).sort();
  const last = range.date_max ?? periods.at(-1) ?? '';
  const end = new Date(last);
  if (last.length > 7) end.setUTCDate(end.getUTCDate() + 1);
  else end.setUTCMonth(end.getUTCMonth() + 1);
  const start = `${periods[0]}-01`.slice(0, 10);
  // The shop goes back 20 years at most.
  return {
    first: range.date_min && range.date_min > start ? range.date_min : start,
    end: toDigits(end.getTime()).slice(0, 10),
  };
}

/** In millionths, so that sums are exact. */
const sum = (...amounts: (string | null)[]): bigint =>
  amounts.reduce((total, amount) => total + BigInt(Math.round(Number(amount) * 10 ** PLACES)), 0n);

function toMoney(millionths: bigint): string {
  const cents = (millionths + (millionths < 0n ? -5000n : 5000n)) / 10_000n;
  return (Number(cents) / 100).toFixed(2);
}

/** A row that cannot be read must fail the report, not drop out of it. */
const everyRow = <Query extends object>(query: Query): Query =>
  handleOf(query).with({ fresh: true, onInvalidRow: false }) as Query;

const allOrders = ({ connection }: Days) => everyRow(orders(connection)).where('dp', PLACES);

export const countedOrders = (days: Days, statuses: readonly string[] = COUNTED) =>
  allOrders(days).where('status', statuses).after(days.first).before(days.end);

async function refundsWithin(days: Days): Promise<Refund[]> {
  const { connection, first, end, signal } = days;
  try {
    return await everyRow(refunds(connection)).where('dp', PLACES).after(first).before(end).get({ signal });
  } catch (error) {
    if (!(error instanceof NotFoundError)) throw error;
  }
  // Before WooCommerce 9, refunds are only listed order by order.
  const found: Refund[] = [];
  for await (const { id, refunds: made } of allOrders(days)
    .modifiedAfter(first)
    .select('id', 'refunds')
    .rows({ signal })) {
    if (made.length === 0) continue;
    const rows = await everyRow(orderRefunds(connection, id))
      .where('dp', PLACES)
      .after(first)
      .before(end)
      .get({ signal });
    found.push(...rows.map((refund) => ({ ...refund, parent_id: id })));
  }
  return found;
}

/** The orders in these statuses that were refunded within the days, each with those refunds. */
async function refundedOrders(days: Days, statuses: readonly string[]) {
  const made = await refundsWithin(days);
  const rows = await allOrders(days)
    .where('include', [...new Set(made.map((refund) => refund.parent_id ?? 0))])
    .where('status', statuses)
    .select('id', 'status', 'refunds', 'cart_tax', 'shipping_tax', 'shipping_total')
    .get({ signal: days.signal });
  return rows.map((order) => ({ order, within: made.filter((refund) => refund.parent_id === order.id) }));
}

/** The days, cut to `length`. The shop's own list of months has gaps when the range starts on a 31st. */
function periodsOf({ first, end }: Days, length: number): string[] {
  const periods = new Set<string>();
  for (let ms = Date.parse(first); ms < Date.parse(end); ms += DAY_MS) periods.add(toDigits(ms).slice(0, length));
  return [...periods];
}

/** `empty` is the shop's own report, which gives the grouping and the new customers. */
export async function salesOf(days: Days, empty: SalesReport): Promise<SalesReport> {
  const blank = () => ({ sales: 0n, tax: 0n, shipping: 0n, discount: 0n, orders: 0, items: 0 });
  const length = empty.totals_grouped_by === 'day' ? 10 : 7;
  const periods = new Map(periodsOf(days, length).map((key) => [key, blank()]));
  const all = blank();
  const query = countedOrders(days).select(
    'date_created',
    'total',
    'cart_tax',
    'shipping_tax',
    'shipping_total',
    'coupon_lines',
    'line_items',
  );
  for await (const order of query.rows({ signal: days.signal })) {
    const key = String(order.date_created).slice(0, length);
    const period = periods.get(key) ?? blank();
    periods.set(key, period);
    for (const totals of [all, period]) {
      totals.sales += sum(order.total);
      totals.tax += sum(order.cart_tax, order.shipping_tax);
      totals.shipping += sum(order.shipping_total);
      totals.discount += sum(...order.coupon_lines.map((line) => line.discount));
      totals.orders++;
      for (const line of order.line_items) totals.items += line.quantity;
    }
  }

  let refunded = 0n;
  for (const { order, within } of await refundedOrders(days, COUNTED)) {
    refunded += sum(...within.map((refund) => refund.amount));
    // A refund of a whole order often has no lines.
    if (order.status === 'refunded' && within.length === order.refunds.length) {
      all.tax -= sum(order.cart_tax, order.shipping_tax);
      all.shipping -= sum(order.shipping_total);
      continue;
    }
    // A refund's lines are negative.
    for (const { line_items, fee_lines, shipping_lines } of within) {
      all.tax += sum(...[...line_items, ...fee_lines, ...shipping_lines].map((line) => line.total_tax));
      all.shipping += sum(...shipping_lines.map((line) => line.total));
    }
  }

  const [sales, shipping, tax] = [toMoney(all.sales - refunded), toMoney(all.shipping), toMoney(all.tax)];
  const net = sum(sales) - sum(shipping) - (all.tax > 0n ? sum(tax) : 0n);
  const totals = [...periods]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, period]) => [
      key,
      {
        ...period,
        sales: toMoney(period.sales),
        tax: toMoney(period.tax),
        shipping: toMoney(period.shipping),
        discount: toMoney(period.discount),
        customers: empty.totals[key]?.customers ?? 0,
      },
    ]);
  return {
    ...empty,
    total_sales: sales,
    net_sales: toMoney(net),
    average_sales: toMoney(net / BigInt(periods.size)),
    total_orders: all.orders,
    total_items: all.items,
    total_tax: tax,
    total_shipping: shipping,
    // The shop sends this one as a bare number.
    total_refunds: String(Number(toMoney(refunded))),
    total_discount: toMoney(all.discount),
    totals: Object.fromEntries(totals),
  };
}

export async function topSellersOf(days: Days): Promise<TopSeller[]> {
  const { connection, signal } = days;
  const sellers = new Map<number, TopSeller>();
  function add({ line_items }: Pick<Refund, 'line_items'>): void {
    for (const { product_id, name, parent_name, quantity } of line_items) {
      const seller = sellers.get(product_id) ?? { name: parent_name || name, product_id, quantity: 0 };
      sellers.set(product_id, { ...seller, quantity: seller.quantity + quantity });
    }
  }
  for await (const order of countedOrders(days, SOLD).select('line_items').rows({ signal })) add(order);
  for (const { within } of await refundedOrders(days, SOLD)) within.forEach(add);

  // The lines of a deleted product have the id 0.
  const sold = [...sellers.values()].filter(({ product_id, quantity }) => product_id > 0 && quantity > 0);
  const top = sold.sort((a, b) => b.quantity - a.quantity || a.product_id - b.product_id).slice(0, TOP_SELLERS);
  const ids = top.map((seller) => seller.product_id);
  const current = await everyRow(products(connection)).where('include', ids).select('id', 'name').get({ signal });
  return top.map((seller) => ({
    ...seller,
    name: current.find(({ id }) => id === seller.product_id)?.name ?? seller.name,
  }));
}
