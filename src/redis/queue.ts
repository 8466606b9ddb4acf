import type { Queue as BullQueue, ConnectionOptions } from 'bullmq';
import { abortable, sleep } from '../core/abort.js';
import { signalOf } from '../core/call-options.js';
import { ConfigError, NetworkError } from '../core/errors.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import { messageOf, show } from '../core/values.js';
import type { Warn } from '../core/warnings.js';
import { milliseconds } from '../http/options.js';
import { DEFAULT_JOB_TIMEOUT_MS } from '../webhooks/job-limits.js';
import type { DurableQueue } from '../webhooks/queue.js';
import { type Bullmq, loadBullmq } from './bullmq.js';
import { checkClient, checkName, type RedisClient } from './client.js';
import { readStoredJob, toStoredJob } from './job.js';
import { linkTo } from './link.js';
import { warnOf } from './options.js';
import { type QueueSettings, startWorker } from './worker.js';

/** Which BullMQ queue to use, and how its workers run. */
export interface BullmqQueueOptions {
  /** Processes that use the same name share the jobs. Give each sender and each receiver its own. */
  name: string;
  /**
   * Starts BullMQ's keys.
   * @default 'bull', where its dashboards look
   */
  prefix?: string | undefined;
  /**
   * Jobs that each worker runs at a time.
   * @default 5
   */
  concurrency?: number | undefined;
  /**
   * A dead worker's jobs start again after this long, and at most twice as long.
   * @default 30_000
   */
  leaseMs?: number | undefined;
  /**
   * How long a handler may take. Its job is then kept as failed, and the worker goes on. The handler is not stopped.
   * @default 600_000
   */
  jobTimeoutMs?: number | undefined;
  /**
   * How long a call, or a closing worker, waits for a Redis that is away.
   * @default 20_000
   */
  timeoutMs?: number | undefined;
  /**
   * Hears of a Redis that fails, and of jobs kept as failed.
   * @default each cause is printed once
   */
  onWarning?: Warn | undefined;
}

const queueOptions = (): OptionSchema<BullmqQueueOptions> => ({
  name: rule.any(),
  prefix: rule.any(),
  concurrency: rule.wholeNumber(1),
  leaseMs: milliseconds(100),
  jobTimeoutMs: milliseconds(),
  timeoutMs: milliseconds(),
  onWarning: rule.callback(),
});

const SHORTEST_SILENCE_MS = 1000;
const POLL_MS = 100;
const UNFINISHED = ['waiting', 'active', 'delayed', 'prioritized'] as const;

/**
 * A queue on Redis, for a sender or a receiver. It adds jobs through your client, and each worker opens two
 * connections of its own until it is closed.
 *
 * @example
 * const receiver = createReceiver({ scheme: 'woocommerce', secret, queue: bullmqQueue(redis, { name: 'events' }) });
 */
export function bullmqQueue(redis: RedisClient, options: BullmqQueueOptions): DurableQueue {
  const settings = resolveSettings(redis, options);
  const { name, prefix, timeoutMs, silenceMs } = settings;
  const link = linkTo(redis);
  let opening: Promise<BullQueue> | undefined;

  async function open({ Queue }: Bullmq): Promise<BullQueue> {
    const queue = new Queue(name, { connection: redis as unknown as ConnectionOptions, prefix });
    // These are the client's own errors, passed on. The calls that they affect report them.
    queue.on('error', () => {});
    try {
      await queue.waitUntilReady();
      return queue;
    } catch (error) {
      // BullMQ never gets over a failed start.
      opening = undefined;
      await queue.close();
      throw error;
    }
  }

  /** Outwaits a restart of Redis, because WooCommerce does not resend an event that could not be stored. */
  async function patiently<Value>(use: (queue: BullQueue) => Promise<Value>): Promise<Value> {
    const bullmq = await loadBullmq();
    const send = (): Promise<Value> => {
      opening ??= open(bullmq);
      return opening.then(use);
    };
    const deadline = performance.now() + timeoutMs;
    let leftMs = timeoutMs;
    for (;;) {
      try {
        return await link.run(send, leftMs, silenceMs);
      } catch (error) {
        leftMs = Math.floor(deadline - performance.now() - POLL_MS);
        if (leftMs < POLL_MS || link.hasEnded) {
          throw new NetworkError(`The queue ${show(name)} could not be used. ${messageOf(error)}`, { cause: error });
        }
        await sleep(POLL_MS);
      }
    }
  }

  return {
    async add(job) {
      const stored = toStoredJob(job);
      await patiently((queue) => queue.add(stored.name, stored.data, stored.opts));
    },
    work: (handler) => startWorker(settings, handler),
    async idle(call) {
      const signal = signalOf(call);
      const count = (): Promise<number> => patiently((queue) => queue.getJobCountByTypes(...UNFINISHED));
      while ((await abortable(count(), signal)) > 0) await sleep(POLL_MS, signal);
    },
    async failed() {
      const stored = await patiently((queue) => queue.getJobs('failed', 0, -1, true));
      return stored.map(({ id = '', data }) => readStoredJob(data) ?? { id, payload: JSON.stringify(data) });
    },
    retryFailed: () => patiently((queue) => queue.retryJobs({ state: 'failed' })),
  };
}

function resolveSettings(redis: RedisClient, options: BullmqQueueOptions): QueueSettings {
  if (checkClient('bullmqQueue', redis).options.keyPrefix) {
    throw new ConfigError('BullMQ cannot use a client with keyPrefix. Pass one without it, and set the prefix option.');
  }
  const { timeoutMs = 20_000, ...given } = checkOptions('bullmqQueue', options, queueOptions);
  const name = checkName('name', given.name);
  if (name.includes(':')) throw new ConfigError(`BullMQ allows no colon in a queue's name, but it is ${show(name)}.`);
  return {
    redis,
    name,
    prefix: checkName('prefix', given.prefix ?? 'bull'),
    concurrency: given.concurrency ?? 5,
    leaseMs: given.leaseMs ?? 30_000,
    jobTimeoutMs: given.jobTimeoutMs ?? DEFAULT_JOB_TIMEOUT_MS,
    timeoutMs,
    silenceMs: Math.max(Math.ceil(timeoutMs / 4), SHORTEST_SILENCE_MS),
    warn: warnOf(given.onWarning, linkTo(redis)),
  };
}
