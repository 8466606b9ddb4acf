import { choice, IDS } from '../rest/args.js';
import type { Call, Collection, Reply } from '../rest/collection.js';
import { notModelled, Refusal } from '../rest/errors.js';
import { by } from '../rest/filters.js';
import { list } from '../rest/list.js';
import { omit, pick, render } from '../rest/render.js';
import { findRow } from '../rest/write.js';
import type { Row, State } from '../state.js';
import { avatarUrls, paragraphs, slugify, typeset } from '../text.js';
import { permalink } from '../wc/products.js';
import { READ_ONLY, storeProducts, withDescendants } from './products.js';
import { asHtml, viewImage } from './views.js';

const NAMESPACE = 'wc/store/v1';

type At = (route: string) => Collection;

/** From the same terms in `wc/v3`. They are listed whole, without a total. */
function storeTerms(at: At, path: string, more: (term: Row, home: string) => Row = () => ({})): Collection {
  const base = at(`wc/v3/products/${path}`);
  const { hide_empty, ...others } = pick(base.filters, ['search', 'include', 'exclude', 'hide_empty']);
  return {
    ...base,
    route: `${NAMESPACE}/products/${path}`,
    filters: { ...others, hide_empty: { ...hide_empty, fallback: true } },
    paging: 'bare',
    shaping: { orderby: choice('name', 'slug', 'count'), order: choice('asc', 'desc') },
    view(term, call) {
      const shown = base.view?.(term, call) ?? term;
      const common = pick(shown, ['id', 'slug', 'description', 'parent', 'count']);
      return { parent: 0, ...common, name: asHtml(term.name), ...more(term, call.home) };
    },
  };
}

function storeAttributes(state: State, at: At): Collection {
  return {
    ...at('wc/v3/products/attributes'),
    route: `${NAMESPACE}/products/attributes`,
    missing: 'woocommerce_rest_attribute_invalid_id',
    paging: 'bare',
    view: ({ id, name, slug, type, order_by, has_archives }) => ({
      id,
      name: asHtml(name),
      taxonomy: slug,
      type,
      order: order_by,
      has_archives,
      count: state.attributeTerms.where('attribute_id', id).length,
    }),
  };
}

function storeReviews(state: State): Collection {
  /** The two filters fill one list of products, and an empty list is no filter. */
  function productIds({ product_id = [], category_id = [] }: Row): number[] {
    const wanted = withDescendants(state.productCategories, category_id);
    const members = state.products.all().filter((row) => row.categories.some(({ id }: Row) => wanted.includes(id)));
    return [...product_id, ...members.map(({ id }) => id)];
  }
  return {
    ...READ_ONLY,
    route: `${NAMESPACE}/products/reviews`,
    table: state.reviews,
    missing: 'rest_no_route',
    filters: {},
    shaping: { product_id: IDS, category_id: IDS },
    listed(args) {
      const ids = productIds(args);
      return (review) => review.status === 'approved' && (ids.length === 0 || ids.includes(review.product_id));
    },
    sorts: { id: by('id'), date: by('date_created_gmt'), rating: by('rating'), product: by('product_id') },
    defaultSort: ['date', 'desc'],
    view(review, { home }) {
      const product = state.products.get(review.product_id) as Row;
      const day = new Date(`${review.date_created_gmt}Z`);
      return {
        ...pick(review, ['id', 'date_created_gmt', 'product_id', 'reviewer', 'verified']),
        formatted_date_created: day.toLocaleDateString('en-US', { dateStyle: 'long', timeZone: state.timeZone }),
        product_name: typeset(product.name),
        product_permalink: permalink(state, product, home),
        product_image: product.images[0] ? viewImage(product.images[0]) : null,
        review: paragraphs(review.review),
        rating: review.rating || null,
        reviewer_avatar_urls: avatarUrls(home),
      };
    },
  };
}

/** Answers a GET below `products`. */
export function createCatalogue(state: State, at: At): (path: string, call: Call) => Reply {
  const illustrated = (path: string, name: string, base: string): Collection => ({
    ...storeTerms(at, path, (term, home) => ({
      image: term.image ? viewImage(term.image) : null,
      review_count: 0,
      permalink: `${home}/${base}/${term.slug}/`,
    })),
    missing: `woocommerce_rest_${name}_invalid_id`,
  });
  const products = storeProducts(state);
  const withRows = [
    products,
    illustrated('categories', 'category', 'product-category'),
    illustrated('brands', 'brand', 'brand'),
    storeAttributes(state, at),
  ];
  const all = [...withRows, storeTerms(at, 'tags'), storeTerms(at, 'attributes/:parent/terms'), storeReviews(state)];
  const named = (among: Collection[], path: string) => among.find(({ route }) => route === `${NAMESPACE}/${path}`);
  const unlinked = (row: Row): Row => omit(row, ['_links']);

  function bySlug(slug: string): Row {
    const [product] = state.products.where('slug', slugify(slug));
    if (product) return product;
    throw new Refusal(404, 'woocommerce_rest_product_invalid_slug', 'Invalid product slug.');
  }

  return (path, given) => {
    const parentId = /\/(\d+)\/terms$/.exec(path)?.[1];
    const call = { ...given, parentId: parentId === undefined ? undefined : Number(parentId) };
    const collection = named(all, path.replace(/\d+\/terms$/, ':parent/terms'));
    if (collection) {
      if (collection.paging && call.query.per_page) throw notModelled('pages of terms in the Store API');
      if (call.parentId !== undefined) collection.parent?.check?.(call.parentId, 'list');
      const reply = list(state, collection, call);
      return { ...reply, body: reply.body.map(unlinked) };
    }
    if (path === 'products/collection-data') throw notModelled('products/collection-data');
    const [, route = '', id] = /^(.*)\/(\d+)$/.exec(path) ?? [];
    const owner = named(withRows, route);
    const row = owner ? findRow(owner, id, call) : bySlug(path.slice('products/'.length));
    return { body: unlinked(render(state, owner ?? products, row, call)) };
  };
}
