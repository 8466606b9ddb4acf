import { toDigits, toWallClock } from '../../../core/dates.js';
import { choice, each } from '../rest/args.js';
import type { Call, Endpoint } from '../rest/collection.js';
import type { Row, State } from '../state.js';

const DAY_MS = 24 * 60 * 60 * 1000;
const RANGE = {
  period: choice('week', 'month', 'last_month', 'year'),
  date_min: 'string',
  date_max: 'string',
} as const;

const dayOf = (ms: number): string => toDigits(ms).slice(0, 10);

function rangeOf({ period, date_min: first, date_max: last }: Row, today: string): [string, string] {
  const month = `${today.slice(0, 7)}-01`;
  const endOfLastMonth = dayOf(Date.parse(month) - DAY_MS);
  if (period === 'week') return [dayOf(Date.parse(today) - 6 * DAY_MS), today];
  if (period === 'month') return [month, today];
  if (period === 'last_month') return [`${endOfLastMonth.slice(0, 7)}-01`, endOfLastMonth];
  return period === 'year' ? [`${today.slice(0, 4)}-01-01`, today] : [first ?? today, last ?? today];
}

function emptySales(state: State, { query, home }: Call): Row {
  const [first, last] = rangeOf(query, dayOf(toWallClock(state.clock(), state.timeZone)));
  const fourMonthsOn = new Date(first);
  fourMonthsOn.setUTCMonth(fourMonthsOn.getUTCMonth() + 4);
  const isByMonth = query.period === 'year' || fourMonthsOn.getTime() <= Date.parse(last);
  const customers = state.users.where('role', 'customer').map((user) => String(user.date_created_gmt));
  const totals: Row = {};
  for (let ms = Date.parse(first); ms <= Date.parse(last); ms += DAY_MS) {
    const period = dayOf(ms).slice(0, isByMonth ? 7 : 10);
    totals[period] ??= {
      ...each('0.00', ['sales', 'tax', 'shipping', 'discount']),
      ...each(0, ['orders', 'items']),
      customers: customers.filter((date) => date.startsWith(period) && date >= first && date <= last).length,
    };
  }
  return {
    ...each('0.00', ['total_sales', 'net_sales', 'average_sales', 'total_tax', 'total_shipping', 'total_discount']),
    ...each(0, ['total_orders', 'total_items', 'total_refunds']),
    total_customers: Object.values(totals).reduce((count, period) => count + period.customers, 0),
    totals_grouped_by: isByMonth ? 'month' : 'day',
    totals,
    _links: { about: [{ href: `${home}/wp-json/wc/v3/reports` }] },
  };
}

/** On HPOS these reports look for orders in the wrong table, and find none. */
export function salesReports(state: State): Endpoint[] {
  return [
    { route: 'wc/v3/reports/sales', params: RANGE, get: (call) => ({ body: [emptySales(state, call)] }) },
    { route: 'wc/v3/reports/top_sellers', params: RANGE, get: () => ({ body: [] }) },
  ];
}
