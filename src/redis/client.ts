import { ConfigError } from '../core/errors.js';
import { isRecord, show } from '../core/values.js';

/** The part of an ioredis client that storewire uses. You create and close the client. */
export interface RedisClient {
  readonly status: string;
  readonly options: { readonly keyPrefix?: string | undefined };
  connect(): Promise<unknown>;
  disconnect(reconnect?: boolean): void;
  duplicate(options?: object): RedisClient;
  on(event: string, listener: () => void): unknown;
  get(key: string): Promise<string | null>;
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
