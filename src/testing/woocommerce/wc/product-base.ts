import { choice, each, IDS, rowsOf, type Specs } from '../rest/args.js';
import type { Collection, Filter, Filters } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import {
  among,
  by,
  byText,
  modifier,
  notAmong,
  parentFilters,
  sameText,
  search,
  statusFilter,
} from '../rest/filters.js';
import { META } from '../rest/meta.js';
import { pick } from '../rest/render.js';
import type { Row, State } from '../state.js';
import { fold, sanitizeText, slugify } from '../text.js';
import { amount } from './money.js';
import { isOnSale, priceOf, pricesOf } from './pricing.js';
import { crudDates, crudSorts, stamps } from './shared.js';
import { stockKeeper, stockStatus } from './stock.js';

// What products and variations have in common.

const STATUSES = ['future', 'trash', 'draft', 'pending', 'private', 'publish'];
const STOCK_STATUSES = ['instock', 'outofstock', 'onbackorder'];
const TEXT_FIELDS = [
  'description',
  'sku',
  'global_unique_id',
  'regular_price',
  'sale_price',
  'tax_class',
  'weight',
  'shipping_class',
];
const SIZES = ['length', 'width', 'height'];

export const IMAGE: Specs = { id: 'integer', src: 'string', name: 'string', alt: 'string' };

export function baseFields(): Specs {
  return {
    ...each('string', [
      ...TEXT_FIELDS,
      'date_on_sale_from',
      'date_on_sale_from_gmt',
      'date_on_sale_to',
      'date_on_sale_to_gmt',
    ]),
    ...each('boolean', ['virtual', 'downloadable']),
    ...each('integer', ['download_limit', 'download_expiry', 'stock_quantity', 'menu_order']),
    downloads: rowsOf(each('string', ['id', 'name', 'file'])),
    tax_status: choice('taxable', 'shipping', 'none'),
    stock_status: choice(...STOCK_STATUSES),
    backorders: choice('no', 'notify', 'yes'),
    low_stock_amount: { orNull: 'integer' },
    dimensions: { fields: each('string', SIZES) },
    meta_data: META,
  };
}

/** A variation is stored as a whole product, because the products route may return it as one. */
export function blankProduct(state: State): Row {
  return {
    ...each('', ['name', 'slug']),
    ...stamps(state),
    type: 'simple',
    status: 'publish',
    catalog_visibility: 'visible',
    ...each('', [...TEXT_FIELDS, 'short_description', 'external_url', 'button_text', 'purchase_note', 'post_password']),
    ...each(null, ['date_on_sale_from_gmt', 'date_on_sale_to_gmt', 'stock_quantity', 'low_stock_amount']),
    ...each(false, ['featured', 'virtual', 'downloadable', 'manage_stock', 'sold_individually']),
    ...each(0, ['total_sales', 'rating_count', 'parent_id', 'menu_order']),
    ...each(-1, ['download_limit', 'download_expiry']),
    tax_status: 'taxable',
    stock_status: 'instock',
    backorders: 'no',
    dimensions: each('', SIZES),
    reviews_allowed: true,
    average_rating: '0.00',
    ...each([], ['downloads', 'upsell_ids', 'cross_sell_ids', 'related_ids', 'grouped_products', 'meta_data']),
    ...each([], ['categories', 'brands', 'tags', 'images', 'attributes', 'default_attributes']),
  };
}

/** Puts back the fields that the shop writes only while a switch is on. */
export function ignoreUnless(isOn: boolean, names: readonly string[], product: Row, before: Row): void {
  if (!isOn) Object.assign(product, pick(before, names));
}

/** `before` is the row as it was, or a blank one. */
export function writeBase(state: State, product: Row, input: Row, before: Row): void {
  if (input.sku) product.sku = sanitizeText(String(input.sku));
  const twin = input.sku && state.products.all().find((other) => sharesSku(other, product));
  if (twin) {
    const data = { resource_id: twin.id, unique_sku: `${product.sku}-1` };
    throw new Refusal(400, 'product_invalid_sku', 'Invalid or duplicated SKU.', data);
  }
  if (input.downloads)
    product.downloads = input.downloads.map((file: Row) => ({
      name: '',
      ...file,
      id: file.id || `file-${state.nextPartId()}`,
    }));
  ignoreUnless(product.downloadable, ['downloads', 'download_limit', 'download_expiry'], product, before);
  if (product.manage_stock !== true) Object.assign(product, { backorders: 'no', low_stock_amount: null });
  if (input.virtual === true) Object.assign(product, { weight: '', dimensions: each('', SIZES) });
  // The shop's cleaning of text takes percent-encoded letters out.
  if (input.shipping_class) product.shipping_class = slugify(input.shipping_class.replace(/%[\da-f]{2}/gi, ''));
  if (product.sale_price !== '' && amount(product.sale_price).gte(amount(product.regular_price)))
    product.sale_price = '';
  product.stock_quantity = product.manage_stock === true ? (product.stock_quantity ?? 0) : null;
}

