import * as z from 'zod/mini';
// By name: through `z.locales`, a bundle would hold every language.
import { en } from 'zod/v4/locales';
import { once } from '../once.js';
import { didYouMean } from '../suggest.js';
import { show } from '../values.js';

/** A schema from `zod` or from `zod/mini`. */
export type AnySchema<Output = unknown, Input = unknown> = z.core.$ZodType<Output, Input>;

const english = once(() => en().localeError);

/**
 * Options that word a schema's issues. zod/mini says only "Invalid input" until a locale is set, but that setting
 * belongs to the application, so English stands in while there is none.
 */
export const READABLE: { readonly error: z.core.$ZodErrorMap } = {
  error(issue) {
    const { customError, localeError } = z.config();
    return localeError ? undefined : (customError?.(issue) ?? english()(issue));
  },
};

/** For a misspelt key in an object that takes no others. Anything else is left to `READABLE`. */
function suggestKey(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'unrecognized_keys') return undefined;
  const [key = ''] = issue.keys;
  const suggestion = didYouMean(key, Object.keys((issue.inst as z.ZodMiniObject).shape));
  return suggestion ? `Unrecognized key: ${show(key)} (${suggestion.trim()})` : undefined;
}

/** For our own schemas. Those of users go through `standard.ts`. */
export function safeParse<Output>(schema: AnySchema<Output>, value: unknown): z.util.SafeParseResult<Output> {
  return (schema as z.ZodMiniType<Output>).safeParse(value, {
    error: (issue) => suggestKey(issue) ?? READABLE.error(issue),
  });
}
