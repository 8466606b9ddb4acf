/**
 * An order says which refunds it has, and their amounts. Those rows are written with the order, and a run then fetches
 * their dates and lines. The refunds of a trashed or deleted order are left out, so that the table can be summed as it is.
 */
import type { Refund } from '../../woocommerce/schemas/order.js';
import { placeholders, type Values } from '../sql/driver.js';
import { day, time } from './entry.js';
import { dataColumn } from './json.js';
import { refundLines, taxLine } from './order-parts.js';
import { serialise } from './serialise.js';
import type { Writing } from './tracking.js';

const LINE_TABLES = ['woo_refund_lines', 'woo_refund_tax_lines'] as const;
export const REFUND_TABLES = ['woo_refunds', ...LINE_TABLES] as const;

type Scope = Pick<Writing, 'sql' | 'shop'>;

export interface RefundKey {
  readonly order_id: number;
  readonly id: number;
}

/** Makes the refunds of each order the given ones. Only the orders in `replaced` can have others. */
export async function setRefunds(
  { sql, shop }: Scope,
  byOrder: ReadonlyMap<number, readonly Values[]>,
  replaced: readonly number[],
): Promise<void> {
  if (replaced.length > 0) {
    const stored = await sql.all<RefundKey>(
      `SELECT order_id, id FROM woo_refunds WHERE shop = ? AND order_id IN (${placeholders(replaced.length)})`,
      [shop, ...replaced],
    );
    for (const key of stored) {
      if (byOrder.get(key.order_id)?.some(({ id }) => id === key.id)) continue;
      await sql.run('DELETE FROM woo_refunds WHERE shop = ? AND order_id = ? AND id = ?', [shop, key.order_id, key.id]);
      await removeLines({ sql, shop }, key);
    }
  }
  const rows = [...byOrder].flatMap(([order_id, refunds]) => refunds.map((refund) => ({ shop, order_id, ...refund })));
  await sql.insert('woo_refunds', rows, ['shop', 'order_id', 'id']);
}

async function removeLines({ sql, shop }: Scope, { order_id, id }: RefundKey): Promise<void> {
  for (const table of LINE_TABLES)
    await sql.run(`DELETE FROM ${table} WHERE shop = ? AND order_id = ? AND refund_id = ?`, [shop, order_id, id]);
}

/** Adds its date, lines and DTO to a refund, if its order still has it. */
export async function completeRefund(writing: Writing, order_id: number, refund: Refund): Promise<void> {
  const { sql, shop, dialect } = writing;
  const { id } = refund;
  // An order's own list of refunds leaves out `parent_id`.
  const data = dataColumn(dialect, serialise({ ...refund, parent_id: order_id }).json).toString();
  const updated = await sql.run(
    'UPDATE woo_refunds SET created_at = ?, created_day = ?, data = ? WHERE shop = ? AND order_id = ? AND id = ?',
    [time(refund.date_created_gmt), day(refund.date_created), data, shop, order_id, id],
  );
  if (updated === 0) return;
  await removeLines(writing, { order_id, id });
  const keyed = (line: Values, index: number) => ({ shop, order_id, refund_id: id, position: index + 1, ...line });
  await sql.insert('woo_refund_lines', refundLines(refund).map(keyed));
  await sql.insert('woo_refund_tax_lines', refund.tax_lines.map(taxLine).map(keyed));
}

/** The next stored refunds in the order of their ids: those whose details are missing or in doubt, or all. */
export function nextRefunds({ sql, shop }: Scope, afterId: number, all: boolean, limit: number): Promise<RefundKey[]> {
  const isDoubted = `EXISTS (SELECT 1 FROM sync_rows t
    WHERE t.shop = r.shop AND t.table_name = 'woo_refunds' AND t.id = r.id AND doubted = 1)`;
  const wanted = all ? 'TRUE' : `(data IS NULL OR ${isDoubted})`;
  return sql.all<RefundKey>(
    `SELECT order_id, id FROM woo_refunds r WHERE shop = ? AND id > ? AND ${wanted} ORDER BY id LIMIT ${limit}`,
    [shop, afterId],
  );
}

export async function ordersOfRefunds({ sql, shop }: Scope, ids: readonly number[]): Promise<RefundKey[]> {
  if (ids.length === 0) return [];
  const statement = `SELECT order_id, id FROM woo_refunds WHERE shop = ? AND id IN (${placeholders(ids.length)})`;
  return sql.all<RefundKey>(statement, [shop, ...ids]);
}

/**
 * The ids that the shop's list of refunds is known to hold, ascending. They are kept apart from `woo_refunds`, because
 * that list has the refunds of trashed orders on HPOS, and lacks them on the older storage.
 */
export async function listedRefunds({ sql, shop }: Scope): Promise<number[]> {
  const statement = "SELECT id FROM sync_rows WHERE shop = ? AND table_name = 'woo_refunds' ORDER BY id";
  return (await sql.all<{ id: number }>(statement, [shop])).map(({ id }) => id);
}

export function addListedRefunds({ sql, shop, revision }: Writing, ids: readonly number[]): Promise<void> {
  const row = { shop, table_name: 'woo_refunds', resource: 'refunds', state: 'live', revision, doubted: 0 };
  const rows = ids.map((id) => ({ ...row, id }));
  return sql.insert('sync_rows', rows, ['shop', 'table_name', 'id']);
}

export async function removeListedRefunds({ sql, shop }: Writing, ids: readonly number[]): Promise<void> {
  const statement = `DELETE FROM sync_rows WHERE shop = ? AND table_name = 'woo_refunds' AND id IN (${placeholders(ids.length)})`;
  await sql.run(statement, [shop, ...ids]);
}
