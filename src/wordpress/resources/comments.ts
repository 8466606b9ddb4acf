import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { postprocess } from '../../core/schema/pipes.js';
import type { Query } from '../../query/types.js';
import * as filter from '../rest/filters.js';
import type { Resource } from '../rest/resource.js';
import {
  commentCreateSchema,
  commentUpdateSchema,
  type WpComment,
  type WpCommentInput,
  wpCommentSchema,
} from '../schemas/comment.js';
import {
  commonFilters,
  contentQuery,
  type DeleteOptions,
  deleteOptions,
  type Embeddable,
  embed,
  relations,
  type Session,
} from './shared.js';

const SORTS = ['id', 'date', 'date_gmt', 'post', 'parent', 'type', 'include'] as const;

const commentFilters = once(() => ({
  ...commonFilters(),
  ...filter.createdBounds(),
  _embed: relations(),
  post: filter.ids(),
  parent: filter.ids(),
  parent_exclude: filter.ids(),
  author: filter.ids(),
  author_exclude: filter.ids(),
  author_email: filter.text(),
  /** Default `approved`. `all` is that and `hold`; `any` adds spam and the trash. */
  status: postprocess(
    z.enum(['approved', 'approve', 'hold', 'spam', 'trash', 'all', 'any']),
    // Rows say "approved", but as a filter that word finds nothing.
    (status) => (status === 'approved' ? 'approve' : status),
  ),
  type: filter.open<'comment' | 'pingback' | 'trackback' | 'review'>(),
  /** Of a protected post, beside `post`. */
  password: filter.text(),
}));

interface CommentTypes {
  row: WpComment;
  filters: filter.FiltersOf<typeof commentFilters>;
  id: number;
  sort: (typeof SORTS)[number];
  dates: 'created';
  create: WpCommentInput;
  update: Partial<WpCommentInput>;
  delete: DeleteOptions;
  methods: Embeddable;
}

export type WpCommentQuery = Query<CommentTypes>;

const COMMENTS: Resource = {
  name: 'comments',
  path: 'comments',
  schema: wpCommentSchema,
  filters: commentFilters,
  sorts: SORTS,
  create: commentCreateSchema,
  update: commentUpdateSchema,
  delete: deleteOptions,
  touches: ['posts', 'pages', 'media'],
};

export function comments(session: Session): WpCommentQuery {
  return contentQuery<CommentTypes>(session, COMMENTS, { embed });
}
