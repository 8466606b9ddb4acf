import { linkedController } from '../../core/abort.js';
import { AuthError, ConfigError, RedirectError } from '../../core/errors.js';
import { messageOf } from '../../core/values.js';
import { syncEvery } from '../../sync/every.js';
import { sync } from '../../sync/sync.js';
import type { Database, SyncResult } from '../../sync/types.js';
import type { Context } from '../context.js';
import { refuseToMix, withDatabase } from '../database.js';
import { PipeClosed } from '../exit.js';
import { column } from '../output/columns.js';
import { type Format, fixedLayout, Printer } from '../output/printer.js';
import { Progress } from '../output/progress.js';
import { stdoutWriter } from '../output/sink.js';
import { planSync, type Target } from './plan.js';

export interface SyncFlags {
  db?: string;
  full?: boolean;
  param?: string[];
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
  ],
  undefined,
  ['finishedAt', 'resource', ...COUNTS],
);

export async function syncShops(context: Context, names: readonly string[], flags: SyncFlags): Promise<void> {
  const printer = new Printer(context, flags);
  const { every: everyMs, full = false } = flags;
  if (everyMs && printer.format === 'json')
    throw new ConfigError('--every never ends a JSON list. Use --format ndjson.');
  const targets = await planSync(context, names, flags.param);
  await withDatabase(context, { db: flags.db, create: true }, async (db) => {
    await refuseToMix(context, db);
    if (everyMs) await repeat(context, printer, targets, { db, full, everyMs });
    else await once(context, printer, targets, { db, full });
  });
}

async function once(
  context: Context,
  printer: Printer,
  targets: readonly Target[],
  settings: { db: Database; full: boolean },
): Promise<void> {
  const encoder = printer.encoder(LAYOUT);
  const write = stdoutWriter(context);
  // The counts are only a report: exit code 0 must mean that every shop was synced, read or not.
  const report = (text: string): Promise<void> =>
    write(text).catch((error: unknown) => {
      if (!(error instanceof PipeClosed)) throw error;
    });
  for (const { client, resources } of targets) {
    const progress = new Progress(context);
    const result = await sync(client, {
      ...settings,
      resources,
      signal: context.host.signal,
      onProgress: ({ resource, read, expected }) => progress.update(resource, read, expected),
    }).finally(() => progress.end());
    await report(encoder.page(rowsOf(context, result)));
  }
  await report(encoder.end());
}

/** A signal is the normal end here. A run that fails is reported, and the next one continues it. */
async function repeat(
  context: Context,
  printer: Printer,
  targets: readonly Target[],
  settings: { db: Database; full: boolean; everyMs: number },
): Promise<void> {
  const encoder = printer.encoder(LAYOUT);
  const write = stdoutWriter(context);
  const loops = linkedController(context.host.signal);
  // One shop's bar would overwrite another's.
  const progress = targets.length === 1 ? new Progress(context) : undefined;
  const running = targets.map(({ client, resources }) => {
    let hasWorked = false;
    return syncEvery(client, {
      ...settings,
      resources,
      signal: loops.signal,
      onProgress: ({ resource, read, expected }) => progress?.update(resource, read, expected),
      onResult(result) {
        hasWorked = true;
        progress?.end();
        write(encoder.page(rowsOf(context, result))).catch(loops.abort);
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
  if (!context.host.signal.aborted) loops.signal.throwIfAborted();
}

function rowsOf({ messages }: Context, { shop, resources }: SyncResult): unknown[] {
  const finishedAt = `${new Date().toISOString().slice(0, 19)}Z`;
  for (const { resource, hidden } of resources.filter((counts) => counts.hidden > 0)) {
    messages.warn(`These credentials may not see ${hidden} of the stored ${resource}, which were left as they are.`);
  }
  return resources.map((counts) => ({ finishedAt, shop, ...counts }));
}
