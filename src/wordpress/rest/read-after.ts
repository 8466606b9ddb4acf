import type { RawRow, Write } from '../../query/hooks.js';
import { lookUpParams } from './params.js';
import { ifCheckable } from './read-before.js';
import type { Resource, WriteContext } from './resource.js';

/**
 * Reads a row for a check that can only warn, once for all the items of a batch. The write has happened by then, so
 * nothing here fails it, or holds it up with retries.
 */
export function readAfter(pathOf: (resource: Resource) => string, fields: string) {
  // A context lasts for one call, so no other waits on its promise.
  const reads = new WeakMap<WriteContext, Promise<RawRow>>();
  return (write: Write, context: WriteContext): Promise<RawRow | undefined> => {
    const { connection, resource, signal } = context;
    const query = { ...lookUpParams(context), _fields: fields };
    const request = connection.to('GET', pathOf(resource), { query, expect: 'object', mayRetry: () => false, signal });
    const read = reads.get(context) ?? connection.api.send(request).then(({ body }) => body as RawRow);
    reads.set(context, read);
    return ifCheckable(read, [write]).catch(() => undefined);
  };
}
