import type { QueryConfig, QueryResult } from 'pg';
import { sleep } from '../../core/abort.js';
import { redactError } from '../../core/redact.js';
import { inChunks, isRecord } from '../../core/values.js';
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
} from './driver.js';
import { openPool } from './postgres-pool.js';
import { tableQuery, toTable } from './postgres-table.js';
import { readUrl } from './postgres-url.js';

const MAX_PARAMETERS = 30_000;
const FIRST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 500;
/** Any number will do, as long as every version of storewire uses the same. */
const SCHEMA_LOCK = 0x73_77_69_72;
const CHECK_SERVER = 'Check that the server is up, and the host, user, password and database in the URL.';

type Send = (query: string | QueryConfig) => Promise<QueryResult>;
type Work<Result> = (sql: Sql, send: Send) => Promise<Result>;

/** From the SQLSTATE. An error without one comes from the connection. */
function codeOf(error: unknown): DatabaseErrorCode {
  const state = isRecord(error) && 'severity' in error ? String(error.code) : '08';
  // A pooler reports a lost server with this code, and the server itself a statement with too few parameters.
  if (state === '08P01' && isRecord(error) && error.routine) return 'failed';
  if (/^(?:08|25P03|28|3D|57P|53300)/.test(state)) return 'unavailable';
  if (state === '55P03' || state === '40P01') return 'locked';
  if (state === '53100') return 'full';
  return /^XX00[12]$/.test(state) ? 'corrupt' : 'failed';
}

function numbered(statement: string): string {
  let count = 0;
  return statement.replace(/\?/g, () => `$${++count}`);
}

function statementsOn(send: Send): Sql {
  const run = (text: string, params: readonly unknown[] = []): Promise<QueryResult> =>
    send({ text: numbered(text), values: [...params] });
  return {
    all: async (text, params) => (await run(text, params)).rows,
    run: async (text, params) => (await run(text, params)).rowCount ?? 0,
    async insert(table, rows, key) {
      const [sample] = rows;
      if (!sample) return;
      const columns = Object.keys(sample);
      const size = Math.floor(MAX_PARAMETERS / columns.length);
      for (const chunk of inChunks(rows, size)) {
        const params = chunk.flatMap((row) => columns.map((name) => row[name] ?? null));
        await run(insertStatement(table, sample, chunk.length, key), params);
      }
    },
  };
}

