import type { DateInput } from '../../core/dates.js';
import type { CallOptions } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import { readRow } from '../../core/schema/read-row.js';
import * as rule from '../../core/schema/rules.js';
import { toParams } from '../../http/url.js';
import type { HookContext } from '../../wordpress/rest/resource.js';
import type { WooCommerce } from '../client.js';
import { connectionOf } from '../connection-of.js';
import { orders } from '../resources/orders.js';
import { boundParams, type Report, readReport } from './read.js';
import * as rows from './schemas.js';

/** A span of time. Text without a zone is in the shop's time. */
export interface AnalyticsRange extends CallOptions {
  /** Included. */
  after: DateInput;
  /** Left out, so that May is `{ after: '2026-05-01', before: '2026-06-01' }`. */
  before: DateInput;
}

/** What `analytics(woo).revenue()` takes. */
export interface AnalyticsRevenueOptions extends AnalyticsRange {
  /**
   * The length of each part that the range is cut into.
   * @default 'day'
   */
  interval?: 'hour' | 'day' | 'week' | 'month' | 'quarter' | 'year' | undefined;
  /**
   * The date on which an order counts.
   * @default The shop's setting, which starts as 'date_paid'.
   */
  date_type?: 'date_paid' | 'date_created' | 'date_completed' | undefined;
}

/** What `analytics(woo).stock()` takes. */
export interface AnalyticsStockOptions extends CallOptions {
  /**
   * Only the rows in this state of stock.
   * @default 'all'
   */
  type?: 'all' | 'lowstock' | 'instock' | 'outofstock' | 'onbackorder' | undefined;
}

/** The sums of a range, whole and in parts. */
export interface AnalyticsRevenue {
  /** Over the whole range. */
  totals: rows.AnalyticsTotals;
  /** Oldest first. */
  intervals: rows.AnalyticsInterval[];
}

/** The reports under Analytics in the shop's admin. By default they leave out pending, failed and cancelled orders. */
export interface Analytics {
  /** The range's sums, in all and for each interval. */
  revenue(options: AnalyticsRevenueOptions): Promise<AnalyticsRevenue>;
  /** Refunds are rows of their own. */
  orders(range: AnalyticsRange): Promise<rows.AnalyticsOrder[]>;
  /** What each product sold in the range, with its variations. */
  products(range: AnalyticsRange): Promise<rows.AnalyticsProduct[]>;
  /** What each variation sold in the range. */
  variations(range: AnalyticsRange): Promise<rows.AnalyticsVariation[]>;
  /** What each category sold. A product in two categories counts in both. */
  categories(range: AnalyticsRange): Promise<rows.AnalyticsCategory[]>;
  /** How often each coupon was used in the range, and what it took off. */
  coupons(range: AnalyticsRange): Promise<rows.AnalyticsCoupon[]>;
  /** What each tax rate brought in the range. */
  taxes(range: AnalyticsRange): Promise<rows.AnalyticsTax[]>;
  /** Those who ordered within the range, guests included. */
  customers(range: AnalyticsRange): Promise<rows.AnalyticsCustomer[]>;
  /** The stock of products and variations as it is now. */
  stock(options?: AnalyticsStockOptions): Promise<rows.AnalyticsStock[]>;
}

const rangeOptions = (): OptionSchema<AnalyticsRange> => ({
  after: rule.any(),
  before: rule.any(),
  signal: rule.signal(),
});

const revenueOptions = (): OptionSchema<AnalyticsRevenueOptions> => ({
  ...rangeOptions(),
  interval: rule.oneOf(['hour', 'day', 'week', 'month', 'quarter', 'year']),
  date_type: rule.oneOf(['date_paid', 'date_created', 'date_completed']),
});

const stockOptions = (): OptionSchema<AnalyticsStockOptions> => ({
  type: rule.oneOf(['all', 'lowstock', 'instock', 'outofstock', 'onbackorder']),
  signal: rule.signal(),
});