function sharesSku(other: Row, product: Row): boolean {
  return other.id !== product.id && other.status !== 'trash' && other.sku.toLowerCase() === product.sku.toLowerCase();
}

/** The fields that follow from others. */
export function derivedFields(state: State, product: Row): Row {
  const price = priceOf(state, product);
  const keeper = stockKeeper(state, product);
  const { stock_quantity, backorders } = keeper ?? product;
  return {
    price,
    on_sale: isOnSale(state, product),
    purchasable: price !== '' && !['external', 'grouped'].includes(product.type),
    manage_stock: keeper && keeper !== product ? 'parent' : product.manage_stock,
    stock_quantity,
    stock_status: stockStatus(state, product),
    backorders_allowed: backorders !== 'no',
    backordered: stockStatus(state, product) === 'onbackorder',
    shipping_class_id: state.shippingClasses.where('slug', product.shipping_class)[0]?.id ?? 0,
  };
}

/** `include` and `on_sale` fill the same list of ids, so together they give a mix of both. */
function idAndSaleFilters(state: State): Filters {
  const saleIds = (): number[] =>
    state.products
      .all()
      .filter((row) => row.status === 'publish' && isOnSale(state, row))
      .map((row) => row.id);
  const within = (ids: number[], args: Row) => among('id', IDS).keep(ids, args);
  const without = (ids: number[], args: Row) =>
    args.include || args.on_sale ? undefined : notAmong('id', IDS).keep(ids, args);
  return {
    include: { spec: IDS, keep: (ids, args) => (args.on_sale ? undefined : within(ids, args)) },
    exclude: { spec: IDS, keep: (ids, args) => (args.on_sale === false ? undefined : without(ids, args)) },
    on_sale: {
      spec: 'boolean',
      keep(onSale, args) {
        const given: number[] = (onSale ? args.include : args.exclude) ?? [];
        return (onSale ? within : without)([...given, ...saleIds().slice(given.length)], args);
      },
    },
  };
}

export function baseFilters(state: State): Filters {
  const priceBound = (holds: (comparison: number) => boolean): Filter => ({
    spec: 'string',
    keep: (limit) => (row) => pricesOf(state, row).some((price) => holds(amount(price).cmp(amount(limit)))),
  });
  const status = statusFilter(choice('any', ...STATUSES), 'any', ['trash', 'auto-draft']);
  return {
    ...idAndSaleFilters(state),
    ...parentFilters('parent_id'),
    ...crudDates(state),
    search: search((row) => [row.name, row.description, row.short_description], true),
    slug: sameText('slug'),
    sku: {
      spec: 'string',
      keep: (skus) => (row) => row.sku !== '' && [skus, ...skus.split(',')].some((sku) => fold(sku) === fold(row.sku)),
    },
    global_unique_id: among('global_unique_id', { listOf: 'string' }),
    status: { ...status, keep: (value, args) => status.keep(args.include_status ?? value, args) },
    include_status: modifier({ listOf: choice('any', ...STATUSES) }),
    exclude_status: notAmong('status', { listOf: choice(...STATUSES) }),
    tax_class: among((row) => row.tax_class || 'standard', choice('standard', 'reduced-rate', 'zero-rate')),
    min_price: priceBound((comparison) => comparison >= 0),
    max_price: priceBound((comparison) => comparison <= 0),
    stock_status: among((row) => stockStatus(state, row), choice(...STOCK_STATUSES)),
    virtual: among('virtual', 'boolean'),
    downloadable: among('downloadable', 'boolean'),
  };
}

export function baseSorts(): Collection['sorts'] {
  return { ...crudSorts(), title: byText('name'), slug: by('slug'), menu_order: by('menu_order') };
}
