import { createQuery } from '../../query/builder.js';
import type { Exactly } from '../../query/declaration.js';
import type { ResourceTypes } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import { pagedList } from '../../wordpress/rest/lists.js';
import { type DefinedResource, definedBy, type RestTypes } from '../../wordpress/rest/query.js';
import type { ListReader, Resource } from '../../wordpress/rest/resource.js';
import { restSource } from '../../wordpress/rest/source.js';

/** As `defineResource`, but without the code for writes, which a browser would have to load. */
export function defineCatalogue<const Given extends Resource>(
  declare: () => Exactly<Given, Resource>,
): DefinedResource<RestTypes<Given>> {
  const open = <Types extends ResourceTypes>(connection: Connection, resource: Resource) =>
    createQuery<Types>(restSource(connection, resource));
  return definedBy<RestTypes<Given>, Connection, Resource>(declare, open);
}

/** Reads only a few pages ahead, so that one scan leaves the client's other requests to shoppers. */
export function catalogueList(connection: Connection, resource: Resource): ListReader {
  return pagedList(connection, resource, { ahead: 4 });
}