/**
 * WooCommerce's own sums. A background job fills their tables, so they can lag behind the orders.
 *
 * @example
 * const may = await analytics(woo).revenue({ after: '2026-05-01', before: '2026-06-01', interval: 'week' });
 * console.log(may.totals.net_revenue);
 */
export function analytics(woo: WooCommerce): Analytics {
  const connection = connectionOf(woo, 'analytics()');

  function inRange<Row>(report: Report<Row>): (range: AnalyticsRange) => Promise<Row[]> {
    return async (given) => {
      const range = checkOptions(`analytics().${report.path}()`, given, rangeOptions);
      const context = { connection, signal: range.signal };
      const params = { ...(await boundParams(range, context)), extended_info: 'true' };
      const found = (await readReport(report, params, context)).rows;
      if (found.length === 0) await warnIfNotImported(range, context);
      return found;
    };
  }

  return {
    async revenue(given) {
      const { interval = 'day', date_type, ...range } = checkOptions('analytics().revenue()', given, revenueOptions);
      const context = { connection, signal: range.signal };
      const params = { ...(await boundParams(range, context)), ...toParams({ interval, date_type }) };
      const report = {
        path: 'revenue/stats',
        schema: rows.intervalSchema,
        key: ['interval'],
        orderby: 'date',
      } as const;
      const read = await readReport(report, params, context);
      const totals = readRow(rows.revenueSchema(), read.totals, 'the revenue report', connection.api.reading);
      if (totals.orders_count === 0) await warnIfNotImported(range, context);
      return { totals, intervals: read.rows };
    },
    orders: inRange({ path: 'orders', schema: rows.orderReportSchema, key: ['order_id'], orderby: 'date' }),
    products: inRange({
      path: 'products',
      schema: rows.productReportSchema,
      key: ['product_id'],
      orderby: 'product_name',
    }),
    variations: inRange({
      path: 'variations',
      schema: rows.variationReportSchema,
      key: ['variation_id'],
      orderby: 'sku',
    }),
    categories: inRange({
      path: 'categories',
      schema: rows.categoryReportSchema,
      key: ['category_id'],
      orderby: 'category_id',
    }),
    coupons: inRange({ path: 'coupons', schema: rows.couponReportSchema, key: ['coupon_id'], orderby: 'coupon_id' }),
    taxes: inRange({
      path: 'taxes',
      schema: rows.taxReportSchema,
      key: ['tax_rate_id', 'name', 'tax_rate'],
      orderby: 'tax_rate_id',
    }),
    customers: inRange({ path: 'customers', schema: rows.customerReportSchema, key: ['id'], orderby: 'email' }),
    async stock(given = {}) {
      const { type, signal } = checkOptions('analytics().stock()', given, stockOptions);
      const report = { path: 'stock', schema: rows.stockReportSchema, key: ['id'], orderby: 'id' } as const;
      return (await readReport(report, toParams({ type }), { connection, signal })).rows;
    },
  };
}

/** An empty report can be true, as for coupons that nobody used. It is not when analytics lacks an order of the range. */
async function warnIfNotImported({ after, before }: AnalyticsRange, context: HookContext): Promise<void> {
  const { connection, signal } = context;
  const sold = orders(connection).where('status', ['processing', 'completed']).after(after).before(before);
  const order = await sold.select('id').fresh().first({ signal });
  if (!order) return;
  const query = { order_includes: order.id, after: '1971-01-01T00:00:00', before: '2100-01-01T00:00:00' };
  const imported = await connection.request<unknown[]>('GET', 'wc-analytics/reports/orders', { query, signal });
  if (imported.length > 0) return;
  connection.api.settings.warn({
    code: 'analytics_incomplete',
    message: `The report is empty, but the shop's analytics does not count order ${order.id} of that time. Import the historical data under Analytics > Settings, or use ledger(), which reads the orders.`,
    id: order.id,
  });
}
