import { placeholders, type Values } from '../sql/driver.js';
import { type Entry, type OrderParts, TABLES, type Table } from './entry.js';
import { setRefunds } from './refunds.js';
import type { Writing } from './tracking.js';

type Order = OrderParts & Pick<Entry, 'id' | 'trashed'>;

/** Writes the lines and refunds of orders. `replaced` names those of them that had some before. */
export async function writeOrderParts(
  writing: Pick<Writing, 'sql' | 'shop'>,
  table: Table,
  orders: readonly Order[],
  replaced: readonly number[],
): Promise<void> {
  const { sql, shop } = writing;
  for (const lineTable of TABLES[table]) {
    if (replaced.length > 0) {
      const among = placeholders(replaced.length);
      await sql.run(`DELETE FROM ${lineTable} WHERE shop = ? AND order_id IN (${among})`, [shop, ...replaced]);
    }
    const rows: Values[] = [];
    for (const { id, lines } of orders) {
      let position = 0;
      for (const line of lines?.[lineTable] ?? []) rows.push({ shop, order_id: id, position: ++position, ...line });
    }
    await sql.insert(lineTable, rows);
  }
  if (table !== 'woo_orders') return;
  const refundsOf = ({ trashed, refunds = [] }: Order): readonly Values[] => (trashed ? [] : refunds);
  await setRefunds(writing, new Map(orders.map((order) => [order.id, refundsOf(order)])), replaced);
}
