import { AsyncLocalStorage } from 'node:async_hooks';
import { sleep } from '../core/abort.js';
import { randomHex } from '../core/crypto.js';
import { once } from '../core/once.js';
import type { Warn } from '../core/warnings.js';
import { NOW } from './clock.js';
import type { Link } from './link.js';

export interface LockSettings {
  readonly link: Link;
  readonly leaseMs: number;
  readonly timeoutMs: number;
  readonly warn: Warn;
}

/** One turn at a lock. */
export interface Hold {
  readonly link: Link;
  readonly key: string;
  readonly holder: string;
  isWorking: boolean;
}

const RENEWALS_PER_LEASE = 4;
const FIRST_POLL_MS = 10;
const LONGEST_POLL_MS = 200;
/** The key outlives its lease, so that a holder who was away can tell that nobody has come in between. */
const KEPT_PAST_LEASE_MS = 3_600_000;

/** Arguments: the holder, the lease, and whether it may take the lock or only renew it. Safe to send twice. */
const LEASE = `${NOW}
local lock = redis.call('HMGET', KEYS[1], 'holder', 'until')
local isFree = not lock[1] or tonumber(lock[2]) <= now
if lock[1] ~= ARGV[1] and not (isFree and ARGV[3] == 'take') then return 0 end
redis.call('HSET', KEYS[1], 'holder', ARGV[1], 'until', now + ARGV[2])
redis.call('PEXPIRE', KEYS[1], ARGV[2] + ${KEPT_PAST_LEASE_MS})
return 1`;

const RELEASE = `
if redis.call('HGET', KEYS[1], 'holder') ~= ARGV[1] then return 0 end
return redis.call('DEL', KEYS[1])`;

const holds = once(() => new AsyncLocalStorage<readonly Hold[]>());

/** The locks in whose work the caller runs. */
export function currentHolds(link: Link): Hold[] {
  return (holds().getStore() ?? []).filter((hold) => hold.link === link && hold.isWorking);
}

/** Waits for the lock for as long as others hold it, and renews it while `work` runs. */
export async function withLock<Value>(
  { link, leaseMs, timeoutMs, warn }: LockSettings,
  name: string,
  work: () => Promise<Value>,
): Promise<Value> {
  const hold: Hold = { link, key: `storewire:lock:${name}`, holder: randomHex(16), isWorking: true };
  const lease = (mode: 'take' | 'renew'): Promise<number> =>
    link.script(LEASE, [hold.key], [hold.holder, leaseMs, mode], timeoutMs).then(Number);

  for (let pollMs = FIRST_POLL_MS; (await lease('take')) === 0; pollMs = Math.min(pollMs * 2, LONGEST_POLL_MS)) {
    await sleep(pollMs * (0.5 + Math.random() / 2));
  }
  // A failed renewal is made up for by the next, and a failed release by expiry.
  const renewals = setInterval(() => lease('renew').catch(() => {}), leaseMs / RENEWALS_PER_LEASE).unref();
  try {
    return await holds().run([...(holds().getStore() ?? []), hold], work);
  } finally {
    hold.isWorking = false;
    clearInterval(renewals);
    const released = await link.script(RELEASE, [hold.key], [hold.holder], timeoutMs).then(Number, () => undefined);
    if (released === 0) {
      warn({
        code: 'lock_lost',
        message: `A lock was lost before its work had ended: this process or Redis stalled for over ${leaseMs} ms, or Redis lost the key. Later writes of that work were refused. If it recurs, raise leaseMs.`,
      });
    }
  }
}
