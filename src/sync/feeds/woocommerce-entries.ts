import type { Customer } from '../../woocommerce/schemas/customer.js';
import type { Order } from '../../woocommerce/schemas/order.js';
import type { Product } from '../../woocommerce/schemas/product.js';
import type { Variation } from '../../woocommerce/schemas/variation.js';
import type { Values } from '../sql/driver.js';
import { contact, type Entry, instant, text, time } from '../store/entry.js';
import { serialise } from '../store/serialise.js';

type Dated = Pick<Order, 'date_created_gmt' | 'date_modified_gmt'>;

function dates(row: Dated): Values {
  return { created_at: time(row.date_created_gmt), modified_at: time(row.date_modified_gmt) };
}

export function orderEntry(order: Order): Entry {
  const { billing, shipping } = order;
  return {
    resource: 'orders',
    id: order.id,
    version: instant(order.date_modified_gmt),
    trashed: order.status === 'trash',
    ...serialise(order),
    columns: {
      number: text(order.number),
      status: text(order.status),
      currency: text(order.currency),
      total: text(order.total),
      total_tax: text(order.total_tax),
      customer_id: order.customer_id || null,
      ...contact([billing.first_name, billing.last_name], billing.email, billing.phone || shipping.phone),
      payment_method: text(order.payment_method),
      paid_at: time(order.date_paid_gmt),
      ...dates(order),
    },
    lines: order.line_items.map((line) => ({
      id: line.id,
      product_id: line.product_id || null,
      variation_id: line.variation_id || null,
      sku: text(line.sku),
      name: text(line.name),
      quantity: line.quantity,
      total: text(line.total),
      total_tax: text(line.total_tax),
    })),
  };
}

export function productEntry(product: Product | Variation): Entry {
  // A product that is created as scheduled is dated in the future, and its first edit would pass for older.
  const isPostdated = product.status === 'future' && product.date_modified_gmt === product.date_created_gmt;
  return {
    resource: product.type === 'variation' ? 'variations' : 'products',
    id: product.id,
    version: isPostdated ? null : instant(product.date_modified_gmt),
    trashed: product.status === 'trash',
    ...serialise(product),
    columns: {
      parent_id: product.parent_id || null,
      type: text(product.type),
      status: text(product.status),
      sku: text(product.sku),
      name: text(product.name),
      price: text(product.price),
      stock_status: text(product.stock_status),
      stock_quantity: product.stock_quantity,
      ...dates(product),
    },
  };
}

/** Older shops send a variation without its type and its product. */
export function variationEntry(variation: Variation, productId = variation.parent_id): Entry {
  return productEntry({ ...variation, type: 'variation', parent_id: productId });
}

export function customerEntry(customer: Customer): Entry {
  const { billing, shipping } = customer;
  const named = customer.first_name || customer.last_name ? customer : billing;
  return {
    resource: 'customers',
    id: customer.id,
    version: instant(customer.date_modified_gmt),
    trashed: false,
    ...serialise(customer),
    columns: {
      role: text(customer.role),
      ...contact([named.first_name, named.last_name], customer.email, billing.phone || shipping.phone),
      ...dates(customer),
    },
  };
}
