import { ConfigError } from '../../core/errors.js';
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
  return (body as unknown[]).filter(isRecord).map((row) => String(row.slug));
}

/**
 * The shop checks the choices of a single write, but in a batch puts its default in place of one that it does not
 * know. Any value beyond the `standard` ones, by field, is therefore checked against the route's own schema.
 */
export function checkBatchChoices(standard: Readonly<Record<string, readonly string[]>>): BeforeWrite {
  return async (writes, { connection, resource, signal, isBatch }) => {
    const doubtful = Object.entries(standard)
      .map(([name, known]) => ({ name, values: valuesBeyond(bodiesOf(writes), name, known) }))
      .filter(({ values }) => values.length > 0);
    if (!isBatch || doubtful.length === 0) return;
    const { body } = await connection.api.send(connection.to('OPTIONS', resource.path, { expect: 'object', signal }));
    const { schema } = body as { schema?: { properties?: Record<string, { enum?: unknown } | undefined> } };
    for (const { name, values } of doubtful) {
      const offered = [asList(schema?.properties?.[name]?.enum)].flat().map(String);
      refuseUnknown(name, values, offered.length > 0 ? offered : (standard[name] ?? []));
    }
  };
}
