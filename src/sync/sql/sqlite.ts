import { closeSync, existsSync, openSync } from 'node:fs';
import { resolve } from 'node:path';
import { sleep } from '../../core/abort.js';
import { loadPeer } from '../../core/peers.js';
import { redactError } from '../../core/redact.js';
import { Semaphore } from '../../core/semaphore.js';
import { isRecord, printable } from '../../core/values.js';
import { DatabaseError, type DatabaseErrorCode } from '../errors.js';
import {
  closedError,
  DEFAULT_TIMEOUT_MS,
  type Driver,
  type DriverOptions,
  failure,
  insertStatement,
  type Patience,
  type Sql,
  type Table,
  type Value,
} from './driver.js';

/** What node:sqlite and libsql have in common. */
interface Connection {
  exec(statement: string): unknown;
  prepare(statement: string): Statement;
  close(): unknown;
}

interface Statement {
  all(...params: unknown[]): object[];
  run(...params: unknown[]): { changes: number | bigint };
  /** Node has these two from 22.16. libsql has the first, and `raw` for the second. */
  columns?(): { name: string }[];
  setReturnArrays?(enabled: boolean): unknown;
  raw?(enabled: boolean): unknown;
}

interface Engine {
  readonly Database: new (path: string) => Connection;
  /** The arguments that bind these parameters to a statement. */
  argumentsOf(params: readonly unknown[]): readonly unknown[];
}

const MEMORY = ':memory:';
/** A page brings 99 new rows. */
const ROWS_PER_INSERT = 11;
const LONGEST_LOCK_PAUSE_MS = 20;
/** By SQLite's primary result code. A write past a quota or a file-size limit is reported as an I/O error, 10. */
const CODES: Record<number, DatabaseErrorCode> = {
  3: 'unavailable',
  5: 'locked',
  6: 'locked',
  8: 'unavailable',
  10: 'full',
  11: 'corrupt',
  13: 'full',
  14: 'unavailable',
  26: 'foreign',
};
const CHECK_PATH = 'Check that the path names a file, that its folder exists, and that you may write to both.';

async function loadEngine(): Promise<Engine> {
  const builtIn = process.getBuiltinModule?.('node:sqlite') as { DatabaseSync: Engine['Database'] } | undefined;
  if (builtIn) return { Database: builtIn.DatabaseSync, argumentsOf: (params) => params };
  const libsql = await loadPeer('libsql', 'SQLite before Node 22.13', () => import('libsql'));
  // Given one by one, parameters are copied slowly, and a lone null is taken for an object of named ones.
  return {
    Database: libsql.default as unknown as Engine['Database'],
    argumentsOf: (params) => [params],
  };
}

function translate(label: string, error: unknown): DatabaseError {
  const { errcode, rawCode } = isRecord(error) ? error : ({} as Record<string, unknown>);
  const code = CODES[Number(errcode ?? rawCode) & 0xff] ?? 'failed';
  return failure(label, code, redactError(error, []), code === 'unavailable' ? CHECK_PATH : undefined);
}

function tableOf(statement: Statement): Table {
  const declared = statement.columns?.().map(({ name }) => name);
  if (declared?.length) (statement.setReturnArrays ?? statement.raw)?.call(statement, true);
  const rows = statement.all();
  const names = declared ?? Object.keys(rows[0] ?? {});
  return { columns: names.map((name) => ({ name })), rows: rows.map((row) => Object.values(row)) };
}

function openFile(Database: Engine['Database'], path: string, label: string, create: boolean): Connection {
  const isNew = path !== MEMORY && !existsSync(path);
  if (isNew && !create) {
    throw new DatabaseError(`There is no database at ${label}. Check the path.`, { code: 'unavailable' });
  }
  try {
    // It will hold customers' details, and SQLite would make it readable by everyone.
    if (isNew) closeSync(openSync(path, 'a', 0o600));
    return new Database(path);
  } catch (error) {
    throw failure(label, 'unavailable', redactError(error, []), CHECK_PATH);
  }
}

