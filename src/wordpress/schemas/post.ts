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

/** Only `publish` is public. `future` is scheduled, and `pending` awaits review. */
export type WpPostStatus = 'publish' | 'future' | 'draft' | 'pending' | 'private' | 'trash';
/** A hint to the theme on how to lay a post out. Many themes ignore it. */
export type WpPostFormat =
  'standard' | 'aside' | 'chat' | 'gallery' | 'link' | 'image' | 'quote' | 'status' | 'video' | 'audio';

const entryFields = once(() => ({
  /** Posts, pages and media are numbered in one sequence. */
  id: field.id(),
  /** Of publication, past or planned, on the site's clock and without a zone. */
  date: field.date(),
  /** `date` in UTC, with its `Z`. */
  date_gmt: field.utcDate(),
  /** The last save, on the site's clock and without a zone. */
  modified: field.date(),
  /** `modified` in UTC, with its `Z`. */
  modified_gmt: field.utcDate(),
  /** A lasting name for feeds. It looks like a URL, but use `link` for that. */
  guid: renderedText(),
  /** Empty until a draft is published or given one. */
  slug: field.text(),
  /** `post`, `page` or `attachment`. */
  type: field.text(),
  /** Its page on the site. */
  link: field.text(),
  /** `rendered` is HTML, not plain text. */
  title: renderedText(),
  /** A user's id. `embed()` brings the user along. */
  author: field.reference(),
  /** The id of its main picture, or 0 for none. */
  featured_media: field.reference(),
  /** Whether it takes new comments. */
  comment_status: field.open<'open' | 'closed'>(),
  /** Whether it takes notices of links from other sites. */
  ping_status: field.open<'open' | 'closed'>(),
  /** One of the theme's templates, or `''` for the usual one. */
  template: field.text(),
  /** Only the custom fields that are registered with `show_in_rest`. */
  meta: meta(),
  /** The CSS classes that a theme puts on it. Empty on older sites. */
  class_list: field.list(field.text()),
  /** Its URL with a placeholder for the slug. Only with `where('context', 'edit')`, or after a write. */
  permalink_template: field.optional(field.text()),
  /** The slug that the site would make from its title. Comes with `permalink_template`. */
  generated_slug: field.optional(field.text()),
  /** The API's addresses of related rows, by relation. */
  _links: links(),
  /** The related rows, after `embed()`. */
  _embedded: embedded(),
}));

const articleFields = once(() => ({
  ...entryFields(),
  /** Lists hold only `publish` unless you filter by status. */
  status: field.open<WpPostStatus>(),
  /** The body. Edit `raw`, since `rendered` has lost its blocks. */
  content: protectedText(),
  /** The summary. Without one, `rendered` is the start of the content. */
  excerpt: protectedText(),
  /** What visitors must type to read it, `''` for none. Only with `where('context', 'edit')`. */
  password: field.optional(field.text()),
}));

/** Reads a post from raw JSON that reached you another way: `wpPostSchema().parse(json)`. */
export const wpPostSchema = once(() =>
  field.row({
    ...articleFields(),
    /** It stays at the top of the blog. */
    sticky: field.boolean(),
    /** A hint to the theme. Usually `standard`. */
    format: field.open<WpPostFormat>(),
    /** Ids. `embed()` brings the names along. */
    categories: field.ids(),
    /** Ids. `embed()` brings the names along. */
    tags: field.ids(),
  }),
);

/** Reads a page from raw JSON that reached you another way: `wpPageSchema().parse(json)`. */
export const wpPageSchema = once(() =>
  field.row({
    ...articleFields(),
    /** The id of the page above it. 0 at the top. */
    parent: field.reference(),
    /** Its place among its siblings: lower comes first. */
    menu_order: field.number(),
  }),
);

/** Reads a media row from raw JSON that reached you another way: `wpMediaSchema().parse(json)`. */
export const wpMediaSchema = once(() =>
  field.row({
    ...entryFields(),
    /** Usually `inherit`: as visible as the post that it is attached to. */
    status: field.open<'inherit' | 'private' | 'trash'>(),
    /** For readers who cannot see the picture. Often empty. */
    alt_text: field.text(),
    /** What is shown under it. */
    caption: renderedText(),
    /** The text of its own page. */
    description: renderedText(),
    /** `file` is all that is not a picture, video too. */
    media_type: field.open<'image' | 'file'>(),
    /** Such as `image/jpeg`. */
    mime_type: field.text(),
    /** Its measures, and the smaller copies of a picture. */
    media_details: mediaDetails(),
    /** The post that the file is attached to. Null when there is none, even if posts show the file. */
    post: field.nullable(field.reference()),
    /** The URL of the file itself, where `link` is a page about it. */
    source_url: field.text(),
    /** The copies that the site has yet to make. Only with `where('context', 'edit')`, or after a write. */
    missing_image_sizes: field.optional(field.list(field.text())),
  }),
);

