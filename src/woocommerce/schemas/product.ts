import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { imageSchema } from './common.js';
import { attributeFields, sellableFields } from './sellable.js';

const terms = () => field.list(field.object({ id: field.id(), name: field.text(), slug: field.text() }));

export const productSchema = once(() =>
  field.row({
    ...sellableFields(),
    slug: field.text(),
    featured: field.boolean(),
    catalog_visibility: field.open<'visible' | 'catalog' | 'search' | 'hidden'>(),
    short_description: field.text(),
    price_html: field.text(),
    total_sales: field.number(),
    external_url: field.text(),
    button_text: field.text(),
    sold_individually: field.boolean(),
    shipping_required: field.boolean(),
    shipping_taxable: field.boolean(),
    reviews_allowed: field.boolean(),
    post_password: field.text(),
    average_rating: field.text(),
    rating_count: field.number(),
    /** A random pick, which differs from one read to the next. */
    related_ids: field.ids(),
    upsell_ids: field.ids(),
    cross_sell_ids: field.ids(),
    purchase_note: field.text(),
    categories: terms(),
    brands: terms(),
    tags: terms(),
    images: field.list(imageSchema()),
    has_options: field.boolean(),
    attributes: field.list(
      field.object({
        ...attributeFields(),
        position: field.number(),
        visible: field.boolean(),
        variation: field.boolean(),
        options: field.list(field.text()),
        /** In place of `options`, when a search by SKU finds a variation. */
        option: field.optional(field.text()),
      }),
    ),
    default_attributes: field.list(field.object({ ...attributeFields(), option: field.text() })),
    variations: field.ids(),
    grouped_products: field.ids(),
    /** Only after a write, or with `where('context', 'edit')`. */
    permalink_template: field.optional(field.text()),
    generated_slug: field.optional(field.text()),
  }),
);

export interface Product extends field.Infer<typeof productSchema> {}
