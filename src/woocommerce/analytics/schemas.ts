import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import type { OrderStatus } from '../schemas/order.js';
import type { StockStatus } from '../schemas/sellable.js';

/** The shop adds floats up, so that 109.30 arrives as 109.30000000000001. */
const withoutNoise = (value: unknown): unknown =>
  typeof value === 'number' ? Number(Number(value.toFixed(6)).toPrecision(14)) : value;

const amount = (): field.Field<string> => field.converted(withoutNoise, field.money());

const revenueFields = () => ({
  /** The orders that count towards this row. */
  orders_count: field.number(),
  /** Pieces, not lines. Refunded ones count as negative. */
  num_items_sold: field.number(),
  /** Products at their prices: before coupons and refunds, without tax and shipping. */
  gross_sales: amount(),
  /** What coupons took off, as a positive amount. */
  coupons: amount(),
  /** Positive, and counted on the refund's own day. */
  refunds: amount(),
  /** Products after coupons and refunds, without tax and shipping. */
  net_revenue: amount(),
  /** On products and shipping, less what was refunded. */
  taxes: amount(),
  /** Without tax, less what was refunded. */
  shipping: amount(),
  /** What customers paid, less refunds. It can be negative. */
  total_sales: amount(),
  /** Net, and not rounded. */
  avg_order_value: amount(),
  /** Different buyers, guests included. */
  total_customers: field.number(),
});

export const revenueSchema = once(() => field.row(revenueFields()));

/** Sums in decimal text. Orders in different currencies are added up as they stand. */
export interface AnalyticsTotals extends field.Infer<typeof revenueSchema> {}

export const intervalSchema = once(() =>
  field.row({
    /** `2026-05-01` for a day, `2026-18` for a week, `2026-05` for a month. */
    interval: field.key(),
    /** In the shop's time. The first interval starts where the range does. */
    date_start: field.date(),
    /** The last second that is included, in the shop's time. */
    date_end: field.date(),
    /** `date_start` in UTC, with its `Z`. */
    date_start_gmt: field.utcDate(),
    /** `date_end` in UTC, with its `Z`. */
    date_end_gmt: field.utcDate(),
    /** The sums of this interval alone. */
    subtotals: field.object(revenueFields()) as field.Field<AnalyticsTotals>,
  }),
);

/** One hour, day, week, month, quarter or year. Those without sales are listed too. */
export interface AnalyticsInterval extends field.Infer<typeof intervalSchema> {}

export const orderReportSchema = once(() =>
  field.row({
    /** For a refund, the refund's id. */
    order_id: field.id(),
    /** For a refund, its order. Otherwise 0. */
    parent_id: field.reference(),
    /** When it counts, in the shop's time: by default when it was paid. */
    date: field.date(),
    /** Without `wc-`. */
    status: field.text() as field.Field<OrderStatus>,
    /** The `id` in the customers report, which is no user's id. */
    customer_id: field.reference(),
    /** Pieces, not lines. Refunded ones count as negative. */
    num_items_sold: field.number(),
    /** Without tax and shipping. Negative for a refund. */
    net_total: amount(),
    /** With tax and shipping. Negative for a refund. */
    total_sales: amount(),
  }),
);

/** An order, or a refund. */
export interface AnalyticsOrder extends field.Infer<typeof orderReportSchema> {}

const salesFields = () => ({
  /** Pieces, less those that were refunded. */
  items_sold: field.number(),
  /** After coupons and refunds, without tax. */
  net_revenue: amount(),
  /** The orders that count towards this row. */
  orders_count: field.number(),
});

const sellableInfo = () =>
  field.object({
    /** As it is today, not at the time of the sales. */
    name: field.text(),
    /** As it is today. Empty when it has none. */
    sku: field.text(),
  });

export const productReportSchema = once(() =>
  field.row({
    /** What `products().find()` takes. */
    product_id: field.reference(),
    ...salesFields(),
    /** What to call it in a report. */
    extended_info: sellableInfo(),
  }),
);

