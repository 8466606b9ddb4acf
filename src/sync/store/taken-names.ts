/**
 * Users may add tables, views, indexes and columns, and a later format may want one of their names. Theirs keeps it, since
 * their programs use it. In that database ours gets a prefix, which is put into each of our statements.
 */
import type { Dialect, Driver, Sql } from '../sql/driver.js';

const PREFIX = 'storewire_';
/** Exists only where a name was taken. */
const LIST = 'storewire_taken_names';

const IN_SCHEMA = 'JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = current_schema() AND relname = ?';
const LOOK_UP: Record<Dialect, { object: string; column: string }> = {
  sqlite: {
    object: "SELECT 1 FROM sqlite_master WHERE type <> 'trigger' AND lower(name) = ?",
    column: 'SELECT 1 FROM pragma_table_xinfo(?) WHERE lower(name) = ?',
  },
  postgres: {
    object: `SELECT 1 FROM pg_class ${IN_SCHEMA}`,
    column: `SELECT 1 FROM pg_attribute JOIN pg_class c ON c.oid = attrelid ${IN_SCHEMA} AND attname = ?`,
  },
};

export interface NewColumn {
  readonly table: string;
  readonly column: string;
}

export function newColumns(statements: readonly string[]): NewColumn[] {
  return statements.flatMap((statement) => {
    const [, table, column] = /^ALTER TABLE (\w+) ADD COLUMN (\w+)/.exec(statement) ?? [];
    return table && column ? { table, column } : [];
  });
}

export async function takenNames(driver: Driver, sql: Sql): Promise<string[]> {
  if (!(await driver.tables(sql)).includes(LIST)) return [];
  return (await sql.all<{ name: string }>(`SELECT name FROM ${LIST}`)).map(({ name }) => name);
}

/** Notes which of the names that these statements would add exist already. */
export async function noteTakenNames(dialect: Dialect, sql: Sql, statements: readonly string[]): Promise<void> {
  const taken = new Set<string>();
  for (const statement of statements) {
    const [, name] = /^CREATE (?:TABLE|INDEX) (\w+)/.exec(statement) ?? [];
    if (name && (await sql.all(LOOK_UP[dialect].object, [name])).length > 0) taken.add(name);
  }
  for (const { table, column } of newColumns(statements))
    if ((await sql.all(LOOK_UP[dialect].column, [table, column])).length > 0) taken.add(column);
  if (taken.size === 0) return;
  await sql.run(`CREATE TABLE IF NOT EXISTS ${LIST} (name TEXT PRIMARY KEY)`);
  for (const name of taken) await sql.insert(LIST, [{ name }]);
}

function withKeys<Row>(row: Row, rename: (key: string) => string): Row {
  return Object.fromEntries(Object.entries(row as object).map(([key, value]) => [rename(key), value])) as Row;
}

export function sqlAvoiding(taken: readonly string[], sql: Sql): Sql {
  if (taken.length === 0) return sql;
  const ours = (text: string): string =>
    text.replace(/'[^']*'|\w+/g, (word) => (taken.includes(word) ? PREFIX + word : word));
  const usual = (key: string): string => taken.find((name) => PREFIX + name === key) ?? key;
  return {
    all: async <Row>(...[statement, params]: Parameters<Sql['all']>) =>
      (await sql.all<Row>(ours(statement), params)).map((row) => withKeys(row, usual)),
    run: (statement, params) => sql.run(ours(statement), params),
    insert: (table, rows, key) =>
      sql.insert(
        ours(table),
        rows.map((row) => withKeys(row, ours)),
        key,
      ),
  };
}

/** A user's own statements, in `query` and `table`, stay as they are. */
export function driverAvoiding(taken: readonly string[], driver: Driver): Driver {
  if (taken.length === 0) return driver;
  return {
    ...driver,
    with: (patience) => driverAvoiding(taken, driver.with(patience)),
    read: (work) => driver.read((sql) => work(sqlAvoiding(taken, sql))),
    write: (work) => driver.write((sql) => work(sqlAvoiding(taken, sql))),
  };
}
