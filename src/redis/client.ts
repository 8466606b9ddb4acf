import { ConfigError } from '../core/errors.js';
import { isRecord, show } from '../core/values.js';

/** The part of an ioredis client that storewire uses. You create and close the client. */
export interface RedisClient {
  /** The state of the connection, such as `ready`. */
  readonly status: string;
  /** What the client was made with. */
  readonly options: {
    /** What ioredis puts before every key. */
    readonly keyPrefix?: string | undefined;
  };
  /** Opens the connection of a client that waits to be asked. */
  connect(): Promise<unknown>;
  /** Closes the connection without waiting for replies. */
  disconnect(reconnect?: boolean): void;
  /** Makes another connection with the same settings. */
  duplicate(options?: object): RedisClient;
  /** Listens for the connection's events. */
  on(event: string, listener: () => void): unknown;
  /** Null for a missing key. */
  get(key: string): Promise<string | null>;
  /** Runs a Lua script, which is how several steps become one. */
  eval(script: string, keyCount: number, ...keysAndArguments: (string | number)[]): Promise<unknown>;
}

/** The value never reaches the message: a URL or options given by mistake hold the password. */
export function checkClient(owner: string, redis: RedisClient): RedisClient {
  const given: unknown = redis;
  if (!isRecord(given) || typeof given.status !== 'string' || typeof given.eval !== 'function') {
    throw new ConfigError(
      `${owner} takes an ioredis client first: new Redis(url). If ioredis is missing, run: npm install ioredis`,
    );
  }
  if (given.isCluster === true) {
    throw new ConfigError(`${owner} does not support Redis Cluster. Pass a client of one primary: new Redis(url).`);
  }
  return redis;
}

/** Without this, a missing shop name would put every shop under the key `undefined`. */
export function checkName(name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '') return value;
  throw new ConfigError(`${name} must be text that is not empty, but is ${show(value)}.`);
}
