import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';

const period = () =>
  field.object({
    /** With tax and shipping. Unlike `total_sales`, before refunds. */
    sales: field.money(),
    /** The orders that were placed in this period. */
    orders: field.number(),
    /** Pieces, not lines. */
    items: field.number(),
    /** On products and shipping, before refunds. */
    tax: field.money(),
    /** Without tax, before refunds. */
    shipping: field.money(),
    /** What coupons took off, without tax. */
    discount: field.money(),
    /** Accounts that were registered in this period. */
    customers: field.number(),
  });

/** One day or month of a sales report. */
export type SalesPeriod = field.RowOf<typeof period>;

export const salesReportSchema = once(() =>
  field.row({
    /** With tax and shipping, less refunds. */
    total_sales: field.money(),
    /** `total_sales` without tax and shipping. */
    net_sales: field.money(),
    /** `net_sales` for each day or month of the range, not for each order. */
    average_sales: field.money(),
    /** The orders that were placed in the range and count as sales, refunded ones too. */
    total_orders: field.number(),
    /** Pieces, not lines. */
    total_items: field.number(),
    /** On products and shipping, less what was refunded. */
    total_tax: field.money(),
    /** Without tax, less what was refunded. */
    total_shipping: field.money(),
    /** Positive, and with tax. */
    total_refunds: field.money(),
    /** What coupons took off, without tax. */
    total_discount: field.money(),
    /** Accounts that were registered in the range, not buyers. */
    total_customers: field.number(),
    /** What the keys of `totals` are. The length of the range decides. */
    totals_grouped_by: field.open<'day' | 'month'>(),
    /** By day (`2026-01-31`) or by month (`2026-01`). */
    totals: field.record<SalesPeriod>(period()),
  }),
);

/** The shop's own summary of a range of days. It adds up amounts whatever their currency; `ledger()` does not. */
export interface SalesReport extends field.Infer<typeof salesReportSchema> {}

export const topSellerSchema = once(() =>
  field.row({
    /** Variations count towards their product. */
    product_id: field.id(),
    /** As it is today. */
    name: field.text(),
    /** Pieces sold in the range. */
    quantity: field.number(),
  }),
);

/** One of the products that sold the most pieces in a range of days. */
export interface TopSeller extends field.Infer<typeof topSellerSchema> {}

export const reportTotalSchema = once(() =>
  field.row({
    /** The status or the type, as filters take it. */
    slug: field.key(),
    /** For display, in the shop's language. */
    name: field.text(),
    /** A number of rows, not money. */
    total: field.number(),
  }),
);

/** How many rows there are of one status or type. */
export interface ReportTotal extends field.Infer<typeof reportTotalSchema> {}
