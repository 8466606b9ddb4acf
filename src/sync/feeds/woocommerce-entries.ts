import type { Customer } from '../../woocommerce/schemas/customer.js';
import type { Order } from '../../woocommerce/schemas/order.js';
import type { Product } from '../../woocommerce/schemas/product.js';
import type { Variation } from '../../woocommerce/schemas/variation.js';
import type { Values } from '../sql/driver.js';
import { amount, contact, day, type Entry, instant, text, time } from '../store/entry.js';
import { wooOrderParts } from '../store/order-parts.js';
import { serialise } from '../store/serialise.js';

type Dated = Pick<Order, `date_${'created' | 'modified'}${'' | '_gmt'}`>;

function dates(row: Dated): Values {
  return {
    created_at: time(row.date_created_gmt),
    created_day: day(row.date_created),
    modified_at: time(row.date_modified_gmt),
    modified_day: day(row.date_modified),
  };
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
      total: amount(order.total),
      total_tax: amount(order.total_tax),
      customer_id: order.customer_id || null,
      ...contact([billing.first_name, billing.last_name], billing.email, billing.phone || shipping.phone),
      payment_method: text(order.payment_method),
      paid_at: time(order.date_paid_gmt),
      paid_day: day(order.date_paid),
      completed_at: time(order.date_completed_gmt),
      completed_day: day(order.date_completed),
      ...dates(order),
    },
    ...wooOrderParts(order),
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
      price: amount(product.price),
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
