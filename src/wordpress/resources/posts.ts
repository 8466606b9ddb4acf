import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { QueryState } from '../../query/source.js';
import type { Query } from '../../query/types.js';
import * as filter from '../rest/filters.js';
import { pagedList } from '../rest/lists.js';
import { ownMethods } from '../rest/query.js';
import type { BeforeRead, ReadContext } from '../rest/resource.js';
import { resolveSlugs } from '../rest/slugs.js';
import {
  pageCreateSchema,
  pageUpdateSchema,
  postCreateSchema,
  postUpdateSchema,
  type WpPage,
  type WpPageInput,
  type WpPost,
  type WpPostFormat,
  type WpPostInput,
  type WpPostStatus,
  wpPageSchema,
  wpPostSchema,
} from '../schemas/post.js';
import { compareEntry } from './comparisons.js';
import {
  commonFilters,
  type DeleteOptions,
  defineContent,
  deleteOptions,
  type Embeddable,
  embed,
  relations,
  type Sluggable,
  slug,
  slugs,
  subtractPairs,
} from './shared.js';

/** Of posts, pages and media. */
export const ENTRY_SORTS = [
  'id',
  'date',
  'modified',
  'title',
  'slug',
  'author',
  'relevance',
  'include',
  'include_slugs',
] as const;

export const entryFilters = once(() => ({
  ...commonFilters(),
  ...filter.createdBounds(),
  ...filter.modifiedBounds(),
  /** The relations to bring along, as `embed()` sets them. */
  _embed: relations(),
  /** Any of these whole slugs. */
  slug: slugs(),
  /** Only those by the users with these ids. */
  author: filter.ids(),
  /** All but those by the users with these ids. */
  author_exclude: filter.ids(),
  /** Where `search` looks. Without it, in all three. */
  search_columns: filter.many(z.enum(['post_title', 'post_content', 'post_excerpt'])),
  /** Makes `search` match a whole field, not a part. */
  search_semantics: z.literal('exact'),
}));

const articleFilters = once(() => ({
  ...entryFilters(),
  /** Default `publish`. */
  status: filter.many(filter.open<WpPostStatus | 'any'>()),
  /** Of a protected post, for `find()`. */
  password: filter.text(),
}));

/** An id or a slug, or a list of which any may match. */
export type Terms = number | string | readonly (number | string)[];

const terms = (): filter.Filter<Terms> => filter.many(z.union([filter.id(), z.string()]));

export interface PostMethods extends Sluggable, Embeddable {
  /** Posts in this category or in any of these, by slug or id. Subcategories do not count. */
  category(category: Terms): this;
  /** Posts with this tag or with any of these, by slug or id. */
  tag(tag: Terms): this;
}

export const posts = /* @__PURE__ */ defineContent(() => ({
  name: 'posts',
  path: 'posts',
  schema: rowType<WpPost>(wpPostSchema),
  filters: () => ({
    ...articleFilters(),
    /** Ids or slugs, of which any may match. */
    categories: terms(),
    /** Leaves out the posts in any of these, by id or slug. */
    categories_exclude: terms(),
    /** Ids or slugs, of which any may match. */
    tags: terms(),
    /** Leaves out the posts with any of these, by id or slug. */
    tags_exclude: terms(),
    /** With `OR`, a post need match only one of `categories` and `tags`. */
    tax_relation: z.enum(['AND', 'OR']),
    /** Whether it is kept at the top of the blog. */
    sticky: filter.flag(),
    /** Any of these formats. */
    format: filter.many(filter.open<WpPostFormat>()),
  }),
  sorts: ENTRY_SORTS,
  beforeRead: [subtractPairs, resolveTerms, settleSticky],
  create: inputType<WpPostInput>(postCreateSchema),
  update: inputType<WpPostInput>(postUpdateSchema),
  delete: inputType<DeleteOptions>(deleteOptions),
  touches: ['categories', 'tags', 'media', 'comments', 'users'],
  afterWrite: [compareEntry()],
  methods: ownMethods<PostMethods>({
    slug,
    embed,
    category: ({ query }, category) => query.where('categories', category),
    tag: ({ query }, tag) => query.where('tags', tag),
  }),
}));

interface WpPostTypes extends TypesOf<typeof posts> {}
/** What `wp.posts()` returns. */
export type WpPostQuery = Query<WpPostTypes>;

export interface PageMethods extends Sluggable, Embeddable {}

export const pages = /* @__PURE__ */ defineContent(() => ({
  name: 'pages',
  path: 'pages',
  schema: rowType<WpPage>(wpPageSchema),
  filters: () => ({
    ...articleFilters(),
    /** Only the pages right below these. 0 for the top. */
    parent: filter.ids(),
    /** All but the pages right below these. */
    parent_exclude: filter.ids(),
    /** Only the pages with exactly this value. */
    menu_order: z.int(),
  }),
  sorts: [...ENTRY_SORTS, 'parent', 'menu_order'],
  beforeRead: [subtractPairs],
  create: inputType<WpPageInput>(pageCreateSchema),
  update: inputType<WpPageInput>(pageUpdateSchema),
  delete: inputType<DeleteOptions>(deleteOptions),
  touches: ['media', 'comments', 'users'],
  afterWrite: [compareEntry()],
  methods: ownMethods<PageMethods>({ slug, embed }),
}));

interface WpPageTypes extends TypesOf<typeof pages> {}
/** What `wp.pages()` returns. */
export type WpPageQuery = Query<WpPageTypes>;

const TAXONOMIES = { categories: 'categories', categories_exclude: 'categories', tags: 'tags', tags_exclude: 'tags' };

const resolveTerms: BeforeRead = (state, context) => resolveSlugs(state, TAXONOMIES, context);

/** WordPress turns `sticky` into an `include` or an `exclude`, and obeys only `include` when it then has both. */
async function settleSticky(state: QueryState, { connection, resource, signal }: ReadContext): Promise<QueryState> {
  const { sticky, include, exclude, ...rest } = state.filters;
  if (sticky === undefined || !(sticky ? exclude : include)) return state;
  const lookUp = { filters: { sticky: true, status: rest.status }, params: state.params, dates: {}, fields: ['id'] };
  const stuck: unknown[] = [];
  for await (const { rows } of pagedList(connection, resource).scan(lookUp, signal)) {
    stuck.push(...rows.map((row) => Number((row as { id: unknown }).id)));
  }
  const [wanted, unwanted] = (sticky ? [stuck, exclude] : [include, stuck]) as [unknown[], unknown[]];
  return { ...state, filters: { ...rest, include: wanted.filter((id) => !unwanted.includes(id)) } };
}
