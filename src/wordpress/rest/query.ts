import { createQuery } from '../../query/builder.js';
import type { Query, ResourceTypes } from '../../query/types.js';
import { batchMethod } from './batch.js';
import type { Connection } from './connection.js';
import type { Resource } from './resource.js';
import { restSource } from './source.js';
import { writeMethods } from './writes.js';

/** A resource's own methods, each called with the query as `this`. */
export type OwnMethods<Types extends ResourceTypes> = Types extends { methods: infer Methods }
  ? {
      [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => unknown
        ? (this: Query<Types>, ...args: Args) => unknown
        : never;
    }
  : never;

/** An unfiltered query on a resource, with every verb that it declares. */
export function restQuery<Types extends ResourceTypes>(
  connection: Connection,
  resource: Resource,
  methods?: OwnMethods<Types>,
): Query<Types> {
  const verbs = { ...writeMethods(connection, resource), ...batchMethod(connection, resource) };
  return createQuery<Types>(restSource(connection, resource), { ...verbs, ...methods });
}
