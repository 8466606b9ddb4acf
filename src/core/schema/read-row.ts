import type * as z from 'zod/mini';
import { ResponseError } from '../errors.js';
import { redact, redactDeep } from '../redact.js';
import { term } from '../terms.js';
import { isRecord, show } from '../values.js';
import type { Warn } from '../warnings.js';
import { descriptionOf, EXPECTED, type Reading } from './description.js';
import { MISFIT } from './readers.js';

export type Validation = 'lenient' | 'strict';

export interface ReadContext {
  readonly validation: Validation;
  readonly warn: Warn;
  /** Masked in whatever is quoted from the row. */
  readonly secrets: readonly string[];
}

/** Turns parsed JSON into a DTO, in place. `resource` names it in messages. */
export function readRow<Row>(schema: z.ZodMiniType<Row>, raw: unknown, resource: string, context: ReadContext): Row {
  const wrongShape = (): ResponseError =>
    new ResponseError(
      `Expected a row of ${resource}, but got ${show(redactDeep(raw, context.secrets))}. A plugin may be changing the reply.`,
    );
  if (!isRecord(raw)) throw wrongShape();

  const reading: Reading = {
    path: [],
    misfit(value, field) {
      const { secrets } = context;
      const id = typeof raw.id === 'string' ? redact(raw.id, secrets) : typeof raw.id === 'number' ? raw.id : undefined;
      const path = redact(reading.path.join('.'), secrets);
      const original = redactDeep(value, secrets);
      const found = value === undefined ? 'is missing' : `is ${show(original)}`;
      const problem = `In ${resource}${id === undefined ? '' : ` ${show(id)}`}, ${path} ${found}; expected ${EXPECTED[field.kind]}.`;
      if (field.essential || context.validation === 'strict' || field.read(undefined, reading) === MISFIT) {
        throw new ResponseError(
          `${problem} Correct the value in the shop, or leave the field out with ${term('select()')}.`,
        );
      }
      context.warn({ code: 'invalid_value', message: `${problem} Its empty value was used.`, id, path, original });
    },
  };
  const row = descriptionOf(schema).read(raw, reading);
  if (row === MISFIT) throw wrongShape();
  return row as Row;
}
