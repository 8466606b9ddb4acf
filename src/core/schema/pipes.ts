/** Conversions on either side of a schema, which zod/mini leaves to `pipe` and `transform`. */
import * as z from 'zod/mini';

export function preprocess<Output, Input = unknown>(
  convert: (value: Input) => unknown,
  schema: z.ZodMiniType<Output>,
): z.ZodMiniType<Output, Input> {
  return z.pipe(z.transform(convert), schema);
}

/** `convert` runs only on a value that `schema` has accepted, and may still refuse it through `context.issues`. */
export function postprocess<Checked, Input, Output>(
  schema: z.ZodMiniType<Checked, Input>,
  convert: (value: Checked, context: z.core.ParsePayload) => Output,
): z.ZodMiniType<Awaited<Output>, Input> {
  return z.pipe(schema, z.transform(convert));
}
