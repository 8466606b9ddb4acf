import { signalOf } from '../../core/call-options.js';
import type { CallOptions } from '../../core/options.js';
import * as field from '../../core/schema/fields.js';
import { readRow } from '../../core/schema/read-row.js';
import { unusableReply } from '../../http/api.js';
import { type ResourceCall, rowPath } from '../../wordpress/rest/resource.js';
import { TOUCHED_BY } from '../cache-names.js';
import { type Product, productSchema } from '../schemas/product.js';

/** The shop answers with its internal form of the copy, so only the id is taken, and the product is read. */
export async function duplicateProduct(
  { query, connection, resource }: ResourceCall,
  productId: number,
  options?: CallOptions,
): Promise<Product> {
  query.refuseFilters('duplicate');
  const { api } = connection;
  const request = { expect: 'object', signal: signalOf(options) } as const;
  const { id } = await api.write(
    connection.to('POST', `${rowPath(resource, productId)}/duplicate`, request),
    ['products', ...TOUCHED_BY.product],
    ({ body }) => readRow(field.row({ id: field.id() }), body, 'products', api.reading),
  );
  try {
    const { body } = await api.send(connection.to('GET', rowPath(resource, id), request));
    return readRow(productSchema(), body, 'products', api.reading);
  } catch (error) {
    throw unusableReply(`Copying product ${productId} to product ${id}`, error, api.reading.secrets);
  }
}
