import type { Collection } from '../rest/collection.js';
import { omit } from '../rest/render.js';

const NEW_IN_10 = ['search_fields', 'pos_products_only'];

/** The collections as WooCommerce 9.9 has them. It ignores the filters that it does not know. */
export function asVersion9(collections: readonly Collection[]): Collection[] {
  return collections
    .filter(({ route }) => route !== 'wc/v3/variations')
    .map((collection) => ({
      ...collection,
      filters: omit(collection.filters, NEW_IN_10),
      ignores: [...(collection.ignores ?? []), ...NEW_IN_10],
      ...(collection.route === 'wc/v3/products/brands' && {
        view: (...args: Parameters<NonNullable<Collection['view']>>) => ({ ...collection.view?.(...args), count: 0 }),
      }),
    }));
}
