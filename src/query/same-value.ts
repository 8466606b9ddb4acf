/** Tells a shop's harmless respelling of a value from another value. */
import { toDecimal } from '../core/decimal.js';
import { unescapeHtml } from '../core/html.js';
import { asList, asObject } from '../core/schema/readers.js';
import { isRecord } from '../core/values.js';

const TAG = /<\/?([a-z][a-z\d]*)\b[^<>]*>|<!--[^<>]*>/g;
const FLAGS: Readonly<Record<string, boolean>> = { 1: true, true: true, yes: true, 0: false, false: false, no: false };

export function isUnset(value: unknown): boolean {
  return (
    value === undefined ||
    value === null ||
    value === '' ||
    (typeof value === 'object' && Object.keys(value).length === 0)
  );
}

/** The number of digits after the point. */
export function placesOf(amount: unknown): number {
  return toDecimal(amount)?.split('.')[1]?.length ?? 0;
}

/** `9.9` and `'9.90'`. 0 is not the same as no value. */
export function sameNumber(sent: unknown, saved: unknown): boolean {
  const [a, b] = [toDecimal(sent), toDecimal(saved)];
  if (a === undefined || b === undefined) return false;
  const digits = (text: string): string => text.replace(/^(-?)0+(?=\d)/, '$1').replace(/(\.\d*[1-9])0+$|\.0+$/, '$1');
  return digits(a) === digits(b) || (Number(a) === 0 && Number(b) === 0);
}

/** Whether `shown` is `amount`, rounded to as many places as it has. */
export function roundsTo(amount: unknown, shown: unknown): boolean {
  const distance = Math.abs(Number(toDecimal(amount)) - Number(toDecimal(shown)));
  return distance <= 0.5 * 10 ** -placesOf(shown) + 1e-9;
}

/** Lets pass what WordPress and its like do to text: entities, case, white space, typesetting, paragraphs, and tags that they add. */
export function sameText(sent: string, saved: string): boolean {
  const [a, b] = [sent, saved].map((text) => unescapeHtml(unescapeHtml(text)).normalize().toLowerCase()) as [
    string,
    string,
  ];
  const words = (html: string): string =>
    html
      .replace(TAG, '')
      .replace(/%(?:20|5b|5d)/g, decodeURIComponent)
      .replace(/\s+/g, '')
      .replace(/['"‘’“”„«»′″]/g, "'")
      .replace(/[-–—]+/g, '-')
      .replaceAll('…', '...');
  const tags = (html: string): string[] => Array.from(html.matchAll(TAG), ([, name = 'p']) => name);
  const kept = new Set([...tags(b), 'p', 'br']);
  return words(a) === words(b) && tags(a).every((name) => kept.has(name));
}

/** Scalars of any form, as PHP stores them: `true` is `'1'`, `false` is `''`, and a number is text. */
export function sameScalar(sent: unknown, saved: unknown): boolean {
  if (sent === saved || (isUnset(sent) && isUnset(saved))) return true;
  if (typeof sent === 'boolean' || typeof saved === 'boolean') {
    const flagOf = (value: unknown) => (isUnset(value) ? false : FLAGS[String(value).toLowerCase()]);
    return flagOf(sent) === flagOf(saved);
  }
  if (typeof sent === 'object' || typeof saved === 'object' || saved === undefined) return false;
  // PHP prints a number with 14 digits.
  if (typeof sent === 'number' && !Number.isInteger(sent) && sameNumber(sent.toPrecision(14), saved)) return true;
  return sameNumber(sent, saved) || sameText(String(sent), String(saved));
}

/** Free values, such as custom fields. The saved one may have more keys. */
export function sameJson(given: unknown, saved: unknown): boolean {
  const sent = isRecord(given) && typeof given.toJSON === 'function' ? given.toJSON() : given;
  if (typeof sent !== 'object' || isUnset(sent)) return sameScalar(sent, saved);
  const held = Array.isArray(sent) ? asList(saved) : asObject(saved);
  if (typeof held !== 'object' || held === null) return false;
  return Object.entries(sent).every(([key, value]) => sameJson(value, (held as Record<string, unknown>)[key]));
}
