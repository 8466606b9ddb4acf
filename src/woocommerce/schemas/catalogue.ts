import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { createdFields, image } from './common.js';

const termFields = () => ({
  /** What `find()` and `update()` take. */
  id: field.id(),
  /** HTML-escaped: `Tea &amp; coffee`. */
  name: field.text(),
  /** Its name in URLs. Letters outside Latin are percent-encoded. */
  slug: field.text(),
  /** May hold HTML. Often empty. */
  description: field.text(),
  /** Published products. */
  count: field.number(),
});

export const productTagSchema = once(() => field.row(termFields()));
/** A tag of products. Shipping classes have the same fields. */
export interface ProductTag extends field.Infer<typeof productTagSchema> {}

export const productCategorySchema = once(() =>
  field.row({
    ...termFields(),
    /** The id of the category above it. 0 at the top. */
    parent: field.reference(),
    /** What its page lists. `default` follows the shop's setting. */
    display: field.open<'default' | 'products' | 'subcategories' | 'both'>(),
    /** Null when it has none. */
    image: field.nullable(image()),
    /** Its place among its siblings: lower comes first. */
    menu_order: field.number(),
  }),
);

/** A category of products. Brands have the same fields. */
export interface ProductCategory extends field.Infer<typeof productCategorySchema> {}

export const attributeTermSchema = once(() =>
  field.row({
    ...termFields(),
    /** Its place when the attribute is sorted by hand: lower comes first. */
    menu_order: field.number(),
  }),
);
/** One value of a shop-wide attribute, such as Red of Colour. */
export interface AttributeTerm extends field.Infer<typeof attributeTermSchema> {}

export const productAttributeSchema = once(() =>
  field.row({
    /** What a product's `attributes` and `attributes().terms()` take. */
    id: field.id(),
    /** What buyers see, such as `Colour`. */
    name: field.text(),
    /** With its `pa_` prefix. */
    slug: field.text(),
    /** `select`, unless a plugin adds kinds such as swatches. */
    type: field.open<'select'>(),
    /** How its terms are sorted: `menu_order` is by hand, and `name_num` reads names as numbers. */
    order_by: field.open<'menu_order' | 'name' | 'name_num' | 'id'>(),
    /** Each of its terms has a page that lists its products. */
    has_archives: field.boolean(),
  }),
);

/** A property that many products share, such as Colour. Its values are its terms. */
export interface ProductAttribute extends field.Infer<typeof productAttributeSchema> {}

export const productReviewSchema = once(() =>
  field.row({
    /** Reviews are WordPress comments, and are numbered with them. */
    id: field.id(),
    ...createdFields(),
    /** The product that it is about. */
    product_id: field.reference(),
    /** As it is today. */
    product_name: field.text(),
    /** The product's page. */
    product_permalink: field.text(),
    /** Only `approved` is shown. `hold` awaits moderation. */
    status: field.open<'approved' | 'hold' | 'spam' | 'trash'>(),
    /** The name that is shown with it. */
    reviewer: field.text(),
    /** Not shown to visitors. */
    reviewer_email: field.text(),
    /** HTML. */
    review: field.text(),
    /** 1 to 5, or 0 for none. */
    rating: field.number(),
    /** The reviewer bought the product in this shop. */
    verified: field.boolean(),
    /** By size in pixels. */
    reviewer_avatar_urls: field.record(field.text()),
  }),
);

/** A buyer's opinion of a product, with its stars. */
export interface ProductReview extends field.Infer<typeof productReviewSchema> {}
