import type { Collection, Filter } from '../rest/collection.js';
import { omit } from '../rest/render.js';
import { fold } from '../text.js';

const NEW_IN_10 = ['search_fields', 'pos_products_only'];

/** All the words must be in the name, or all in the SKU. */
const IN_ONE_FIELD: Filter = {
  spec: 'string',
  keep: (text) => (row) =>
    [row.name, row.sku].some((field) =>
      fold(text)
        .split(' ')
        .every((word) => fold(field).includes(word)),
    ),
};

/** The collections as WooCommerce 9.9 has them. It ignores the filters that it does not know. */
export function asVersion9(collections: readonly Collection[]): Collection[] {
  return collections
    .filter(({ route }) => route !== 'wc/v3/variations')
    .map((collection) => ({
      ...collection,
      filters: {
        ...omit(collection.filters, NEW_IN_10),
        ...(collection.filters.search_name_or_sku && { search_name_or_sku: IN_ONE_FIELD }),
      },
      ignores: [...(collection.ignores ?? []), ...NEW_IN_10],
      ...(collection.route === 'wc/v3/products/brands' && {
        view: (...args: Parameters<NonNullable<Collection['view']>>) => ({ ...collection.view?.(...args), count: 0 }),
      }),
    }));
}
