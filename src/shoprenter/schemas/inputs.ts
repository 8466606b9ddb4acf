/** The fields of write schemas. Each takes a natural value and gives the text that the API expects. Import as `* as input`. */
import * as z from 'zod/mini';
import { toDecimal } from '../../core/decimal.js';
import type { Open, Shape } from '../../core/schema/fields.js';
import { postprocess, preprocess } from '../../core/schema/pipes.js';

type Input<Value> = z.ZodMiniType<unknown, Value>;

type Accepted<Schema extends () => z.ZodMiniType> = z.input<ReturnType<Schema>>;

/** What a lazily built write schema accepts. Through `Pick`, so that an alias of it keeps its own name in hovers. */
export type InputOf<Schema extends () => z.ZodMiniType> = Pick<Accepted<Schema>, keyof Accepted<Schema>>;

export function text(): Input<string | null> {
  return z.nullable(z.string());
}

export function filledText(): Input<string> {
  return z.string().check(z.regex(/\S/, 'Expected text that is not empty'));
}

export function open<Known extends string>(): Input<Open<Known>> {
  return filledText();
}

/** An amount, a rate or a count. */
export function decimal(): z.ZodMiniType<string, string | number> {
  return postprocess(
    z.custom<string | number>(
      (value) => toDecimal(value) !== undefined,
      'Expected a number, or text such as "1990.50"',
    ),
    (value) => toDecimal(value) as string,
  );
}

/** For an amount that may be unset, which a DTO shows as `''`. */
export function optionalDecimal(): Input<string | number | null> {
  return preprocess((value: string | number | null) => (value === '' ? null : value), z.nullable(decimal()));
}

export function flag(): Input<boolean | 0 | 1 | '0' | '1'> {
  return postprocess(z.literal([true, false, 0, 1, '0', '1']), (value) => String(Number(value)));
}

/** A day, or a time with `separator` before it. Not a `Date`, whose day depends on a zone. */
export function day(separator: ' ' | 'T' = ' '): Input<string | null> {
  return z.nullable(
    postprocess(
      z
        .string()
        .check(
          z.regex(
            /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d?)?)?$/,
            "Expected a day in the shop's time, such as 2026-01-31",
          ),
        ),
      // The docs' requests have a bare day only in the fields that they write with a space.
      (value) => value.replace(/[T ]/, separator).replace(/ 00:00:00$/, ''),
    ),
  );
}

export function passwordHash(): Input<string> {
  return z
    .string()
    .check(z.regex(/^\$2[abxy]?\$\d\d\$[./A-Za-z\d]+$/, 'Expected a bcrypt hash, not the password itself'));
}

/** A nested list, whose items keep the name of their type. */
export function rows<Item>(item: z.ZodMiniType<unknown, Item>): Input<Item[]> {
  return z.array(item);
}

/** Another row, or a link to it. Only its id is sent. */
export function ref(): Input<{
  /** The other row's `id`, not its `innerId`. */
  id: string;
}> {
  return z.object({ id: z.string().check(z.minLength(1)) });
}

export function optionalRef(): Input<{
  /** The other row's `id`, not its `innerId`. */
  id: string;
} | null> {
  return z.nullable(ref());
}

/** Fields that are not listed are sent as they are, but left out of the type, so that a typo does not compile. */
export function body<Fields extends Shape>(shape: Fields): z.ZodMiniObject<Fields> {
  return z.looseObject(shape) as unknown as z.ZodMiniObject<Fields>;
}
