import { ConfigError } from './errors.js';
import { isRecord } from './values.js';

/** The signal in a call's options. Catches `get(signal)` and `first(5)`, whose argument would otherwise be ignored. */
export function signalOf(options: unknown): AbortSignal | undefined {
  if (options === undefined) return undefined;
  if (isRecord(options) && !('aborted' in options) && Object.keys(options).every((key) => key === 'signal')) {
    const { signal } = options;
    if (signal === undefined || (isRecord(signal) && 'aborted' in signal)) return signal as AbortSignal | undefined;
  }
  throw new ConfigError('This call takes only { signal }, with an AbortSignal. Filters go through where().');
}
