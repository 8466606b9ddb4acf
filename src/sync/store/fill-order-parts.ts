import type { Sql } from '../sql/driver.js';
import { writeOrderParts } from './lines.js';
import { shopRenterOrderParts, wooOrderParts } from './order-parts.js';

const ORDERS_AT_ONCE = 200;
const PARTS = [
  ['woo_orders', wooOrderParts],
  ['shoprenter_orders', shopRenterOrderParts],
] as const;

/** Fills the tables of lines and refunds that format 1 lacked, from each order's `data`. */
export async function fillOrderParts(sql: Sql): Promise<void> {
  for (const [table, partsOf] of PARTS) {
    for (const { shop } of await sql.all<{ shop: string }>(`SELECT DISTINCT shop FROM ${table}`)) {
      for (let afterId: number | undefined = 0; afterId !== undefined; ) {
        const rows: { id: number; deleted_at: unknown; json: string }[] = await sql.all(
          `SELECT id, deleted_at, CAST(data AS TEXT) AS json FROM ${table} WHERE shop = ? AND id > ? ORDER BY id LIMIT ${ORDERS_AT_ONCE}`,
          [shop, afterId],
        );
        const orders = rows.map(({ id, deleted_at, json }) => {
          const { lines, ...parts } = partsOf(JSON.parse(json));
          // Format 1 has the product lines already, and users' own tables may refer to them.
          const newLines = { ...lines, woo_order_lines: [], shoprenter_order_lines: [] };
          return { id, trashed: deleted_at !== null, ...parts, lines: newLines };
        });
        await writeOrderParts({ sql, shop }, table, orders, []);
        afterId = rows.at(-1)?.id;
      }
    }
  }
}
