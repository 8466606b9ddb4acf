import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import type { Query } from '../../query/types.js';
import * as filter from '../rest/filters.js';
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
import {
  commonFilters,
  contentQuery,
  type DeleteOptions,
  deleteOptions,
  nameSearch,
  type Session,
  type Sluggable,
  slug,
  slugs,
} from './shared.js';

const SORTS = ['id', 'name', 'slug', 'description', 'count', 'term_group', 'include', 'include_slugs'] as const;

const tagFilters = once(() => ({
  ...commonFilters(),
  search: nameSearch(),
  slug: slugs(),
  hide_empty: filter.flag(),
  // WordPress takes 0 for no filter.
  post: z.int().check(z.positive()),
}));

const categoryFilters = once(() => ({ ...tagFilters(), parent: filter.id() }));

interface TermTypes<Row, Filters, Input> {
  row: Row;
  filters: Filters;
  id: number;
  sort: (typeof SORTS)[number];
  create: Input;
  update: Partial<Input>;
  delete: DeleteOptions;
  methods: Sluggable;
}

type CategoryTypes = TermTypes<WpCategory, filter.FiltersOf<typeof categoryFilters>, WpCategoryInput>;
type TagTypes = TermTypes<WpTag, filter.FiltersOf<typeof tagFilters>, WpTagInput>;

export type WpCategoryQuery = Query<CategoryTypes>;
export type WpTagQuery = Query<TagTypes>;

export function categories(session: Session): WpCategoryQuery {
  return contentQuery<CategoryTypes>(
    session,
    {
      name: 'categories',
      path: 'categories',
      numbered: true,
      schema: wpCategorySchema,
      filters: categoryFilters,
      sorts: SORTS,
      create: categoryCreateSchema,
      update: categoryUpdateSchema,
      delete: deleteOptions,
      touches: ['posts'],
    },
    { slug },
  );
}

export function tags(session: Session): WpTagQuery {
  return contentQuery<TagTypes>(
    session,
    {
      name: 'tags',
      path: 'tags',
      schema: wpTagSchema,
      filters: tagFilters,
      sorts: SORTS,
      create: tagCreateSchema,
      update: tagUpdateSchema,
      delete: deleteOptions,
      touches: ['posts'],
    },
    { slug },
  );
}