const openInput = <Known extends string>(): z.ZodMiniType<string, field.Open<Known>> =>
  z.string().check(z.minLength(1));

const entryInput = once(() => ({
  /**
   * Of publication. Text without a zone is on the site's clock, and a future one schedules it. Wins over `date_gmt`.
   */
  date: dateInput(),
  /** The same in UTC. Null resets it. */
  date_gmt: dateInput(),
  /** The last part of its URL, by default from its title. The site adds a number to one that is taken. */
  slug: z.string(),
  /** Text, or the field as it was read with its `raw`. */
  title: textInput(),
  /** A user's id. By default the user who is signed in. */
  author: idInput(),
  /** The id of a picture in `media()`. 0 removes it. */
  featured_media: idInput(),
  // Empty where the site has turned discussion off.
  /** Whether it takes new comments. By default as the site is set. */
  comment_status: omitWhen('', openInput<'open' | 'closed'>()),
  /** Whether it takes notices of links from other sites. */
  ping_status: omitWhen('', openInput<'open' | 'closed'>()),
  /** One of the theme's templates, or `''` for the usual one. */
  template: z.string(),
  /** Only keys that are registered with `show_in_rest` are taken. Null removes one. */
  meta: metaInput(),
}));

const articleInput = once(() => ({
  ...entryInput(),
  /** A new row is a `draft` by default. To trash one, use `delete()`. */
  status: openInput<Exclude<WpPostStatus, 'trash'>>(),
  /** HTML or block markup. It replaces the whole body. */
  content: textInput(),
  /** The summary. `''` has the site use the start of the content. */
  excerpt: textInput(),
  /** What visitors must type to read it. `''` removes it. */
  password: z.string(),
}));

const postInput = once(() =>
  z.partial(
    z.object({
      ...articleInput(),
      /** Keeps it at the top of the blog. Not for a post with a password. */
      sticky: z.boolean(),
      /** A hint to the theme on how to lay it out. */
      format: openInput<WpPostFormat>(),
      /** Ids. Replaces the list. */
      categories: z.readonly(z.array(idInput())),
      /** Ids, not names. Replaces the list. */
      tags: z.readonly(z.array(idInput())),
    }),
  ),
);

const pageInput = once(() =>
  z.partial(
    z.object({
      ...articleInput(),
      /** The id of the page above it, or 0 for the top. It changes the URL. */
      parent: idInput(),
      /** Its place among its siblings: lower comes first. */
      menu_order: z.int(),
    }),
  ),
);

const mediaInput = once(() =>
  z.partial(
    z.object({
      ...entryInput(),
      /** `private` hides the row. The file itself stays public. */
      status: openInput<'inherit' | 'private'>(),
      /** For readers who cannot see the picture. */
      alt_text: z.string(),
      /** What is shown under it. */
      caption: textInput(),
      /** The text of its own page. */
      description: textInput(),
      // A row says null for "not attached", and a write says 0.
      /** The post to attach it to. Null or 0 detaches it. */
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

/** An entry of the blog. */
export type WpPost = Named<field.Infer<typeof wpPostSchema>>;
/** A page that stands outside the blog, and may be under another. */
export type WpPage = Named<field.Infer<typeof wpPageSchema>>;
/** A file in the media library. */
export type WpMedia = Named<field.Infer<typeof wpMediaSchema>>;
/** The fields of a post to create or change. A post that was read can be passed whole. */
export type WpPostInput = Named<z.input<ReturnType<typeof postInput>>>;
/** The fields of a page to create or change. A page that was read can be passed whole. */
export type WpPageInput = Named<z.input<ReturnType<typeof pageInput>>>;
/** What can be said about a file. The file itself cannot be replaced. */
export type WpMediaInput = Named<z.input<ReturnType<typeof mediaInput>>>;
