import type { Connection } from '../../wordpress/rest/connection.js';
import { pagedList } from '../../wordpress/rest/lists.js';
import { splitLists } from '../../wordpress/rest/long-lists.js';
import type { ListReader, Resource } from '../../wordpress/rest/resource.js';

export function longList(connection: Connection, resource: Resource): ListReader {
  return splitLists(connection, resource, pagedList(connection, resource), {
    filters: ['sku', 'parent', 'product', 'include'],
    dateSorts: {
      date: 'date_created',
      date_gmt: 'date_created',
      registered_date: 'date_created',
      modified: 'date_modified',
    },
    overriding: resource.name === 'orders' ? ['product', 'search'] : ['on_sale'],
  });
}
