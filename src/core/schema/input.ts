import type * as z from 'zod';
import { ConfigError } from '../errors.js';
import { printable } from '../values.js';

const MAX_LISTED_ISSUES = 5;

/** Lists what a schema refused, by path. Values are left out: they may be passwords. */
export function describeIssues(error: z.ZodError): string {
  const listed = error.issues
    .slice(0, MAX_LISTED_ISSUES)
    .map((issue) => (issue.path.length > 0 ? `${issue.path.map(String).join('.')}: ${issue.message}` : issue.message));
  const more = error.issues.length - listed.length;
  return printable(listed.join('; ') + (more > 0 ? `; and ${more} more` : ''));
}

/** Checks a caller's input against a write or filter schema. `subject` names it, as in `orders.create()`. */
export function parseInput<Output>(schema: z.ZodType<Output>, input: unknown, subject: string): Output {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw new ConfigError(`Invalid input for ${subject}: ${describeIssues(result.error)}. Nothing was sent.`);
}
