import * as z from 'zod/mini';
import { toDigits, toInstant } from '../../core/dates.js';
import { ConfigError } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import { show, without } from '../../core/values.js';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import * as filter from '../../wordpress/rest/filters.js';
import { lookUpParams } from '../../wordpress/rest/params.js';
import { defineResource, ownMethods } from '../../wordpress/rest/query.js';
import { type BeforeRead, type BeforeWrite, numericId } from '../../wordpress/rest/resource.js';
import { resolveSlugs } from '../../wordpress/rest/slugs.js';
import { TOUCHED_BY } from '../cache-names.js';
import { type DeleteOptions, deleteOptions } from '../inputs/common.js';
import { type ProductInput, productInputSchema, productUpdateSchema } from '../inputs/product.js';
import { type Product, productSchema } from '../schemas/product.js';
import { checkBatchChoices } from './choices.js';
import { compareProduct } from './comparisons.js';
import { duplicateProduct } from './duplicate.js';
import { parentFilters, positiveId, searchText, type TermFilter, terms } from './filters.js';
import { ignoredOnSellables, warnOfIgnored } from './ignored-input.js';
import { reuseImages } from './images.js';
import { longList } from './long-lists.js';
import { checkNewerFilters } from './newer-filters.js';
import { checkSort, narrowTo, needs, overrides, subtractParents } from './prepare.js';
import { explainFailedSave, explainRefusedProduct } from './refusals.js';
import { readSalePrices, warnOfEndedSale } from './sale-writes.js';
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
import { checkTypedAmounts, withoutTypedAmounts } from './typed-amounts.js';
import { type ProductVariationQuery, productVariations } from './variations.js';

const TYPES = ['simple', 'grouped', 'external', 'variable'] as const;

const type = () => filter.open<(typeof TYPES)[number]>();

export interface ProductMethods extends SellableMethods {
  /** Only the products that are starred in the admin. */
  featured(): this;
  /** By slug or id, with its sub-categories. A list matches any of them, and an unknown slug is an error. */
  category(category: TermFilter): this;
  /** By id or slug, or a list of which any may match. An unknown slug is an error. */
  tag(tag: TermFilter): this;
  /** By id or slug, or a list of which any may match. An unknown slug is an error. */
  brand(brand: TermFilter): this;
  /** The products in a grouped product. `orderBy('include')` gives them in the group's own order. */
  childrenOf(groupedProductId: number): this;
  /**
   * The variations of one product, to read and write.
   *
   * @example
   * await woo.products().variations(7).update(8, { stock_quantity: 12, manage_stock: true });
   */
  variations(productId: number): ProductVariationQuery;
  /** Copies a product and its variations as a draft. The copy gets a SKU of its own, and no GTIN. */
  duplicate(productId: number, options?: CallOptions): Promise<Product>;
}

