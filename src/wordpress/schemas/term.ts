import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { idInput, links, meta, metaInput, type Named, toCreate, toUpdate } from './common.js';

/** Reads a tag from raw JSON that reached you another way: `wpTagSchema().parse(json)`. */
export const wpTagSchema = once(() =>
  field.row({
    /** What a post's `categories` or `tags` hold. */
    id: field.id(),
    /** HTML-escaped: `Tea &amp; coffee`. */
    name: field.text(),
    /** Its name in URLs, which filters take too. */
    slug: field.text(),
    /** May hold HTML. Often empty. */
    description: field.text(),
    /** Published posts that have the term. */
    count: field.number(),
    /** Its page on the site, which lists its posts. */
    link: field.text(),
    /** `category` or `post_tag`. */
    taxonomy: field.text(),
    /** Only the custom fields that are registered with `show_in_rest`. */
    meta: meta(),
    /** The API's addresses of related rows, by relation. */
    _links: links(),
  }),
);

/** Reads a category from raw JSON that reached you another way: `wpCategorySchema().parse(json)`. */
export const wpCategorySchema = once(() =>
  field.row({
    ...wpTagSchema().shape,
    /** The id of the category above it. 0 at the top. */
    parent: field.reference(),
  }),
);

const tagInput = once(() =>
  z.object({
    /** Plain text, unique among its siblings. */
    name: z.string().check(z.minLength(1)),
    /** Its name in URLs. By default the site makes one from `name`. */
    slug: z.optional(z.string()),
    /** May hold simple HTML. */
    description: z.optional(z.string()),
    /** Only the custom fields that are registered with `show_in_rest`. */
    meta: z.optional(metaInput()),
  }),
);

const categoryInput = once(() =>
  z.extend(tagInput(), {
    /** The id of the category above it. 0 at the top. */
    parent: z.optional(idInput()),
  }),
);

export const tagCreateSchema = once(() => toCreate(tagInput(), wpTagSchema()));
export const tagUpdateSchema = once(() => toUpdate(z.partial(tagInput()), wpTagSchema()));
export const categoryCreateSchema = once(() => toCreate(categoryInput(), wpCategorySchema()));
export const categoryUpdateSchema = once(() => toUpdate(z.partial(categoryInput()), wpCategorySchema()));

/** A tag of posts. Those of products are in the WooCommerce client. */
export type WpTag = Named<field.Infer<typeof wpTagSchema>>;
/** A category of posts. Those of products are in the WooCommerce client. */
export type WpCategory = Named<field.Infer<typeof wpCategorySchema>>;
/** A new tag of posts. */
export type WpTagInput = Named<z.input<ReturnType<typeof tagInput>>>;
/** A new category of posts. */
export type WpCategoryInput = Named<z.input<ReturnType<typeof categoryInput>>>;
