import { choice, each, IDS } from '../rest/args.js';
import { ALL_VERBS, type Collection } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import { among, by, byInclude, dateFilters, idFilters, sameText, search, statusFilter } from '../rest/filters.js';
import type { State } from '../state.js';
import { avatarUrls, paragraphs, typeset } from '../text.js';
import { permalink } from './products.js';

export function reviews(state: State): Collection {
  return {
    route: 'wc/v3/products/reviews',
    table: state.reviews,
    verbs: ALL_VERBS,
    missing: 'woocommerce_rest_review_invalid_id',
    filters: {
      ...idFilters('both apply'),
      ...dateFilters(state, { created: 'date_created_gmt' }),
      search: search((review) => [review.review, review.reviewer, review.reviewer_email]),
      product: among('product_id', IDS),
      reviewer_email: sameText('reviewer_email', 'email'),
      status: statusFilter(choice('all', 'hold', 'approved', 'spam', 'trash'), 'approved', ['spam', 'trash']),
    },
    sorts: {
      ...each(by('date_created_gmt'), ['date', 'date_gmt']),
      id: by('id'),
      include: byInclude,
      product: by('product_id'),
    },
    defaultSort: ['date_gmt', 'desc'],
    fields: {
      ...each('string', ['reviewer', 'reviewer_email', 'review']),
      ...each('integer', ['product_id', 'rating']),
      status: choice('approved', 'hold', 'spam', 'unspam', 'trash', 'untrash'),
    },
    required: ['product_id', 'reviewer', 'reviewer_email', 'review'],
    blank: () => ({
      date_created_gmt: state.now(),
      status: 'approved',
      ...each('', ['reviewer', 'reviewer_email', 'review']),
      ...each(0, ['product_id', 'rating']),
      verified: false,
    }),
    write(review, input, before) {
      if (!state.products.get(review.product_id))
        throw new Refusal(404, 'woocommerce_rest_product_invalid_id', 'Invalid product ID.');
      if (before && input.review) review.review = input.review.replaceAll('\\', '').replace(/['"]/g, '\\$&');
      if (review.status.startsWith('un')) review.status = 'approved';
    },
    unforced: 'trash',
    deletesLikeWordPress: true,
    view(review, { home, query, isWrite }) {
      const product = state.products.get(review.product_id);
      return {
        ...review,
        review: isWrite || query.context === 'edit' ? review.review : paragraphs(review.review),
        product_name: typeset(product?.name ?? ''),
        product_permalink: product ? permalink(state, product, home) : '',
        reviewer_avatar_urls: avatarUrls(home),
      };
    },
  };
}
