import { once } from '../../core/once.js';
import { pathSegment } from '../../http/url.js';
import { createQuery } from '../../query/builder.js';
import { type Exactly, type FiltersOf, type InferTypes, methodsOf, type Typed } from '../../query/declaration.js';
import type { Implementation, MethodTable } from '../../query/methods.js';
import type { Query, ResourceTypes } from '../../query/types.js';
import { batch } from './batch.js';
import type { Connection } from './connection.js';
import type { Resource, ResourceContext } from './resource.js';
import { restSource } from './source.js';
import { create, remove, update } from './writes.js';

type IdOf<Given> = Given extends { id: 'none' } ? never : Given extends { id: 'text' } ? string : number;
type DatesOf<Keys> = ('after' extends Keys ? 'created' : never) | ('modified_after' extends Keys ? 'modified' : never);

/** The types of the queries that `restQuery` makes from a declaration. */
export type RestTypes<Given> = InferTypes<Given, IdOf<Given>, DatesOf<keyof FiltersOf<Given>>>;

/** Gives a client's unfiltered query on a resource. A nested one takes its parent's id too, which must be checked. */
type Opener<Types extends ResourceTypes, Client> = (client: Client, parent?: number | string) => Query<Types>;

export interface DefinedResource<Types extends ResourceTypes> extends Typed<Types> {
  /** @internal The public types need only `Types`, and would otherwise reach the whole transport. */
  (connection: Connection, parent?: number | string): Query<Types>;
}

/** An unfiltered query on a resource, with every verb that it declares. */
export function restQuery<Types extends ResourceTypes>(connection: Connection, resource: Resource): Query<Types> {
  const methods = {
    ...(resource.create && { create }),
    ...(resource.update && { update }),
    ...(resource.delete && { delete: remove }),
    ...(resource.batch && { batch }),
    ...resource.methods,
  };
  return createQuery<Types, ResourceContext>(restSource(connection, resource), methods, { connection, resource });
}

/** All there is to a resource, once. `declare` runs on first use, so that an import builds no schema. */
export function defineResource<const Given extends Resource>(
  declare: () => Exactly<Given, Resource>,
): DefinedResource<RestTypes<Given>> {
  return definedBy<RestTypes<Given>, Connection, Resource>(declare, restQuery);
}

/** For a client that adds something of its own to each declaration, on its way to `restQuery`. */
export function definedBy<Types extends ResourceTypes, Client extends object, Declared extends Resource>(
  declare: () => Declared,
  open: (client: Client, resource: Declared) => Query<Types>,
): Opener<Types, Client> {
  const declared = once((): Declared => {
    const resource = declare();
    return { ...resource, filters: resource.filters && once(resource.filters) };
  });
  // Queries are immutable, so all of a client's calls can start from one.
  const unfiltered = new WeakMap<Client, Query<Types>>();
  return (client, parent) => {
    const resource = declared();
    if (parent !== undefined) {
      return open(client, { ...resource, parent, path: resource.path.replace('{parent}', pathSegment(parent)) });
    }
    const query = unfiltered.get(client) ?? open(client, resource);
    unfiltered.set(client, query);
    return query;
  };
}

/** A resource's own methods, checked against the interface that documents them. */
export function ownMethods<Methods>(
  implementation: Implementation<Methods, ResourceContext>,
): MethodTable<ResourceContext> & Typed<Methods> {
  return methodsOf(implementation);
}
