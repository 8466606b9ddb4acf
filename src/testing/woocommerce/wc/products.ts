import { choice, each, IDS, rowsOf, TEXTS } from '../rest/args.js';
import { ALL_VERBS, type Collection, type Filter, type Filters } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import { among, by, modifier, notAmong, search } from '../rest/filters.js';
import { pick } from '../rest/render.js';
import type { Row, State, Table } from '../state.js';
import { escapeAmpersands, fold, paragraphs, slugify, uniqueSlug } from '../text.js';
import { nameAttribute, productAttributes } from './attributes.js';
import { attachImage } from './images.js';
import { forgetProduct } from './order-lines.js';
import { isVariation, priceHtml, priceOf, variationsOf } from './pricing.js';
import {
  baseFields,
  baseFilters,
  baseSorts,
  blankProduct,
  derivedFields,
  IMAGE,
  ignoreUnless,
  writeBase,
} from './product-base.js';
import { META_SHAPING } from './shared.js';

const TYPES = ['simple', 'grouped', 'external', 'variable'];
const SEARCH_FIELDS = ['name', 'global_unique_id', 'description', 'short_description', 'sku'];
/** These look among variations too. */
const SKU_SEARCHES = ['sku', 'global_unique_id', 'search_sku', 'search_name_or_sku', 'search_fields'];

export function permalink(state: State, product: Row, home: string): string {
  const page = (isVariation(product) && state.products.get(product.parent_id)) || product;
  return page.slug ? `${home}/product/${page.slug}/` : `${home}/?post_type=product&p=${page.id}`;
}

function taxonomies(state: State): [field: string, terms: Table][] {
  return Object.entries({ categories: state.productCategories, tags: state.productTags, brands: state.brands });
}

/** Makes the term if there is none. */
function termNamed(terms: Table, given: string): Row {
  const name = escapeAmpersands(given);
  const known = terms.all().find((term) => fold(term.name) === fold(name));
  return known ?? terms.put({ id: terms.nextId, name, slug: uniqueSlug(slugify(name), terms.all()), description: '' });
}

/** Takes ids, so a slug finds nothing. A term stands for its descendants too. */
function termFilter(terms: Table, idsOf: (product: Row) => number[]): Filter {
  return {
    spec: TEXTS,
    keep(given) {
      const wanted = new Set<number>(given.map((text: string) => Number.parseInt(text, 10)));
      for (const id of wanted) for (const child of terms.where('parent', id)) wanted.add(child.id);
      return (product) => idsOf(product).some((id) => wanted.has(id));
    },
  };
}

function productFilters(state: State): Filters {
  const idsIn = (field: string) => (product: Row) => product[field].map((term: Row) => term.id);
  const classIds = (product: Row) => state.shippingClasses.where('slug', product.shipping_class).map((term) => term.id);
  const defaultFields = ['name', 'description', 'short_description'];
  return {
    ...baseFilters(state),
    search: search((row, args) => (args.search_fields ?? defaultFields).map((field: string) => row[field]), true),
    search_fields: modifier({ listOf: choice(...SEARCH_FIELDS) }),
    search_sku: search((row) => [row.sku]),
    search_name_or_sku: search((row) => [row.name, row.sku], true),
    type: among('type', choice(...TYPES)),
    include_types: among('type', { listOf: choice(...TYPES) }),
    exclude_types: notAmong('type', { listOf: choice(...TYPES) }),
    featured: among('featured', 'boolean'),
    category: termFilter(state.productCategories, idsIn('categories')),
    tag: termFilter(state.productTags, idsIn('tags')),
    brand: termFilter(state.brands, idsIn('brands')),
    shipping_class: termFilter(state.shippingClasses, classIds),
    attribute: modifier('string'),
    attribute_term: {
      spec: TEXTS,
      keep(ids, { attribute }) {
        if (!state.attributes.where('slug', attribute).length) return undefined;
        const names = ids.map((id: string) => state.attributeTerms.get(id)?.name);
        return (product) =>
          product.attributes.some(
            (held: Row) => held.slug === attribute && names.some((name: string) => held.options?.includes(name)),
          );
      },
    },
  };
}

