import { createWarn, type Warn } from '../core/warnings.js';
import type { Link } from './link.js';

export function warnOf(onWarning: Warn | undefined, link: Link): Warn {
  return onWarning ? createWarn(onWarning) : link.warn;
}
