import { ConfigError } from '../../core/errors.js';
import { rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import * as filter from '../../wordpress/rest/filters.js';
import type { BeforeRead } from '../../wordpress/rest/resource.js';
import { reviewSchema, type StoreReview } from '../schemas/catalogue.js';
import { catalogueList, defineCatalogue } from './define.js';
import { matchingNothing, rowsAt } from './product-hooks.js';

/** The shop adds a category's products to `product_id`, and takes a category without any for no filter. */
const checkCategory: BeforeRead = async (state, context) => {
  const { category_id: ids, product_id } = state.filters;
  if (!ids) return state;
  if (product_id)
    throw new ConfigError('The shop would list the reviews that match either category_id or product_id. Use one.');
  const found = await rowsAt('products', { category: String(ids), per_page: '1', _fields: 'id' }, state, context);
  return found.length > 0 ? state : matchingNothing(state);
};

export const reviews = defineCatalogue(() => ({
  name: 'reviews',
  path: 'products/reviews',
  schema: rowType<StoreReview>(reviewSchema),
  filters: () => ({
    /** Only the reviews of these products. */
    product_id: filter.ids(),
    /** Only the reviews of the products in these categories. */
    category_id: filter.ids(),
  }),
  sorts: ['id', 'date', 'rating', 'product'],
  id: 'none',
  list: catalogueList,
  beforeRead: [checkCategory],
}));

interface StoreReviewTypes extends TypesOf<typeof reviews> {}
/** Approved reviews. */
export type StoreReviewQuery = Query<StoreReviewTypes>;
