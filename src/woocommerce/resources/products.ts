import * as z from 'zod/mini';
import { toDigits, toInstant } from '../../core/dates.js';
import { ConfigError } from '../../core/errors.js';
import { once } from '../../core/once.js';
import { show, without } from '../../core/values.js';
import { where } from '../../query/refiners.js';
import type { Query } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import * as filter from '../../wordpress/rest/filters.js';
import { restQuery } from '../../wordpress/rest/query.js';
import { type HookContext, numericId } from '../../wordpress/rest/resource.js';
import { resolveSlugs } from '../../wordpress/rest/slugs.js';
import { TOUCHED_BY } from '../cache-names.js';
import type { Body } from '../inputs/body.js';
import { type DeleteOptions, deleteOptions } from '../inputs/common.js';
import { type ProductInput, productInputSchema, productUpdateSchema } from '../inputs/product.js';
import { type Product, productSchema } from '../schemas/product.js';
import { checkBatchChoices } from './choices.js';
import { parentFilters, positiveId, searchText, type TermFilter, terms } from './filters.js';
import { ignoredOnSellables, warnOfIgnored } from './ignored-input.js';
import { narrowTo, needs, overrides, type Step, subtractParents, withSteps } from './prepare.js';
import {
  checkClasses,
  intersectSale,
  matchSkusExactly,
  type SellableMethods,
  STANDARD_CHOICES,
  sellableFilters,
  sellableMethods,
} from './sellables.js';
import { attributes } from './terms.js';
import type { Writable } from './types.js';
import { type ProductVariationQuery, productVariations } from './variations.js';

const SORTS = [
  'id',
  'date',
  'modified',
  'title',
  'slug',
  'price',
  'popularity',
  'rating',
  'menu_order',
  'include',
] as const;
const TYPES = ['simple', 'grouped', 'external', 'variable'] as const;

const type = () => filter.open<(typeof TYPES)[number]>();

const productFilters = once(() => ({
  ...sellableFilters(),
  ...parentFilters(),
  type: type(),
  include_types: filter.many(type()),
  exclude_types: filter.many(type()),
  featured: filter.flag(),
  category: terms(),
  tag: terms(),
  brand: terms(),
  shipping_class: terms(),
  /** A shop-wide attribute's slug, with or without `pa_`. Needs `attribute_term`. */
  attribute: filter.text(),
  attribute_term: terms(),
  /** A part of a SKU. */
  search_sku: searchText(),
  search_name_or_sku: searchText(),
  /** Where `search` looks. */
  search_fields: filter.many(z.enum(['name', 'sku', 'global_unique_id', 'description', 'short_description'])),
  /** Not the API's own: a grouped product's id, as in `childrenOf()`. */
  children_of: positiveId(),
}));

interface ProductMethods extends SellableMethods {
  featured(): this;
  /** By slug or id, with its sub-categories. A list matches any of them, and an unknown slug is an error. */
  category(category: TermFilter): this;
  tag(tag: TermFilter): this;
  brand(brand: TermFilter): this;
  /** The products in a grouped product. `orderBy('include')` gives them in the group's own order. */
  childrenOf(groupedProductId: number): this;
  variations(productId: number): ProductVariationQuery;
}

interface ProductTypes extends Writable<ProductInput, ProductInput, DeleteOptions> {
  row: Product;
  filters: filter.FiltersOf<typeof productFilters>;
  sort: (typeof SORTS)[number];
  dates: 'created' | 'modified';
  methods: ProductMethods;
}

export type ProductQuery = Query<ProductTypes>;

const TAXONOMIES = {
  category: 'products/categories',
  tag: 'products/tags',
  brand: 'products/brands',
  shipping_class: 'products/shipping_classes',
};

/** The shop ignores an attribute that it does not know. */
const resolveAttribute: Step = async (state, context) => {
  const { attribute: given } = state.filters;
  if (given === undefined) return state;
  const known = await attributes(context.connection).get({ signal: context.signal });
  const match = known.find(({ slug }) => slug === given || slug === `pa_${given}`);
  if (!match) {
    const slugs = known.map(({ slug }) => slug);
    throw new ConfigError(`The shop has no attribute ${show(given)}. It has ${show(slugs, 400)}.`);
  }
  const named = { ...state, filters: { ...state.filters, attribute: match.slug } };
  return resolveSlugs(named, { attribute_term: `products/attributes/${match.id}/terms` }, context);
};

/** Children do not point at their group, so `parent` cannot find them. */
const resolveGroup: Step = async (state, { connection, signal }) => {
  const id = state.filters.children_of as number | undefined;
  if (id === undefined) return state;
  const group = await products(connection).select('type', 'grouped_products').fresh().findOrFail(id, { signal });
  if (group.type !== 'grouped' && group.grouped_products.length === 0) {
    throw new ConfigError(
      `Product ${id} is ${show(group.type)}, not grouped. For a variable one, use variations(${id}).`,
    );
  }
  return { ...state, filters: narrowTo(without(state.filters, 'children_of'), group.grouped_products) };
};

/** The shop would read a local `date_created` as UTC. */
async function settleCreationDates(bodies: readonly Body[], { connection, signal }: HookContext): Promise<void> {
  for (const body of bodies.filter(({ date_created: local }) => local !== undefined)) {
    const instant = toInstant(Date.parse(`${body.date_created}Z`), await connection.timeZone(signal));
    body.date_created_gmt = toDigits(instant);
    delete body.date_created;
  }
}

const filterBy = (key: string) =>
  function (this: object, value: unknown): object {
    return where(this, key, value);
  };

export function products(connection: Connection): ProductQuery {
  const checkChoices = checkBatchChoices('products', { ...STANDARD_CHOICES, type: TYPES });
  const resource = withSteps(
    {
      name: 'products',
      path: 'products',
      schema: productSchema,
      filters: productFilters,
      sorts: SORTS,
      gmtFlag: true,
      create: productInputSchema,
      update: productUpdateSchema,
      delete: deleteOptions,
      batch: true,
      touches: TOUCHED_BY.product,
      async checkWrites(bodies, verb, context) {
        await checkChoices(bodies, verb, context);
        await checkClasses(bodies, context);
        await settleCreationDates(bodies, context);
        warnOfIgnored(ignoredOnSellables, bodies, context);
      },
    },
    overrides('include_status', 'status'),
    overrides('include_types', 'type'),
    overrides('search_fields', 'search_name_or_sku', 'search_sku', 'sku'),
    overrides('search_name_or_sku', 'search', 'search_sku', 'sku'),
    overrides('search_sku', 'sku'),
    needs('search_fields', 'search'),
    needs('attribute', 'attribute_term'),
    needs('attribute_term', 'attribute'),
    subtractParents,
    (state, context) => resolveSlugs(state, TAXONOMIES, context),
    resolveAttribute,
    resolveGroup,
    matchSkusExactly,
    intersectSale,
  );
  return restQuery<ProductTypes>(connection, resource, {
    ...sellableMethods,
    featured() {
      return where(this, 'featured', true);
    },
    category: filterBy('category'),
    tag: filterBy('tag'),
    brand: filterBy('brand'),
    childrenOf: filterBy('children_of'),
    variations: (productId) => productVariations(connection, numericId('products', productId)),
  });
}
