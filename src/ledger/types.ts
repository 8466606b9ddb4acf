/**
 * What a row of the ledger stands for. A discount that is not in the products' prices is a negative `fee`, and
 * `rounding` is what an order's total has beyond its lines.
 */
export type LedgerKind = 'product' | 'shipping' | 'fee' | 'refund' | 'rounding';

/** One line of an order or of a refund. Amounts are decimal text in `currency`, and a refund's are negative. */
export interface LedgerRow {
  /** On ShopRenter, the `innerId`. */
  order_id: number;
  /** What the customer sees. Plugins make it differ from `order_id`. */
  order_number: string;
  /** When the order, or on a refund's row the refund, was created, on the shop's clock. Null if the shop has none. */
  date: string | null;
  /** Every row of a refund is a `refund`, whatever it pays back. */
  kind: LedgerKind;
  /** Empty for what is not a product. WooCommerce gives the product's SKU today, and none once it is deleted. */
  sku: string;
  /** Plain text. For a refund without lines, its reason. */
  name: string;
  /** Negative for returned pieces, and 0 for what is not a product. */
  quantity: number;
  /** For the whole line, after discounts and without tax. */
  net: string;
  /** Zero for a refund without lines, for which the shop records no tax. */
  tax: string;
  /** Exactly `net` plus `tax`. */
  gross: string;
  /** The ISO code of what the customer paid in. */
  currency: string;
  /** Null on the order's own rows. */
  refund_id: number | null;
}