export async function connectSqlite(location: string, { create, lockTimeoutMs }: DriverOptions): Promise<Driver> {
  const path = location === MEMORY ? MEMORY : resolve(location);
  const label = printable(path);
  const { Database, argumentsOf } = await loadEngine();
  const connection = openFile(Database, path, label, create);
  const statements = new Map<string, Statement>();
  const turns = new Semaphore(1);
  let adopted = false;
  let closed = false;

  function guarded<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (error) {
      throw translate(label, error);
    }
  }

  function prepared(name: string, textOf = (): string => name): Statement {
    const statement = statements.get(name) ?? connection.prepare(textOf());
    statements.set(name, statement);
    return statement;
  }

  const exec = (statement: string): unknown => guarded(() => connection.exec(statement));
  const sql: Sql = {
    all: async <Row>(text: string, params: readonly Value[] = []) =>
      guarded(() => prepared(text).all(...argumentsOf(params)) as Row[]),
    run: async (text, params = []) => guarded(() => Number(prepared(text).run(...argumentsOf(params)).changes)),
    async insert(table, rows, key) {
      const [sample] = rows;
      if (!sample) return;
      const columns = Object.keys(sample);
      const shape = `${table} ${columns} ${key}`;
      // Before a statement that may abort, SQLite copies each page that it touches. A failure ends the transaction
      // anyway, so new rows go in with OR FAIL. Replacing can always abort, and waits for the first row that exists.
      let isReplacing = false;
      const put = (size: number, params: unknown[]): number => {
        const statement = prepared(`${shape} ${size} ${isReplacing}`, () => {
          if (isReplacing) return insertStatement(table, sample, size, key);
          const insert = insertStatement(table, sample, size).replace('INSERT', 'INSERT OR FAIL');
          return key ? `${insert} ON CONFLICT (${key.join(', ')}) DO NOTHING` : insert;
        });
        return Number(statement.run(...argumentsOf(params)).changes);
      };
      guarded(() => {
        for (let start = 0; start < rows.length; ) {
          // Two sizes only, so that a few prepared statements serve any number of rows.
          const size = rows.length - start >= ROWS_PER_INSERT ? ROWS_PER_INSERT : 1;
          const params: unknown[] = [];
          for (const row of rows.slice(start, start + size)) for (const name of columns) params.push(row[name] ?? null);
          if (put(size, params) < size && key && !isReplacing) {
            isReplacing = true;
            put(size, params);
          }
          start += size;
        }
      });
    },
  };

  /** Waits for locks between attempts, because SQLite's own waiting would block the event loop. */
  function inTurn<Result>(attempt: () => Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
    return turns.run(async () => {
      if (closed) throw closedError();
      const deadline = performance.now() + lockTimeoutMs;
      for (;;) {
        try {
          return await attempt();
        } catch (error) {
          const isLocked = error instanceof DatabaseError && error.code === 'locked';
          if (!isLocked || performance.now() >= deadline) throw error;
          await sleep(1 + Math.random() * LONGEST_LOCK_PAUSE_MS, signal);
        }
      }
    });
  }

  function tryTo(statement: string): void {
    try {
      connection.exec(statement);
    } catch {}
  }

  tryTo('PRAGMA busy_timeout = 0');

  function driverWith(patience: Patience): Driver {
    const whenFree = <Result>(attempt: () => Promise<Result>): Promise<Result> => inTurn(attempt, patience.signal);

    function transaction<Result>(begin: string, work: (sql: Sql) => Promise<Result>): Promise<Result> {
      return whenFree(async () => {
        exec(begin);
        try {
          const result = await work(sql);
          exec('COMMIT');
          return result;
        } catch (error) {
          // After some failures SQLite has rolled back by itself, and libsql leaves the failed statement unusable.
          tryTo('ROLLBACK');
          statements.clear();
          throw error;
        }
      });
    }

    const write: Driver['write'] = (work) => transaction('BEGIN IMMEDIATE', work);
    function readOnly<Result>(statement: string, read: (reading: Statement) => Result): Promise<Result> {
      return transaction('BEGIN', async () => {
        exec('PRAGMA query_only = ON');
        try {
          return guarded(() => read(connection.prepare(statement)));
        } catch (error) {
          const isWrite = error instanceof DatabaseError && error.code === 'unavailable';
          throw isWrite ? failure(label, 'failed', error.cause as Error, 'A query only reads.') : error;
        } finally {
          exec('PRAGMA query_only = OFF');
        }
      });
    }

    return {
      dialect: 'sqlite',
      label,
      now: "CAST(round((julianday('now') - 2440587.5) * 86400000) AS INTEGER)",
      timeoutMs: patience.timeoutMs ?? DEFAULT_TIMEOUT_MS,
      with: (more) => driverWith({ ...patience, ...more }),
      read: (work) => transaction('BEGIN', work),
      write,
      alter: write,
      async tables() {
        const found = await sql.all<{ name: string }>("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')");
        return found.map(({ name }) => name).filter((name) => !name.startsWith('sqlite_'));
      },
      adopt: () =>
        whenFree(async () => {
          // Only a new file takes this. An order's JSON would spill over the default size.
          exec('PRAGMA page_size = 16384');
          // WAL lets readers run beside a sync. FULL, because a queued webhook has been acknowledged to its sender.
          exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON');
          // Room for the indexes of a large shop, and for one transaction of a sync between checkpoints.
          exec('PRAGMA cache_size = -32000; PRAGMA wal_autocheckpoint = 2500; PRAGMA temp_store = MEMORY');
          adopted = true;
        }),
      scrub: () => whenFree(async () => tryTo('PRAGMA wal_checkpoint(TRUNCATE)')),
      query: (statement, params) =>
        readOnly(statement, (reading) => reading.all(...argumentsOf(params)).map((row) => ({ ...row }))),
      table: (statement) => readOnly(statement, tableOf),
      close: () =>
        turns.run(async () => {
          if (closed) return;
          closed = true;
          // libsql keeps the file open until its statements are collected, and a copy made meanwhile must be whole.
          if (adopted) tryTo('PRAGMA wal_checkpoint(TRUNCATE)');
          statements.clear();
          connection.close();
        }, undefined),
    };
  }

  return driverWith({});
}
