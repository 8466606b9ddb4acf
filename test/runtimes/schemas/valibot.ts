import * as v from 'valibot';

export const code = v.string();
export const gift = v.optional(v.boolean());
export const length = v.pipe(
  v.string(),
  v.transform((text) => text.length),
);
export const stock = v.object({ count: v.number() });
export const slowStock = v.pipeAsync(
  stock,
  v.checkAsync(async ({ count }) => count > 0),
);
