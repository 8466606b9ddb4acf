import { ConfigError } from '../core/errors.js';
import { checkCallback, integerInRange, oneOf, refuseUnknownOptions } from '../core/options.js';
import { show } from '../core/values.js';
import { signalOf } from '../query/internals.js';
import { resourcesOf } from './feeds/platforms.js';
import type { SyncClient, SyncOptions, SyncResource } from './types.js';

const SYNC_OPTIONS = ['db', 'resources', 'full', 'overlapMs', 'onProgress', 'signal'];
const MINUTE_MS = 60_000;
const YEAR_MS = 366 * 24 * 60 * MINUTE_MS;

export interface SyncSettings extends Pick<SyncOptions, 'onProgress' | 'signal'> {
  readonly resources: readonly SyncResource[];
  readonly full: boolean;
  readonly overlapMs: number;
}

export function checkFlag(name: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw new ConfigError(`${name} must be true or false, but is ${show(value)}.`);
}

/** `extra` names the options that `owner` has beyond those of `sync`. */
export function resolveSyncOptions(
  owner: string,
  client: SyncClient,
  options: SyncOptions,
  extra: readonly string[] = [],
): SyncSettings {
  const available = resourcesOf(client);
  refuseUnknownOptions(owner, options, [...SYNC_OPTIONS, ...extra]);
  const { resources = available, full = false, overlapMs = 5 * MINUTE_MS, onProgress, signal } = options;
  if (!Array.isArray(resources) || resources.length === 0) {
    throw new ConfigError(`resources must list one or more of ${available.join(', ')}, but is ${show(resources)}.`);
  }
  return {
    resources: [...new Set(resources.map((name) => oneOf(`A resource of ${client.platform}`, name, available)))],
    full: checkFlag('full', full),
    overlapMs: integerInRange('overlapMs', overlapMs, 0, YEAR_MS),
    onProgress: checkCallback('onProgress', onProgress),
    signal: signalOf({ signal }),
  };
}
