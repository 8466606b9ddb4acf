/** The rows that orders and refunds bring into the tables of lines. */
import type { ShopRenterOrder } from '../../shoprenter/schemas/order.js';
import type { FeeLine, LineItem, ShippingLine, TaxLine } from '../../woocommerce/schemas/lines.js';
import type { Order, Refund } from '../../woocommerce/schemas/order.js';
import type { Values } from '../sql/driver.js';
import { amount, type OrderParts, text } from './entry.js';

function productLine(line: LineItem): Values {
  return {
    id: line.id,
    product_id: line.product_id || null,
    variation_id: line.variation_id || null,
    sku: text(line.sku),
    name: text(line.name),
    quantity: line.quantity,
    total: amount(line.total),
    total_tax: amount(line.total_tax),
  };
}

function chargeLine(line: ShippingLine | FeeLine, name: string): Values {
  return { id: line.id, name: text(name), total: amount(line.total), total_tax: amount(line.total_tax) };
}

export function taxLine(line: TaxLine): Values {
  return {
    id: line.id,
    rate_id: line.rate_id || null,
    rate_id_text: text(line.rate_id_text),
    rate_code: text(line.rate_code),
    name: text(line.label),
    rate_percent: line.rate_percent,
    tax_total: amount(line.tax_total),
    shipping_tax_total: amount(line.shipping_tax_total),
  };
}

export function wooOrderParts(order: Order): OrderParts {
  return {
    lines: {
      woo_order_lines: order.line_items.map(productLine),
      woo_order_shipping_lines: order.shipping_lines.map((line) => ({
        method_id: text(line.method_id),
        ...chargeLine(line, line.method_title),
      })),
      woo_order_fee_lines: order.fee_lines.map((line) => chargeLine(line, line.name)),
      woo_order_tax_lines: order.tax_lines.map(taxLine),
      woo_order_coupon_lines: order.coupon_lines.map((line) => ({
        id: line.id,
        code: text(line.code),
        discount: amount(line.discount),
        discount_tax: amount(line.discount_tax),
      })),
    },
    refunds: order.refunds.map(({ id, total, reason }) => ({
      id,
      amount: amount(total.replace(/^-/, '')),
      currency: text(order.currency),
      reason: text(reason),
    })),
  };
}

export function refundLines(refund: Refund): Values[] {
  const refunded = (kind: string, line: LineItem | ShippingLine | FeeLine, columns: Values): Values => {
    const original = Number(line.meta_data.find(({ key }) => key === '_refunded_item_id')?.value);
    const order_line_id = Number.isSafeInteger(original) && original > 0 ? original : null;
    return { kind, order_line_id, product_id: null, variation_id: null, sku: null, quantity: null, ...columns };
  };
  return [
    ...refund.line_items.map((line) => refunded('product', line, productLine(line))),
    ...refund.shipping_lines.map((line) => refunded('shipping', line, chargeLine(line, line.method_title))),
    ...refund.fee_lines.map((line) => refunded('fee', line, chargeLine(line, line.name))),
  ];
}

export function stockOf(row: Record<`stock${1 | 2 | 3 | 4}`, number>): number {
  return row.stock1 + row.stock2 + row.stock3 + row.stock4;
}

export function shopRenterOrderParts(order: ShopRenterOrder): OrderParts {
  return {
    lines: {
      shoprenter_order_lines: order.orderProducts.map((line) => ({
        sku: text(line.sku),
        name: text(line.name),
        quantity: stockOf(line),
        total: amount(line.total),
        tax_rate: amount(line.taxRate),
      })),
      shoprenter_order_totals: order.orderTotals.map((line) => ({
        type: text(line.type),
        name: text(line.name),
        total: amount(line.value),
      })),
    },
  };
}
