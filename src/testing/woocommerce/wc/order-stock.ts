import { mergeMeta } from '../rest/meta.js';
import type { Row, State } from '../state.js';
import { changeStock } from './stock.js';

const REDUCED = '_reduced_stock';
const RESTOCKED = '_restock_refunded_items';
const HOLDS_STOCK = ['processing', 'completed', 'on-hold'];
const FREES_STOCK = ['cancelled', 'pending'];

function counted(line: Row, key: string): number {
  return Number(line.meta_data.find((entry: Row) => entry.key === key)?.value ?? 0);
}

/** Takes or returns stock until the line holds `quantity`, which its meta records. */
function hold(state: State, line: Row, quantity: number): void {
  const change = counted(line, REDUCED) - quantity;
  if (change !== 0 && changeStock(state, line, change))
    line.meta_data = mergeMeta(state, line.meta_data, [{ key: REDUCED, value: quantity || null }]);
}

function countSales(state: State, order: Row | undefined, sign: 1 | -1): void {
  if (!order || !HOLDS_STOCK.includes(order.status)) return;
  for (const { product_id, quantity } of order.line_items) {
    const product = state.products.get(product_id);
    if (product) state.products.put({ ...product, total_sales: Math.max(product.total_sales + sign * quantity, 0) });
  }
}

/** Brings stock, sales counts and the customer in line with a draft whose status or lines may have changed. */
export function recordSale(state: State, before: Row | undefined, order: Row): void {
  const lines: Row[] = order.line_items;
  const earlier: Row[] = before?.line_items ?? [];
  const hasMoved = order.status !== before?.status;
  for (const line of earlier) if (!lines.some(({ id }) => id === line.id)) hold(state, { ...line }, 0);
  for (const line of lines) {
    const isEdited = earlier.find(({ id }) => id === line.id)?.quantity !== line.quantity;
    if (hasMoved && FREES_STOCK.includes(order.status)) hold(state, line, 0);
    if ((hasMoved || isEdited) && HOLDS_STOCK.includes(order.status))
      hold(state, line, line.quantity - counted(line, RESTOCKED));
  }
  if (!hasMoved) return;
  countSales(state, before, -1);
  countSales(state, order, 1);
  const customer = order.status === 'completed' || order.date_paid_gmt ? state.users.get(order.customer_id) : undefined;
  if (customer && !customer.is_paying_customer) state.users.put({ ...customer, is_paying_customer: true });
}

/** Returns the refunded units of a draft's line to stock, if they were taken from it. */
export function restock(state: State, line: Row, quantity: number): void {
  const held = counted(line, REDUCED);
  if (held === 0 || quantity === 0) return;
  hold(state, line, Math.max(held - quantity, 0));
  line.meta_data = mergeMeta(state, line.meta_data, [{ key: RESTOCKED, value: counted(line, RESTOCKED) + quantity }]);
}
