import * as rule from '../core/schema/rules.js';
import { createWarn, type Warn } from '../core/warnings.js';
import { LONGEST_TIMER_MS } from '../http/options.js';
import type { Link } from './link.js';

/** A span that a timer can hold. */
export function milliseconds(min = 1): rule.Rule<number | undefined> {
  return rule.wholeNumber(min, LONGEST_TIMER_MS);
}

export function warnOf(onWarning: Warn | undefined, link: Link): Warn {
  return onWarning ? createWarn(onWarning) : link.warn;
}
