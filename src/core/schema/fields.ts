/**
 * The fields that read schemas are made of. Each accepts every known variant form of its type, and gives its empty
 * value when the field is missing. Import as `* as field`.
 */

import * as z from 'zod/mini';
import { readMoment, toDigits } from '../dates.js';
import { toDecimal } from '../decimal.js';
import { once } from '../once.js';
import { isRecord } from '../values.js';
import { described, descriptionOf, EXPECTED, type FieldDescription } from './description.js';
import { type AnySchema, READABLE } from './parse.js';
import { preprocess } from './pipes.js';
import { readChild, readObject } from './read-parts.js';
import { asList, asObject, isEmpty, MISFIT, toText } from './readers.js';

export type Field<Value> = z.ZodMiniType<Value, unknown>;

/** Known values complete in the editor, and any other text passes. */
export type Open<Known extends string> = Known | (string & {});

/** The DTO type of a lazily built schema. */
export type Infer<Schema extends () => z.ZodMiniType> = z.output<ReturnType<Schema>>;

/**
 * As `Infer`, for an alias that keeps its own name in hovers and errors. An interface would keep it too, but fits no
 * `Record<string, unknown>`.
 */
export type RowOf<Schema extends () => z.ZodMiniType> = Pick<Infer<Schema>, keyof Infer<Schema>>;

/** The fields of `Part`, as a row holds them. Unlike the interface itself, this fits a `Record<string, unknown>`. */
export type Plain<Part> = { [Name in keyof Part]: Part[Name] };

/** A field from a conversion that returns MISFIT for a value of no known form. */
export function scalar<Value>(
  description: Omit<FieldDescription, 'read'>,
  convert: (value: unknown) => Value | typeof MISFIT,
): Field<Value> {
  const schema = z.transform((value: unknown, context) => {
    const result = convert(value);
    if (result === MISFIT)
      context.issues.push({ code: 'custom', message: `Expected ${EXPECTED[description.kind]}`, input: value });
    return result as Value;
  });
  return described(schema, { ...description, read: convert });
}

function toNumber(value: unknown): number | typeof MISFIT {
  if (typeof value === 'number') return Number.isFinite(value) ? value : MISFIT;
  const parsed = Number(toDecimal(value));
  return Number.isFinite(parsed) ? parsed : MISFIT;
}

/** An id from a number or from digits. */
export function toId(value: unknown): number | typeof MISFIT {
  const parsed = typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : value;
  return Number.isSafeInteger(parsed) ? (parsed as number) : MISFIT;
}

function toMoney(value: unknown): string | typeof MISFIT {
  return toDecimal(value) ?? (isEmpty(value) ? '' : MISFIT);
}

function toBoolean(value: unknown): boolean | typeof MISFIT {
  if (typeof value === 'boolean') return value;
  if (isEmpty(value)) return false;
  const word = typeof value === 'object' ? '' : String(value).toLowerCase();
  if (word === '1' || word === 'yes' || word === 'true') return true;
  return word === '0' || word === 'no' || word === 'false' ? false : MISFIT;
}

/** Days up to the 28th exist in every month, so these need no calendar. */
const PLAIN_DATE = /^[12]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d$/;
const UNSET_DATE = /^(?:0000-00-00|-0*1-11-(?:29|30))/;

function toDate(value: unknown, zone: '' | 'Z'): string | null | typeof MISFIT {
  if (typeof value === 'string' && PLAIN_DATE.test(value)) return value + zone;
  if (isEmpty(value)) return null;
  if (typeof value !== 'string') return MISFIT;
  if (UNSET_DATE.test(value)) return null;
  const moment = readMoment(value);
  if (!moment) return MISFIT;
  return moment.local || zone ? toDigits(moment.ms) + zone : value;
}

/** The id of a row or of one of its parts. A row cannot be read without its own; that of a part becomes 0. */
export const id: () => Field<number> = once(() => scalar({ kind: 'id', placeholder: 0 }, toId));

/** The id of something else, 0 when there is none. */
export const reference: () => Field<number> = once(() =>
  scalar({ kind: 'id' }, (value) => (isEmpty(value) ? 0 : toId(value))),
);

/** As `id`, for an id or a slug that is text. */
export const key: () => Field<string> = once(() =>
  scalar({ kind: 'id', placeholder: '' }, (value) => (isEmpty(value) ? MISFIT : toText(value))),
);

/** Decimal text, `''` when unset. Other text, such as a price that was typed as `5990.-`, is kept with a warning. */
export const money: () => Field<string> = once(() => scalar({ kind: 'money' }, toMoney));

/** An amount of an order or a refund. These are added up, so the row is refused when one is unreadable. */
export const orderAmount: () => Field<string> = once(() => scalar({ kind: 'money', essential: true }, toMoney));

export const text: () => Field<string> = once(() => scalar({ kind: 'text' }, toText));

