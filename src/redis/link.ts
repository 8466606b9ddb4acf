import { abortable } from '../core/abort.js';
import { NetworkError, StorewireError, TimeoutError } from '../core/errors.js';
import { createWarn, type Warn } from '../core/warnings.js';
import { WaitingLine } from '../http/queue.js';
import type { RedisClient } from './client.js';

const CONNECTING = ['connecting', 'connect'];
const SILENCE_MS = 5000;

/**
 * Runs commands within a time limit, whatever the client's own settings are. Left to itself, ioredis holds a command
 * while Redis is away and sends it whenever Redis returns, long after its caller has gone on without it.
 */
export class Link {
  /** The default for everything on this client, so that 10,000 limiters print one line. */
  readonly warn: Warn = createWarn(undefined);
  readonly #redis: RedisClient;
  readonly #awaitingConnection = new WaitingLine();
  /** When the oldest call that timed out began. Replies come in order, so until it is answered nothing else will be. */
  #silentSince: number | undefined;
  /** Counts the client's connections, so that what was sent on one says nothing about the next. */
  #connection = 0;

  constructor(redis: RedisClient) {
    this.#redis = redis;
    const wake = (): void => {
      while (this.#awaitingConnection.admitNext());
    };
    redis.on('close', () => {
      this.#connection++;
      wake();
    });
    redis.on('end', wake);
    redis.on('ready', () => {
      this.#silentSince = undefined;
      wake();
    });
  }

  /** The client was closed, and will not reconnect by itself. */
  get hasEnded(): boolean {
    return this.#redis.status === 'end';
  }

  script(source: string, keys: string[], values: (string | number)[], timeoutMs: number): Promise<unknown> {
    return this.run((redis) => redis.eval(source, keys.length, ...keys, ...values), timeoutMs);
  }

  /** Without an answer in `silenceMs`, the connection is replaced, even if the call has timed out by then. */
  async run<Value>(
    send: (redis: RedisClient) => Promise<Value>,
    timeoutMs: number,
    silenceMs = Math.max(timeoutMs, SILENCE_MS),
  ): Promise<Value> {
    const startedAt = performance.now();
    const timedOut = (): TimeoutError =>
      new TimeoutError(`Redis did not answer in ${timeoutMs} ms. It may be overloaded or out of reach.`);
    if (this.#silentSince !== undefined && startedAt - this.#silentSince >= timeoutMs) throw timedOut();

    const deadline = new AbortController();
    let isOver = false;
    const expire = (): void => {
      if (isOver) return;
      this.#silentSince ??= startedAt;
      deadline.abort(timedOut());
    };
    // After a blocked event loop, timers run before sockets are read. The reply may be there already.
    const timer = setTimeout(() => setImmediate(expire), timeoutMs);
    try {
      await this.#connected(deadline.signal, silenceMs);
      const reply = this.#watched(send(this.#redis), silenceMs).finally(() => {
        this.#silentSince = undefined;
      });
      return await abortable(reply, deadline.signal);
    } catch (error) {
      throw toSafeError(error);
    } finally {
      isOver = true;
      clearTimeout(timer);
    }
  }

  /** A connection that a firewall or a failover has dropped looks open for a quarter of an hour, and ioredis keeps it. */
  #watched<Value>(answer: Promise<Value>, silenceMs: number): Promise<Value> {
    const connection = this.#connection;
    let isAnswered = false;
    const replace = (): void => {
      const isOpen = ['connect', 'ready'].includes(this.#redis.status);
      if (isAnswered || !isOpen || connection !== this.#connection) return;
      this.#connection++;
      this.#redis.disconnect(true);
    };
    const timer = setTimeout(() => setImmediate(replace), silenceMs).unref();
    return answer.finally(() => {
      isAnswered = true;
      clearTimeout(timer);
    });
  }

  async #connected(signal: AbortSignal, silenceMs: number): Promise<void> {
    if (this.#redis.status === 'wait') this.#redis.connect().catch(() => {});
    if (CONNECTING.includes(this.#redis.status)) {
      await abortable(this.#watched(this.#awaitingConnection.join(undefined), silenceMs), signal);
    }
    if (this.#redis.status === 'ready') return;
    throw new NetworkError(
      this.hasEnded
        ? 'The Redis client is closed. Close it only after everything that uses it.'
        : "Redis is not connected. Check that it runs, and the client's address and password.",
    );
  }
}

const links = /* @__PURE__ */ new WeakMap<RedisClient, Link>();

/** One for each client, however many limiters, stores and queues use it. */
export function linkTo(redis: RedisClient): Link {
  const link = links.get(redis) ?? new Link(redis);
  links.set(redis, link);
  return link;
}

/** Keeps only the code. An error of ioredis holds the command's arguments, and with them tokens and customers' details. */
export function toSafeError(error: unknown): StorewireError {
  if (error instanceof StorewireError) return error;
  if (error instanceof Error && error.name === 'ReplyError') {
    const code = /^[A-Z]+\b/.exec(error.message)?.[0] ?? 'an error';
    return new StorewireError(
      `Redis refused a command with ${code}. Check its free memory, that it is the primary, and this user's permissions.`,
    );
  }
  return new NetworkError('A command to Redis did not complete. The connection may have been lost.');
}
