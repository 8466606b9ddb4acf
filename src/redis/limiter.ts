import { sleep } from '../core/abort.js';
import { randomHex } from '../core/crypto.js';
import type { Limiter } from '../core/limiter.js';
import { once } from '../core/once.js';
import { integerInRange } from '../core/options.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import { messageOf } from '../core/values.js';
import type { Warn } from '../core/warnings.js';
import { LONGEST_TIMER_MS, milliseconds } from '../http/options.js';
import { WaitingLine } from '../http/queue.js';
import { createLimiter, PAUSE_STEP_MS, WINDOW_MS } from '../http/throttle.js';
import { checkClient, checkName, type RedisClient } from './client.js';
import { ACQUIRE, PAUSE } from './limiter-script.js';
import { linkTo } from './link.js';
import { warnOf } from './options.js';

/** The limit that processes share, and what each does while Redis is away. */
export interface RedisLimiterOptions {
  /** Limiters with the same key share the limit. Use the shop's name or host. */
  key: string;
  /** Requests that all processes together start in any one second. */
  limit: number;
  /**
   * The limit of this process alone while Redis is away. Pass `limit` divided by your number of processes.
   * @default `limit`
   */
  fallbackLimit?: number | undefined;
  /**
   * How long Redis may take to answer.
   * @default 1000
   */
  timeoutMs?: number | undefined;
  /**
   * Hears of each change to the fallback.
   * @default the first is printed
   */
  onWarning?: Warn | undefined;
}

const limiterOptions = (): OptionSchema<RedisLimiterOptions> => ({
  key: rule.any(),
  limit: rule.required(rule.wholeNumber(1)),
  fallbackLimit: rule.wholeNumber(1),
  timeoutMs: milliseconds(),
  onWarning: rule.callback(),
});

type Answer = [granted: number, waitMs: number, isPause: number];

/**
 * A request limit that processes share. Pass it to clients as `limiter`. It holds nothing open, and needs no closing.
 *
 * @example
 * const limiter = redisLimiter(redis, { key: 'shop.example', limit: 5 });
 */
export function redisLimiter(redis: RedisClient, options: RedisLimiterOptions): Required<Limiter> {
  const link = linkTo(checkClient('redisLimiter', redis));
  const { key, limit, timeoutMs = 1000, ...given } = checkOptions('redisLimiter', options, limiterOptions);
  const root = `storewire:limit:{${checkName('key', key)}}`;
  const fallbackLimit = integerInRange('fallbackLimit', given.fallbackLimit ?? limit, 1, limit);
  const warn = warnOf(given.onWarning, link);

  const id = randomHex(8);
  const line = new WaitingLine();
  const local = once(() => createLimiter({ limit: fallbackLimit }));
  let isAdmitting = false;
  let isFallingBack = false;
  let heldUntil = 0;
  let lastStartAt = Number.NEGATIVE_INFINITY;

  function holdUntil(time: number): void {
    heldUntil = Math.max(heldUntil, time);
  }

  function admit(count: number): void {
    // A 429 may have come while these were being granted.
    if (performance.now() < heldUntil) return;
    for (let left = count; left > 0 && line.admitNext(); left--) lastStartAt = performance.now();
  }

  /** Neither limit knows what the other has granted, so a window passes between them. */
  function changeOver(): void {
    isFallingBack = !isFallingBack;
    holdUntil(lastStartAt + WINDOW_MS);
  }

  async function ask(wanted: number): Promise<Answer> {
    const keys = [`${root}:grants`, `${root}:line`, `${root}:pause`];
    const answer = await link.script(ACQUIRE, keys, [limit, WINDOW_MS, wanted, id], timeoutMs);
    return (answer as unknown[]).map(Number) as Answer;
  }

  async function admitShared(): Promise<void> {
    const [granted, waitMs, isPause] = await ask(isFallingBack ? 1 : line.size);
    if (isFallingBack) changeOver();
    if (granted > 0) admit(granted);
    else if (isPause) holdUntil(performance.now() + waitMs);
    else await sleep(waitMs);
  }

  async function admitLocally(error: unknown): Promise<void> {
    if (isFallingBack)
      return local()
        .acquire()
        .then(() => admit(1));
    changeOver();
    warn({
      code: 'limiter_fallback',
      message: `${messageOf(error)} Until it is back, this process keeps to ${fallbackLimit} requests a second by itself.`,
    });
  }

  async function admitAll(): Promise<void> {
    isAdmitting = true;
    while (line.size > 0) {
      const heldFor = heldUntil - performance.now();
      await (heldFor > 0 ? sleep(Math.min(heldFor, PAUSE_STEP_MS)) : admitShared().catch(admitLocally));
    }
    isAdmitting = false;
  }

  return {
    acquire(signal) {
      const admitted = line.join(signal);
      if (!isAdmitting) void admitAll();
      return admitted;
    },
    async pause(ms) {
      if (!(ms > 0)) return;
      const wholeMs = integerInRange('A pause', Math.ceil(ms), 1, LONGEST_TIMER_MS);
      holdUntil(performance.now() + wholeMs);
      // It holds here in any case, and the next request tells of the failure.
      await link.script(PAUSE, [`${root}:pause`], [wholeMs], timeoutMs).catch(() => {});
    },
  };
}
