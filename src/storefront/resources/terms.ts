import { rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { searchText } from '../../woocommerce/resources/filters.js';
import * as filter from '../../wordpress/rest/filters.js';
import {
  attributeSchema,
  categorySchema,
  type StoreAttribute,
  type StoreCategory,
  type StoreTerm,
  termSchema,
} from '../schemas/catalogue.js';
import { defineCatalogue } from './define.js';

const termFilters = () => ({
  /** Part of the name or the slug. */
  search: searchText(),
  /** Only these ids. */
  include: filter.ids(),
  /** All but these ids. */
  exclude: filter.ids(),
  /** The shop leaves out those without products, unless this is false. */
  hide_empty: filter.flag(),
});

/** Without `per_page` the shop lists them all, and that is exact: its pages of terms come without a reliable total. */
const termList = { paged: false, filters: termFilters, sorts: ['name', 'slug', 'count'] } as const;

export const categories = defineCatalogue(() => ({
  ...termList,
  name: 'categories',
  path: 'products/categories',
  schema: rowType<StoreCategory>(categorySchema),
}));

export const brands = defineCatalogue(() => ({
  ...termList,
  name: 'brands',
  path: 'products/brands',
  schema: rowType<StoreCategory>(categorySchema),
}));

interface StoreCategoryTypes extends TypesOf<typeof categories> {}
/** Categories or brands. */
export type StoreCategoryQuery = Query<StoreCategoryTypes>;

export const tags = defineCatalogue(() => ({
  ...termList,
  name: 'tags',
  path: 'products/tags',
  schema: rowType<StoreTerm>(termSchema),
  id: 'none',
}));

export const attributeTerms = defineCatalogue(() => ({
  ...termList,
  name: 'attributeTerms',
  path: 'products/attributes/{parent}/terms',
  schema: rowType<StoreTerm>(termSchema),
  id: 'none',
}));

interface StoreTermTypes extends TypesOf<typeof tags> {}
/** Tags, or the terms of one attribute. */
export type StoreTermQuery = Query<StoreTermTypes>;

export const attributes = defineCatalogue(() => ({
  name: 'attributes',
  path: 'products/attributes',
  schema: rowType<StoreAttribute>(attributeSchema),
  paged: false,
}));

interface StoreAttributeTypes extends TypesOf<typeof attributes> {}
/** The attributes that products share. */
export type StoreAttributeQuery = Query<StoreAttributeTypes>;
