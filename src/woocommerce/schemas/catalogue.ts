import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { createdFields, imageSchema } from './common.js';

const termFields = () => ({
  id: field.id(),
  name: field.text(),
  slug: field.text(),
  description: field.text(),
  /** Published products. */
  count: field.number(),
});

export const productTagSchema = once(() => field.row(termFields()));
export interface ProductTag extends field.Infer<typeof productTagSchema> {}

export const productCategorySchema = once(() =>
  field.row({
    ...termFields(),
    parent: field.reference(),
    display: field.open<'default' | 'products' | 'subcategories' | 'both'>(),
    image: field.nullable(imageSchema()),
    menu_order: field.number(),
  }),
);

export interface ProductCategory extends field.Infer<typeof productCategorySchema> {}

export const attributeTermSchema = once(() => field.row({ ...termFields(), menu_order: field.number() }));
export interface AttributeTerm extends field.Infer<typeof attributeTermSchema> {}

export const productAttributeSchema = once(() =>
  field.row({
    id: field.id(),
    name: field.text(),
    /** With its `pa_` prefix. */
    slug: field.text(),
    type: field.open<'select'>(),
    order_by: field.open<'menu_order' | 'name' | 'name_num' | 'id'>(),
    has_archives: field.boolean(),
  }),
);

export interface ProductAttribute extends field.Infer<typeof productAttributeSchema> {}

export const productReviewSchema = once(() =>
  field.row({
    id: field.id(),
    ...createdFields(),
    product_id: field.reference(),
    product_name: field.text(),
    product_permalink: field.text(),
    status: field.open<'approved' | 'hold' | 'spam' | 'trash'>(),
    reviewer: field.text(),
    reviewer_email: field.text(),
    review: field.text(),
    /** 1 to 5, or 0 for none. */
    rating: field.number(),
    verified: field.boolean(),
    /** By size in pixels. */
    reviewer_avatar_urls: field.record(field.text()),
  }),
);

export interface ProductReview extends field.Infer<typeof productReviewSchema> {}
