/** The schemas that filters are made of. Import as `* as filter`. */
import * as z from 'zod/mini';
import type { DateInput } from '../../core/dates.js';
import type { Open, Shape } from '../../core/schema/fields.js';
import { preprocess } from '../../core/schema/pipes.js';

export type Filter<Value> = z.ZodMiniType<unknown, Value>;

/** The type of `where` from a lazily built shape of filters. */
export type FiltersOf<Filters extends () => Shape> = {
  [Key in keyof ReturnType<Filters>]: z.input<ReturnType<Filters>[Key]>;
};

/** One value or a list of them; always a list once checked. */
export function many<Value>(item: z.ZodMiniType<unknown, Value>): Filter<Value | readonly Value[]> {
  return preprocess((value: Value | readonly Value[]) => (Array.isArray(value) ? value : [value]), z.array(item));
}

export function id(): Filter<number> {
  return z.int().check(z.nonnegative());
}

export function ids(): Filter<number | readonly number[]> {
  return many(id());
}

export function text(): Filter<string> {
  return z.string();
}

export function flag(): Filter<boolean> {
  return z.boolean();
}

/** Known values complete in the editor, and the shop judges any other. */
export function open<Known extends string>(): Filter<Open<Known>> {
  return z.string();
}

/** Only a type: the builder reads dates itself. */
function date(): Filter<DateInput> {
  return z.custom<DateInput>();
}

export function createdBounds(): {
  /** Created at this time or later, as with `after()`. */
  after: Filter<DateInput>;
  /** Created strictly before this time. */
  before: Filter<DateInput>;
} {
  return { after: date(), before: date() };
}

export function modifiedBounds(): {
  /** Last changed at this time or later, as with `modifiedAfter()`. */
  modified_after: Filter<DateInput>;
  /** Last changed strictly before this time. */
  modified_before: Filter<DateInput>;
} {
  return { modified_after: date(), modified_before: date() };
}
