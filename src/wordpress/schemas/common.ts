import * as z from 'zod';
import { type DateInput, readMoment, toDigits } from '../../core/dates.js';
import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { isRecord } from '../../core/values.js';

/** HTML as the site shows it, and with `context=edit` the text that it was made from. */
export const renderedText = once(() => field.object({ rendered: field.text(), raw: field.optional(field.text()) }));

/** While `protected`, `rendered` is empty for a reader without the post's password. */
export const protectedText = once(() =>
  field.object({
    rendered: field.text(),
    raw: field.optional(field.text()),
    protected: field.boolean(),
    block_version: field.optional(field.number()),
  }),
);

/** Custom fields that are registered with `show_in_rest`. */
export const meta = once(() => field.record(field.json()));

export const links = once(() => field.optional(field.record(field.json())));

/** Text, or a field as it was read. Only `raw` is ever written: `rendered` has lost its blocks and shortcodes. */
export type TextInput = string | { raw?: string | undefined; rendered?: string | undefined };

export function textInput(): z.ZodType<string, TextInput> {
  // Sent as plain text, because WordPress ignores an empty title inside an object.
  return z.preprocess(
    (value: TextInput) => (isRecord(value) ? value.raw : value),
    z.string("Expected text, or an object with raw. WordPress ignores rendered; where('context', 'edit') reads raw"),
  );
}

/** A `Date` or ISO text. Null resets the date. */
export function dateInput(): z.ZodType<string | null, DateInput | null> {
  return z.custom<DateInput | null>().transform((value, context) => {
    if (value === null) return null;
    const text = value instanceof Date ? value.toJSON() : value;
    const moment = typeof text === 'string' ? readMoment(text) : undefined;
    if (moment) return toDigits(moment.ms) + (moment.local ? '' : 'Z');
    context.issues.push({
      code: 'custom',
      message: 'Expected a Date, or text such as 2026-01-31T14:30:00',
      input: value,
    });
    return z.NEVER;
  });
}

export function idInput(): z.ZodInt {
  return z.int().nonnegative();
}

/** For a value that stands for "none" in a row, but that WordPress refuses in a write. */
export function omitWhen<Value>(unset: NoInfer<Value>, schema: z.ZodType<unknown, Value>): z.ZodType<unknown, Value> {
  return z.preprocess((value: Value) => (value === unset ? undefined : value), schema.optional());
}

export function metaInput(): z.ZodType<Record<string, unknown>, Record<string, unknown>> {
  return z.record(z.string(), z.unknown());
}

export type Writable<Fields extends field.Shape> = z.ZodType<object, z.input<z.ZodObject<Fields>>>;

/** The input of a create. It drops what `row` has and `input` lacks, which is read-only, and passes plugins' fields. */
export function toCreate<Fields extends field.Shape>(input: z.ZodObject<Fields>, row: z.ZodObject): Writable<Fields> {
  return writable(input, row, () => true);
}

/** As `toCreate`. A row that was read without its `raw` texts can be written back, which leaves them as they are. */
export function toUpdate<Fields extends field.Shape>(input: z.ZodObject<Fields>, row: z.ZodObject): Writable<Fields> {
  const isOnlyRendered = (value: unknown): boolean => isRecord(value) && 'rendered' in value && value.raw === undefined;
  return writable(input, row, (value, given) => !('id' in given && isOnlyRendered(value)));
}

function writable<Fields extends field.Shape>(
  input: z.ZodObject<Fields>,
  row: z.ZodObject,
  keep: (value: unknown, given: object) => boolean,
): Writable<Fields> {
  const isReadOnly = (key: string): boolean => Object.hasOwn(row.shape, key) && !Object.hasOwn(input.shape, key);
  const strip = (given: unknown): unknown =>
    isRecord(given)
      ? Object.fromEntries(Object.entries(given).filter(([key, value]) => !isReadOnly(key) && keep(value, given)))
      : given;
  return z.preprocess(strip, input.loose()) as unknown as Writable<Fields>;
}
