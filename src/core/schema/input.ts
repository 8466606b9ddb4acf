import { ConfigError } from '../errors.js';
import { printable, setOwn } from '../values.js';
import { type AnySchema, safeParse } from './parse.js';
import type { SchemaIssue } from './standard.js';

const MAX_LISTED_ISSUES = 5;

/** Lists what a schema refused, by path. Values are left out: they may be passwords. */
export function describeIssues({ issues }: { readonly issues: readonly SchemaIssue[] }): string {
  const listed = issues.slice(0, MAX_LISTED_ISSUES).map(({ path = [], message }) => {
    const keys = Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
    return keys.length > 0 ? `${keys.join('.')}: ${message}` : message;
  });
  const more = issues.length - listed.length;
  return printable(listed.join('; ') + (more > 0 ? `; and ${more} more` : ''));
}

/** Checks a caller's input against a write or filter schema. `subject` names it, as in `orders.create()`. */
export function parseInput<Output>(schema: AnySchema<Output>, input: unknown, subject: string): Output {
  const result = safeParse(schema, input);
  if (result.success) {
    keepProtoFields(input, result.data);
    return result.data;
  }
  throw new ConfigError(`Invalid input for ${subject}: ${describeIssues(result.error)}. Nothing was sent.`);
}

/** zod leaves a field named `__proto__` out of each object that it copies. This goes only as deep as those copies. */
function keepProtoFields(given: unknown, copy: unknown): void {
  if (given === copy || typeof given !== 'object' || typeof copy !== 'object' || !given || !copy) return;
  for (const [key, value] of Object.entries(given)) {
    if (key === '__proto__') setOwn(copy, key, value);
    else if (Object.hasOwn(copy, key)) keepProtoFields(value, (copy as Record<string, unknown>)[key]);
  }
}
