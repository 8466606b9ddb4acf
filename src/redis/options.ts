import { checkCallback, integerInRange } from '../core/options.js';
import { createWarn, type Warn } from '../core/warnings.js';
import { LONGEST_TIMER_MS } from '../http/options.js';
import type { Link } from './link.js';

/** A span that a timer can hold. */
export function milliseconds(name: string, value: unknown, min = 1): number {
  return integerInRange(name, value, min, LONGEST_TIMER_MS);
}

export function warnOf(onWarning: Warn | undefined, link: Link): Warn {
  return checkCallback('onWarning', onWarning) ? createWarn(onWarning) : link.warn;
}
