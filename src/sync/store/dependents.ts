/** Rows of WooCommerce that change with another row while their own dates stay. They are doubted, so a run reads them again. */
import { inChunks } from '../../core/values.js';
import type { Order } from '../../woocommerce/schemas/order.js';
import { placeholders, type Value } from '../sql/driver.js';
import type { Table } from './entry.js';
import type { Dto } from './json.js';
import type { Writing } from './tracking.js';

const IDS_AT_ONCE = 500;

interface Change {
  readonly id: number;
  readonly kind: 'created' | 'updated' | 'deleted';
  readonly previous: Dto | undefined;
  readonly data: Dto;
}

export async function doubtDependents(writing: Writing, table: Table, changes: readonly Change[]): Promise<void> {
  const products = new Set<number>();
  for (const change of changes) {
    const { id, kind, data } = change;
    if (table === 'woo_products') await doubtAroundProduct(writing, change);
    // A product's price range comes from its variations.
    if (data.type === 'variation' && affects(change, 'price', 'status')) products.add(Number(data.parent_id));
    // The shop counts a product's `total_sales` by SQL.
    if (table === 'woo_orders' && affects(change, 'status'))
      for (const line of data.line_items as Order['line_items']) products.add(line.product_id);
    // The orders of a deleted customer become a guest's.
    if (table === 'woo_customers' && kind === 'deleted')
      await doubt(writing, 'woo_orders', 'SELECT id FROM woo_orders WHERE shop = ? AND customer_id = ?', [id]);
  }
  for (const ids of inChunks([...products], IDS_AT_ONCE)) {
    const select = `SELECT id FROM woo_products WHERE shop = ? AND id IN (${placeholders(ids.length)})`;
    await doubt(writing, 'woo_products', select, ids);
  }
}

function affects({ kind, previous, data }: Change, ...fields: string[]): boolean {
  return kind !== 'updated' || fields.some((field) => previous?.[field] !== data[field]);
}

async function doubtAroundProduct(writing: Writing, { id, previous, data }: Change): Promise<void> {
  if (!previous) return;
  // A variation inherits its stock, SKU, sizes, tax class, image and more.
  if (data.type !== 'variation')
    await doubt(writing, 'woo_products', 'SELECT id FROM woo_products WHERE shop = ? AND parent_id = ?', [id]);
  if (previous.sku !== data.sku) await doubtSales(writing, id, data);
}

/** The lines of orders and refunds show a product's SKU of today, and lose it and the id with the product. */
export async function doubtSales(writing: Writing, id: number, product: Dto | undefined): Promise<void> {
  const isVariation = product?.type === 'variation';
  const selling = `shop = ? AND product_id = ?${isVariation ? ' AND variation_id = ?' : ''}`;
  const params = isVariation ? [Number(product.parent_id), id] : [id];
  await doubt(writing, 'woo_orders', `SELECT order_id FROM woo_order_lines WHERE ${selling}`, params);
  await doubt(writing, 'woo_refunds', `SELECT refund_id FROM woo_refund_lines WHERE ${selling}`, params);
}

/** `select` gives the ids, and takes the shop and then `params`. */
async function doubt(
  { sql, shop, revision }: Writing,
  table: Table | 'woo_refunds',
  select: string,
  params: readonly Value[],
): Promise<void> {
  // The revision rises, so that a page which is already on its way does not settle the doubt.
  await sql.run(
    `UPDATE sync_rows SET doubted = 1, revision = ? WHERE shop = ? AND table_name = ? AND state = 'live' AND id IN (${select})`,
    [revision, shop, table, shop, ...params],
  );
}
