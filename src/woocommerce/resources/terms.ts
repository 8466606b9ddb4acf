import { without } from '../../core/values.js';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { RawRow } from '../../query/hooks.js';
import { sliceOf } from '../../query/scan.js';
import type { QueryState } from '../../query/source.js';
import type { Query } from '../../query/types.js';
import * as filter from '../../wordpress/rest/filters.js';
import { defineResource, ownMethods } from '../../wordpress/rest/query.js';
import { ifReadable } from '../../wordpress/rest/read-before.js';
import { type BeforeRead, type BeforeWrite, numericId, type ReadContext } from '../../wordpress/rest/resource.js';
import {
  type AttributeTermInput,
  attributeInputs,
  attributeTermInputs,
  categoryInputs,
  type ProductAttributeInput,
  type ProductCategoryInput,
  type ProductTagInput,
  tagInputs,
} from '../inputs/catalogue.js';
import { type PermanentDeleteOptions, permanentDeleteOptions } from '../inputs/common.js';
import {
  type AttributeTerm,
  attributeTermSchema,
  type ProductAttribute,
  type ProductCategory,
  type ProductTag,
  productAttributeSchema,
  productCategorySchema,
  productTagSchema,
} from '../schemas/catalogue.js';
import { checkBatchChoices } from './choices.js';
import { compareAttribute, compareTerm } from './comparisons.js';
import { contextFilter, idFilters, positiveId, searchText } from './filters.js';
import { reuseImages } from './images.js';
import { longList } from './long-lists.js';
import { checkSort, idsOf, lookUp, narrowTo, overrides } from './prepare.js';
import { explainRefusedImage } from './refusals.js';

const termFilters = () => ({
  ...contextFilter(),
  ...idFilters(),
  /** Part of the name or the slug. */
  search: searchText(),
  /** One whole slug. */
  slug: searchText(),
  /** Leaves out those without products. */
  hide_empty: filter.flag(),
  /** The terms of one product. Goes with no other filter. */
  product: positiveId(),
});

const TOUCHED = ['products', 'variations', 'coupons', 'terms'];

const productAlone = () => overrides('product', 'include', 'exclude', 'search', 'slug', 'parent', 'hide_empty');

const taxonomy = () =>
  ({
    filters: termFilters,
    sorts: ['id', 'name', 'slug', 'description', 'count', 'include'],
    list: longList,
    beforeRead: [checkSort, productAlone()],
    delete: inputType<PermanentDeleteOptions>(permanentDeleteOptions),
    batch: true,
    touches: TOUCHED,
    afterWrite: [compareTerm()],
  }) as const;

/** Terms that nest. */
const termTree = (name: string, path: string) => ({
  ...taxonomy(),
  name,
  path,
  schema: rowType<ProductCategory>(productCategorySchema),
  filters: () => ({
    ...termFilters(),
    /** Only those right below this one. 0 for the top. */
    parent: filter.id(),
  }),
  beforeRead: [checkSort, productAlone(), hideEmptyBranches],
  create: inputType<ProductCategoryInput>(categoryInputs.create),
  update: inputType<Partial<ProductCategoryInput>>(categoryInputs.update),
  beforeWrite: [reuseImages],
  onWriteError: [explainRefusedImage],
});

export const categories = /* @__PURE__ */ defineResource(() => termTree('categories', 'products/categories'));
export const brands = /* @__PURE__ */ defineResource(() => termTree('brands', 'products/brands'));

interface ProductCategoryTypes extends TypesOf<typeof categories> {}
/** What `woo.categories()` and `woo.brands()` return. */
export type ProductCategoryQuery = Query<ProductCategoryTypes>;

const termList = (name: string, path: string) => ({
  ...taxonomy(),
  name,
  path,
  schema: rowType<ProductTag>(productTagSchema),
  create: inputType<ProductTagInput>(tagInputs.create),
  update: inputType<Partial<ProductTagInput>>(tagInputs.update),
});

export const tags = /* @__PURE__ */ defineResource(() => termList('tags', 'products/tags'));
export const shippingClasses = /* @__PURE__ */ defineResource(() =>
  termList('shippingClasses', 'products/shipping_classes'),
);

