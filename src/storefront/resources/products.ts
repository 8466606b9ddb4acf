import { NotFoundError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import { rowType, type TypesOf } from '../../query/declaration.js';
import type { Finder } from '../../query/source.js';
import type { Query } from '../../query/types.js';
import { checkSort, subtractParents } from '../../woocommerce/resources/prepare.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import { meansNoRow } from '../../wordpress/rest/errors.js';
import { rowParams } from '../../wordpress/rest/params.js';
import { type Resource, rowPath } from '../../wordpress/rest/resource.js';
import { productSchema, type StoreProduct } from '../schemas/catalogue.js';
import { catalogueList, defineCatalogue } from './define.js';
import { productFilters, variationFilters } from './product-filters.js';
import { checkAttributes, narrowToSale, pricesToMinorUnits, rowsAt, separateSlugsFromIds } from './product-hooks.js';

const SORTS = ['id', 'date', 'modified', 'title', 'slug', 'price', 'menu_order', 'include'] as const;
/** At `products/<slug>`, these lead to other routes. */
const OTHER_ROUTES = /^(?:attributes|brands|categories|collection-data|reviews|tags)$/i;

function byIdOrSlug(connection: Connection, resource: Resource): Finder {
  return {
    meansNoRow,
    async find(state, id, signal) {
      const query = rowParams(resource, state);
      if (typeof id === 'string' && OTHER_ROUTES.test(id)) {
        const [row] = await rowsAt('products', { ...query, slug: id }, state, { connection, signal });
        if (row) return row;
        const code = 'woocommerce_rest_product_invalid_slug';
        throw new NotFoundError(`No product has the slug ${show(id)}.`, { status: 404, code });
      }
      const path = rowPath({ ...resource, id: typeof id === 'string' ? 'text' : 'number' }, id);
      const request = connection.to('GET', path, { query, expect: 'object', signal, cacheable: !state.fresh });
      return (await connection.api.send(request)).body;
    },
  };
}

export const products = defineCatalogue(() => ({
  name: 'products',
  path: 'products',
  schema: rowType<StoreProduct>(productSchema),
  filters: productFilters,
  sorts: [...SORTS, 'popularity', 'rating', 'comment_count'],
  list: catalogueList,
  finder: byIdOrSlug,
  beforeRead: [checkSort, subtractParents, separateSlugsFromIds, checkAttributes, narrowToSale, pricesToMinorUnits],
}));

interface StoreProductTypes extends Omit<TypesOf<typeof products>, 'id'> {
  id: number | string;
}
/** `find` takes an id or a slug. */
export type StoreProductQuery = Query<StoreProductTypes>;

export const variations = defineCatalogue(() => ({
  name: 'variations',
  path: 'products',
  schema: rowType<StoreProduct>(productSchema),
  filters: variationFilters,
  sorts: SORTS,
  id: 'none',
  list: catalogueList,
  adjust: (params) => ({ ...params, type: 'variation' }),
  beforeRead: [checkSort, subtractParents, narrowToSale, pricesToMinorUnits],
}));

interface StoreVariationTypes extends TypesOf<typeof variations> {}
/** To read one by its id, use `products().find()`. */
export type StoreVariationQuery = Query<StoreVariationTypes>;
