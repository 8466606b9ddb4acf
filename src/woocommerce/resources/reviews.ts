import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import type { Query } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import * as filter from '../../wordpress/rest/filters.js';
import { restQuery } from '../../wordpress/rest/query.js';
import { type ProductReviewInput, reviewInputSchema, reviewUpdateSchema } from '../inputs/catalogue.js';
import { type DeleteOptions, deleteOptions } from '../inputs/common.js';
import { email } from '../inputs/values.js';
import { type ProductReview, productReviewSchema } from '../schemas/catalogue.js';
import { contextFilter, idFilters, searchText } from './filters.js';
import { withSteps } from './prepare.js';
import type { Writable } from './types.js';

const SORTS = ['id', 'date', 'date_gmt', 'product', 'include'] as const;

const reviewFilters = once(() => ({
  ...contextFilter(),
  ...idFilters(),
  ...filter.createdBounds(),
  search: searchText(),
  /** Users' ids. */
  reviewer: filter.ids(),
  reviewer_exclude: filter.ids(),
  reviewer_email: email(),
  product: filter.ids(),
  /** Default `approved`. `all` adds those on hold, but not spam or the trash. */
  status: z.enum(['all', 'hold', 'approved', 'spam', 'trash']),
}));

interface ReviewTypes extends Writable<ProductReviewInput, Partial<ProductReviewInput>, DeleteOptions> {
  row: ProductReview;
  filters: filter.FiltersOf<typeof reviewFilters>;
  sort: (typeof SORTS)[number];
  dates: 'created';
}

export type ProductReviewQuery = Query<ReviewTypes>;

export function reviews(connection: Connection): ProductReviewQuery {
  const resource = withSteps({
    name: 'reviews',
    path: 'products/reviews',
    schema: productReviewSchema,
    filters: reviewFilters,
    sorts: SORTS,
    create: reviewInputSchema,
    update: reviewUpdateSchema,
    delete: deleteOptions,
    batch: true,
    touches: ['products'],
  });
  return restQuery<ReviewTypes>(connection, resource);
}
