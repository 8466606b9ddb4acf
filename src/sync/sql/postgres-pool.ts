import type { Socket } from 'node:net';
import type { Client, PoolClient, QueryConfig, QueryResult } from 'pg';
import { withinTime } from '../../core/abort.js';
import { loadPeer } from '../../core/peers.js';
import { isRecord } from '../../core/values.js';
import { GRACE_MS, watched } from './watchdog.js';

const LONGEST_POOL_WAIT_MS = 30_000;
const SHORTEST_SILENCE_MS = 1000;
const BIGINT = 20;
const TOO_MANY_CONNECTIONS = '53300';

/** Names a transaction on the server, behind a pooler too. A process id alone may have gone to another by now. */
const IDENTIFY = 'SELECT pg_backend_pid() AS pid, CAST(extract(epoch FROM now()) AS TEXT) AS began';
const ITS_PROCESS = 'FROM pg_stat_activity WHERE pid = $1';
const IS_SAME = 'CAST(extract(epoch FROM xact_start) AS TEXT) = $2';
const FIND_BUSY = `SELECT 1 ${ITS_PROCESS} AND (${IS_SAME} OR state = 'disabled') AND wait_event_type IS DISTINCT FROM 'Client'`;
const TERMINATE = `SELECT pg_terminate_backend(pid) ${ITS_PROCESS} AND ${IS_SAME}`;

interface Limits {
  readonly signal: AbortSignal | undefined;
  readonly timeoutMs: number;
}

/** A connection, lent for one transaction. None of its calls waits for a server that has gone silent. */
export interface Session {
  begin(statements: string): Promise<void>;
  send(query: string | QueryConfig): Promise<QueryResult>;
  /** Gives the connection back, after rolling back what was not committed. */
  end(isCommitted: boolean): Promise<void>;
}

export interface Pool {
  /** False until the server has been reached once. Until then, a failure is more likely a wrong URL than an outage. */
  readonly hasConnected: boolean;
  /** `since` is when the caller began to wait, by `performance.now()`. */
  lend(limits: Limits, since: number): Promise<Session>;
  close(): Promise<void>;
}

const socketOf = (client: Client | PoolClient): Socket => (client as Client).connection.stream as Socket;
const silenceMsOf = (timeoutMs: number): number => Math.max(timeoutMs / 4, SHORTEST_SILENCE_MS);

export async function openPool(connectionString: string, timeoutMs: number): Promise<Pool> {
  const { default: pg } = await loadPeer('pg', 'PostgreSQL', () => import('pg'));
  const types = new pg.TypeOverrides();
  types.setTypeParser(BIGINT, (text) => (Number.isSafeInteger(Number(text)) ? Number(text) : text));
  const config = { connectionString, fallback_application_name: 'storewire', keepAlive: true, types };
  const clients = new Set<Client>();
  /** Connections that were open when another went silent. Finding each of them out would take as long again. */
  const doubted = new WeakSet<object>();
  let hasConnected = false;
  let lastHeardAt = 0;

  class TrackedClient extends pg.Client {
    constructor() {
      super({ ...config, connectionTimeoutMillis: hasConnected ? 2 * silenceMsOf(timeoutMs) : timeoutMs });
      clients.add(this);
      // Unheard, a broken connection would end the process. The statement that meets it fails.
      this.on('error', () => {}).on('end', () => clients.delete(this));
    }
  }

  const pool = new pg.Pool({
    Client: TrackedClient,
    connectionTimeoutMillis: Math.max(timeoutMs, LONGEST_POOL_WAIT_MS),
    allowExitOnIdle: true,
  });
  pool.on('error', () => {});

  function discard(client: PoolClient): void {
    // A polite end would wait for the server's.
    socketOf(client).destroy();
    client.release(true);
  }

  /** Runs a statement outside the pool, whose connections may all be taken or silent. Resolves to its number of rows. */
  async function askAside(text: string, values: unknown[], limitMs: number): Promise<number> {
    const client = new TrackedClient();
    const answer = client.connect().then(() => client.query(text, values));
    try {
      const { rows } = await watched(answer, { signal: undefined, everyMs: limitMs, isWorthWaiting: () => false });
      void client.end();
      return rows.length;
    } catch (error) {
      socketOf(client).destroy();
      throw error;
    }
  }

  function sessionOn(client: PoolClient, { signal, timeoutMs }: Limits): Session {
    const silenceMs = silenceMsOf(timeoutMs);
    const socket = socketOf(client);
    let transaction: [pid: number, began: string] | undefined;
    let isAwaitingAnswer = false;

    /** Only the server can tell a long statement from a dead connection. */
    const isServerBusy = async (): Promise<boolean> =>
      transaction !== undefined &&
      askAside(FIND_BUSY, transaction, silenceMs).then(
        (found) => found > 0,
        (error) => isRecord(error) && error.code === TOO_MANY_CONNECTIONS,
      );

    function send(query: string | QueryConfig): Promise<QueryResult> {
      let { bytesRead } = socket;
      isAwaitingAnswer = true;
      const answer = client.query(query).finally(() => {
        isAwaitingAnswer = false;
        if (!socket.destroyed) lastHeardAt = performance.now();
      });
      async function isWorthWaiting(): Promise<boolean> {
        const isAlive = (await isServerBusy()) || socket.bytesRead > bytesRead;
        bytesRead = socket.bytesRead;
        if (isAlive) lastHeardAt = performance.now();
        else for (const other of clients) doubted.add(other);
        return isAlive;
      }
      return watched(answer, { signal, everyMs: silenceMs, isWorthWaiting });
    }

    return {
      send,
      async begin(statements) {
        const results = (await send(`${statements}; ${IDENTIFY}`)) as unknown as QueryResult[];
        const { pid, began } = results.at(-1)?.rows[0] ?? {};
        transaction = [pid, began];
      },
      async end(isCommitted) {
        const isSound = isCommitted || (!isAwaitingAnswer && (await send('ROLLBACK').then(Boolean, () => false)));
        if (isSound) return client.release();
        discard(client);
        // The server may not learn that the connection is gone, and would keep the transaction's locks.
        if (transaction) askAside(TERMINATE, transaction, silenceMs).catch(() => {});
      },
    };
  }

  async function lend(limits: Limits, since: number): Promise<Session> {
    const connecting = pool.connect();
    const client = await watched(connecting, {
      signal: limits.signal,
      everyMs: Math.min(limits.timeoutMs, SHORTEST_SILENCE_MS),
      // A long line for the pool is no outage, while the server answers those ahead.
      isWorthWaiting: () => performance.now() < Math.max(since, lastHeardAt) + limits.timeoutMs,
    }).catch((error) => {
      connecting.then((late) => late.release()).catch(() => {});
      throw error;
    });
    hasConnected = true;
    if (!doubted.has(client)) return sessionOn(client, limits);
    discard(client);
    return lend(limits, since);
  }

  return {
    get hasConnected() {
      return hasConnected;
    },
    lend,
    async close() {
      const ends = [...clients].map((client) => new Promise((resolve) => client.once('end', resolve)));
      await withinTime(Promise.all([pool.end(), ...ends]), GRACE_MS, () => undefined).catch(() => {});
      for (const client of clients) socketOf(client).destroy();
    },
  };
}
