import type { PoolClient, QueryConfig, QueryResult } from 'pg';
import { ConfigError } from '../../core/errors.js';
import { loadPeer } from '../../core/peers.js';
import { redactError } from '../../core/redact.js';
import { isRecord, printable } from '../../core/values.js';
import type { DatabaseError, DatabaseErrorCode } from '../errors.js';
import { closedError, type Driver, type DriverOptions, failure, insertStatement, type Sql } from './driver.js';

const MAX_PARAMETERS = 30_000;
const CONNECT_TIMEOUT_MS = 30_000;
/** Any number will do, as long as every version of storewire uses the same. */
const SCHEMA_LOCK = 0x73_77_69_72;
const BIGINT = 20;
const CHECK_SERVER = 'Check that the server is up, and the host, user, password and database in the URL.';

interface Target {
  readonly label: string;
  readonly secrets: readonly string[];
  readonly schema: string | undefined;
}

function readUrl(location: string): Target {
  const url = URL.canParse(location) ? new URL(location) : undefined;
  // With a raw / ? or # in the password, a part of it would pass for the host or the database, and be shown.
  if (url?.hash !== '' || url.pathname.includes('@') || /^[^=]*@/.test(url.search)) {
    throw new ConfigError(
      'The postgres:// URL cannot be read. Its form is postgres://user:password@host:5432/name, with any / ? # or @ in the password percent-encoded.',
    );
  }
  const schema = url.searchParams.get('schema') ?? undefined;
  if (schema !== undefined && !/^[a-z_][a-z\d_]{0,62}$/.test(schema)) {
    throw new ConfigError('The schema in a postgres:// URL takes lower-case letters, digits and underscores.');
  }
  const decoded = new URLSearchParams(`p=${url.password.replace(/[+&]/g, encodeURIComponent)}`).get('p');
  const secrets = [url.password, decoded, url.searchParams.get('password'), process.env.PGPASSWORD];
  return {
    label: printable(`postgres://${url.host}${url.pathname}${schema ? `?schema=${schema}` : ''}`),
    secrets: secrets.filter((secret) => typeof secret === 'string'),
    schema,
  };
}

/** From the SQLSTATE. An error without one comes from the connection. */
function codeOf(error: unknown): DatabaseErrorCode {
  const state = isRecord(error) && 'severity' in error ? String(error.code) : '08';
  if (/^(?:08|28|3D|57P|53300)/.test(state)) return 'unavailable';
  if (state === '55P03' || state === '40P01') return 'locked';
  if (state === '53100') return 'full';
  return /^XX00[12]$/.test(state) ? 'corrupt' : 'failed';
}

function numbered(statement: string): string {
  let count = 0;
  return statement.replace(/\?/g, () => `$${++count}`);
}

export async function connectPostgres(location: string, { lockTimeoutMs }: DriverOptions): Promise<Driver> {
  const { label, secrets, schema } = readUrl(location);
  const { default: pg } = await loadPeer('pg', 'PostgreSQL', () => import('pg'));
  const types = new pg.TypeOverrides();
  types.setTypeParser(BIGINT, (text) => (Number.isSafeInteger(Number(text)) ? Number(text) : text));
  const pool = new pg.Pool({
    connectionString: location,
    fallback_application_name: 'storewire',
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    allowExitOnIdle: true,
    types,
  });
  // Unheard, a broken connection would end the process. The statement that meets it fails, and the pool replaces it.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  // Set in each transaction, so that they also hold behind a pooler such as PgBouncer.
  const settings = `SET LOCAL lock_timeout = ${lockTimeoutMs}${schema ? `; SET LOCAL search_path = "${schema}"` : ''}`;
  let closed = false;

  function translate(error: unknown): DatabaseError {
    const code = codeOf(error);
    // A host with several addresses fails with an AggregateError, which has no message of its own.
    const cause = redactError(error instanceof AggregateError ? error.errors[0] : error, secrets);
    return failure(label, code, cause, code === 'unavailable' ? CHECK_SERVER : undefined);
  }

  async function guarded<Result>(call: () => Promise<Result>): Promise<Result> {
    try {
      return await call();
    } catch (error) {
      throw translate(error);
    }
  }

  function statementsOn(client: PoolClient): Sql {
    const send = (text: string, params: readonly unknown[] = []): Promise<QueryResult> =>
      guarded(() => client.query(numbered(text), [...params]));
    return {
      all: async (text, params) => (await send(text, params)).rows,
      run: async (text, params) => (await send(text, params)).rowCount ?? 0,
      async insert(table, rows, key) {
        const [sample] = rows;
        if (!sample) return;
        const columns = Object.keys(sample);
        const size = Math.floor(MAX_PARAMETERS / columns.length);
        for (let start = 0; start < rows.length; start += size) {
          const chunk = rows.slice(start, start + size);
          const params = chunk.flatMap((row) => columns.map((name) => row[name] ?? null));
          await send(insertStatement(table, sample, chunk.length, key), params);
        }
      },
    };
  }

  async function transaction<Result>(
    mode: string,
    work: (sql: Sql, client: PoolClient) => Promise<Result>,
  ): Promise<Result> {
    if (closed) throw closedError();
    const client = await guarded(() => pool.connect());
    let broken = false;
    try {
      await guarded(() => client.query(`BEGIN ISOLATION LEVEL READ COMMITTED ${mode}; ${settings}`));
      const result = await work(statementsOn(client), client);
      await guarded(() => client.query('COMMIT'));
      return result;
    } catch (error) {
      broken = await client.query('ROLLBACK').then(
        () => false,
        () => true,
      );
      throw error;
    } finally {
      client.release(broken);
    }
  }

  return {
    dialect: 'postgres',
    label,
    now: 'CAST(extract(epoch FROM clock_timestamp()) * 1000 AS BIGINT)',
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
      transaction('READ ONLY', async (_, client) => {
        // The extended protocol takes one statement only, so none can follow a COMMIT.
        const query = { text, values: [...params], queryMode: 'extended' } as QueryConfig;
        return (await guarded(() => client.query(query))).rows;
      }),
    async close() {
      if (closed) return;
      closed = true;
      await pool.end();
    },
  };
}
