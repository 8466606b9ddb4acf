/** The filters, methods and checks that products and variations share. */

import * as z from 'zod/mini';
import { ConfigError } from '../../core/errors.js';
import * as field from '../../core/schema/fields.js';
import { postprocess } from '../../core/schema/pipes.js';
import { without } from '../../core/values.js';
import { handleOf } from '../../query/builder.js';
import type { RawRow } from '../../query/hooks.js';
import type { Implementation } from '../../query/methods.js';
import * as filter from '../../wordpress/rest/filters.js';
import { asSkuList } from '../../wordpress/rest/long-lists.js';
import { ifReadable } from '../../wordpress/rest/read-before.js';
import type { BeforeRead, BeforeWrite } from '../../wordpress/rest/resource.js';
import { resolveSlugs } from '../../wordpress/rest/slugs.js';
import type { MoneyInput } from '../inputs/values.js';
import { bodiesOf, orChoicesAt, refuseUnknown, slugsAt, valuesBeyond } from './choices.js';
import { metaFilters, postFilters, price, searchText } from './filters.js';
import { idsOf, lookUp, narrowTo } from './prepare.js';

type Status = 'draft' | 'pending' | 'private' | 'publish' | 'future' | 'trash';

/** A single SKU stays text, because a list cannot hold a comma. */
function skus(): filter.Filter<string | readonly string[]> {
  return postprocess(filter.many(z.string().check(z.trim())), (given) => {
    const [first, ...others] = given as string[];
    if (others.length > 0) return given;
    // Alone, "0" is empty to PHP.
    return first === '0' ? ['0', '0'] : first;
  });
}

export const sellableFilters = () => ({
  ...postFilters(),
  ...metaFilters(),
  /** Looks in names and descriptions. */
  search: searchText(),
  /** One whole slug. */
  slug: searchText().check(z.refine((slug) => /[\p{L}\p{N}]/u.test(String(slug)), 'Expected a slug')),
  /** One status. For several, use `include_status`. */
  status: z.string('Expected one status. For several, use include_status') as filter.Filter<field.Open<Status | 'any'>>,
  /** Any of these statuses. */
  include_status: filter.many(filter.open<Status | 'any'>()),
  /** None of these statuses. */
  exclude_status: filter.many(filter.open<Status>()),
  /** Whole SKUs. A comma is part of the SKU; pass a list for several. */
  sku: skus(),
  /** Whole GTINs, such as EAN barcodes. On products, this finds variations too. */
  global_unique_id: filter.many(z.string().check(z.regex(/^[\d-]{2,}$/, 'Expected a GTIN: digits and hyphens'))),
  /** A slug of `taxClasses()`. */
  tax_class: filter.open<'standard' | 'reduced-rate' | 'zero-rate'>(),
  /** Whether a sale price applies now. Unpublished rows count as not on sale, unless you filter by their status. */
  on_sale: filter.flag(),
  /** The lowest `price`, which is included. */
  min_price: price(),
  /** The highest `price`, which is included. */
  max_price: price(),
  /** One state of stock. */
  stock_status: filter.open<'instock' | 'outofstock' | 'onbackorder'>(),
  /** Whether it needs no shipping. */
  virtual: filter.flag(),
  /** Whether buying it gives access to files. */
  downloadable: filter.flag(),
  /** Leaves out what is hidden from WooCommerce's point of sale. Older shops lack it. */
  pos_products_only: filter.flag(),
});

export interface SellableMethods {
  /** In stock now, which leaves out what is only on back order. */
  inStock(): this;
  /** Only those whose sale price applies now. */
  onSale(): this;
  /** Both ends count. Pass null to leave one open. */
  priceBetween(min: MoneyInput | null, max: MoneyInput | null): this;
  /** Whole SKUs. On products, this finds variations too. */
  sku(sku: string | readonly string[]): this;
}

