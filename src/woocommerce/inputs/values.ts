/** The values that write schemas are made of. Import as `* as value`. */
import * as z from 'zod/mini';
import { type DateInput, parseMoment, toDigits } from '../../core/dates.js';
import { toDecimal } from '../../core/decimal.js';
import { ConfigError } from '../../core/errors.js';
import type { Open } from '../../core/schema/fields.js';
import { postprocess } from '../../core/schema/pipes.js';

/** Decimal text or a finite number. `''` unsets it. */
export type MoneyInput = string | number;

export type Value<Input> = z.ZodMiniType<unknown, Input>;

export const text = (): Value<string> => z.string();
export const requiredText = (): Value<string> => z.string().check(z.regex(/\S/, 'Must not be empty'));
export const flag = (): Value<boolean> => z.boolean();
export const integer = (): Value<number> => z.int();
export const id = (): Value<number> => z.int().check(z.positive());
/** An id, or 0 for none. */
export const reference = (): Value<number> => z.int().check(z.nonnegative());
export const list = <Item>(item: Value<Item>): Value<readonly Item[]> => z.array(item);

/** The shop refuses numbers, and would read `1,234.50` or `9 EUR` as some other amount. */
export function money(): Value<MoneyInput> {
  return postprocess(
    z.custom<MoneyInput>((amount) => amount === '' || toDecimal(amount) !== undefined, {
      error: "Expected an amount such as '9.50' or 9.5, with a point and nothing else",
    }),
    (amount) => toDecimal(amount) ?? '',
  );
}

/** Plugins add values, so the shop judges any that is not known. */
export function open<Known extends string>(): Value<Open<Known>> {
  return requiredText();
}

/** One of a fixed set. Typed as open so that a row that was read fits, where `''` stands for a field that was missing. */
export function choice<const Choice extends string>(...choices: Choice[]): Value<Open<Choice>> {
  return postprocess(
    z
      .string()
      .check(
        z.refine((given) => given === '' || choices.includes(given as Choice), `Expected one of ${choices.join(', ')}`),
      ),
    (given) => given || undefined,
  );
}

/** The lookahead keeps the pattern linear: this text may be whatever a customer typed. */
export function email(): Value<string> {
  return z.string().check(z.regex(/^[^\s@]+@(?=[^\s@]+$).+\..+$/, 'Expected an email address'));
}

/** Digits for the shop's local time, digits and `Z` for an instant, and `''`, which unsets it, for null. */
export function date(): Value<DateInput | null> {
  return postprocess(z.custom<DateInput | null>(), (given, context) => {
    if (given === null || given === '') return '';
    try {
      const { ms, local } = parseMoment('it', given);
      return toDigits(ms) + (local ? '' : 'Z');
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      const message = 'Expected a Date, or text such as 2026-01-31, 2026-01-31T14:30:00 or 2026-01-31T14:30:00Z';
      context.issues.push({ code: 'custom', message, input: given });
      return z.NEVER;
    }
  });
}
