import * as z from 'zod/mini';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import * as filter from '../../wordpress/rest/filters.js';
import { defineResource } from '../../wordpress/rest/query.js';
import { type ProductReviewInput, reviewInputSchema, reviewUpdateSchema } from '../inputs/catalogue.js';
import { type DeleteOptions, deleteOptions } from '../inputs/common.js';
import { email } from '../inputs/values.js';
import { type ProductReview, productReviewSchema } from '../schemas/catalogue.js';
import { compareReview } from './comparisons.js';
import { contextFilter, idFilters, searchText } from './filters.js';
import { longList } from './long-lists.js';
import { checkSort } from './prepare.js';

export const reviews = /* @__PURE__ */ defineResource(() => ({
  name: 'reviews',
  path: 'products/reviews',
  schema: rowType<ProductReview>(productReviewSchema),
  filters: () => ({
    ...contextFilter(),
    ...idFilters(),
    ...filter.createdBounds(),
    /** Looks in the text, and in the reviewer's name and address. */
    search: searchText(),
    /** Users' ids. */
    reviewer: filter.ids(),
    /** All but the reviews by the users with these ids. */
    reviewer_exclude: filter.ids(),
    /** The reviewer's whole address. */
    reviewer_email: email(),
    /** Only the reviews of these products. */
    product: filter.ids(),
    /** Default `approved`. `all` adds those on hold, but not spam or the trash. */
    status: z.enum(['all', 'hold', 'approved', 'spam', 'trash']),
  }),
  sorts: ['id', 'date', 'date_gmt', 'product', 'include'],
  list: longList,
  beforeRead: [checkSort],
  create: inputType<ProductReviewInput>(reviewInputSchema),
  update: inputType<Partial<ProductReviewInput>>(reviewUpdateSchema),
  delete: inputType<DeleteOptions>(deleteOptions),
  batch: true,
  touches: ['products'],
  afterWrite: [compareReview()],
}));

interface ProductReviewTypes extends TypesOf<typeof reviews> {}
/** What `woo.reviews()` returns. */
export type ProductReviewQuery = Query<ProductReviewTypes>;
