import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { extensions, goodsFields, image, plain, priced, priceFields, typed } from './common.js';

const termName = () => ({
  /** The term's. 0 for an option of an attribute that only this product has. */
  id: field.reference(),
  /** Plain text. */
  name: plain(),
  /** Its name in URLs. */
  slug: field.text(),
});
const termLinks = () =>
  field.list(
    field.object({
      ...termName(),
      /** Its page on the shop's own site. */
      link: field.text(),
    }),
  );

export const productSchema = once(() =>
  field.row({
    /** What a cart takes to add it. */
    id: field.id(),
    ...goodsFields(),
    /** The last part of its URL. */
    slug: field.text(),
    /** A variation's product, and otherwise 0. */
    parent: field.reference(),
    /** A `variable` product is bought as one of its `variations`. */
    type: field.open<'simple' | 'variable' | 'variation' | 'grouped' | 'external'>(),
    /** A variation's choices, such as `Size: L`. Empty for a product. */
    variation: plain(),
    /** A sale price applies now. */
    on_sale: field.boolean(),
    /** Decimal text. */
    prices: priced(priceFields()),
    /** The price as the shop's theme prints it. */
    price_html: field.text(),
    /** Decimal text from 0 to 5. */
    average_rating: field.text(),
    /** Approved reviews. */
    review_count: field.number(),
    /** Those that it was put in, without their ancestors. */
    categories: termLinks(),
    /** Empty when it has none. */
    tags: termLinks(),
    /** Empty when it has none, and on older shops. */
    brands: termLinks(),
    /** Its properties, both those that make variations and those that only describe. */
    attributes: field.list(
      field.object({
        /** 0 for an attribute of this product alone. */
        id: field.reference(),
        /** What buyers see, such as `Colour`. */
        name: plain(),
        /** Such as `pa_colour`. Null for an attribute of this product alone. */
        taxonomy: field.nullable(field.text()),
        /** Whether the shopper chooses among its terms. */
        has_variations: field.boolean(),
        /** The values that it comes in. */
        terms: field.list(field.object(termName())),
      }),
    ),
    /** Without prices, which `variations(id)` has. A null value stands for any. */
    variations: field.list(
      field.object({
        /** What a cart takes to add this variation. */
        id: field.id(),
        /** What sets it apart. */
        attributes: field.list(
          field.object({
            /** The attribute's label, such as `Colour`. */
            name: plain(),
            /** The option: a term's slug for a shop-wide attribute. Null for any. */
            value: field.nullable(typed()),
          }),
        ),
      }),
    ),
    /** The ids of the products that a `grouped` one lists. */
    grouped_products: field.ids(),
    /** The shopper must choose something before it can be added. */
    has_options: field.boolean(),
    /** It has a price and is on sale. Stock plays no part. */
    is_purchasable: field.boolean(),
    /** True on backorder too. */
    is_in_stock: field.boolean(),
    /** It can be bought, but will come later. */
    is_on_backorder: field.boolean(),
    /** Such as `5 in stock`, and a CSS class for it. */
    stock_availability: field.object({
      /** In the shop's language. Empty when the shop says nothing. */
      text: plain(),
      /** A CSS class, such as `in-stock`. */
      class: field.text(),
    }),
    /** The shop's wording for the button, and the quantities that it accepts. */
    add_to_cart: field.object({
      /** The button's label in a list. */
      text: plain(),
      /** The button's label on the product's page. */
      single_text: plain(),
      /** A longer label, for screen readers. */
      description: plain(),
      /** Where the button leads on the shop's own site. */
      url: plain(),
      /** The fewest pieces that can be bought. */
      minimum: field.number(),
      /** The most pieces that can be bought, which stock may limit. */
      maximum: field.number(),
      /** The quantity goes in steps of this. */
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
    /** What the filters of products take. */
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
    /** Null when it has none. */
    image: field.nullable(image()),
    /** Of the products in it. */
    review_count: field.number(),
    /** Its page on the shop's own site. */
    permalink: field.text(),
  }),
);

/** A category or a brand. */
export interface StoreCategory extends field.Infer<typeof categorySchema> {}

export const attributeSchema = once(() =>
  field.row({
    /** What its terms are listed by. */
    id: field.id(),
    /** What buyers see, such as `Colour`. */
    name: plain(),
    /** Its name in the products' filter `attributes`, such as `pa_colour`. */
    taxonomy: field.text(),
    /** `select`, unless a plugin adds kinds such as swatches. */
    type: field.text(),
    /** How the shop sorts its terms. */
    order: field.open<'menu_order' | 'name' | 'name_num' | 'id'>(),
    /** Each of its terms has a page on the shop's own site. */
    has_archives: field.boolean(),
    /** How many terms it has. */
    count: field.number(),
  }),
);

/** An attribute that products share, such as colour. */
export interface StoreAttribute extends field.Infer<typeof attributeSchema> {}

export const reviewSchema = once(() =>
  field.row({
    /** Reviews are WordPress comments, and are numbered with them. */
    id: field.id(),
    /** On the shop's clock. */
    date_created: field.date(),
    /** In UTC, with its `Z`. */
    date_created_gmt: field.utcDate(),
    /** The day in words, in the shop's language. */
    formatted_date_created: plain(),
    /** The product that it is about. */
    product_id: field.reference(),
    /** Plain text. */
    product_name: plain(),
    /** The product's page on the shop's own site. */
    product_permalink: field.text(),
    /** The product's main picture. Null when it has none. */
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
