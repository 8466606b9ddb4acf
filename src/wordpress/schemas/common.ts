import * as z from 'zod/mini';
import { type DateInput, readMoment, toDigits } from '../../core/dates.js';
import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { postprocess, preprocess } from '../../core/schema/pipes.js';
import { isRecord } from '../../core/values.js';

const renderedTextSchema = once(() =>
  field.object({
    /** HTML as the site shows it, with entities such as `&amp;`. It is never written. */
    rendered: field.text(),
    /**
     * The text as it is stored, with its blocks and shortcodes. Only with `where('context', 'edit')`, or after a write.
     */
    raw: field.optional(field.text()),
  }),
);

/** A text as the site shows it and, for those who may edit it, as it is stored. */
export type WpText = field.RowOf<typeof renderedTextSchema>;
export const renderedText = (): field.Field<WpText> => renderedTextSchema();

const protectedTextSchema = once(() =>
  field.object({
    /** HTML as the site shows it, with entities such as `&amp;`. It is never written. */
    rendered: field.text(),
    /**
     * The text as it is stored, with its blocks and shortcodes. Only with `where('context', 'edit')`, or after a
     * write.
     */
    raw: field.optional(field.text()),
    /** The post has a password. Without it, `rendered` is empty. */
    protected: field.boolean(),
    /** 1 if the content is made of blocks, else 0. Comes with `raw`. */
    block_version: field.optional(field.number()),
  }),
);

/** A text that the post's password may hide. */
export type WpProtectedText = field.RowOf<typeof protectedTextSchema>;
export const protectedText = (): field.Field<WpProtectedText> => protectedTextSchema();

/** Custom fields that are registered with `show_in_rest`. */
export const meta = once(() => field.record(field.json()));

export const links = once(() => field.optional(field.record(field.json())));

/** Text, or a field as it was read. Only `raw` is ever written: `rendered` has lost its blocks and shortcodes. */
export type WpTextInput =
  | string
  | {
      /**
       * The text as it is stored, with its blocks and shortcodes. Only with `where('context', 'edit')`, or after a write.
       */
      raw?: string | undefined;
      /** HTML as the site shows it, with entities such as `&amp;`. It is never written. */
      rendered?: string | undefined;
    };

export function textInput(): z.ZodMiniType<string, WpTextInput> {
  // Sent as plain text, because WordPress ignores an empty title inside an object.
  return preprocess(
    (value: WpTextInput) => (isRecord(value) ? value.raw : value),
    z.string("Expected text, or an object with raw. WordPress ignores rendered; where('context', 'edit') reads raw"),
  );
}

/** A `Date` or ISO text. Null resets the date. */
export function dateInput(): z.ZodMiniType<string | null, DateInput | null> {
  return postprocess(z.custom<DateInput | null>(), (value, context) => {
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

export function idInput(): z.ZodMiniInt {
  return z.int().check(z.nonnegative());
}

/** For a value that stands for "none" in a row, but that WordPress refuses in a write. */
export function omitWhen<Value>(
  unset: NoInfer<Value>,
  schema: z.ZodMiniType<unknown, Value>,
): z.ZodMiniType<unknown, Value> {
  return preprocess((value: Value) => (value === unset ? undefined : value), z.optional(schema));
}

export function metaInput(): z.ZodMiniType<Record<string, unknown>, Record<string, unknown>> {
  return z.record(z.string(), z.unknown());
}

type Writable<Fields extends field.Shape> = z.ZodMiniType<object, z.input<z.ZodMiniObject<Fields>>>;

/** The input of a create. It drops what `row` has and `input` lacks, which is read-only, and passes plugins' fields. */
export function toCreate<Fields extends field.Shape>(
  input: z.ZodMiniObject<Fields>,
  row: z.ZodMiniObject,
): Writable<Fields> {
  return writable(input, row, () => true);
}

/** As `toCreate`. A row that was read without its `raw` texts can be written back, which leaves them as they are. */
export function toUpdate<Fields extends field.Shape>(
  input: z.ZodMiniObject<Fields>,
  row: z.ZodMiniObject,
): Writable<Fields> {
  const isOnlyRendered = (value: unknown): boolean => isRecord(value) && 'rendered' in value && value.raw === undefined;
  return writable(input, row, (value, given) => !('id' in given && isOnlyRendered(value)));
}

function writable<Fields extends field.Shape>(
  input: z.ZodMiniObject<Fields>,
  row: z.ZodMiniObject,
  keep: (value: unknown, given: object) => boolean,
): Writable<Fields> {
  const isReadOnly = (key: string): boolean => Object.hasOwn(row.shape, key) && !Object.hasOwn(input.shape, key);
  const strip = (given: unknown): unknown =>
    isRecord(given)
      ? Object.fromEntries(Object.entries(given).filter(([key, value]) => !isReadOnly(key) && keep(value, given)))
      : given;
  return preprocess(strip, z.catchall(input, z.unknown())) as unknown as Writable<Fields>;
}

/** Lets an alias keep its name in hovers and declarations. An interface would too, but fits no `Record<string, unknown>`. */
export type Named<Fields> = Omit<Fields, never>;
