import * as z from 'zod/mini';
import { postprocess } from '../../core/schema/pipes.js';
import { price, searchText, terms } from '../../woocommerce/resources/filters.js';
import * as filter from '../../wordpress/rest/filters.js';

type Operator = 'in' | 'not_in' | 'and';

/** Products that have some, none or all of an attribute's terms. Give `slug` or `term_id`. */
export interface AttributeFilter {
  /** The attribute's `taxonomy`, such as `pa_colour`. */
  attribute: string;
  /** The terms by slug, such as `red`. */
  slug?: string | readonly string[] | undefined;
  /** The terms by id, in place of `slug`. */
  term_id?: number | readonly number[] | undefined;
  /**
   * Whether a product needs any of the terms, all of them, or none.
   * @default 'in'
   */
  operator?: Operator | undefined;
}

function oneOf<const Choice extends string>(...choices: Choice[]): filter.Filter<Choice> {
  return z.custom<Choice>((value) => choices.includes(value as Choice), {
    error: `Expected one of ${choices.join(', ')}`,
  });
}

const operator = (): filter.Filter<Operator> => oneOf('in', 'not_in', 'and');

/** PHP takes a lone "0" for no filter at all, so that value goes twice. */
function texts(): filter.Filter<string | readonly string[]> {
  return postprocess(filter.many(z.string()), (values) => (String(values) === '0' ? ['0', '0'] : values));
}

/** An object by position, which is how a list of objects goes into a query string. */
function attributes(): filter.Filter<AttributeFilter | readonly AttributeFilter[]> {
  const one = z
    .strictObject({
      attribute: z.string(),
      slug: z.optional(filter.many(z.string())),
      term_id: z.optional(filter.ids()),
      operator: z.optional(operator()),
    })
    .check(z.refine(({ slug, term_id }) => !slug !== !term_id, 'Expected either slug or term_id'));
  return postprocess(filter.many<AttributeFilter>(one), (list) => ({ ...(list as object) }));
}

export const variationFilters = () => ({
  /** Looks in names and SKUs. */
  search: searchText(),
  /** Only these ids. */
  include: filter.ids(),
  /** All but these ids. */
  exclude: filter.ids(),
  /** Only those of these products. */
  parent: filter.ids(),
  /** All but those of these products. */
  parent_exclude: filter.ids(),
  /** Finds variations too. */
  slug: texts(),
  /** Finds variations too. */
  sku: texts(),
  /** Whether a sale price applies now. */
  on_sale: filter.flag(),
  /** A decimal amount, with or without tax as the shop displays prices. */
  min_price: price(),
  /** A decimal amount, with or without tax as the shop displays prices. */
  max_price: price(),
  /** Any of these. */
  stock_status: filter.many(filter.open<'instock' | 'outofstock' | 'onbackorder'>()),
  ...filter.createdBounds(),
  /** The date that `after` and `before` look at. By default, that of creation. */
  date_column: oneOf('date', 'modified'),
});

export const productFilters = () => ({
  ...variationFilters(),
  /** Variations are listed only when this asks for them. */
  type: filter.open<'simple' | 'variable' | 'variation' | 'grouped' | 'external'>(),
  /** Whether it is starred in the admin. */
  featured: filter.flag(),
  /** Slugs or ids, each with its descendants. An unknown one matches nothing. */
  category: terms(),
  /** Whether a product needs any of the categories, all of them, or none. */
  category_operator: operator(),
  /** Slugs or ids. */
  tag: terms(),
  /** Whether a product needs any of the tags, all of them, or none. */
  tag_operator: operator(),
  /** Slugs or ids. */
  brand: terms(),
  /** Whether a product needs any of the brands, all of them, or none. */
  brand_operator: operator(),
  /** A product must match every entry. */
  attributes: attributes(),
  /** Without it, products that the merchant has hidden are listed too. */
  catalog_visibility: filter.open<'any' | 'visible' | 'catalog' | 'search' | 'hidden'>(),
  /** Average ratings, rounded to whole stars. */
  rating: filter.ids(),
});
