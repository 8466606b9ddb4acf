/**
 * The shop stores a price or a measure as it was typed, such as `5990.-`, and a write may not hold such text. In a row
 * that is written back it is left out, once the shop has confirmed that it is not the caller's own.
 */
import type * as z from 'zod/mini';
import { toDecimal } from '../../core/decimal.js';
import { ConfigError } from '../../core/errors.js';
import { once } from '../../core/once.js';
import { preprocess } from '../../core/schema/pipes.js';
import { isRecord, show, without } from '../../core/values.js';
import { readRows } from '../../wordpress/rest/read-before.js';
import type { BeforeWrite } from '../../wordpress/rest/resource.js';
import type { Body } from '../inputs/body.js';

const WRITABLE = ['regular_price', 'sale_price', 'weight'];
const SIDES = ['length', 'width', 'height'];

const wasRead = (input: unknown): input is Body => isRecord(input) && ('date_modified' in input || '_links' in input);
const sidesOf = (row: Body | undefined): Body => (isRecord(row?.dimensions) ? row.dimensions : {});

function typedIn(fields: Body, names: readonly string[]): string[] {
  const isTyped = (value: unknown) => typeof value === 'string' && value !== '' && toDecimal(value) === undefined;
  return names.filter((name) => isTyped(fields[name]));
}

function leaveOut(input: unknown): unknown {
  if (!wasRead(input)) return input;
  const sides = typedIn(sidesOf(input), SIDES);
  return {
    ...without(input, ...typedIn(input, ['price', ...WRITABLE])),
    ...(sides.length > 0 && { dimensions: without(sidesOf(input), ...sides) }),
  };
}

/** For the update schema of a resource that has `checkTypedAmounts`. */
export function withoutTypedAmounts<Input>(schema: () => z.ZodMiniType<Body, Input>): () => z.ZodMiniType<Body, Input> {
  return once(() => preprocess<Body, Input>(leaveOut, schema()));
}

/** The typed amounts in `input` that `row` does not have. */
function differing(input: Body, row: Body | undefined): string[] {
  return [
    ...typedIn(input, WRITABLE).filter((name) => input[name] !== row?.[name]),
    ...typedIn(sidesOf(input), SIDES)
      .filter((name) => sidesOf(input)[name] !== sidesOf(row)[name])
      .map((name) => `dimensions.${name}`),
  ];
}

export const checkTypedAmounts: BeforeWrite = async (writes, context) => {
  const doubtful = writes.filter(({ input }) => wasRead(input) && differing(input, undefined).length > 0);
  const rows = await readRows(doubtful, { fields: [...WRITABLE, 'dimensions'], stops: () => true }, context);
  for (const [{ id, input }, before] of rows) {
    const [path] = differing(input as Body, before);
    if (path === undefined) continue;
    throw new ConfigError(
      `In ${context.resource.name} ${show(id)}, ${path} is neither what the shop has nor an amount such as '9.50', with a point and nothing else. Nothing was written.`,
    );
  }
};