export function products(state: State): Collection {
  function fillSlugAndCategory(product: Row, others: readonly Row[]): void {
    if (product.slug || !['draft', 'pending'].includes(product.status))
      product.slug = uniqueSlug(slugify(product.slug || product.name), others);
    if (product.categories.length === 0 && !isVariation(product))
      product.categories = state.productCategories.where('slug', 'uncategorized');
  }

  return {
    route: 'wc/v3/products',
    table: state.products,
    verbs: ALL_VERBS,
    missing: 'woocommerce_rest_product_invalid_id',
    missingOnUpdate: 400,
    topic: 'product',
    filters: productFilters(state),
    listed: (args) => (SKU_SEARCHES.some((name) => name in args) ? () => true : (row) => !isVariation(row)),
    sorts: {
      ...baseSorts(),
      price: (row) => Number(priceOf(state, row)),
      popularity: by('total_sales'),
      rating: (row) => Number(row.average_rating),
    },
    defaultSort: ['date', 'desc'],
    shaping: META_SHAPING,
    losesTotal: 'offset',
    fields: {
      ...baseFields(),
      ...each('string', ['name', 'slug', 'short_description', 'external_url', 'button_text', 'purchase_note']),
      ...each('string', ['post_password', 'date_created', 'date_created_gmt']),
      ...each('boolean', ['featured', 'manage_stock', 'sold_individually', 'reviews_allowed']),
      ...each(IDS, ['upsell_ids', 'cross_sell_ids', 'grouped_products']),
      ...each(rowsOf({ id: 'integer' }), ['categories', 'brands']),
      tags: rowsOf({ id: 'integer', name: 'string' }),
      type: choice(...TYPES),
      status: choice('draft', 'pending', 'private', 'publish', 'future', 'auto-draft', 'trash'),
      catalog_visibility: choice('visible', 'catalog', 'search', 'hidden'),
      parent_id: 'integer',
      images: rowsOf(IMAGE),
      attributes: rowsOf({
        id: 'integer',
        name: 'string',
        position: 'integer',
        visible: 'boolean',
        variation: 'boolean',
        options: TEXTS,
      }),
      default_attributes: rowsOf({ id: 'integer', name: 'string', option: 'string' }),
    },
    blank: () => blankProduct(state),
    write(product, input, before) {
      if (before && isVariation(before))
        throw new Refusal(404, 'woocommerce_rest_invalid_product_id', 'Change a variation through its own route.');
      if (product.type === 'variable' || product.type === 'grouped')
        Object.assign(product, each('', ['regular_price', 'sale_price']));
      const earlier = before ?? blankProduct(state);
      writeBase(state, product, input, earlier);
      ignoreUnless(product.type === 'external', ['external_url', 'button_text'], product, earlier);
      ignoreUnless(product.type === 'grouped', ['grouped_products'], product, earlier);
      product.name = escapeAmpersands(product.name || 'Product');
      for (const [field, terms] of taxonomies(state)) {
        // An empty list of brands is ignored.
        if (!input[field] || (field === 'brands' && input.brands.length === 0)) product[field] = before?.[field] ?? [];
        else
          product[field] = input[field].flatMap(({ id, name }: Row) =>
            field === 'tags' && name ? termNamed(terms, name) : (terms.get(id) ?? []),
          );
      }
      fillSlugAndCategory(
        product,
        state.products.all().filter((other) => other.id !== product.id && !isVariation(other)),
      );
      if (input.images)
        product.images = input.images.map((image: Row) =>
          attachImage(state, image, 'woocommerce_product_invalid_image_id'),
        );
      if (input.attributes) product.attributes = productAttributes(state, input.attributes);
      if (input.default_attributes && product.type === 'variable') {
        product.default_attributes = input.default_attributes.flatMap(({ option, ...reference }: Row) => {
          const named = nameAttribute(state, reference);
          return named ? { id: named.id, name: named.name, option: named.id ? slugify(option) : option } : [];
        });
      }
    },
    complete(product, given) {
      product.name ||= `Sample product ${product.id}`;
      if (given.price !== undefined && !given.regular_price && !given.sale_price)
        product.regular_price = String(given.price);
      if (typeof given.stock_quantity === 'number') product.manage_stock = given.manage_stock ?? true;
      for (const [field, terms] of taxonomies(state)) {
        for (const { id, name = `Sample ${id}`, slug = slugify(name) } of product[field])
          if (!terms.get(id)) terms.put({ id, name, slug, description: '' });
      }
      fillSlugAndCategory(product, []);
    },
    unforced: 'trash',
    trashing(product) {
      for (const variation of variationsOf(state, product)) state.products.put({ ...variation, status: 'trash' });
    },
    removing(product) {
      for (const child of state.products.where('parent_id', product.id))
        if (isVariation(child)) state.products.remove(child.id);
      forgetProduct(state, product.id);
      state.reviews.removeWhere('product_id', product.id);
    },
    view(product, { home, query, isWrite }) {
      const derived = derivedFields(state, product);
      const isRaw = isWrite || query.context === 'edit';
      const terms = taxonomies(state).map(([field, table]) => [
        field,
        product[field]
          .flatMap(({ id }: Row) => table.get(id) ?? [])
          .map((term: Row) => pick(term, ['id', 'name', 'slug'])),
      ]);
      return {
        ...product,
        ...derived,
        // For editing, a variation does not borrow its product's stock.
        ...(query.context === 'edit' && { stock_quantity: product.stock_quantity }),
        ...Object.fromEntries(terms),
        ...(isRaw
          ? { permalink_template: `${home}/product/%pagename%/`, generated_slug: product.slug || slugify(product.name) }
          : { description: paragraphs(product.description), short_description: paragraphs(product.short_description) }),
        permalink: permalink(state, product, home),
        price_html: priceHtml(state, derived.price),
        shipping_required: !product.virtual,
        shipping_taxable: !product.virtual && product.tax_status !== 'none',
        images: product.images.map((image: Row) => ({ srcset: '', sizes: '', thumbnail: image.src, ...image })),
        variations: variationsOf(state, product).map((variation) => variation.id),
        has_options: product.type === 'variable',
      };
    },
  };
}
