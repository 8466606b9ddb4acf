import { ConfigError } from '../../core/errors.js';
import { DatabaseError, type DatabaseErrorCode } from '../errors.js';

export type Dialect = 'sqlite' | 'postgres';
export type Value = string | number | null;
/** A user's own statement takes integers as well. */
export type Parameter = Value | bigint;
export type Values = Readonly<Record<string, Value>>;
/** In SQLite, a column may get its text as UTF-8 bytes, in every row or in none. */
export type NewRow = Readonly<Record<string, Value | Uint8Array>>;

/** Statements within one transaction. Parameters are `?` in both dialects. */
export interface Sql {
  all<Row = Values>(statement: string, params?: readonly Value[]): Promise<Row[]>;
  /** Resolves to the number of rows changed. */
  run(statement: string, params?: readonly Value[]): Promise<number>;
  /** Inserts rows that all have the same columns. With `key`, a row replaces the one that has its key. */
  insert(table: string, rows: readonly NewRow[], key?: readonly string[]): Promise<void>;
}

export interface Table {
  /** `type` is known only in PostgreSQL. Its exact numbers are decimal text, and its times UTC text, as SQLite's are. */
  readonly columns: readonly { readonly name: string; readonly type?: 'number' | 'date' | undefined }[];
  readonly rows: readonly (readonly unknown[])[];
}

/** How calls wait for a database that is locked or away. */
export interface Patience {
  /** Once it aborts, calls that would have to wait reject with its reason. */
  readonly signal?: AbortSignal | undefined;
  /** In place of the driver's own. */
  readonly timeoutMs?: number | undefined;
  /**
   * Which transactions run again after a lost connection. By default those that surely did not commit. `always` is for
   * work that may take effect twice, and `never` for a caller that tries again by itself.
   */
  readonly repeat?: 'always' | 'never' | undefined;
}

export interface Driver {
  readonly dialect: Dialect;
  /** For messages. It holds no password. */
  readonly label: string;
  /** An expression for the database's clock, in milliseconds. */
  readonly now: string;
  /** How long a call waits for a server that is away. */
  readonly timeoutMs: number;
  /** The same database and connections, with another way of waiting. */
  with(patience: Patience): Driver;
  read<Result>(work: (sql: Sql) => Promise<Result>): Promise<Result>;
  /** Commits all of `work` or nothing. `work` may run more than once, and must wait for nothing but its statements. */
  write<Result>(work: (sql: Sql) => Promise<Result>): Promise<Result>;
  /** Like `write`, but alone among all that change the schema. */
  alter(work: (sql: Sql) => Promise<void>): Promise<void>;
  /** The tables that exist where ours would go. */
  tables(sql: Sql): Promise<string[]>;
  /** Makes lasting settings, once the database is known to be ours. */
  adopt(): Promise<void>;
  /** Clears deleted rows out of any side file. */
  scrub(): Promise<void>;
  /** A user's own statement, which cannot write. */
  query(statement: string, params: readonly Parameter[]): Promise<unknown[]>;
  /** As `query`, for showing: it names the columns of no rows, and keeps two of one name apart. */
  table(statement: string): Promise<Table>;
  close(): Promise<void>;
}

export interface DriverOptions {
  readonly create: boolean;
  readonly lockTimeoutMs: number;
  readonly timeoutMs?: number | undefined;
}

export const DEFAULT_TIMEOUT_MS = 20_000;

/** Text without what PostgreSQL refuses and SQLite's drivers cut short or mangle: NUL and lone surrogates. */
export function storable(text: string): string {
  return text.replace(/[\0\p{Cs}]/gu, '\uFFFD');
}

export function placeholders(count: number): string {
  return Array(count).fill('?').join(', ');
}

/** For `rowCount` rows that are shaped like `sample`. */
export function insertStatement(table: string, sample: NewRow, rowCount: number, key?: readonly string[]): string {
  const columns = Object.keys(sample);
  const slots = columns.map((name) => (sample[name] instanceof Uint8Array ? 'CAST(? AS TEXT)' : '?'));
  const rows = Array(rowCount).fill(`(${slots.join(', ')})`);
  const insert = `INSERT INTO ${table} (${columns.join(', ')}) VALUES ${rows.join(', ')}`;
  if (!key) return insert;
  const changes = columns.filter((name) => !key.includes(name)).map((name) => `${name} = excluded.${name}`);
  return `${insert} ON CONFLICT (${key.join(', ')}) DO UPDATE SET ${changes.join(', ')}`;
}

const ADVICE: Partial<Record<DatabaseErrorCode, string>> = {
  locked:
    'Another program holds a lock on it. Nothing was lost: close that program or raise lockTimeoutMs, and run again.',
  full: 'The disk is probably full, or a size limit was reached. Nothing was lost: free some space, and run again.',
  corrupt: 'It is damaged. Restore a backup, or sync into a new database.',
  foreign: 'It was left untouched. Name another file.',
};

/** A driver's error, with what to do about it. */
export function failure(label: string, code: DatabaseErrorCode, cause: Error, advice = ADVICE[code]): DatabaseError {
  const message = `The database ${label} failed: ${cause.message.replace(/\.$/, '')}.`;
  return new DatabaseError(advice ? `${message} ${advice}` : message, { code, cause });
}

export function closedError(): ConfigError {
  return new ConfigError('This database has been closed. Open it again with openDatabase().');
}