interface ProductTagTypes extends TypesOf<typeof tags> {}
/** What `woo.tags()` and `woo.shippingClasses()` return. */
export type ProductTagQuery = Query<ProductTagTypes>;

export const attributeTerms = /* @__PURE__ */ defineResource(() => ({
  ...taxonomy(),
  name: 'terms',
  path: 'products/attributes/{parent}/terms',
  schema: rowType<AttributeTerm>(attributeTermSchema),
  create: inputType<AttributeTermInput>(attributeTermInputs.create),
  update: inputType<Partial<AttributeTermInput>>(attributeTermInputs.update),
}));

interface AttributeTermTypes extends TypesOf<typeof attributeTerms> {}
/** The values of one shop-wide attribute. */
export type AttributeTermQuery = Query<AttributeTermTypes>;

export interface ProductAttributeMethods {
  /** The values of one attribute, such as its sizes. */
  terms(attributeId: number): AttributeTermQuery;
}

export const attributes = /* @__PURE__ */ defineResource(() => ({
  name: 'attributes',
  path: 'products/attributes',
  schema: rowType<ProductAttribute>(productAttributeSchema),
  filters: contextFilter,
  paged: false,
  create: inputType<ProductAttributeInput>(attributeInputs.create),
  update: inputType<Partial<ProductAttributeInput>>(attributeInputs.update),
  delete: inputType<Partial<PermanentDeleteOptions>>(permanentDeleteOptions),
  batch: true,
  touches: TOUCHED,
  beforeWrite: [checkBatchChoices({ type: ['select'] }), keepSlugs],
  afterWrite: [compareAttribute()],
  methods: ownMethods<ProductAttributeMethods>({
    terms: ({ connection }, attributeId) => attributeTerms(connection, numericId('attributes', attributeId)),
  }),
}));

interface ProductAttributeTypes extends TypesOf<typeof attributes> {}
/** What `woo.attributes()` returns. */
export type ProductAttributeQuery = Query<ProductAttributeTypes>;

/** With `hide_empty` the shop lists a parent whose products are all in its children, but does not count it or page to it. */
const hideEmptyBranches: BeforeRead = async (state, context) => {
  if (state.filters.hide_empty !== true) return state;
  const filters = without(state.filters, 'hide_empty');
  const rows = await lookUp({ ...state, filters }, ['id', 'count'], context);
  const counted = idsOf(rows.filter((row) => Number(row.count) > 0));
  const ids = counted.length === 0 && context.resource.name === 'brands' ? await usedBrands(state, context) : counted;
  return { ...state, filters: narrowTo(filters, ids) };
};

/** WooCommerce 9 shows every brand's count as 0, but filters by the true one. Sorted by that, paging reaches all that have one. */
async function usedBrands({ params, fresh }: QueryState, context: ReadContext): Promise<number[]> {
  const all = { filters: {}, params, dates: {}, fresh, fields: ['id', 'parent', 'count'] };
  const rows = await lookUp(all, all.fields, context);
  if (rows.some((row) => Number(row.count) > 0)) return [];
  const used = { ...all, filters: { hide_empty: true }, sort: { by: 'count', direction: 'desc' } } as const;
  const listed = await sliceOf(longList(context.connection, context.resource).scan(used, context.signal));
  const parents = new Map(rows.map((row) => [Number(row.id), Number(row.parent)]));
  const ids = new Set(idsOf(listed.rows as RawRow[]));
  // The loop also visits the ids that it adds, and so reaches every ancestor.
  for (const id of ids) ids.add(parents.get(id) || id);
  return [...ids];
}

/** An update without a slug makes the shop derive a new one from the name, which renames the whole taxonomy. */
const keepSlugs: BeforeWrite = async (writes, { connection, signal }) => {
  const lacking = writes.filter(({ verb, body }) => verb === 'update' && !body.slug);
  if (lacking.length === 0) return;
  const current = await ifReadable(attributes(connection).fresh().get({ signal }));
  for (const { id, body, warn } of lacking) {
    body.slug = current?.find((attribute) => attribute.id === id)?.slug;
    const message = `The key may not read the slug of attribute ${id}, so the shop makes a new one from its name. To keep it, pass slug.`;
    if (!current) warn({ code: 'unchecked_write', message, id, path: 'slug' });
  }
};
