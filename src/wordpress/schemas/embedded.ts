import type * as z from 'zod/mini';
import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { asList } from '../../core/schema/readers.js';
import { isRecord } from '../../core/values.js';
import { renderedText } from './common.js';

/** WordPress embeds an error body in the place of whatever the reader may not see. */
function withoutErrors(value: unknown): unknown {
  const items = asList(value);
  const isError = (item: unknown): boolean => isRecord(item) && 'code' in item && !('id' in item);
  return Array.isArray(items) ? items.filter((item) => !isError(item)) : items;
}

function relation<Item>(item: z.ZodMiniType<Item>): z.ZodMiniOptional<field.Field<Item[]>> {
  return field.optional(field.list(item, withoutErrors));
}

const embeddedSchema = once(() => {
  const named = {
    /** What `find()` takes for the whole row. */
    id: field.id(),
    /** For display. A term's is HTML-escaped. */
    name: field.text(),
    /** Its name in URLs. */
    slug: field.text(),
    /** Its page on the site, which lists its posts. */
    link: field.text(),
  };
  return field.object({
    /** A list of one, or empty if the reader may not see the user. */
    author: relation(
      field.row({
        ...named,
        /** The user's biography. */
        description: field.text(),
        /** By size in pixels. */
        avatar_urls: field.record(field.text()),
      }),
    ),
    /** The main picture, as a list of one. Left out when there is none. */
    'wp:featuredmedia': relation(
      field.row({
        /** What `find()` takes for the whole row. */
        id: field.id(),
        /** As in the media library. */
        title: renderedText(),
        /** What is shown under it. */
        caption: renderedText(),
        /** For readers who cannot see it. Often empty. */
        alt_text: field.text(),
        /** Such as `image/jpeg`. */
        mime_type: field.text(),
        /** The URL of the file itself. */
        source_url: field.text(),
        /** Its measures, and the smaller copies. */
        media_details: mediaDetails(),
      }),
    ),
    /** One list for each taxonomy. */
    'wp:term': relation(
      field.list(
        field.row({
          ...named,
          /** `category`, `post_tag`, or a plugin's. */
          taxonomy: field.text(),
        }),
      ),
    ),
    /** One list, with the newest comments. */
    replies: relation(
      field.list(
        field.row({
          /** What `find()` takes for the whole row. */
          id: field.id(),
          /** The comment that it answers, or 0. */
          parent: field.reference(),
          /** The name that is shown with it. */
          author_name: field.text(),
          /** On the site's clock, without a zone. */
          date: field.date(),
          /** The comment's text. */
          content: renderedText(),
        }),
      ),
    ),
  });
});

/** The related rows that `embed()` brings along, in their short forms. */
export type WpEmbedded = field.RowOf<typeof embeddedSchema>;
export const embedded = once(() => field.optional<WpEmbedded>(embeddedSchema()));

const mediaDetailsSchema = once(() =>
  field.object({
    /** In pixels, for a picture or a video. */
    width: field.optional(field.number()),
    /** In pixels, for a picture or a video. */
    height: field.optional(field.number()),
    /** Its path within the uploads folder. */
    file: field.optional(field.text()),
    /** In bytes. */
    filesize: field.optional(field.number()),
    /** The copies of a picture, by names such as `thumbnail` and `large`. Empty for other files. */
    sizes: field.record(
      field.object({
        /** The copy's file name, without a folder. */
        file: field.text(),
        /** In pixels. */
        width: field.number(),
        /** In pixels. */
        height: field.number(),
        /** Such as `image/jpeg`. */
        mime_type: field.text(),
        /** The URL of the file itself. */
        source_url: field.text(),
      }),
    ),
  }),
);

/** The measures of a file. Which of them exist depends on its kind. */
export type WpMediaDetails = field.RowOf<typeof mediaDetailsSchema>;
export const mediaDetails = (): field.Field<WpMediaDetails> => mediaDetailsSchema();
