import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { extensions, goodsFields, image, plain, priced, priceFields, typed } from './common.js';

const termName = () => ({ id: field.reference(), name: plain(), slug: field.text() });
const termLinks = () => field.list(field.object({ ...termName(), link: field.text() }));

export const productSchema = once(() =>
  field.row({
    id: field.id(),
    ...goodsFields(),
    slug: field.text(),
    /** A variation's product, and otherwise 0. */
    parent: field.reference(),
    type: field.open<'simple' | 'variable' | 'variation' | 'grouped' | 'external'>(),
    /** A variation's choices, such as `Size: L`. Empty for a product. */
    variation: plain(),
    on_sale: field.boolean(),
    /** Decimal text. */
    prices: priced(priceFields()),
    /** The price as the shop's theme prints it. */
    price_html: field.text(),
    /** Decimal text from 0 to 5. */
    average_rating: field.text(),
    review_count: field.number(),
    categories: termLinks(),
    tags: termLinks(),
    brands: termLinks(),
    attributes: field.list(
      field.object({
        /** 0 for an attribute of this product alone. */
        id: field.reference(),
        name: plain(),
        /** Such as `pa_colour`. Null for an attribute of this product alone. */
        taxonomy: field.nullable(field.text()),
        /** Whether the shopper chooses among its terms. */
        has_variations: field.boolean(),
        terms: field.list(field.object(termName())),
      }),
    ),
    /** Without prices, which `variations(id)` has. A null value stands for any. */
    variations: field.list(
      field.object({
        id: field.id(),
        attributes: field.list(field.object({ name: plain(), value: field.nullable(typed()) })),
      }),
    ),
    grouped_products: field.ids(),
    /** The shopper must choose something before it can be added. */
    has_options: field.boolean(),
    is_purchasable: field.boolean(),
    is_in_stock: field.boolean(),
    is_on_backorder: field.boolean(),
    /** Such as `5 in stock`, and a CSS class for it. */
    stock_availability: field.object({ text: plain(), class: field.text() }),
    /** The shop's wording for the button, and the quantities that it accepts. */
    add_to_cart: field.object({
      text: plain(),
      single_text: plain(),
      description: plain(),
      url: plain(),
      minimum: field.number(),
      maximum: field.number(),
      multiple_of: field.number(),
    }),
    /** What plugins add, by their namespace. */
    extensions: extensions(),
  }),
);

/** A product or a variation, as shoppers see it. */
export interface StoreProduct extends field.Infer<typeof productSchema> {}

export const termSchema = once(() =>
  field.row({
    ...termName(),
    id: field.id(),
    /** HTML. */
    description: field.text(),
    /** 0 at the top. */
    parent: field.reference(),
    /** How many products have it. */
    count: field.number(),
  }),
);

/** A tag, or a value of an attribute. */
export interface StoreTerm extends field.Infer<typeof termSchema> {}

export const categorySchema = once(() =>
  field.row({
    ...termSchema().shape,
    image: field.nullable(image()),
    review_count: field.number(),
    /** Its page on the shop's own site. */
    permalink: field.text(),
  }),
);

/** A category or a brand. */
export interface StoreCategory extends field.Infer<typeof categorySchema> {}

export const attributeSchema = once(() =>
  field.row({
    id: field.id(),
    name: plain(),
    /** Its name in the products' filter `attributes`, such as `pa_colour`. */
    taxonomy: field.text(),
    type: field.text(),
    /** How the shop sorts its terms. */
    order: field.open<'menu_order' | 'name' | 'name_num' | 'id'>(),
    has_archives: field.boolean(),
    /** How many terms it has. */
    count: field.number(),
  }),
);

/** An attribute that products share, such as colour. */
export interface StoreAttribute extends field.Infer<typeof attributeSchema> {}

export const reviewSchema = once(() =>
  field.row({
    id: field.id(),
    /** On the shop's clock. */
    date_created: field.date(),
    date_created_gmt: field.utcDate(),
    formatted_date_created: plain(),
    product_id: field.reference(),
    product_name: plain(),
    product_permalink: field.text(),
    product_image: field.nullable(image()),
    /** Plain text. */
    reviewer: plain(),
    /** HTML. */
    review: field.text(),
    /** From 1 to 5, or null. */
    rating: field.nullable(field.number()),
    /** The reviewer has bought the product. */
    verified: field.boolean(),
    /** By size in pixels. */
    reviewer_avatar_urls: field.record(field.text()),
  }),
);

/** An approved review. */
export interface StoreReview extends field.Infer<typeof reviewSchema> {}
