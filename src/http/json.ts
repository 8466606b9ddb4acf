import { isRecord } from '../core/values.js';
import type { Shape } from './types.js';

export interface FoundJson {
  readonly value: unknown;
  /** There was other text around the value. */
  readonly recovered: boolean;
}

export function hasShape(value: unknown, shape: Shape): boolean {
  if (shape !== 'list') return shape === 'any' || isRecord(value);
  // PHP writes a list that a plugin has filtered as an object with number keys.
  const keys = isRecord(value) ? Object.keys(value) : [];
  return Array.isArray(value) || (keys.length > 0 && keys.every((key) => /^\d+$/.test(key)));
}

/**
 * The JSON in a reply, also when PHP notices, HTML or a cache's comment surround it. Undefined unless there is
 * exactly one complete value of the expected shape. Takes linear time.
 */
export function findJson(text: string, shape: Shape): FoundJson | undefined {
  const whole = tryParse(text);
  if (whole) return { value: whole.value, recovered: false };
  const value = recover(text, shape);
  return value === undefined ? undefined : { value, recovered: true };
}

function tryParse(text: string): { value: unknown } | undefined {
  try {
    return { value: JSON.parse(text) };
  } catch {
    return undefined;
  }
}

/** Each failed parse throws, which is slow enough to matter a million times over. */
const MAX_CANDIDATES = 1000;

function recover(text: string, shape: Shape): unknown {
  // What can begin an API's reply: an object with a key, a list of objects, or an empty one.
  const opening = /\{\s{0,64}["}]|\[\s{0,64}[{\]]/g;
  const markup = /<(script|style|textarea)\b|<!--|^#\d+ /gim;
  let nextMarkup = markup.exec(text);
  let found: unknown;
  let candidates = 0;

  for (let start = opening.exec(text); start; ) {
    if (++candidates > MAX_CANDIDATES) return undefined;
    let end: number;
    if (nextMarkup && nextMarkup.index < start.index) {
      // JSON inside a script, a comment or a line of a stack trace is not the reply.
      end = endOfMarkup(text, nextMarkup);
    } else {
      end = endOfValue(text, start.index);
      // A value that never closes was cut off, and anything complete inside it is only a part.
      if (end === -1) return undefined;
      const parsed = tryParse(text.slice(start.index, end));
      if (parsed && hasShape(parsed.value, shape) && standsAlone(text, start.index, end, parsed.value)) {
        if (found !== undefined) return undefined;
        found = parsed.value;
      }
    }
    if (start.index < end) start = searchFrom(opening, text, end);
    if (nextMarkup && nextMarkup.index < end) nextMarkup = searchFrom(markup, text, end);
  }
  return found;
}

function searchFrom(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

function endOfMarkup(text: string, opened: RegExpExecArray): number {
  const endOfPlain = opened[0] === '<!--' ? '-->' : '\n';
  const closing = new RegExp(opened[1] ? `</${opened[1]}` : endOfPlain, 'gi');
  return searchFrom(closing, text, opened.index + 2) ? closing.lastIndex : text.length;
}

function endOfValue(text: string, start: number): number {
  let depth = 0;
  let inString = false;
  for (let index = start; index < text.length; index++) {
    const character = text[index];
    if (inString) {
      if (character === '\\') index++;
      else if (character === '"') inString = false;
    } else if (character === '"') inString = true;
    else if (character === '{' || character === '[') depth++;
    else if ((character === '}' || character === ']') && --depth === 0) return index + 1;
  }
  return -1;
}

const AFTER_EMPTY = /^(?:$|<!--|<(?:br|b|div|pre|script)\b|\/[*/]|[[{]|(?:PHP )?(?:Warning|Notice|Deprecated)\b)/i;

/**
 * Tells a reply from a part of a damaged value, and from brackets in the noise (`$items[]`, `name="ids[]"`). An empty
 * value is the easiest to mistake and the most harmful, so it must start a line or follow a tag, be followed only by a
 * comment or a notice, and not be inside a page.
 */
function standsAlone(text: string, start: number, end: number, value: unknown): boolean {
  const before = text.slice(Math.max(0, start - 256), start);
  const after = text.slice(end, end + 256).trimStart();
  if (/(?:"\s*:|[[,"'(=])$/.test(before.trimEnd()) || /^[,\]}"':;)]/.test(after)) return false;
  if (Object.keys(value as object).length > 0) return true;
  const startsOutput = /(?:^|[>\n]|\bline \d+)\s*$/.test(before);
  return startsOutput && AFTER_EMPTY.test(after) && !/<(?:!doctype|html|body)\b/i.test(text);
}