/** A count or quantity, fractions included; 0 when unset. */
export const number: () => Field<number> = once(() =>
  scalar({ kind: 'number' }, (value) => (isEmpty(value) ? 0 : toNumber(value))),
);

export const boolean: () => Field<boolean> = once(() => scalar({ kind: 'flag' }, toBoolean));

/** `YYYY-MM-DDTHH:mm:ss` in the shop's time, null when unset. */
export const date: () => Field<string | null> = once(() => scalar({ kind: 'date' }, (value) => toDate(value, '')));

/** `YYYY-MM-DDTHH:mm:ssZ`, null when unset. */
export const utcDate: () => Field<string | null> = once(() =>
  scalar({ kind: 'utcDate' }, (value) => toDate(value, 'Z')),
);

/** Any JSON, untouched; null when missing. */
export const json: () => Field<unknown> = once(() => scalar<unknown>({ kind: 'json' }, (value) => value ?? null));

/** Text with known values: `open<'draft' | 'publish'>()`. */
export function open<Known extends string>(): Field<Open<Known>> {
  return text();
}

/** `inner`, after `convert` has turned a form of a platform or a plugin into the usual one. It must not change its argument. */
export function converted<Value>(convert: (value: unknown) => unknown, inner: z.ZodMiniType<Value>): Field<Value> {
  const description = descriptionOf(inner);
  return described(preprocess(convert, inner), {
    ...description,
    read: (value, reading) => description.read(convert(value), reading),
  });
}

/** Null for every empty form; `false` counts as one, so this is not for booleans. */
export function nullable<Value>(inner: z.ZodMiniType<Value>): Field<Value | null> {
  const description = descriptionOf(inner);
  return described(
    preprocess((value) => (isEmpty(value) ? null : value), z.nullable(inner)),
    { ...description, read: (value, reading) => (isEmpty(value) ? null : description.read(value, reading)) },
  );
}

/** For a field that only some replies hold: left out, not filled in, when it is missing. */
export function optional<Value>(inner: z.ZodMiniType<Value>): z.ZodMiniOptional<Field<Value>> {
  const description = descriptionOf(inner);
  // The leading `unknown` keeps zod from running the inner field, which would fill in its empty value.
  return described(z.optional(z.pipe(z.unknown(), inner)), {
    ...description,
    read: (value, reading) => (value === undefined ? undefined : description.read(value, reading)),
  });
}

/** `unwrap` turns a platform's own list forms into an array first. */
export function list<Item>(item: z.ZodMiniType<Item>, unwrap: (value: unknown) => unknown = asList): Field<Item[]> {
  const description = descriptionOf(item);
  return described(preprocess(unwrap, z.array(item, READABLE)), {
    kind: 'list',
    item: description,
    read(value, reading) {
      const items = unwrap(value);
      if (!Array.isArray(items)) return MISFIT;
      for (let index = 0; index < items.length; index++) readChild(items, index, items[index], description, reading);
      return items.includes(undefined) ? items.filter((kept) => kept !== undefined) : items;
    },
  });
}

/** A list of ids. Plugins put whole rows in their place, as in `[{ id: 2, sku: 'A' }]`. */
export function ids(item: Field<number> = id()): Field<number[]> {
  return list(converted((value) => (isRecord(value) ? (value.id ?? value) : value), item));
}

/** As `z.record` with text keys, which would add half a kilobyte to every bundle. */
export function recordOf<Output, Input>(
  item: z.ZodMiniType<Output, Input>,
): z.ZodMiniType<Record<string, Output>, Record<string, Input>> {
  return z.catchall(z.looseObject({}, READABLE), item);
}

/** An object with free keys and values of one kind. */
export function record<Value>(item: z.ZodMiniType<Value>): Field<Record<string, Value>> {
  const description = descriptionOf(item);
  return described(preprocess(asObject, recordOf(item)), {
    kind: 'record',
    item: description,
    read(value, reading) {
      const entries = asObject(value);
      if (!isRecord(entries)) return MISFIT;
      for (const [name, entry] of Object.entries(entries)) readChild(entries, name, entry, description, reading);
      return entries;
    },
  });
}

export type Shape = Record<string, AnySchema>;

/** A whole row. Unknown fields are kept at run time but left out of the type, so that a typo does not compile. */
export function row<Fields extends Shape>(shape: Fields): z.ZodMiniObject<Fields> {
  const fields = new Map(Object.entries(shape).map(([name, schema]) => [name, descriptionOf(schema)]));
  return described(z.looseObject(shape, READABLE), {
    kind: 'object',
    fields,
    read: (value, reading) => readObject(fields, value, reading),
  }) as unknown as z.ZodMiniObject<Fields>;
}

/** An object inside a row. When unset, each of its fields has its empty value. */
export function object<Fields extends Shape>(shape: Fields): Field<z.output<z.ZodMiniObject<Fields>>> {
  const inner = row(shape);
  return described(preprocess(asObject, inner), descriptionOf(inner));
}
