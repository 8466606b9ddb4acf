/** Stricter than the comparison of a write with its reply: here a name in another case, or a GTIN with one more zero, is a change. */
import { readMoment } from '../core/dates.js';
import { ConfigError } from '../core/errors.js';
import { unescapeHtml } from '../core/html.js';
import type { FieldDescription } from '../core/schema/description.js';
import { isRecord, show } from '../core/values.js';
import type { RawRow } from '../query/hooks.js';
import { isUnset, sameNumber, sameScalar } from '../query/same-value.js';
import type { Changes } from './catalogue.js';

/** Whether the shop already holds a value, where the field's kind does not tell. */
export type Holds = (wanted: unknown, held: unknown) => boolean;

const plain = (text: unknown): string => unescapeHtml(String(text)).replace(/\r\n?/g, '\n').trim().normalize();
const timeOf = (date: unknown): number | undefined => readMoment(String(date))?.ms;

/** An object holds what it has of the wanted keys. A list holds the same items in the same order. */
export function holds(wanted: unknown, held: unknown, field?: FieldDescription): boolean {
  if (field?.kind === 'flag') return sameScalar(wanted, held);
  if (isUnset(wanted) && isUnset(held)) return true;
  if (Array.isArray(wanted)) {
    return (
      Array.isArray(held) &&
      held.length === wanted.length &&
      wanted.every((item, index) => holds(item, held[index], field?.item))
    );
  }
  if (isRecord(wanted)) {
    const parts = Object.entries(wanted).filter(([, part]) => part !== undefined);
    return parts.every(([key, part]) => holds(part, isRecord(held) ? held[key] : undefined, field?.fields?.get(key)));
  }
  if (isUnset(wanted) || isUnset(held) || typeof held === 'object') return false;
  if (field?.kind === 'money' || field?.kind === 'number') return sameNumber(wanted, held);
  if (field?.kind === 'date' || field?.kind === 'utcDate') return timeOf(wanted) === timeOf(held);
  return plain(wanted) === plain(held);
}

/** The fields of `wanted` that differ from the product's. `rules` go by field. */
export function changesBetween(
  wanted: RawRow,
  product: RawRow,
  row: FieldDescription,
  rules: Readonly<Record<string, Holds>> = {},
): Changes {
  const changes: Changes = {};
  for (const [name, value] of Object.entries(wanted)) {
    if (!Object.hasOwn(product, name) || product[name] === undefined)
      throw new ConfigError(`The shop's products have no field ${show(name)}.`);
    const [held, field] = [product[name], row.fields?.get(name)];
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (rule ? rule(value, held) : holds(value, held, field)) continue;
    changes[name] = { from: partOf(held, value, name), to: asRead(value, field) };
  }
  return changes;
}

/** What a partial value would replace. */
function partOf(held: unknown, wanted: unknown, name: string): unknown {
  if (name === 'meta_data') {
    const keys = (wanted as RawRow[]).map(({ key }) => key);
    return (held as RawRow[]).filter(({ key }) => keys.includes(key)).map(({ key, value }) => ({ key, value }));
  }
  if (!isRecord(held) || !isRecord(wanted)) return held;
  return Object.fromEntries(Object.keys(wanted).map((key) => [key, held[key]]));
}

function asRead(value: unknown, field: FieldDescription | undefined): unknown {
  if (field?.kind === 'number' && !isUnset(value)) return Number(value);
  return field?.kind === 'flag' ? sameScalar(value, true) : value;
}
