import * as z from 'zod/mini';
import { unescapeHtml } from '../../core/html.js';
import { postprocess } from '../../core/schema/pipes.js';
import { asList } from '../../core/schema/readers.js';
import { isRecord, show } from '../../core/values.js';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { sameSlug } from '../../wordpress/rest/compare.js';
import * as filter from '../../wordpress/rest/filters.js';
import { defineResource, ownMethods } from '../../wordpress/rest/query.js';
import { readAfter } from '../../wordpress/rest/read-after.js';
import { ifReadable } from '../../wordpress/rest/read-before.js';
import type { AfterWrite, BeforeRead, BeforeWrite } from '../../wordpress/rest/resource.js';
import type { Body } from '../inputs/body.js';
import { type DeleteOptions, deleteOptions } from '../inputs/common.js';
import { type VariationInput, variationInputSchema } from '../inputs/product.js';
import { requiredText } from '../inputs/values.js';
import { type Variation, variationSchema } from '../schemas/variation.js';
import { checkBatchChoices } from './choices.js';
import { compareVariation } from './comparisons.js';
import { parentFilters } from './filters.js';
import { generateVariations, type VariationGenerator } from './generate-variations.js';
import { ignoredOnSellables, warnOfIgnored } from './ignored-input.js';
import { reuseImages } from './images.js';
import { linesOf } from './lines.js';
import { longList } from './long-lists.js';
import { checkNewerFilters } from './newer-filters.js';
import { checkSort, overrides, subtractParents } from './prepare.js';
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
import { checkTypedAmounts, withoutTypedAmounts } from './typed-amounts.js';
import { allVariations } from './variations-by-product.js';

/** OPTIONS does not look at the product's id. */
const ANY_PRODUCTS_ROUTE = 'products/1/variations';

const variationFilters = () => ({
  ...sellableFilters(),
  /** Whether it has a price, without which it cannot be bought. */
  has_price: filter.flag(),
  /** By slugs, all of which must hold: `{ attribute: 'pa_size', term: 'm' }`, or with `terms` for any of several. */
  attributes: attributeFilter(),
});

const variationList = () =>
  ({
    name: 'variations',
    schema: rowType<Variation>(variationSchema),
    sorts: ['id', 'date', 'modified', 'title', 'slug', 'menu_order', 'include'],
    gmtFlag: true,
    list: longList,
    methods: ownMethods<SellableMethods>(sellableMethods),
  }) as const;

/** Of all products. */
export const variations = /* @__PURE__ */ defineResource(() => ({
  ...variationList(),
  path: 'variations',
  id: 'none',
  list: allVariations,
  filters: () => ({ ...variationFilters(), ...parentFilters() }),
  beforeRead: [
    checkSort,
    checkNewerFilters(ANY_PRODUCTS_ROUTE),
    leaveOutProducts,
    subtractParents,
    overrides('include_status', 'status'),
    matchSkusExactly,
    intersectSale,
  ],
}));

interface VariationTypes extends TypesOf<typeof variations> {}
/** What `woo.variations()` returns: those of all products. Read only. */
export type VariationQuery = Query<VariationTypes>;

export interface ProductVariationMethods extends SellableMethods, VariationGenerator {}

export const productVariations = /* @__PURE__ */ defineResource(() => ({
  ...variationList(),
  path: 'products/{parent}/variations',
  filters: variationFilters,
  beforeRead: [
    checkSort,
    overrides('include_status', 'status'),
    checkNewerFilters(ANY_PRODUCTS_ROUTE),
    matchSkusExactly,
    intersectSale,
  ],
  create: inputType<VariationInput>(variationInputSchema),
  update: inputType<VariationInput>(withoutTypedAmounts(variationInputSchema)),
  delete: inputType<DeleteOptions>(deleteOptions),
  batch: true,
  touches: ['products', 'shippingClasses', 'downloads'],
  methods: ownMethods<ProductVariationMethods>({ ...sellableMethods, generate: generateVariations }),
  beforeWrite: [
    checkBatchChoices(STANDARD_CHOICES),
    checkClasses,
    dropInheritedSkus,
    warnOfIgnored(ignoredOnSellables),
    checkTypedAmounts,
    readSalePrices,
    reuseImages,
  ],
  afterWrite: [warnOfEndedSale, warnOfUnofferedOptions, compareVariation()],
  onWriteError: [explainRefusedProduct, explainFailedSave],
}));

interface ProductVariationTypes extends TypesOf<typeof productVariations> {}
/** What `woo.products().variations(id)` returns. */
export type ProductVariationQuery = Query<ProductVariationTypes>;

/** Sent as `attributes[0][attribute]=…`, which is how an object with number keys is written. */
function attributeFilter() {
  const text = requiredText();
  const terms = z.array(text).check(z.refine((list) => list.length > 0, 'Expected at least one term'));
  const numbered = (items: unknown): object => ({ ...(items as unknown[]) });
  const condition = z.union([
    z.strictObject({ attribute: text, term: text }),
    z.strictObject({ attribute: text, terms: postprocess(terms, numbered) }),
  ]);
  return postprocess(filter.many(condition), numbered);
}

/** With a SKU or a GTIN, the shop lists products too. Those have no parent. */
const leaveOutProducts: BeforeRead = (state) => {
  const { sku, global_unique_id: gtin, parent_exclude: excluded = [] } = state.filters;
  if (sku === undefined && gtin === undefined) return state;
  return { ...state, filters: { ...state.filters, parent_exclude: [excluded, 0].flat() } };
};

/** A variation without a SKU is read with its product's, which the shop would then refuse as a duplicate. */
const dropInheritedSkus: BeforeWrite = async (writes, { connection, resource, signal }) => {
  const doubtful = writes.filter(({ body, input }) => body.sku && isRecord(input) && input.parent_id !== undefined);
  if (doubtful.length === 0) return;
  const request = { query: { _fields: 'id,sku' }, expect: 'object', signal } as const;
  const reply = await ifReadable(connection.api.send(connection.to('GET', `products/${resource.parent}`, request)));
  for (const { body } of doubtful) if (reply && body.sku === String((reply.body as Body).sku)) delete body.sku;
};

const readProduct = /* @__PURE__ */ readAfter(({ parent }) => `products/${parent}`, 'attributes');

/** The shop saves any option, but buyers can choose only the product's, and it matches them letter for letter. */
const warnOfUnofferedOptions: AfterWrite = async (write, saved, context) => {
  const chosen = linesOf(saved, 'attributes').filter(({ option }) => option);
  if (!write.body.attributes || chosen.length === 0) return;
  const offered = linesOf((await readProduct(write, context)) ?? {}, 'attributes');
  const plain = (text: unknown): string => unescapeHtml(String(text));
  for (const { id, name, slug, option } of chosen) {
    const attribute = offered.find((one) => (id ? one.id === id : !one.id && one.name === name));
    const options = attribute && asList(attribute.options);
    if (!Array.isArray(options) || options.map(plain).includes(plain(option))) continue;
    const isIt = (one: Body): boolean =>
      one.id ? one.id === id : sameSlug(one.name, name) || sameSlug(one.name, slug);
    write.warn({
      code: 'unknown_option',
      message: `Nobody can choose variation ${show(saved.id)}: its product's ${show(name)} has ${show(options, 200)}, but not ${show(option)}. Add that option to the product.`,
      id: Number(saved.id),
      path: `attributes.${linesOf(write.body, 'attributes').findIndex(isIt)}.option`,
      original: option,
    });
  }
};
