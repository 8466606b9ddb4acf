import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { where } from '../../query/refiners.js';
import type { QueryState } from '../../query/source.js';
import type { Query } from '../../query/types.js';
import * as filter from '../rest/filters.js';
import { pagedList } from '../rest/lists.js';
import type { HookContext, Resource } from '../rest/resource.js';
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
import {
  commonFilters,
  contentQuery,
  type DeleteOptions,
  deleteOptions,
  type Embeddable,
  embed,
  relations,
  type Session,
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
const PAGE_SORTS = [...ENTRY_SORTS, 'parent', 'menu_order'] as const;

export const entryFilters = once(() => ({
  ...commonFilters(),
  ...filter.createdBounds(),
  ...filter.modifiedBounds(),
  _embed: relations(),
  slug: slugs(),
  author: filter.ids(),
  author_exclude: filter.ids(),
  search_columns: filter.many(z.enum(['post_title', 'post_content', 'post_excerpt'])),
  search_semantics: z.literal('exact'),
}));

const articleFilters = once(() => ({
  ...entryFilters(),
  /** Default `publish`. */
  status: filter.many(filter.open<WpPostStatus | 'any'>()),
  /** Of a protected post, for `find()`. */
  password: filter.text(),
}));

type Terms = number | string | readonly (number | string)[];

const postFilters = once(() => {
  const terms: filter.Filter<Terms> = filter.many(z.union([filter.id(), z.string()]));
  return {
    ...articleFilters(),
    categories: terms,
    categories_exclude: terms,
    tags: terms,
    tags_exclude: terms,
    tax_relation: z.enum(['AND', 'OR']),
    sticky: filter.flag(),
    format: filter.many(filter.open<WpPostFormat>()),
  };
});

const pageFilters = once(() => ({
  ...articleFilters(),
  parent: filter.ids(),
  parent_exclude: filter.ids(),
  menu_order: z.int(),
}));

interface PostMethods extends Sluggable, Embeddable {
  /** Posts in this category or in any of these, by slug or id. Subcategories do not count. */
  category(category: Terms): this;
  /** Posts with this tag or with any of these, by slug or id. */
  tag(tag: Terms): this;
}

interface PostTypes {
  row: WpPost;
  filters: filter.FiltersOf<typeof postFilters>;
  id: number;
  sort: (typeof ENTRY_SORTS)[number];
  dates: 'created' | 'modified';
  create: WpPostInput;
  update: WpPostInput;
  delete: DeleteOptions;
  methods: PostMethods;
}

interface PageTypes {
  row: WpPage;
  filters: filter.FiltersOf<typeof pageFilters>;
  id: number;
  sort: (typeof PAGE_SORTS)[number];
  dates: 'created' | 'modified';
  create: WpPageInput;
  update: WpPageInput;
  delete: DeleteOptions;
  methods: Sluggable & Embeddable;
}

export type WpPostQuery = Query<PostTypes>;
export type WpPageQuery = Query<PageTypes>;

const TAXONOMIES = { categories: 'categories', categories_exclude: 'categories', tags: 'tags', tags_exclude: 'tags' };

const POSTS: Resource = {
  name: 'posts',
  path: 'posts',
  schema: wpPostSchema,
  filters: postFilters,
  sorts: ENTRY_SORTS,
  create: postCreateSchema,
  update: postUpdateSchema,
  delete: deleteOptions,
  touches: ['categories', 'tags', 'media', 'comments', 'users'],
  prepare: async (state, context) =>
    settleSticky(await resolveSlugs(subtractPairs(state), TAXONOMIES, context), context),
};

const PAGES: Resource = {
  name: 'pages',
  path: 'pages',
  schema: wpPageSchema,
  filters: pageFilters,
  sorts: PAGE_SORTS,
  create: pageCreateSchema,
  update: pageUpdateSchema,
  delete: deleteOptions,
  touches: ['media', 'comments', 'users'],
  prepare: async (state) => subtractPairs(state),
};

/** WordPress turns `sticky` into an `include` or an `exclude`, and obeys only `include` when it then has both. */
async function settleSticky(state: QueryState, { connection, signal }: HookContext): Promise<QueryState> {
  const { sticky, include, exclude, ...rest } = state.filters;
  if (sticky === undefined || !(sticky ? exclude : include)) return state;
  const lookUp = { filters: { sticky: true, status: rest.status }, params: {}, dates: {}, fields: ['id'] };
  const stuck: unknown[] = [];
  for await (const { rows } of pagedList(connection, POSTS).scan(lookUp, signal)) {
    stuck.push(...rows.map((row) => Number((row as { id: unknown }).id)));
  }
  const [wanted, unwanted] = (sticky ? [stuck, exclude] : [include, stuck]) as [unknown[], unknown[]];
  return { ...state, filters: { ...rest, include: wanted.filter((id) => !unwanted.includes(id)) } };
}

export function posts(session: Session): WpPostQuery {
  return contentQuery<PostTypes>(session, POSTS, {
    slug,
    embed,
    category(terms) {
      return where(this, 'categories', terms);
    },
    tag(terms) {
      return where(this, 'tags', terms);
    },
  });
}

export function pages(session: Session): WpPageQuery {
  return contentQuery<PageTypes>(session, PAGES, { slug, embed });
}
