import type { JobsOptions } from 'bullmq';
import { ConfigError } from '../core/errors.js';
import { isRecord } from '../core/values.js';
import type { Job } from '../webhooks/queue.js';
import { checkName } from './client.js';

const VERSION = 1;

/** A job as BullMQ holds it. This is a stored format, its options included. */
export interface StoredJob {
  readonly name: string;
  readonly data: Job & { readonly version: number };
  readonly opts: JobsOptions;
}

export function toStoredJob({ id, payload }: Job): StoredJob {
  checkName("A job's id", id);
  if (typeof payload !== 'string') throw new ConfigError("A job's payload must be text. Use JSON.stringify.");
  return {
    name: 'storewire',
    data: { version: VERSION, id, payload },
    opts: {
      jobId: toJobId(id),
      // The handler decides whether and when to retry, so BullMQ must never run out of attempts first.
      attempts: 2 ** 31 - 1,
      backoff: { type: 'storewire' },
      removeOnComplete: true,
      removeOnFail: false,
      stackTraceLimit: 0,
    },
  };
}

/** Undefined for a newer version, and for a job that something else has added. */
export function readStoredJob(data: unknown): Job | undefined {
  if (!isRecord(data) || data.version !== VERSION) return undefined;
  const { id, payload } = data;
  return typeof id === 'string' && typeof payload === 'string' ? { id, payload } : undefined;
}

/** BullMQ refuses integers and colons, and puts ids beside its own keys, where a job named `meta` would vanish. */
function toJobId(id: string): string {
  return `job-${id.replace(/[^\w.-]/g, (unit) => `%${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)}`;
}
