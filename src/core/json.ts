import { ConfigError } from './errors.js';
import { messageOf } from './values.js';

/** PHP's own limit. A few thousand levels overflow the stack in `JSON.stringify` and `structuredClone`. */
const MAX_DEPTH = 512;
export const TOO_DEEP = 'nested more than 512 levels deep';

/** Scanning text costs several times as much as walking its value, but each level of a long one costs the parser memory. */
const LONGEST_UNSCANNED = 1_000_000;

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** Set, this bit turns a square bracket into the matching brace. */
const BRACE_BIT = 0x20;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

/** Where the first list or object from `start` on ends. Follows only brackets and strings, and builds nothing. */
export function endOfValue(text: string, start: number): number | 'open' | 'too deep' {
  let depth = 0;
  for (let index = start; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) index = endOfString(text, index);
    else if ((code | BRACE_BIT) === OPEN_BRACE && ++depth > MAX_DEPTH) return 'too deep';
    else if ((code | BRACE_BIT) === CLOSE_BRACE && --depth === 0) return index + 1;
  }
  return 'open';
}

function endOfString(text: string, start: number): number {
  let index = start + 1;
  for (; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) break;
    if (code === BACKSLASH) index++;
  }
  return index;
}

export function nestsTooDeep(text: string): boolean {
  return endOfValue(text, 0) === 'too deep';
}

/** Undefined for text that is not JSON, or is nested too deep. */
export function tryParse(text: string): { value: unknown } | undefined {
  if (text.length > LONGEST_UNSCANNED && nestsTooDeep(text)) return undefined;
  try {
    const value: unknown = JSON.parse(text);
    return hasMoreLevels(value, MAX_DEPTH) ? undefined : { value };
  } catch {
    return undefined;
  }
}

/** Runs on every reply, so it makes no call for a scalar and no closure for a list. */
function hasMoreLevels(value: unknown, levels: number): boolean {
  if (value === null || typeof value !== 'object') return false;
  if (levels === 0) return true;
  if (Array.isArray(value)) {
    for (const item of value) if (hasMoreLevels(item, levels - 1)) return true;
    return false;
  }
  for (const key in value) {
    const item = (value as Record<string, unknown>)[key];
    if (typeof item === 'object' && hasMoreLevels(item, levels - 1)) return true;
  }
  return false;
}

/** A caller's value as JSON. `subject` names it, as in `The body`. */
export function toJson(value: unknown, subject: string): string {
  let problem = `it is ${TOO_DEEP}`;
  try {
    const text = JSON.stringify(value, refuseLossy);
    if (text === undefined) problem = `it is a ${typeof value}`;
    else if (!nestsTooDeep(text)) return text;
  } catch (error) {
    if (!/call stack|recursion/i.test(messageOf(error))) problem = messageOf(error).split('\n')[0] as string;
  }
  throw new ConfigError(`${subject} cannot be written as JSON: ${problem}. Nothing was sent.`);
}

/** JSON would turn these into null or `{}`, which clears the field, or into a list of byte values. */
function refuseLossy(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const given = this[key];
  let kind: string | undefined;
  if (typeof value === 'number' && !Number.isFinite(value)) kind = String(value);
  else if (given instanceof Date && value === null) kind = 'an invalid Date';
  else if (value instanceof Map || value instanceof Set) kind = 'a Map or a Set, not an object or a list';
  else if (given instanceof ArrayBuffer || ArrayBuffer.isView(given)) kind = 'bytes, which go as a Blob of their own';
  if (kind) throw new TypeError(`${key || 'it'} is ${kind}`);
  return value;
}
