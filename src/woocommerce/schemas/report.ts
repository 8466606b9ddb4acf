import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';

export const salesReportSchema = once(() =>
  field.row({
    total_sales: field.money(),
    net_sales: field.money(),
    average_sales: field.money(),
    total_orders: field.number(),
    total_items: field.number(),
    total_tax: field.money(),
    total_shipping: field.money(),
    total_refunds: field.money(),
    total_discount: field.money(),
    total_customers: field.number(),
    totals_grouped_by: field.open<'day' | 'month'>(),
    /** By day (`2026-01-31`) or by month (`2026-01`). */
    totals: field.record(
      field.object({
        sales: field.money(),
        orders: field.number(),
        items: field.number(),
        tax: field.money(),
        shipping: field.money(),
        discount: field.money(),
        customers: field.number(),
      }),
    ),
  }),
);

export interface SalesReport extends field.Infer<typeof salesReportSchema> {}

export const topSellerSchema = once(() =>
  field.row({ product_id: field.id(), name: field.text(), quantity: field.number() }),
);

export interface TopSeller extends field.Infer<typeof topSellerSchema> {}

export const reportTotalSchema = once(() =>
  field.row({ slug: field.key(), name: field.text(), total: field.number() }),
);

/** How many rows there are of one status or type. */
export interface ReportTotal extends field.Infer<typeof reportTotalSchema> {}
