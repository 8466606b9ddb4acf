import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { idInput, links, meta, metaInput, type Named, toCreate, toUpdate } from './common.js';

export const wpTagSchema = once(() =>
  field.row({
    id: field.id(),
    /** HTML-escaped: `Tea &amp; coffee`. */
    name: field.text(),
    slug: field.text(),
    description: field.text(),
    /** Published posts that have the term. */
    count: field.number(),
    link: field.text(),
    taxonomy: field.text(),
    meta: meta(),
    _links: links(),
  }),
);

export const wpCategorySchema = once(() => field.row({ ...wpTagSchema().shape, parent: field.reference() }));

const tagInput = once(() =>
  z.object({
    name: z.string().check(z.minLength(1)),
    slug: z.optional(z.string()),
    description: z.optional(z.string()),
    meta: z.optional(metaInput()),
  }),
);

const categoryInput = once(() => z.extend(tagInput(), { parent: z.optional(idInput()) }));

export const tagCreateSchema = once(() => toCreate(tagInput(), wpTagSchema()));
export const tagUpdateSchema = once(() => toUpdate(z.partial(tagInput()), wpTagSchema()));
export const categoryCreateSchema = once(() => toCreate(categoryInput(), wpCategorySchema()));
export const categoryUpdateSchema = once(() => toUpdate(z.partial(categoryInput()), wpCategorySchema()));

export type WpTag = Named<field.Infer<typeof wpTagSchema>>;
export type WpCategory = Named<field.Infer<typeof wpCategorySchema>>;
export type WpTagInput = Named<z.input<ReturnType<typeof tagInput>>>;
export type WpCategoryInput = Named<z.input<ReturnType<typeof categoryInput>>>;
