import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { image } from './common.js';
import { attributeFields, type ChosenAttribute, chosenAttribute, sellableFields } from './sellable.js';

const term = () =>
  field.object({
    /** What a write or a filter takes. */
    id: field.id(),
    /** HTML-escaped: `Tea &amp; coffee`. */
    name: field.text(),
    /** Its name in URLs, which filters take too. */
    slug: field.text(),
  });

/** A category, a brand or a tag, as a product lists it. */
export type ProductTerm = field.RowOf<typeof term>;

const terms = () => field.list<ProductTerm>(term());

const offeredAttribute = () =>
  field.object({
    ...attributeFields(),
    /** Its place among the product's attributes, from 0. */
    position: field.number(),
    /** It is listed on the product's page. */
    visible: field.boolean(),
    /** Variations differ by it. */
    variation: field.boolean(),
    /** The values by name, such as `Red`. */
    options: field.list(field.text()),
    /** In place of `options`, when a search by SKU finds a variation. */
    option: field.optional(field.text()),
  });

/** An attribute of one product, with all the values that it comes in. */
export type OfferedAttribute = field.RowOf<typeof offeredAttribute>;

/** Reads a product from raw JSON that reached you another way: `productSchema().parse(json)`. */
export const productSchema = once(() =>
  field.row({
    ...sellableFields(),
    /** The last part of its URL. It may be empty on a draft. */
    slug: field.text(),
    /** Starred in the admin, for themes to put forward. */
    featured: field.boolean(),
    /** Where the shop lists it: `catalog` and `search` mean only there. A `hidden` one still sells by its link. */
    catalog_visibility: field.open<'visible' | 'catalog' | 'search' | 'hidden'>(),
    /** HTML, shown beside the price. */
    short_description: field.text(),
    /** The price as the shop prints it, with currency, range and a struck-out regular price. */
    price_html: field.text(),
    /** Pieces sold, not money. */
    total_sales: field.number(),
    /** Where an `external` product is bought. Empty on other types. */
    external_url: field.text(),
    /** The label of an `external` product's link. Empty on other types. */
    button_text: field.text(),
    /** A cart may hold only one piece. */
    sold_individually: field.boolean(),
    /** False for a `virtual` product. */
    shipping_required: field.boolean(),
    /** It needs shipping, and its `tax_status` is not `none`. */
    shipping_taxable: field.boolean(),
    /** It takes new reviews, if the shop has reviews on at all. */
    reviews_allowed: field.boolean(),
    /** What visitors must type to see its page, in plain text. Empty for none. */
    post_password: field.text(),
    /** Decimal text up to 5, such as `'4.50'`. Zero without ratings. */
    average_rating: field.text(),
    /** Approved reviews that gave stars. */
    rating_count: field.number(),
    /** A random pick, which differs from one read to the next. */
    related_ids: field.ids(),
    /** The products that its page recommends in its place. */
    upsell_ids: field.ids(),
    /** The products that the cart offers along with it. */
    cross_sell_ids: field.ids(),
    /** HTML that the buyer gets after paying. */
    purchase_note: field.text(),
    /** Those that it was put in, without their ancestors. */
    categories: terms(),
    /** Empty on shops from before brands were built in. */
    brands: terms(),
    /** Empty when it has none. */
    tags: terms(),
    /** The main picture first, then the gallery. */
    images: field.list(image()),
    /** A buyer must choose something before it goes in the cart, as for a variable product. */
    has_options: field.boolean(),
    /** Its properties, such as colour, both those that make variations and those that only describe. */
    attributes: field.list<OfferedAttribute>(offeredAttribute()),
    /** What a variable product's page has chosen when it opens. */
    default_attributes: field.list<ChosenAttribute>(chosenAttribute()),
    /** Only the ids. `products().variations(id)` reads the rows. */
    variations: field.ids(),
    /** The ids of the products that a `grouped` one lists. */
    grouped_products: field.ids(),
    /** Its URL with a placeholder for the slug. Only after a write, or with `where('context', 'edit')`. */
    permalink_template: field.optional(field.text()),
    /** The slug that the shop would make from its name. Comes with `permalink_template`. */
    generated_slug: field.optional(field.text()),
  }),
);

/** A WooCommerce product. Prices are decimal text in the shop's currency, net or gross as they were entered. */
export interface Product extends field.Infer<typeof productSchema> {}
