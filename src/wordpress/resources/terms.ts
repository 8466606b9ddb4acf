import * as z from 'zod/mini';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import * as filter from '../rest/filters.js';
import { ownMethods } from '../rest/query.js';
import {
  categoryCreateSchema,
  categoryUpdateSchema,
  tagCreateSchema,
  tagUpdateSchema,
  type WpCategory,
  type WpCategoryInput,
  type WpTag,
  type WpTagInput,
  wpCategorySchema,
  wpTagSchema,
} from '../schemas/term.js';
import { compareTerm } from './comparisons.js';
import {
  commonFilters,
  type DeleteOptions,
  defineContent,
  deleteOptions,
  nameSearch,
  type Sluggable,
  slug,
  slugs,
} from './shared.js';

const SORTS = ['id', 'name', 'slug', 'description', 'count', 'term_group', 'include', 'include_slugs'] as const;

const tagFilters = () => ({
  ...commonFilters(),
  /** Part of the name or the slug. */
  search: nameSearch(),
  /** Any of these whole slugs. */
  slug: slugs(),
  /** Leaves out those without published posts. */
  hide_empty: filter.flag(),
  // WordPress takes 0 for no filter.
  /** Only those of this post. */
  post: z.int().check(z.positive()),
});

export const categories = /* @__PURE__ */ defineContent(() => ({
  name: 'categories',
  path: 'categories',
  schema: rowType<WpCategory>(wpCategorySchema),
  filters: () => ({
    ...tagFilters(),
    /** Only those right below this one. 0 for the top. */
    parent: filter.id(),
  }),
  sorts: SORTS,
  numbered: true,
  create: inputType<WpCategoryInput>(categoryCreateSchema),
  update: inputType<Partial<WpCategoryInput>>(categoryUpdateSchema),
  delete: inputType<DeleteOptions>(deleteOptions),
  touches: ['posts'],
  afterWrite: [compareTerm()],
  methods: ownMethods<Sluggable>({ slug }),
}));

interface WpCategoryTypes extends TypesOf<typeof categories> {}
/** What `wp.categories()` returns. */
export type WpCategoryQuery = Query<WpCategoryTypes>;

export const tags = /* @__PURE__ */ defineContent(() => ({
  name: 'tags',
  path: 'tags',
  schema: rowType<WpTag>(wpTagSchema),
  filters: tagFilters,
  sorts: SORTS,
  create: inputType<WpTagInput>(tagCreateSchema),
  update: inputType<Partial<WpTagInput>>(tagUpdateSchema),
  delete: inputType<DeleteOptions>(deleteOptions),
  touches: ['posts'],
  afterWrite: [compareTerm()],
  methods: ownMethods<Sluggable>({ slug }),
}));

interface WpTagTypes extends TypesOf<typeof tags> {}
/** What `wp.tags()` returns. */
export type WpTagQuery = Query<WpTagTypes>;
