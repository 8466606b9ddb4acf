import { ConfigError } from '../../core/errors.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { isRecord, show } from '../../core/values.js';
import { exactAmount } from '../exact-amounts.js';
import type { OrderInput } from '../inputs/order.js';
import type { LineMetaData } from '../schemas/common.js';
import type { LineItem } from '../schemas/lines.js';
import type { Order } from '../schemas/order.js';

/** What `reorder()` takes over from the old order. */
export interface ReorderOptions {
  /**
   * `'current'` lets the shop price each product. `'original'` charges the old prices, before discounts.
   * @default 'current'
   */
  prices?: 'current' | 'original' | undefined;
  /**
   * Which of a line's custom fields to copy.
   * @default those that the customer can see: keys without a leading `_`
   */
  keepMeta?: ((field: LineMetaData) => boolean) | undefined;
}

const reorderOptions = (): OptionSchema<ReorderOptions> => ({
  prices: rule.oneOf(['current', 'original']),
  keepMeta: rule.callback(),
});

const NEEDED = ['customer_id', 'billing', 'shipping', 'line_items', 'shipping_lines', 'fee_lines'] as const;

/** The shop adds `Backordered` at checkout, about the stock of that day. */
const isCustomersOwn = ({ key }: LineMetaData): boolean => !key.startsWith('_') && key !== 'Backordered';

/**
 * The input for a new, unpaid order like `order`, with each line's custom fields. Nothing is sent.
 *
 * @example
 * await woo.orders().create(reorder(await woo.orders().findOrFail(42)));
 */
export function reorder(order: Order, options: ReorderOptions = {}): OrderInput {
  const { prices, keepMeta = isCustomersOwn } = checkOptions('reorder()', options, reorderOptions);
  const keepsPrices = prices === 'original';
  const missing = NEEDED.find((name) => !isRecord(order) || order[name] === undefined);
  if (missing)
    throw new ConfigError(`reorder() needs a whole order, but this one has no ${missing}. Read it without select().`);

  const metaOf = (line: { id: number; meta_data: LineMetaData[] }): { key: string; value: unknown }[] =>
    mergeRepeats(
      line.meta_data.filter((field) => field.value !== null && keepMeta(field)),
      line.id,
    );
  const chargeOf = (line: object) => ({
    total: exactAmount(line, 'total', order),
    currency: order.currency || undefined,
  });
  const lines = order.line_items.filter((line) => line.quantity > 0);
  if (lines.length === 0) throw new ConfigError(`Order ${order.id} has no products to order again.`);

  return {
    customer_id: order.customer_id,
    billing: { ...order.billing },
    shipping: { ...order.shipping },
    payment_method: order.payment_method,
    payment_method_title: order.payment_method_title,
    // Current prices are in the shop's own currency, whichever the old order had.
    ...(keepsPrices && { currency: order.currency }),
    line_items: lines.map((line) => ({
      ...productOf(line, order.id),
      quantity: line.quantity,
      ...(keepsPrices && pricedAs(exactAmount(line, 'subtotal', order))),
      meta_data: metaOf(line),
    })),
    shipping_lines: order.shipping_lines.map((line) => ({
      // The shop requires one, and lines that were added by hand have none.
      method_id: line.method_id || 'other',
      instance_id: line.instance_id,
      method_title: line.method_title,
      ...chargeOf(line),
      meta_data: metaOf(line),
    })),
    // A negative fee is a discount, and stays behind like a coupon.
    fee_lines: order.fee_lines
      .filter((line) => !line.total.startsWith('-'))
      .map((line) => ({
        name: line.name,
        tax_class: line.tax_class,
        tax_status: line.tax_status,
        ...chargeOf(line),
        meta_data: metaOf(line),
      })),
  };
}

const pricedAs = (amount: string) => ({ subtotal: amount, total: amount });

function productOf(line: LineItem, orderId: number): { product_id: number; variation_id?: number } {
  const { product_id, variation_id } = line;
  if (product_id > 0) return { product_id, ...(variation_id > 0 && { variation_id }) };
  throw new ConfigError(
    `The product of line ${line.id} (${show(line.name)}) in order ${orderId} has been deleted. Leave that line out of line_items, or give it another product_id.`,
  );
}

/** The API keeps only the last value of a repeated key, so the values travel as one. */
function mergeRepeats(fields: readonly LineMetaData[], lineId: number): { key: string; value: unknown }[] {
  return [...new Set(fields.map((field) => field.key))].map((key) => {
    const values = fields.filter((field) => field.key === key).map((field) => field.value);
    if (values.length === 1) return { key, value: structuredClone(values[0]) };
    if (values.every((value) => typeof value !== 'object')) return { key, value: values.join(', ') };
    throw new ConfigError(
      `Line ${lineId} repeats the custom field ${show(key)} with values that are not text, and the API would keep only the last. Choose one with keepMeta.`,
    );
  });
}
