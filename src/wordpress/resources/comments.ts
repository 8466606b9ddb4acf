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
    /** The relations to bring along, as `embed()` sets them. */
    _embed: relations(),
    /** Only the comments on these posts or pages. */
    post: filter.ids(),
    /** Only the answers to these comments. 0 for those that answer none. */
    parent: filter.ids(),
    /** All but the answers to these comments. */
    parent_exclude: filter.ids(),
    /** Only those by the users with these ids. Needs credentials. */
    author: filter.ids(),
    /** All but those by the users with these ids. Needs credentials. */
    author_exclude: filter.ids(),
    /** The writer's whole address. Needs credentials. */
    author_email: filter.text(),
    /** Default `approved`. `all` is that and `hold`; `any` adds spam and the trash. */
    status: postprocess(
      z.enum(['approved', 'approve', 'hold', 'spam', 'trash', 'all', 'any']),
      // Rows say "approved", but as a filter that word finds nothing.
      (status) => (status === 'approved' ? 'approve' : status),
    ),
    /** Any kind but `comment` needs credentials. */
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
