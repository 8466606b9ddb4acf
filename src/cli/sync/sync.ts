import { linkedController } from '../../core/abort.js';
import { toDigits } from '../../core/dates.js';
import { AuthError, ConfigError, RedirectError } from '../../core/errors.js';
import { messageOf } from '../../core/values.js';
import type { SyncChange } from '../../sync/change-types.js';
import { syncEvery } from '../../sync/every.js';
import { attemptSync } from '../../sync/sync.js';
import type { SyncOptions, SyncResult } from '../../sync/types.js';
import type { Context } from '../context.js';
import { refuseToMix, withDatabase } from '../database.js';
import { PipeClosed } from '../exit.js';
import { column } from '../output/columns.js';
import { toJson } from '../output/json.js';
import { type Format, fixedLayout, Printer } from '../output/printer.js';
import { Progress } from '../output/progress.js';
import { stdoutWriter } from '../output/sink.js';
import { planSync, type Target } from './plan.js';

export interface SyncFlags {
  db?: string;
  full?: boolean;
  param?: string[];
  changes?: boolean;
  dropChanges?: boolean;
  /** In milliseconds. */
  every?: number;
  format?: Format;
}

const COUNTS = ['read', 'created', 'updated', 'deleted', 'total'];
const LAYOUT = fixedLayout(
  [
    ...['finishedAt', 'shop', 'resource', 'table'].map((name) => column(name)),
    ...[...COUNTS, 'hidden'].map((name) => column(name, true)),
    column('resumed'),
    column('invalid', true),
  ],
  undefined,
  ['finishedAt', 'resource', ...COUNTS],
);

/** Standard output gets either the counts or the changes. */
interface Output {
  readonly onChange: ((change: SyncChange) => Promise<void>) | undefined;
  counts(result: SyncResult): Promise<void>;
  end(): Promise<void>;
}

function outputOf(context: Context, flags: SyncFlags): Output {
  const printer = new Printer(context, flags);
  const write = stdoutWriter(context);
  if (flags.changes) {
    if (flags.format && flags.format !== 'ndjson')
      throw new ConfigError('--changes prints NDJSON. Leave out --format.');
    return {
      // A change leaves the database only once its line has been written.
      onChange: (change) => write(`${toJson(change)}\n`),
      counts: async (result) => warnOfHidden(context, result),
      end: async () => {},
    };
  }
  if (flags.every && printer.format === 'json')
    throw new ConfigError('--every never ends a JSON list. Use --format ndjson.');
  const encoder = printer.encoder(LAYOUT);
  return {
    onChange: undefined,
    counts(result) {
      warnOfHidden(context, result);
      const { shop, resources } = result;
      const finishedAt = `${toDigits(Date.now())}Z`;
      return write(
        encoder.page(resources.map((counts) => ({ finishedAt, shop, ...counts, invalid: counts.invalid ?? 0 }))),
      );
    },
    end: () => write(encoder.end()),
  };
}

export async function syncShops(context: Context, names: readonly string[], flags: SyncFlags): Promise<void> {
  const output = outputOf(context, flags);
  const { every: everyMs, full, dropChanges } = flags;
  const targets = await planSync(context, names, flags.param);
  await withDatabase(context, { db: flags.db, create: true }, async (db) => {
    await refuseToMix(context, db);
    if (everyMs) await repeat(context, output, targets, { db, full, dropChanges, everyMs });
    else await once(context, output, targets, { db, full, dropChanges });
  });
}

/** Syncs all that it can, and then ends with the first failure. */
async function once(
  context: Context,
  output: Output,
  targets: readonly Target[],
  settings: SyncOptions,
): Promise<void> {
  // Exit code 0 must mean that every shop was synced, whether or not the output was read.
  const unlessClosed = (error: unknown): void => {
    if (!(error instanceof PipeClosed)) throw error;
  };
  const errors: unknown[] = [];
  let synced = 0;
  for (const { client, resources } of targets) {
    const progress = new Progress(context);
    const { result, failures } = await attemptSync(client, {
      ...settings,
      resources,
      signal: context.host.signal,
      onChange: output.onChange,
      onProgress: ({ resource, read, expected }) => progress.update(resource, read, expected),
    }).finally(() => progress.end());
    synced += result.resources.length;
    if (result.resources.length > 0) await output.counts(result).catch(unlessClosed);
    for (const { resource, error } of failures.filter((failure) => !(failure.error instanceof PipeClosed))) {
      const isKnown = errors.some((earlier) => messageOf(earlier) === messageOf(error));
      if (errors.length > 0 && !isKnown) context.messages.warn(`Syncing ${resource} failed. ${messageOf(error)}`);
      errors.push(error);
    }
  }
  // A run that got nothing prints nothing, not an empty list.
  if (synced > 0) await output.end().catch(unlessClosed);
  if (errors.length > 0) throw errors[0];
}

/** A signal is the normal end here. A run that fails is reported, and the next one continues it. */
async function repeat(
  context: Context,
  output: Output,
  targets: readonly Target[],
  settings: SyncOptions & { everyMs: number },
): Promise<void> {
  const loops = linkedController(context.host.signal);
  // One shop's bar would overwrite another's.
  const progress = targets.length === 1 ? new Progress(context) : undefined;
  const stopAll = (error: unknown): never => {
    loops.abort(error);
    throw error;
  };
  const { onChange } = output;
  const running = targets.map(({ client, resources }) => {
    let hasWorked = false;
    return syncEvery(client, {
      ...settings,
      resources,
      signal: loops.signal,
      onChange: onChange && ((change) => onChange(change).catch(stopAll)),
      onProgress: ({ resource, read, expected }) => progress?.update(resource, read, expected),
      onResult(result) {
        hasWorked = true;
        progress?.end();
        output.counts(result).catch(loops.abort);
      },
      onError(error) {
        progress?.end();
        // At the start these are mistakes in the set-up, which would otherwise look like a running service for ever.
        if (!hasWorked && (error instanceof AuthError || error instanceof RedirectError)) throw error;
        context.messages.warn(`A run failed, and the next one will continue it. ${messageOf(error)}`);
      },
    }).catch(loops.abort);
  });
  await Promise.all(running);
  progress?.end();
  // Each run has reported its own, and later ones may have read them.
  context.messages.rowsLeftOut = 0;
  if (!context.host.signal.aborted) loops.signal.throwIfAborted();
}

function warnOfHidden({ messages }: Context, { resources }: SyncResult): void {
  for (const { resource, hidden } of resources.filter((counts) => counts.hidden > 0)) {
    messages.warn(`These credentials may not see ${hidden} of the stored ${resource}, which were left as they are.`);
  }
}
