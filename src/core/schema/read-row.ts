import type * as z from 'zod/mini';
import { ResponseError } from '../errors.js';
import { redact, redactDeep } from '../redact.js';
import { term } from '../terms.js';
import { isRecord, setOwn, show } from '../values.js';
import type { Warn } from '../warnings.js';
import { descriptionOf, EXPECTED, type FieldDescription, type Reading } from './description.js';
import { MISFIT } from './readers.js';

/** What a value of no known form does: `lenient` warns and uses the empty value, and `strict` throws. */
export type Validation = 'lenient' | 'strict';

/** A row that a list has left out, because it cannot be read. */
export interface InvalidRow {
  /** The list's name, such as `orders`. */
  resource: string;
  /** As the shop sent it. Undefined when the row has none that is a number or text. */
  id: number | string | undefined;
  /** What the list would have thrown. Its message names the field. */
  error: ResponseError;
  /** The row as the shop sent it, personal data included. */
  raw: unknown;
}

/** A promise that it returns is awaited, and whatever it throws ends the list. */
export type OnInvalidRow = (row: InvalidRow) => unknown;

export interface ReadContext {
  readonly validation: Validation;
  readonly warn: Warn;
  /** Masked in whatever is quoted from the row. */
  readonly secrets: readonly string[];
  readonly onInvalidRow?: OnInvalidRow | undefined;
}

export function idOfRaw(raw: unknown): number | string | undefined {
  return isRecord(raw) && (typeof raw.id === 'string' || typeof raw.id === 'number') ? raw.id : undefined;
}

/** What stands in for a value of no known form. Undefined when nothing can, and the row is of no use. */
function remedyFor(
  value: unknown,
  field: FieldDescription,
  reading: Reading,
): { value: unknown; said: string } | undefined {
  const { kind, essential, placeholder } = field;
  if (essential) return undefined;
  if (kind === 'money' && typeof value === 'string') return { value, said: 'The text was kept.' };
  const isInList = typeof reading.path.at(-1) === 'number';
  if (isInList && (kind === 'id' || kind === 'object')) return { value: undefined, said: 'It was left out.' };
  const empty = field.read(undefined, reading);
  // At the top, what has no empty value is the row's own id, or a field that the caller's schema demands.
  if (empty === MISFIT && reading.path.length === 1) return undefined;
  return { value: empty === MISFIT ? placeholder : empty, said: 'Its empty value was used.' };
}

/** Turns parsed JSON into a DTO, in place. A row that cannot be read is left as it was. `resource` names it in messages. */
export function readRow<Row>(schema: z.ZodMiniType<Row>, raw: unknown, resource: string, context: ReadContext): Row {
  const wrongShape = (): ResponseError =>
    new ResponseError(
      `Expected a row of ${resource}, but got ${show(redactDeep(raw, context.secrets))}. A plugin may be changing the reply.`,
    );
  if (!isRecord(raw)) throw wrongShape();

  const reading: Reading = {
    row: raw,
    path: [],
    replaced: [],
    misfit(value, field) {
      const { secrets } = context;
      const given = idOfRaw(raw);
      const id = typeof given === 'string' ? redact(given, secrets) : given;
      const path = redact(reading.path.join('.'), secrets);
      const original = redactDeep(value, secrets);
      const found = value === undefined ? 'is missing' : `is ${show(original)}`;
      const problem = `In ${resource}${id === undefined ? '' : ` ${show(id)}`}, ${path} ${found}; expected ${EXPECTED[field.kind]}.`;
      const remedy = context.validation === 'strict' ? undefined : remedyFor(value, field, reading);
      if (!remedy) {
        throw new ResponseError(
          `${problem} Correct the value in the shop, or leave the field out with ${term('select()')}.`,
        );
      }
      context.warn({ code: 'invalid_value', message: `${problem} ${remedy.said}`, id, path, original });
      return remedy.value;
    },
  };
  try {
    const row = descriptionOf(schema).read(raw, reading);
    if (row === MISFIT) throw wrongShape();
    return row as Row;
  } catch (error) {
    for (const [parent, key, value] of reading.replaced.reverse()) {
      if (value === undefined) delete (parent as Record<string, unknown>)[key];
      else setOwn(parent, String(key), value);
    }
    throw error;
  }
}
