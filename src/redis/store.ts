import { ConfigError, StorewireError } from '../core/errors.js';
import { positiveInteger } from '../core/options.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import type { Store } from '../core/store.js';
import type { Warn } from '../core/warnings.js';
import { milliseconds } from '../http/options.js';
import { checkClient, checkName, type RedisClient } from './client.js';
import { linkTo } from './link.js';
import { currentHolds, withLock } from './lock.js';
import { warnOf } from './options.js';

/** The time limits of a `redisStore()`. */
export interface RedisStoreOptions {
  /**
   * How long after its holder has died a lock is free again. A living holder renews it.
   * @default 10_000
   */
  leaseMs?: number | undefined;
  /**
   * How long Redis may take to answer.
   * @default 5000
   */
  timeoutMs?: number | undefined;
  /**
   * Hears of a lost lock.
   * @default the first is printed
   */
  onWarning?: Warn | undefined;
}

/** A store that processes share, with locks that come free when their holder dies. */
export interface RedisStore extends Store {
  /** Undefined for a key that is missing or has expired. */
  get(key: string): Promise<string | undefined>;
  set(key: string, value: string, ttlMs?: number): Promise<void>;
  /** Does nothing for a missing key. */
  delete(key: string): Promise<void>;
  add(key: string, value: string, ttlMs: number): Promise<boolean>;
  /** Not re-entrant. Should `work` outlast its lease and lose the lock, its writes to the store are refused. */
  lock<Value>(key: string, work: () => Promise<Value>): Promise<Value>;
}

const storeOptions = (): OptionSchema<RedisStoreOptions> => ({
  leaseMs: milliseconds(100),
  timeoutMs: milliseconds(),
  onWarning: rule.callback(),
});

const LOCK_LOST = -1;

/**
 * Runs a write only while the caller still holds its locks. A process that froze, or a command that ioredis sends again
 * after reconnecting, could otherwise put a spent refresh token back over its successor.
 *
 * Keys: the entry, then the locks. Arguments: a holder for each lock, the command, and what follows its key.
 */
const WRITE = `
for index = 2, #KEYS do
  if redis.call('HGET', KEYS[index], 'holder') ~= ARGV[index - 1] then return ${LOCK_LOST} end
end
return redis.call(ARGV[#KEYS], KEYS[1], unpack(ARGV, #KEYS + 1)) and 1 or 0`;

/**
 * A store that processes share, for `cache.store`, `tokenStore` and a receiver's `store`. One can serve them all.
 *
 * @example
 * const store = redisStore(redis);
 */
export function redisStore(redis: RedisClient, options: RedisStoreOptions = {}): RedisStore {
  const link = linkTo(checkClient('redisStore', redis));
  const { leaseMs = 10_000, timeoutMs = 5000, onWarning } = checkOptions('redisStore', options, storeOptions);
  const lockSettings = { link, leaseMs, timeoutMs, warn: warnOf(onWarning, link) };

  async function write(command: string, key: string, ...rest: (string | number)[]): Promise<boolean> {
    const holds = currentHolds(link);
    const keys = [checkName('A key', key), ...holds.map((hold) => hold.key)];
    const values = [...holds.map((hold) => hold.holder), command, ...rest];
    const outcome = Number(await link.script(WRITE, keys, values, timeoutMs));
    if (outcome !== LOCK_LOST) return outcome === 1;
    throw new StorewireError(
      'Nothing was written, because the lock of this work has been lost. Take it again, and read before writing.',
    );
  }

  return {
    async get(key) {
      checkName('A key', key);
      return (await link.run((client) => client.get(key), timeoutMs)) ?? undefined;
    },
    async set(key, value, ttlMs) {
      await write('SET', key, checkValue(value), ...(ttlMs === undefined ? [] : expiry(ttlMs)));
    },
    async delete(key) {
      await write('DEL', key);
    },
    add: async (key, value, ttlMs) => write('SET', key, checkValue(value), 'NX', ...expiry(ttlMs)),
    lock: async (key, work) => withLock(lockSettings, checkName('A key', key), work),
  };
}

/** ioredis would store `[object Object]`. */
function checkValue(value: unknown): string {
  if (typeof value === 'string') return value;
  throw new ConfigError(`A store holds text, but got a value of type ${typeof value}. Use JSON.stringify.`);
}

function expiry(ttlMs: number): [string, number] {
  return ['PX', positiveInteger('ttlMs', typeof ttlMs === 'number' ? Math.ceil(ttlMs) : ttlMs)];
}
