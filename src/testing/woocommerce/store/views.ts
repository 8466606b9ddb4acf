import { pick } from '../rest/render.js';
import type { Row, State } from '../state.js';
import { paragraphs, slugify, typeset } from '../text.js';
import { amount, money, symbolOf } from '../wc/money.js';
import { isOnSale, isVariation, priceHtml, priceOf, pricesOf, variationsOf } from '../wc/pricing.js';
import { permalink } from '../wc/products.js';
import { stockKeeper, stockStatus } from '../wc/stock.js';

const MOST_PIECES = 9999;

export const minor = (value: unknown, places = 2): string => money(amount(value).times(10 ** places), 0);

export function withCurrency({ currency }: State, amounts: Row): Row {
  return {
    ...amounts,
    currency_code: currency,
    currency_symbol: symbolOf(currency),
    currency_minor_unit: 2,
    currency_decimal_separator: '.',
    currency_thousand_separator: ',',
    currency_prefix: symbolOf(currency),
    currency_suffix: '',
  };
}

/** The shop typesets names, SKUs and addresses alike. */
export const asHtml = (text: string): string => typeset(text).replace(/(?<=\b\d+)x(?=\d+\b)/g, '&#215;');

/** A variation's product, or the product itself. */
export const pageOf = (state: State, product: Row): Row =>
  (isVariation(product) && state.products.get(product.parent_id)) || product;

export const isPurchasable = (state: State, product: Row): boolean =>
  product.status === 'publish' && priceOf(state, product) !== '' && !['external', 'grouped'].includes(product.type);

/** Undefined when any number may be ordered. */
export function piecesLeft(state: State, product: Row): number | undefined {
  const keeper = stockKeeper(state, product);
  return keeper?.backorders === 'no' ? keeper.stock_quantity : undefined;
}

export function quantityLimits(state: State, product: Row): Row {
  const most = pageOf(state, product).sold_individually ? 1 : (piecesLeft(state, product) ?? MOST_PIECES);
  return { minimum: 1, maximum: Math.max(most, 1), multiple_of: 1 };
}

export function prices(state: State, product: Row, places = 2): Row {
  const price = priceOf(state, product);
  const regulars = [product, ...variationsOf(state, product)].map((offer) => offer.regular_price).filter(Boolean);
  const [regular = price] = regulars.sort((a, b) => amount(a).cmp(b));
  return { price: minor(price, places), regular_price: minor(regular, places), sale_price: minor(price, places) };
}

export const viewImage = ({ id, src, name = '', alt = '' }: Row): Row => ({
  id,
  src,
  thumbnail: src,
  srcset: '',
  sizes: '',
  name,
  alt,
});

/** What a product, and its line in a cart or an order, have in common. */
export function viewGoods(state: State, product: Row, home: string): Row {
  const page = pageOf(state, product);
  return {
    name: asHtml(page.name),
    short_description: paragraphs(product.short_description).trim(),
    description: paragraphs(product.description).trim(),
    sku: asHtml(product.sku),
    low_stock_remaining: null,
    sold_individually: page.sold_individually,
    permalink: permalink(state, product, home),
    images: (product.images.length > 0 ? product : page).images.map(viewImage),
  };
}

/** A shop-wide attribute's value goes by its slug. */
export const optionValue = (attribute: Row, option: string): string => (attribute.id ? slugify(option) : option);

function viewAttribute(state: State, attribute: Row): Row {
  const { id, name, slug, variation, options = [] } = attribute;
  const terms = state.attributeTerms.where('attribute_id', id);
  return {
    id,
    name,
    taxonomy: id ? slug : null,
    has_variations: variation,
    terms: options.map((option: string) => ({
      id: terms.find((term) => term.name === option)?.id ?? 0,
      name: option,
      slug: optionValue(attribute, option),
    })),
  };
}

export function viewProduct(state: State, product: Row, home: string): Row {
  const goods = viewGoods(state, product, home);
  const all = pricesOf(state, product).map((price) => minor(price));
  const range = all[0] === all.at(-1) ? null : { min_amount: all[0], max_amount: all.at(-1) };
  const status = stockStatus(state, product);
  const left = piecesLeft(state, product);
  const hasOptions = product.type === 'variable';
  const terms = (field: string, table: State['brands'], base: string): Row[] =>
    product[field]
      .flatMap(({ id }: Row) => table.get(id) ?? [])
      .filter((term: Row) => term.slug !== 'uncategorized')
      .map((term: Row) => ({ ...pick(term, ['id', 'name', 'slug']), link: `${home}/${base}/${term.slug}/` }));
  const chosen: Row[] = isVariation(product) ? product.attributes : [];
  const reviews = state.reviews.where('product_id', product.id).filter((review) => review.status === 'approved');
  const text = hasOptions ? 'Select options' : 'Add to cart';
  return {
    ...pick(product, ['id', 'slug', 'type', 'grouped_products']),
    ...goods,
    parent: product.parent_id,
    variation: chosen.map(({ name, option }) => `${name}: ${option}`).join(', '),
    on_sale: isOnSale(state, product),
    prices: withCurrency(state, { ...prices(state, product), price_range: range }),
    price_html: priceHtml(state, priceOf(state, product)),
    average_rating: Number(product.average_rating) ? product.average_rating : '0',
    review_count: reviews.length,
    categories: terms('categories', state.productCategories, 'product-category'),
    tags: terms('tags', state.productTags, 'product-tag'),
    brands: terms('brands', state.brands, 'brand'),
    attributes: isVariation(product) ? [] : product.attributes.map((held: Row) => viewAttribute(state, held)),
    variations: variationsOf(state, product).map(({ id, attributes }) => ({
      id,
      attributes: attributes.map((held: Row) => ({ name: held.name, value: optionValue(held, held.option) })),
    })),
    has_options: hasOptions,
    is_purchasable: isPurchasable(state, product),
    is_in_stock: status !== 'outofstock',
    is_on_backorder: status === 'onbackorder',
    stock_availability:
      status === 'outofstock'
        ? { text: 'Out of stock', class: 'out-of-stock' }
        : { text: left === undefined ? '' : `${left} in stock`, class: 'in-stock' },
    add_to_cart: {
      text,
      description: `${text}: &ldquo;${goods.name}&rdquo;`,
      url: hasOptions ? goods.permalink : `${home}/?add-to-cart=${product.id}`,
      single_text: 'Add to cart',
      ...quantityLimits(state, product),
    },
    extensions: {},
  };
}