export const sellableMethods: Implementation<SellableMethods> = {
  inStock: ({ query }) => query.where('stock_status', 'instock'),
  onSale: ({ query }) => query.where('on_sale', true),
  priceBetween({ query }, min, max) {
    const from = min === null ? query.with({}) : query.where('min_price', min);
    const range = max === null ? from : handleOf(from).where('max_price', max);
    if (min !== null && max !== null && Number(min) > Number(max)) {
      throw new ConfigError('priceBetween() takes the lower price first.');
    }
    return range;
  },
  sku: ({ query }, sku) => query.where('sku', sku),
};

/** The shop reads `A,B` as A, or B, or `A,B`. The exact matches are therefore looked up, and asked for by id. */
export const matchSkusExactly: BeforeRead = async (state, context) => {
  const wanted = [state.filters.sku ?? []].flat() as string[];
  if (!wanted.some((sku) => sku.includes(','))) {
    const isList = new Set(wanted).size > 1;
    return isList ? { ...state, filters: { ...state.filters, sku: asSkuList(wanted) } } : state;
  }
  const matches: RawRow[] = [];
  const plain = wanted.filter((sku) => !sku.includes(','));
  const exact = new Set(wanted.map((sku) => sku.toLowerCase()));
  for (const sku of [...wanted.filter((one) => one.includes(',')), ...(plain.length > 0 ? [asSkuList(plain)] : [])]) {
    const filters = { ...without(state.filters, 'on_sale'), sku };
    const rows = await lookUp({ ...state, filters }, ['id', 'sku', 'type'], context);
    matches.push(...rows.filter((row) => exact.has(String(row.sku).toLowerCase())));
  }
  const filters = narrowTo(state.filters, [...new Set(idsOf(matches))]);
  if (wanted.length === 1) return { ...state, filters };
  // Without `sku`, the list of products holds no variations.
  if (context.resource.name === 'products' && matches.some((row) => row.type === 'variation')) {
    throw new ConfigError(
      'The shop cannot find variations by a list of SKUs in which one holds a comma. Ask for that SKU alone, or use variations().',
    );
  }
  return { ...state, filters: without(filters, 'sku') };
};

/** The shop merges the ids on sale into `include` or `exclude`, so that neither holds, and has only published ones. */
export const intersectSale: BeforeRead = async (state, context) => {
  const { on_sale: wanted, include, exclude } = state.filters;
  const statuses = [state.filters.include_status ?? state.filters.status ?? []].flat();
  const goesByRows = include !== undefined || statuses.some((status) => status !== 'publish' && status !== 'any');
  if (wanted === undefined || (!goesByRows && exclude === undefined)) return state;
  const others = without(state.filters, 'on_sale');
  if (goesByRows) {
    const rows = await lookUp({ ...state, filters: others }, ['id', 'on_sale'], context);
    const matches = rows.filter((row) => field.boolean().safeParse(row.on_sale).data === wanted);
    return { ...state, filters: narrowTo(others, idsOf(matches)) };
  }
  const sale = { ...state, filters: { ...without(others, 'exclude'), on_sale: true } };
  const onSale = idsOf(await lookUp(sale, ['id'], context));
  return { ...state, filters: wanted ? narrowTo(others, onSale) : { ...others, exclude: [exclude, onSale].flat() } };
};

export const STANDARD_CHOICES = {
  status: ['draft', 'pending', 'private', 'publish'],
  stock_status: ['instock', 'outofstock', 'onbackorder'],
};

/** The shop takes a tax or shipping class that it does not know as none. */
export const checkClasses: BeforeWrite = async (writes, context) => {
  const bodies = bodiesOf(writes);
  const taxClasses = valuesBeyond(bodies, 'tax_class', ['', 'standard', 'parent']);
  if (taxClasses.length > 0) {
    const known = await slugsAt('taxes/classes', context).catch(orChoicesAt('taxes', 'class', context));
    refuseUnknown('tax class', taxClasses, known);
  }
  const filters = { slugs: valuesBeyond(bodies, 'shipping_class', ['']) };
  const state = { filters, params: context.params, dates: {}, fresh: true };
  await ifReadable(resolveSlugs(state, { slugs: 'products/shipping_classes' }, context));
};
