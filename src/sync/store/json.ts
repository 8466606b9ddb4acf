import { type Dialect, placeholders } from '../sql/driver.js';
import type { Table } from './entry.js';
import type { Writing } from './tracking.js';

export type Dto = Readonly<Record<string, unknown>>;

/** The value of a `data` column. */
export function dataColumn(dialect: Dialect, json: Buffer): Buffer | string {
  if (dialect === 'sqlite') return json;
  // `jsonb` refuses NUL and lone surrogates, which `JSON.stringify` escapes. Other escapes are matched to step over them.
  const escapes = /\\(?:(u0000|ud[89a-f][\da-f]{2})|.)/g;
  return json.toString().replace(escapes, (sequence, refused) => (refused ? '\uFFFD' : sequence));
}

export async function storedDtos(
  { sql, shop }: Pick<Writing, 'sql' | 'shop'>,
  table: Table,
  ids: readonly number[],
): Promise<Map<number, Dto>> {
  if (ids.length === 0) return new Map();
  const rows = await sql.all<{ id: number; json: string }>(
    `SELECT id, CAST(data AS TEXT) AS json FROM ${table} WHERE shop = ? AND id IN (${placeholders(ids.length)})`,
    [shop, ...ids],
  );
  return new Map(rows.map(({ id, json }) => [id, JSON.parse(json)]));
}
