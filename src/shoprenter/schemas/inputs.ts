/** The fields of write schemas. Each takes a natural value and gives the text that the API expects. Import as `* as input`. */
import * as z from 'zod';
import { toDecimal } from '../../core/decimal.js';
import type { Open, Shape } from '../../core/schema/fields.js';

export type Input<Value> = z.ZodType<unknown, Value>;

/** The type of what a lazily built write schema accepts. */
export type InputOf<Schema extends () => z.ZodType> = z.input<ReturnType<Schema>>;

export function text(): Input<string | null> {
  return z.string().nullable();
}

export function filledText(): Input<string> {
  return z.string().regex(/\S/, 'Expected text that is not empty');
}

export function open<Known extends string>(): Input<Open<Known>> {
  return filledText();
}

/** An amount, a rate or a count. */
export function decimal(): z.ZodType<string, string | number> {
  return z
    .custom<string | number>((value) => toDecimal(value) !== undefined, 'Expected a number, or text such as "1990.50"')
    .transform((value) => toDecimal(value) as string);
}

/** For an amount that may be unset, which a DTO shows as `''`. */
export function optionalDecimal(): Input<string | number | null> {
  return z.preprocess((value: string | number | null) => (value === '' ? null : value), decimal().nullable());
}

export function flag(): Input<boolean | 0 | 1 | '0' | '1'> {
  return z.literal([true, false, 0, 1, '0', '1']).transform((value) => String(Number(value)));
}

/** Not a `Date`, whose day depends on a zone. */
export function day(): Input<string | null> {
  return z
    .string()
    .regex(/^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d:\d\d?)?$/, "Expected a day in the shop's time, such as 2026-01-31")
    .transform((value) => value.replace(/[T ]00:00:00$/, ''))
    .nullable();
}

/** Another row, or a link to it. Only its id is sent. */
export function ref(): Input<{ id: string }> {
  return z.object({ id: z.string().min(1) });
}

export function optionalRef(): Input<{ id: string } | null> {
  return ref().nullable();
}

/** Fields that are not listed are sent as they are, but left out of the type, so that a typo does not compile. */
export function body<Fields extends Shape>(shape: Fields): z.ZodObject<Fields> {
  return z.looseObject(shape) as unknown as z.ZodObject<Fields>;
}