export async function connectPostgres(location: string, options: DriverOptions): Promise<Driver> {
  const { label, secrets, schema } = readUrl(location);
  const { lockTimeoutMs, timeoutMs: usualTimeoutMs = DEFAULT_TIMEOUT_MS } = options;
  const pool = await openPool(location, usualTimeoutMs);
  // Set in each transaction, so that they also hold behind a pooler such as PgBouncer.
  const settings = [
    `SET LOCAL lock_timeout = ${lockTimeoutMs}`,
    // Frees the locks of a process that the server can no longer hear.
    `SET LOCAL idle_in_transaction_session_timeout = ${Math.max(usualTimeoutMs, DEFAULT_TIMEOUT_MS)}`,
    ...(schema ? [`SET LOCAL search_path = "${schema}"`] : []),
  ].join('; ');
  const running = new Set<Promise<unknown>>();
  /** Failures that waiting may mend, unlike a wrong password or a missing database. */
  const outages = new WeakSet<DatabaseError>();
  let closing: Promise<void> | undefined;

  function translate(error: unknown): DatabaseError {
    const code = codeOf(error);
    // A host with several addresses fails with an AggregateError, which has no message of its own.
    const cause = redactError(error instanceof AggregateError ? error.errors[0] : error, secrets);
    const translated = failure(label, code, cause, code === 'unavailable' ? CHECK_SERVER : undefined);
    if (code === 'unavailable' && !/^(?:28|3D)/.test(Object(error).code)) outages.add(translated);
    return translated;
  }

  async function patiently<Result>(patience: Patience, mode: string, work: Work<Result>): Promise<Result> {
    const { signal, repeat, timeoutMs = usualTimeoutMs } = patience;
    const startedAt = performance.now();
    const guarded = <Value>(call: Promise<Value>): Promise<Value> =>
      call.catch((error) => Promise.reject(signal?.aborted && error === signal.reason ? error : translate(error)));
    let mayHaveWritten = false;

    async function attempt(): Promise<Result> {
      const session = await guarded(pool.lend({ signal, timeoutMs }, startedAt));
      const send: Send = (query) => guarded(session.send(query));
      let isCommitted = false;
      try {
        await guarded(session.begin(`BEGIN ISOLATION LEVEL READ COMMITTED ${mode}; ${settings}`));
        const result = await work(statementsOn(send), send);
        mayHaveWritten = mode === 'READ WRITE';
        await send('COMMIT');
        isCommitted = true;
        return result;
      } finally {
        await session.end(isCommitted);
      }
    }

    for (let pauseMs = FIRST_PAUSE_MS; ; pauseMs = Math.min(pauseMs * 2, LONGEST_PAUSE_MS)) {
      try {
        return await attempt();
      } catch (error) {
        const isOutage = error instanceof DatabaseError && outages.has(error) && pool.hasConnected;
        const mayRepeat = repeat ? repeat === 'always' : !mayHaveWritten;
        if (!isOutage || !mayRepeat || closing || performance.now() - startedAt >= timeoutMs) throw error;
        await sleep(pauseMs * (0.5 + Math.random() / 2), signal);
      }
    }
  }

  function driverWith(patience: Patience): Driver {
    async function transaction<Result>(mode: string, work: Work<Result>): Promise<Result> {
      if (closing) throw closedError();
      const run = patiently(patience, mode, work).finally(() => running.delete(run));
      running.add(run);
      return run;
    }

    return {
      dialect: 'postgres',
      label,
      now: 'CAST(extract(epoch FROM clock_timestamp()) * 1000 AS BIGINT)',
      timeoutMs: patience.timeoutMs ?? usualTimeoutMs,
      with: (more) => driverWith({ ...patience, ...more }),
      read: (work) => transaction('READ ONLY', work),
      write: (work) => transaction('READ WRITE', work),
      alter: (work) =>
        transaction('READ WRITE', async (sql) => {
          await sql.run(`SELECT pg_advisory_xact_lock(${SCHEMA_LOCK})`);
          // IF NOT EXISTS would need the right to create schemas even where this one exists.
          const isMissing =
            schema && (await sql.all('SELECT 1 FROM pg_namespace WHERE nspname = ?', [schema])).length === 0;
          if (isMissing) await sql.run(`CREATE SCHEMA "${schema}"`);
          await work(sql);
        }),
      async tables(sql) {
        const found = await sql.all<{ name: string }>(
          `SELECT relname AS name FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
         WHERE relkind IN ('r', 'p') AND nspname = coalesce(?, current_schema())`,
          [schema ?? null],
        );
        return found.map(({ name }) => name);
      },
      async adopt() {
        const [server] = await transaction('READ ONLY', (sql) => sql.all('SHOW server_encoding'));
        if (server?.server_encoding === 'UTF8') return;
        const cause = new Error(`its encoding is ${server?.server_encoding}, which cannot hold every name`);
        throw failure(label, 'foreign', cause, "Use one that was created with ENCODING 'UTF8'.");
      },
      async scrub() {},
      query: (text, params) =>
        transaction('READ ONLY', async (_, send) => {
          // The extended protocol takes one statement only, so none can follow a COMMIT.
          return (await send({ text, values: [...params], queryMode: 'extended' } as QueryConfig)).rows;
        }),
      table: (text) => transaction('READ ONLY', async (_, send) => toTable(await send(tableQuery(text)))),
      close: () => (closing ??= Promise.allSettled(running).then(() => pool.close())),
    };
  }

  return driverWith({});
}
