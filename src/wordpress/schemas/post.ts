/** Posts, pages and media, which WordPress stores alike. */
import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { postprocess } from '../../core/schema/pipes.js';
import {
  dateInput,
  idInput,
  links,
  meta,
  metaInput,
  type Named,
  omitWhen,
  protectedText,
  renderedText,
  textInput,
  toCreate,
  toUpdate,
} from './common.js';
import { embedded, mediaDetails } from './embedded.js';

export type WpPostStatus = 'publish' | 'future' | 'draft' | 'pending' | 'private' | 'trash';
export type WpPostFormat =
  'standard' | 'aside' | 'chat' | 'gallery' | 'link' | 'image' | 'quote' | 'status' | 'video' | 'audio';

const entryFields = once(() => ({
  id: field.id(),
  date: field.date(),
  date_gmt: field.utcDate(),
  modified: field.date(),
  modified_gmt: field.utcDate(),
  guid: renderedText(),
  /** Empty until a draft is published or given one. */
  slug: field.text(),
  type: field.text(),
  link: field.text(),
  title: renderedText(),
  author: field.reference(),
  featured_media: field.reference(),
  comment_status: field.open<'open' | 'closed'>(),
  ping_status: field.open<'open' | 'closed'>(),
  template: field.text(),
  meta: meta(),
  class_list: field.list(field.text()),
  permalink_template: field.optional(field.text()),
  generated_slug: field.optional(field.text()),
  _links: links(),
  _embedded: embedded(),
}));

const articleFields = once(() => ({
  ...entryFields(),
  status: field.open<WpPostStatus>(),
  content: protectedText(),
  excerpt: protectedText(),
  password: field.optional(field.text()),
}));

export const wpPostSchema = once(() =>
  field.row({
    ...articleFields(),
    sticky: field.boolean(),
    format: field.open<WpPostFormat>(),
    categories: field.ids(),
    tags: field.ids(),
  }),
);

export const wpPageSchema = once(() =>
  field.row({ ...articleFields(), parent: field.reference(), menu_order: field.number() }),
);

export const wpMediaSchema = once(() =>
  field.row({
    ...entryFields(),
    status: field.open<'inherit' | 'private' | 'trash'>(),
    alt_text: field.text(),
    caption: renderedText(),
    description: renderedText(),
    media_type: field.open<'image' | 'file'>(),
    mime_type: field.text(),
    media_details: mediaDetails(),
    /** The post that the file is attached to. */
    post: field.nullable(field.reference()),
    source_url: field.text(),
    missing_image_sizes: field.optional(field.list(field.text())),
  }),
);

const openInput = <Known extends string>(): z.ZodMiniType<string, field.Open<Known>> =>
  z.string().check(z.minLength(1));

const entryInput = once(() => ({
  /** Wins over `date_gmt` when both are given. */
  date: dateInput(),
  date_gmt: dateInput(),
  slug: z.string(),
  title: textInput(),
  author: idInput(),
  featured_media: idInput(),
  // Empty where the site has turned discussion off.
  comment_status: omitWhen('', openInput<'open' | 'closed'>()),
  ping_status: omitWhen('', openInput<'open' | 'closed'>()),
  template: z.string(),
  meta: metaInput(),
}));

const articleInput = once(() => ({
  ...entryInput(),
  status: openInput<Exclude<WpPostStatus, 'trash'>>(),
  content: textInput(),
  excerpt: textInput(),
  password: z.string(),
}));

const postInput = once(() =>
  z.partial(
    z.object({
      ...articleInput(),
      sticky: z.boolean(),
      format: openInput<WpPostFormat>(),
      categories: z.readonly(z.array(idInput())),
      tags: z.readonly(z.array(idInput())),
    }),
  ),
);

const pageInput = once(() => z.partial(z.object({ ...articleInput(), parent: idInput(), menu_order: z.int() })));

const mediaInput = once(() =>
  z.partial(
    z.object({
      ...entryInput(),
      status: openInput<'inherit' | 'private'>(),
      alt_text: z.string(),
      caption: textInput(),
      description: textInput(),
      // A row says null for "not attached", and a write says 0.
      post: postprocess(z.nullable(idInput()), (id) => id ?? 0),
    }),
  ),
);

export const postCreateSchema = once(() => toCreate(postInput(), wpPostSchema()));
export const postUpdateSchema = once(() => toUpdate(postInput(), wpPostSchema()));
export const pageCreateSchema = once(() => toCreate(pageInput(), wpPageSchema()));
export const pageUpdateSchema = once(() => toUpdate(pageInput(), wpPageSchema()));
export const mediaCreateSchema = once(() => toCreate(mediaInput(), wpMediaSchema()));
export const mediaUpdateSchema = once(() => toUpdate(mediaInput(), wpMediaSchema()));

export type WpPost = Named<field.Infer<typeof wpPostSchema>>;
export type WpPage = Named<field.Infer<typeof wpPageSchema>>;
export type WpMedia = Named<field.Infer<typeof wpMediaSchema>>;
export type WpPostInput = Named<z.input<ReturnType<typeof postInput>>>;
export type WpPageInput = Named<z.input<ReturnType<typeof pageInput>>>;
export type WpMediaInput = Named<z.input<ReturnType<typeof mediaInput>>>;
