import { sleep } from '../core/abort.js';
import { ConfigError } from '../core/errors.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import { messageOf } from '../core/values.js';
import { notify } from '../core/warnings.js';
import { milliseconds } from '../http/options.js';
import { withDriver } from './database.js';
import { DatabaseError } from './errors.js';
import { checkClient } from './feeds/platforms.js';
import { settingsOf, syncOptions } from './options.js';
import { type Attempt, resultOf, syncShop } from './sync.js';
import type { SyncClient, SyncOptions, SyncResult } from './types.js';

/** The options of each run, and what to call between runs. */
export interface SyncEveryOptions<Client extends SyncClient = SyncClient> extends SyncOptions<Client> {
  /** From the start of one run to the start of the next. Runs never overlap. */
  everyMs: number;
  /** Called after each run that succeeded. */
  onResult?: ((result: SyncResult) => void) | undefined;
  /**
   * Hears of a failed run, which the next one continues. Throw to end the loop.
   * @default the message is printed
   */
  onError?: ((error: unknown) => void | Promise<void>) | undefined;
}

const everyOptions = (): OptionSchema<SyncEveryOptions> => ({
  ...syncOptions(),
  everyMs: rule.required(milliseconds()),
  onResult: rule.callback(),
  onError: rule.callback(),
});

/**
 * Syncs now and then at an interval. Resolves when `signal` aborts, and rejects on what no further run can mend.
 *
 * @example
 * const stop = new AbortController();
 * await syncEvery(woo, { db: 'shop.db', everyMs: 60_000, signal: stop.signal });
 */
export async function syncEvery<Client extends SyncClient>(
  client: Client,
  options: SyncEveryOptions<Client>,
): Promise<void> {
  checkClient(client);
  const checked = checkOptions<SyncEveryOptions>('syncEvery', options, everyOptions);
  const { everyMs, onResult, onError = printFailure } = checked;
  let settings = settingsOf(client, checked);
  const { signal } = settings;

  await withDriver(options.db, signal, async (driver) => {
    while (!signal?.aborted) {
      const startedAt = performance.now();
      let attempt: Attempt | undefined;
      try {
        attempt = await syncShop(driver, client, settings);
        notify(onResult, resultOf(client, attempt));
      } catch (error) {
        if (signal?.aborted) return;
        if (!attempt && isFinal(error)) throw error;
        await onError(error);
      }
      // Otherwise each run would discard what the one before could not deliver.
      settings = { ...settings, dropChanges: false };
      await sleep(Math.max(0, startedAt + everyMs - performance.now()), signal).catch(() => {});
    }
  }).catch((error) => {
    // The abort came while the database was being opened.
    if (!signal?.aborted || error !== signal.reason) throw error;
  });
}

/** Running again after a purge would bring back what was meant to go. */
function isFinal(error: unknown): boolean {
  return error instanceof ConfigError || (error instanceof DatabaseError && ['corrupt', 'purged'].includes(error.code));
}

function printFailure(error: unknown): void {
  console.warn(`storewire: A sync failed, and will be tried again. ${messageOf(error)}`);
}
