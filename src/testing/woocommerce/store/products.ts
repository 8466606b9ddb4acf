import { choice, IDS, rowsOf, TEXTS } from '../rest/args.js';
import type { Collection, Filter, Filters } from '../rest/collection.js';
import { among, by, modifier, search } from '../rest/filters.js';
import { pick } from '../rest/render.js';
import type { Row, State, Table } from '../state.js';
import { slugify } from '../text.js';
import { amount } from '../wc/money.js';
import { isVariation, priceOf, pricesOf } from '../wc/pricing.js';
import { baseFilters, baseSorts } from '../wc/product-base.js';
import { stockStatus } from '../wc/stock.js';
import { viewProduct } from './views.js';

const OPERATOR = choice('in', 'not_in', 'and');

/** What every route of the catalogue has in common. */
export const READ_ONLY = { verbs: ['list', 'read'], fields: {}, blank: () => ({}), unforced: 'refuse' } as const;

export function withDescendants(terms: Table, ids: readonly number[]): number[] {
  const all = new Set(ids);
  for (const id of all) for (const child of id ? terms.where('parent', id) : []) all.add(child.id);
  return [...all];
}

function holds(matches: readonly boolean[], operator = 'in'): boolean {
  return operator === 'and' ? matches.every(Boolean) : matches.some(Boolean) === (operator === 'in');
}

/** The first entry decides whether all are ids or slugs. */
function termFilters(name: string, field: string, terms: Table): Filters {
  const keep: Filter['keep'] = (given: string[], args) => {
    const byIds = !Number.isNaN(Number(given[0]));
    const families = given.map((text) =>
      withDescendants(terms, [byIds ? Number(text) : terms.where('slug', text)[0]?.id]),
    );
    const has = (product: Row, ids: number[]): boolean => product[field].some(({ id }: Row) => ids.includes(id));
    return (product) =>
      holds(
        families.map((ids) => has(product, ids)),
        args[`${name}_operator`],
      );
  };
  return { [name]: { spec: TEXTS, keep }, [`${name}_operator`]: modifier(OPERATOR) };
}

/** An unknown attribute is ignored. */
function attributeFilter(state: State): Filter {
  function matches(product: Row, { attribute, term_id, slug, operator }: Row): boolean {
    if (state.attributes.where('slug', attribute).length === 0 || !(term_id ?? slug)) return true;
    const held = product.attributes.find((one: Row) => one.slug === attribute)?.options?.map(slugify) ?? [];
    const wanted: string[] = term_id?.map((id: number) => state.attributeTerms.get(id)?.slug) ?? slug;
    return holds(
      wanted.map((one) => held.includes(one)),
      operator,
    );
  }
  return {
    spec: rowsOf({ attribute: 'string', term_id: IDS, slug: TEXTS, operator: OPERATOR }),
    keep: (given: Row[]) => (product) => given.every((one) => matches(product, one)),
  };
}

function filters(state: State): Filters {
  /** In minor units. PHP takes "0" for no filter. */
  const priceBound = (sign: 1 | -1): Filter => ({
    spec: 'string',
    keep: (limit) => (row) =>
      limit === '0' || pricesOf(state, row).some((price) => sign * amount(price).times(100).cmp(amount(limit)) >= 0),
  });
  const shared = baseFilters(state);
  const dateBound = (name: 'after' | 'before'): Filter => ({
    spec: 'date',
    keep: (time, args) => shared[args.date_column === 'modified' ? `modified_${name}` : name]?.keep(time, args),
  });
  const shownIn = (wanted: string) => (row: Row) =>
    wanted === 'any' ||
    row.catalog_visibility === wanted ||
    (wanted !== 'hidden' && row.catalog_visibility === 'visible');
  return {
    ...pick(shared, ['include', 'exclude', 'on_sale', 'parent', 'parent_exclude', 'sku']),
    search: search((row) => [row.name, row.sku]),
    slug: among('slug', TEXTS),
    type: among('type', choice('simple', 'grouped', 'external', 'variable', 'variation')),
    featured: among('featured', 'boolean'),
    ...termFilters('category', 'categories', state.productCategories),
    ...termFilters('tag', 'tags', state.productTags),
    ...termFilters('brand', 'brands', state.brands),
    attributes: attributeFilter(state),
    min_price: priceBound(1),
    max_price: priceBound(-1),
    stock_status: among((row) => stockStatus(state, row), { listOf: choice('instock', 'outofstock', 'onbackorder') }),
    catalog_visibility: { spec: choice('any', 'visible', 'catalog', 'search', 'hidden'), keep: shownIn },
    rating: among((row) => Math.round(row.average_rating), IDS),
    after: dateBound('after'),
    before: dateBound('before'),
    date_column: modifier(choice('date', 'modified')),
  };
}

export function storeProducts(state: State): Collection {
  return {
    ...READ_ONLY,
    route: 'wc/store/v1/products',
    table: state.products,
    missing: 'woocommerce_rest_product_invalid_id',
    filters: filters(state),
    ignores: ['attribute_relation'],
    listed: (args) => (row) => row.status === 'publish' && (!isVariation(row) || args.type || args.sku || args.slug),
    sorts: {
      ...baseSorts(),
      price: (row) => Number(priceOf(state, row)),
      popularity: by('total_sales'),
      rating: (row) => Number(row.average_rating),
      comment_count: (row) => state.reviews.where('product_id', row.id).length,
    },
    defaultSort: ['date', 'desc'],
    view: (product, { home }) => viewProduct(state, product, home),
  };
}
