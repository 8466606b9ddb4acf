/**
 * PostgreSQL settles a view's columns when it is made, and SQLite each time it is read. There a new column of ours would
 * break a union with `SELECT *`, or pass for the user's own of that name. Such views get our tables as they were.
 */
import type { Sql } from '../sql/driver.js';
import type { NewColumn } from './taken-names.js';

interface View {
  readonly name: string;
  readonly definition: string;
}

/** Comments, quoted text and names, and words. */
const TOKENS = /--.*|\/\*[\s\S]*?\*\/|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|[\p{L}\p{N}_$]+/gu;

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;
const mentions = ({ definition }: View, word: string): boolean => new RegExp(`\\b${word}\\b`, 'i').test(definition);

/** Runs `upgrade`, which adds these columns, so that each view goes on giving what it gave. */
export async function keepingViews(sql: Sql, added: readonly NewColumn[], upgrade: () => Promise<void>): Promise<void> {
  const views = await readable(sql, await sql.all<View>(definitionsOf('view')));
  const earlier = new Map<string, string>();
  for (const { table } of views.length > 0 ? added : []) {
    const columns = await sql.all<{ name: string }>('SELECT name FROM pragma_table_xinfo(?)', [table]);
    earlier.set(table, columns.map(({ name }) => quoted(name)).join(', '));
  }
  await upgrade();

  const hasNamesake = views.some((view) => added.some(({ column }) => mentions(view, column)));
  if (!hasNamesake && (await readable(sql, views)).length === views.length) return;
  // All of them, because a view may have its columns from another.
  for (const view of views) {
    const tables = [...earlier].filter(([table]) => mentions(view, table));
    if (tables.length === 0) continue;
    await redefine(sql, view.name, overEarlierColumns(view, tables));
  }
  // One that reads `rowid`, say, needs the table itself.
  const working = await readable(sql, views);
  for (const view of views) if (!working.includes(view)) await redefine(sql, view.name, view.definition);
}

const definitionsOf = (type: string): string =>
  `SELECT name, sql AS definition FROM sqlite_master WHERE type = '${type}'`;

async function readable(sql: Sql, views: readonly View[]): Promise<View[]> {
  const found: View[] = [];
  for (const view of views) {
    try {
      await sql.all(`SELECT * FROM ${quoted(view.name)} LIMIT 0`);
      found.push(view);
    } catch {}
  }
  return found;
}

/** In two steps, since a WITH clause cannot read the table whose name it takes. */
function overEarlierColumns({ definition }: View, tables: readonly [table: string, columns: string][]): string {
  const keyword = [...definition.matchAll(TOKENS)].find(([token]) => token.toUpperCase() === 'AS');
  const start = (keyword?.index ?? 0) + 'AS'.length;
  const narrowed = tables.map(
    ([table, columns]) => `earlier_${table} AS NOT MATERIALIZED (SELECT ${columns} FROM ${table})`,
  );
  const renamed = tables.map(([table]) => `${table} AS NOT MATERIALIZED (SELECT * FROM earlier_${table})`);
  return `${definition.slice(0, start)}
WITH ${narrowed.join(', ')}
SELECT * FROM (WITH ${renamed.join(', ')} SELECT * FROM (
${definition.slice(start).trim()}
))`;
}

/** Dropping a view drops its triggers too. */
async function redefine(sql: Sql, name: string, definition: string): Promise<void> {
  const triggers = await sql.all<View>(`${definitionsOf('trigger')} AND tbl_name = ? COLLATE NOCASE`, [name]);
  await sql.run(`DROP VIEW ${quoted(name)}`);
  for (const statement of [definition, ...triggers.map((trigger) => trigger.definition)]) await sql.run(statement);
}
