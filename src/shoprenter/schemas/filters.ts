/** The schemas of filters. Each also takes its value as the API spells it. Import as `* as filter`. */
import * as z from 'zod/mini';
import { postprocess, preprocess } from '../../core/schema/pipes.js';

type Filter<Value> = z.ZodMiniType<unknown, Value>;

export function innerId(minimum = 1): Filter<number | string> {
  const fromDigits = (value: number | string) =>
    typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  return preprocess(fromDigits, z.int().check(z.gte(minimum)));
}

export function flag(): Filter<boolean | 0 | 1 | '0' | '1'> {
  return postprocess(z.literal([true, false, 0, 1, '0', '1']), (value) => Number(value) === 1);
}

export function oneOrMany(): Filter<string | readonly string[]> {
  return preprocess((value: string | readonly string[]) => [value].flat(), z.array(z.string()));
}

/** Not empty: the API might take that for no filter. */
export function value(): Filter<string | number> {
  return z.union([z.string().check(z.minLength(1)), z.number()]);
}
