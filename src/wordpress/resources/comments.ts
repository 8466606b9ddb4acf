import * as z from 'zod/mini';
import { postprocess } from '../../core/schema/pipes.js';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import * as filter from '../rest/filters.js';
import { ownMethods } from '../rest/query.js';
import {
  commentCreateSchema,
  commentUpdateSchema,
  type WpComment,
  type WpCommentInput,
  wpCommentSchema,
} from '../schemas/comment.js';
import { compareComment } from './comparisons.js';
import {
  commonFilters,
  type DeleteOptions,
  defineContent,
  deleteOptions,
  type Embeddable,
  embed,
  relations,
} from './shared.js';

export const comments = /* @__PURE__ */ defineContent(() => ({
  name: 'comments',
  path: 'comments',
  schema: rowType<WpComment>(wpCommentSchema),
  filters: () => ({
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
  }),
  sorts: ['id', 'date', 'date_gmt', 'post', 'parent', 'type', 'include'],
  create: inputType<WpCommentInput>(commentCreateSchema),
  update: inputType<Partial<WpCommentInput>>(commentUpdateSchema),
  delete: inputType<DeleteOptions>(deleteOptions),
  touches: ['posts', 'pages', 'media'],
  afterWrite: [compareComment()],
  methods: ownMethods<Embeddable>({ embed }),
}));

interface WpCommentTypes extends TypesOf<typeof comments> {}
/** What `wp.comments()` returns. */
export type WpCommentQuery = Query<WpCommentTypes>;
