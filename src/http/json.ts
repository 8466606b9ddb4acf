import { endOfValue, tryParse } from '../core/json.js';
import { asList, isEmpty } from '../core/schema/readers.js';
import { isRecord } from '../core/values.js';
import type { Shape } from './types.js';

interface FoundJson {
  readonly value: unknown;
  /** There was other text around the value. */
  readonly recovered: boolean;
}

export function hasShape(value: unknown, shape: Shape): boolean {
  if (shape !== 'list') return shape === 'any' || isRecord(value);
  // `asList` also reads an empty value as no rows, which a reply must say with `[]`.
  return Array.isArray(value) || (!isEmpty(value) && Array.isArray(asList(value)));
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

/** Each failed parse throws, which is slow enough to matter a million times over. */
const MAX_CANDIDATES = 1000;

function recover(text: string, shape: Shape): unknown {
  // What can begin an API's reply: an object with a key, a list of objects, or an empty one.
  const opening = /\{\s{0,64}["}]|\[\s{0,64}[{\]]/g;
  const markup = /<(script|style|textarea)\b|<!--|^#\d+ /gim;
  let nextMarkup = markup.exec(text);
  let found: unknown;
  let candidates = 0;
  let sawOther = false;

  for (let start = opening.exec(text); start; ) {
    if (++candidates > MAX_CANDIDATES) return undefined;
    let end: number;
    if (nextMarkup && nextMarkup.index < start.index) {
      // JSON inside a script, a comment or a line of a stack trace is not the reply.
      end = endOfMarkup(text, nextMarkup);
    } else {
      const closed = endOfValue(text, start.index);
      // A value that never closes was cut off, and anything complete inside it is only a part.
      if (typeof closed !== 'number') return undefined;
      end = closed;
      const parsed = tryParse(text.slice(start.index, end));
      const empty = parsed !== undefined && isEmpty(parsed.value);
      sawOther ||= !empty;
      if (parsed && hasShape(parsed.value, shape) && standsAlone(text, start.index, end, empty)) {
        if (found !== undefined) return undefined;
        found = parsed.value;
      }
    }
    if (start.index < end) start = searchFrom(opening, text, end);
    if (nextMarkup && nextMarkup.index < end) nextMarkup = searchFrom(markup, text, end);
  }
  // Beside an error, a damaged value or a page, an empty value is more likely noise than the reply.
  const isDoubtful = found !== undefined && isEmpty(found) && (sawOther || /<(?:!doctype|html|body)\b/i.test(text));
  return isDoubtful ? undefined : found;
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

const AFTER_EMPTY = /^(?:$|<!--|<(?:br|b|div|pre|script)\b|\/[*/]|[[{]|(?:PHP )?(?:Warning|Notice|Deprecated)\b)/i;

/**
 * Tells a reply from a part of a damaged value, and from brackets in the noise (`$items[]`, `name="ids[]"`). An empty
 * value is the easiest to mistake and the most harmful, so it must start a line or follow a tag, and be followed only by a
 * comment or a notice.
 */
function standsAlone(text: string, start: number, end: number, empty: boolean): boolean {
  const before = text.slice(Math.max(0, start - 256), start);
  const after = text.slice(end, end + 256).trimStart();
  if (/(?:"\s*:|[[,"'(=])$/.test(before.trimEnd()) || /^[,\]}"':;)]/.test(after)) return false;
  if (!empty) return true;
  const startsOutput = /(?:^|[>\n]|\bline \d+)\s*$/.test(before);
  return startsOutput && AFTER_EMPTY.test(after);
}
