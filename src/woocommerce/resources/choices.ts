import { AuthError, ConfigError } from '../../core/errors.js';
import { asList } from '../../core/schema/readers.js';
import { isRecord, show } from '../../core/values.js';
import type { Write } from '../../query/hooks.js';
import type { BeforeWrite, HookContext } from '../../wordpress/rest/resource.js';
import type { Body } from '../inputs/body.js';

export const bodiesOf = (writes: readonly Write[]): Body[] => writes.map(({ body }) => body);

/** The values of one field in some bodies, apart from the given ones. */
export function valuesBeyond(bodies: readonly Body[], name: string, known: readonly string[]): string[] {
  const values = bodies.map((body) => body[name]).filter((value) => typeof value === 'string');
  return [...new Set(values)].filter((value) => !known.includes(value));
}

export function refuseUnknown(subject: string, given: readonly string[], known: readonly string[]): void {
  const unknown = given.find((value) => !known.includes(value));
  if (unknown === undefined) return;
  throw new ConfigError(
    `The shop has no ${subject} ${show(unknown)}, and would silently use its default. It has ${show(known, 400)}. Nothing was written.`,
  );
}

export async function slugsAt(path: string, { connection, signal }: HookContext): Promise<string[]> {
  const { body } = await connection.api.send(connection.to('GET', path, { expect: 'list', signal }));
  return (body as unknown[]).filter(isRecord).flatMap(({ slug }) => (slug === undefined ? [] : String(slug)));
}

/** The values that a route's schema lists for each field. A key that may not read can still ask for these. */
async function choicesAt(path: string, { connection, signal }: HookContext): Promise<(name: string) => string[]> {
  const { body } = await connection.api.send(connection.to('OPTIONS', path, { expect: 'object', signal }));
  const { schema } = body as { schema?: { properties?: Record<string, { enum?: unknown } | undefined> } };
  return (name) => [asList(schema?.properties?.[name]?.enum)].flat().map(String);
}

/** For the `catch` of a list of choices, which a write-only key may not read. */
export function orChoicesAt(path: string, name: string, context: HookContext): (error: unknown) => Promise<string[]> {
  return async (error) => {
    const choices = error instanceof AuthError ? (await choicesAt(path, context))(name) : [];
    if (choices.length === 0) throw error;
    return choices;
  };
}

/**
 * The shop checks the choices of a single write, but in a batch puts its default in place of one that it does not
 * know. Any value beyond the `standard` ones, by field, is therefore checked against the route's own schema.
 */
export function checkBatchChoices(standard: Readonly<Record<string, readonly string[]>>): BeforeWrite {
  return async (writes, context) => {
    const doubtful = Object.entries(standard)
      .map(([name, known]) => ({ name, values: valuesBeyond(bodiesOf(writes), name, known) }))
      .filter(({ values }) => values.length > 0);
    if (!context.isBatch || doubtful.length === 0) return;
    const choicesOf = await choicesAt(context.resource.path, context);
    for (const { name, values } of doubtful) {
      const offered = choicesOf(name);
      refuseUnknown(name, values, offered.length > 0 ? offered : (standard[name] ?? []));
    }
  };
}
