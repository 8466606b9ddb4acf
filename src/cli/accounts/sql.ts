/** `storewire sql`. */
import { ConfigError } from '../../core/errors.js';
import type { FieldKind } from '../../core/schema/description.js';
import { withDriver } from '../../sync/database.js';
import type { Table } from '../../sync/sql/driver.js';
import type { Context } from '../context.js';
import { type Column, typedColumn } from '../output/columns.js';
import { fixedLayout, type OutputOptions, Printer } from '../output/printer.js';
import { withCopy } from './copy.js';

const READING = /^[\s(]*(?:select|with|values|table|explain|show|pragma)\b/i;
const QUOTED_OR_COMMENT = /--.*|\/\*[\s\S]*?\*\/|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]/g;

export async function sql(
  context: Context,
  statement: string,
  options: OutputOptions & { db?: string },
): Promise<void> {
  const printer = new Printer(context, options);
  const bare = statement.replace(QUOTED_OR_COMMENT, ' ');
  if (/^[\s;]*$/.test(bare))
    throw new ConfigError('The statement is empty. Give one such as "select * from woo_orders".');
  // The database refuses a write anyway, but SQLite's ATTACH would create a file.
  if (!READING.test(bare))
    throw new ConfigError('sql only reads, so a statement starts with SELECT, WITH or the like.');
  const table = await withCopy(context, 'sql', options.db, async (database) => {
    // SQLite would run the first and drop the others unnoticed.
    if (database.dialect === 'sqlite' && /;\s*[^\s;]/.test(bare)) throw new ConfigError('sql takes one statement.');
    return withDriver(database, context.host.signal, (driver) => driver.table(statement));
  });
  const columns = columnsOf(table);
  const rows = table.rows.map((row) => Object.fromEntries(columns.map(({ name }, index) => [name, plain(row[index])])));
  await printer.listAndTell([rows], fixedLayout(columns, options.fields), 'No rows match.');
}

/** A join may repeat a name, and the later ones become `id_2` and so on. */
function columnsOf({ columns, rows }: Table): Column[] {
  const taken = new Set<string>();
  return columns.map(({ name, type }, index) => {
    let unique = name;
    for (let count = 2; taken.has(unique); count++) unique = `${name}_${count}`;
    taken.add(unique);
    const values = rows.map((row) => row[index]).filter((value) => value !== null);
    return typedColumn(unique, type ?? kindOf(name, values), [unique]);
  });
}

/** SQLite has no type for dates, so they are known by the names that the copy's tables give them. */
function kindOf(name: string, values: readonly unknown[]): FieldKind | undefined {
  if (values.length > 0 && values.every((value) => typeof value === 'number')) return 'number';
  return /(?:^|_)(?:at|day)$/.test(name) ? 'date' : undefined;
}

function plain(value: unknown): unknown {
  if (value instanceof Uint8Array || value instanceof ArrayBuffer)
    return Buffer.from(value as Uint8Array).toString('hex');
  // SQLite sums in floating point, and its own shell hides the same noise: 0.30000000000000004.
  return typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(15)) : value;
}
