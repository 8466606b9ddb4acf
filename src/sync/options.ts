import { ConfigError } from '../core/errors.js';
import { oneOf } from '../core/options.js';
import type { OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import { show } from '../core/values.js';
import { resourcesOf } from './feeds/platforms.js';
import type { SyncClient, SyncOptions, SyncResource } from './types.js';

const MINUTE_MS = 60_000;
const YEAR_MS = 366 * 24 * 60 * MINUTE_MS;

export interface SyncSettings extends Pick<SyncOptions, 'onProgress' | 'onChange' | 'dropChanges' | 'signal'> {
  readonly resources: readonly SyncResource[];
  readonly full: boolean;
  readonly overlapMs: number;
}

const flag = () => rule.custom<boolean>('true or false', (value) => typeof value === 'boolean');

export const syncOptions = (): OptionSchema<SyncOptions> => ({
  db: rule.any(),
  resources: rule.any(),
  full: flag(),
  overlapMs: rule.wholeNumber(0, YEAR_MS),
  onProgress: rule.callback(),
  onChange: rule.callback(),
  dropChanges: flag(),
  signal: rule.signal(),
});

/** Fills in the defaults of options that have been checked, and checks those that depend on the client. */
export function settingsOf(client: SyncClient, options: SyncOptions): SyncSettings {
  const available = resourcesOf(client);
  const { resources = available, full = false, overlapMs = 5 * MINUTE_MS } = options;
  if (!Array.isArray(resources) || resources.length === 0) {
    throw new ConfigError(`resources must list one or more of ${available.join(', ')}, but is ${show(resources)}.`);
  }
  const names = resources.map((name) => oneOf(`A resource of ${client.platform}`, name, available));
  return { ...options, resources: [...new Set(names)], full, overlapMs };
}