/** What a product sold, with all of its variations. */
export interface AnalyticsProduct extends field.Infer<typeof productReportSchema> {}

export const variationReportSchema = once(() =>
  field.row({
    /** What `products().variations(product_id).find()` takes. */
    variation_id: field.reference(),
    /** The variable product. */
    product_id: field.reference(),
    ...salesFields(),
    /** What to call it in a report. */
    extended_info: sellableInfo(),
  }),
);

/** What one variation sold. */
export interface AnalyticsVariation extends field.Infer<typeof variationReportSchema> {}

export const categoryReportSchema = once(() =>
  field.row({
    /** What `categories().find()` takes. */
    category_id: field.reference(),
    ...salesFields(),
    /** The different products that were sold. */
    products_count: field.number(),
    /** What to call it in a report. */
    extended_info: field.object({
      /** As it is today. */
      name: field.text(),
    }),
  }),
);

/** What a category sold. A product in two categories counts in both. */
export interface AnalyticsCategory extends field.Infer<typeof categoryReportSchema> {}

export const couponReportSchema = once(() =>
  field.row({
    /** What `coupons().find()` takes, unless it has been deleted. */
    coupon_id: field.reference(),
    /** What it took off, without tax. */
    amount: amount(),
    /** The orders that count towards this row. */
    orders_count: field.number(),
    /** What to call it in a report. */
    extended_info: field.object({
      /** What buyers typed. */
      code: field.text(),
    }),
  }),
);

/** How much a coupon was used. */
export interface AnalyticsCoupon extends field.Infer<typeof couponReportSchema> {}

export const taxReportSchema = once(() =>
  field.row({
    /** What `taxRates().find()` takes. */
    tax_rate_id: field.reference(),
    /** The rate's label, such as `VAT`. */
    name: field.text(),
    /** In percent. */
    tax_rate: field.number(),
    /** On products and fees. */
    order_tax: amount(),
    /** On shipping. Not part of `order_tax`. */
    shipping_tax: amount(),
    /** `order_tax` and `shipping_tax` together. */
    total_tax: amount(),
    /** The orders that count towards this row. */
    orders_count: field.number(),
  }),
);

/** What a tax rate brought. A rate that was edited within the range can have a row for each percentage. */
export interface AnalyticsTax extends field.Infer<typeof taxReportSchema> {}

export const customerReportSchema = once(() =>
  field.row({
    /** Of this report alone. */
    id: field.id(),
    /** The id in `woo.customers()`, 0 for a guest. */
    user_id: field.reference(),
    /** Given and family name in one text. */
    name: field.text(),
    /** The account's, or a guest's billing address. */
    email: field.text(),
    /** Of the billing address: two capitals, or empty. */
    country: field.text(),
    /** The orders that count towards this row. */
    orders_count: field.number(),
    /** With tax and shipping, less refunds. */
    total_spend: amount(),
    /** `total_spend` for each order, not rounded. */
    avg_order_value: amount(),
    /** In the shop's time. */
    date_last_order: field.date(),
  }),
);

/** A buyer, with or without an account. */
export interface AnalyticsCustomer extends field.Infer<typeof customerReportSchema> {}

export const stockReportSchema = once(() =>
  field.row({
    /** Of the product or the variation. */
    id: field.id(),
    /** For a variation, its product. Otherwise 0. */
    parent_id: field.reference(),
    /** A variation's includes its product's. */
    name: field.text(),
    /** As it is today. Empty when it has none. */
    sku: field.text(),
    /** Set by hand where stock is not managed. */
    stock_status: field.text() as field.Field<StockStatus>,
    /** 0 too where stock is not managed. */
    stock_quantity: field.number(),
  }),
);

/** The stock of a product or a variation, now. */
export interface AnalyticsStock extends field.Infer<typeof stockReportSchema> {}