export const products = /* @__PURE__ */ defineResource(() => ({
  name: 'products',
  path: 'products',
  schema: rowType<Product>(productSchema),
  filters: () => ({
    ...sellableFilters(),
    ...parentFilters(),
    /** One type. For several, use `include_types`. */
    type: type(),
    /** Any of these types. */
    include_types: filter.many(type()),
    /** None of these types. */
    exclude_types: filter.many(type()),
    /** Whether it is starred in the admin. */
    featured: filter.flag(),
    /** Ids or slugs, of which any may match. Categories below them count too. */
    category: terms(),
    /** Ids or slugs, of which any may match. */
    tag: terms(),
    /** Ids or slugs, of which any may match. */
    brand: terms(),
    /** Ids or slugs, of which any may match. */
    shipping_class: terms(),
    /** A shop-wide attribute's slug, with or without `pa_`. Needs `attribute_term`. */
    attribute: filter.text(),
    /** Ids or slugs of the terms of `attribute`, which it needs. */
    attribute_term: terms(),
    /** A part of a SKU. */
    search_sku: searchText(),
    /** Words that must each be in the name or the SKU. */
    search_name_or_sku: searchText(),
    /** Where `search` looks. */
    search_fields: filter.many(z.enum(['name', 'sku', 'global_unique_id', 'description', 'short_description'])),
    /** Not the API's own: a grouped product's id, as in `childrenOf()`. */
    children_of: positiveId(),
  }),
  sorts: ['id', 'date', 'modified', 'title', 'slug', 'price', 'popularity', 'rating', 'menu_order', 'include'],
  gmtFlag: true,
  list: longList,
  beforeRead: [
    checkSort,
    overrides('include_status', 'status'),
    overrides('include_types', 'type'),
    overrides('search_fields', 'search_name_or_sku', 'search_sku', 'sku'),
    overrides('search_name_or_sku', 'search', 'search_sku', 'sku'),
    overrides('search_sku', 'sku'),
    needs('search_fields', 'search'),
    needs('attribute', 'attribute_term'),
    needs('attribute_term', 'attribute'),
    checkNewerFilters('products'),
    subtractParents,
    resolveTerms,
    resolveAttribute,
    resolveGroup,
    matchSkusExactly,
    intersectSale,
  ],
  create: inputType<ProductInput>(productInputSchema),
  update: inputType<ProductInput>(withoutTypedAmounts(productUpdateSchema)),
  delete: inputType<DeleteOptions>(deleteOptions),
  batch: true,
  touches: TOUCHED_BY.product,
  beforeWrite: [
    checkBatchChoices({ ...STANDARD_CHOICES, type: TYPES }),
    checkClasses,
    settleCreationDates,
    warnOfIgnored(ignoredOnSellables),
    checkTypedAmounts,
    readSalePrices,
    reuseImages,
  ],
  afterWrite: [warnOfEndedSale, compareProduct()],
  onWriteError: [explainRefusedProduct, explainFailedSave],
  methods: ownMethods<ProductMethods>({
    ...sellableMethods,
    duplicate: duplicateProduct,
    featured: ({ query }) => query.where('featured', true),
    category: ({ query }, category) => query.where('category', category),
    tag: ({ query }, tag) => query.where('tag', tag),
    brand: ({ query }, brand) => query.where('brand', brand),
    childrenOf: ({ query }, groupId) => query.where('children_of', groupId),
    variations: ({ connection }, productId) => productVariations(connection, numericId('products', productId)),
  }),
}));

interface ProductTypes extends TypesOf<typeof products> {}
/** What `woo.products()` returns. */
export type ProductQuery = Query<ProductTypes>;

const TAXONOMIES = {
  category: 'products/categories',
  tag: 'products/tags',
  brand: 'products/brands',
  shipping_class: 'products/shipping_classes',
};

const resolveTerms: BeforeRead = (state, context) => resolveSlugs(state, TAXONOMIES, context);

/** The shop ignores an attribute that it does not know. */
const resolveAttribute: BeforeRead = async (state, context) => {
  const { attribute: given } = state.filters;
  if (given === undefined) return state;
  let all = attributes(context.connection);
  for (const [name, value] of Object.entries(lookUpParams(state))) all = all.param(name, value);
  const known = await all.get({ signal: context.signal });
  const match = known.find(({ slug }) => slug === given || slug === `pa_${given}`);
  if (!match) {
    const slugs = known.map(({ slug }) => slug);
    throw new ConfigError(`The shop has no attribute ${show(given)}. It has ${show(slugs, 400)}.`);
  }
  const named = { ...state, filters: { ...state.filters, attribute: match.slug } };
  return resolveSlugs(named, { attribute_term: `products/attributes/${match.id}/terms` }, context);
};

/** Children do not point at their group, so `parent` cannot find them. */
const resolveGroup: BeforeRead = async (state, { connection, signal }) => {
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
const settleCreationDates: BeforeWrite = async (writes, { connection, signal }) => {
  for (const { body } of writes) {
    if (body.date_created === undefined) continue;
    const instant = toInstant(Date.parse(`${body.date_created}Z`), await connection.timeZone(signal));
    body.date_created_gmt = toDigits(instant);
    delete body.date_created;
  }
};
