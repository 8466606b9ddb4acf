import { once } from '../../core/once.js';
import { without } from '../../core/values.js';
import type { Query } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import * as filter from '../../wordpress/rest/filters.js';
import { restQuery } from '../../wordpress/rest/query.js';
import { numericId, type Resource, type WriteContext } from '../../wordpress/rest/resource.js';
import type { Body } from '../inputs/body.js';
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
import { deleteOptions, type PermanentDeleteOptions } from '../inputs/common.js';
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
import { contextFilter, idFilters, positiveId, searchText } from './filters.js';
import { idsOf, lookUp, narrowTo, overrides, type Step, withSteps } from './prepare.js';
import type { Writable } from './types.js';

const SORTS = ['id', 'name', 'slug', 'description', 'count', 'include'] as const;

const termFilters = once(() => ({
  ...contextFilter(),
  ...idFilters(),
  search: searchText(),
  slug: searchText(),
  hide_empty: filter.flag(),
  /** The terms of one product. Goes with no other filter. */
  product: positiveId(),
}));

const treeFilters = once(() => ({ ...termFilters(), parent: filter.id() }));

interface TermTypes<Row extends object, Input> extends Writable<Input, Partial<Input>, PermanentDeleteOptions> {
  row: Row;
  filters: filter.FiltersOf<typeof termFilters>;
  sort: (typeof SORTS)[number];
}

interface TagTypes extends TermTypes<ProductTag, ProductTagInput> {}

export type ProductTagQuery = Query<TagTypes>;
interface AttributeTermTypes extends TermTypes<AttributeTerm, AttributeTermInput> {}

export type AttributeTermQuery = Query<AttributeTermTypes>;

interface CategoryTypes extends TermTypes<ProductCategory, ProductCategoryInput> {
  filters: filter.FiltersOf<typeof treeFilters>;
}

export type ProductCategoryQuery = Query<CategoryTypes>;

const WRITES = { delete: deleteOptions, batch: true, touches: ['products', 'variations', 'coupons', 'terms'] };

function taxonomy(
  own: Pick<Resource, 'name' | 'path' | 'schema' | 'filters' | 'create' | 'update'>,
  ...steps: Step[]
): Resource {
  return withSteps(
    { filters: termFilters, sorts: SORTS, ...WRITES, ...own },
    overrides('product', 'include', 'exclude', 'search', 'slug', 'parent', 'hide_empty'),
    ...steps,
  );
}

/** With `hide_empty` the shop lists a parent whose products are all in its children, but does not count it or page to it. */
const hideEmptyBranches: Step = async (state, context, resource) => {
  if (state.filters.hide_empty !== true) return state;
  const filters = without(state.filters, 'hide_empty');
  const rows = await lookUp(resource, { ...state, filters }, ['id', 'count'], context);
  return { ...state, filters: narrowTo(filters, idsOf(rows.filter((row) => Number(row.count) > 0))) };
};

/** Categories and brands, which nest. */
export function termTree(connection: Connection, name: 'categories' | 'brands'): ProductCategoryQuery {
  const own = { name, path: `products/${name}`, schema: productCategorySchema, filters: treeFilters };
  return restQuery<CategoryTypes>(connection, taxonomy({ ...own, ...categoryInputs }, hideEmptyBranches));
}

/** Tags and shipping classes. */
export function termList(connection: Connection, name: string, route: string): ProductTagQuery {
  const own = { name, path: `products/${route}`, schema: productTagSchema };
  return restQuery<TagTypes>(connection, taxonomy({ ...own, ...tagInputs }));
}

interface AttributeTypes
  extends Writable<ProductAttributeInput, Partial<ProductAttributeInput>, { force?: true | undefined }> {
  row: ProductAttribute;
  filters: filter.FiltersOf<typeof contextFilter>;
  methods: { terms(attributeId: number): AttributeTermQuery };
}

export type ProductAttributeQuery = Query<AttributeTypes>;

/** An update without a slug makes the shop derive a new one from the name, which renames the whole taxonomy. */
async function keepSlugs(bodies: readonly Body[], { connection, signal, targets }: WriteContext): Promise<void> {
  const lacksSlug = (body: Body, index: number): boolean => !body.slug && targets[index]?.id !== undefined;
  if (!bodies.some(lacksSlug)) return;
  const current = await attributes(connection).fresh().get({ signal });
  for (const [index, body] of bodies.entries()) {
    if (lacksSlug(body, index)) body.slug = current.find(({ id }) => id === Number(targets[index]?.id))?.slug;
  }
}

export function attributes(connection: Connection): ProductAttributeQuery {
  const path = 'products/attributes';
  const resource: Resource = {
    name: 'attributes',
    path,
    schema: productAttributeSchema,
    filters: contextFilter,
    paged: false,
    ...attributeInputs,
    ...WRITES,
    async checkWrites(bodies, verb, context) {
      await checkBatchChoices(path, { type: ['select'] })(bodies, verb, context);
      await keepSlugs(bodies, context);
    },
  };
  return restQuery<AttributeTypes>(connection, resource, {
    terms(attributeId) {
      const own = { name: 'terms', path: `${path}/${numericId('attributes', attributeId)}/terms` };
      return restQuery(connection, taxonomy({ ...own, schema: attributeTermSchema, ...attributeTermInputs }));
    },
  });
}
