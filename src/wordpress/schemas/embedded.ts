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

/** The related rows that `embed()` brings along, in their short forms. */
export const embedded = once(() => {
  const named = { id: field.id(), name: field.text(), slug: field.text(), link: field.text() };
  return field.optional(
    field.object({
      author: relation(field.row({ ...named, description: field.text(), avatar_urls: field.record(field.text()) })),
      'wp:featuredmedia': relation(
        field.row({
          id: field.id(),
          title: renderedText(),
          caption: renderedText(),
          alt_text: field.text(),
          mime_type: field.text(),
          source_url: field.text(),
          media_details: mediaDetails(),
        }),
      ),
      /** One list for each taxonomy. */
      'wp:term': relation(field.list(field.row({ ...named, taxonomy: field.text() }))),
      /** One list, with the newest comments. */
      replies: relation(
        field.list(
          field.row({
            id: field.id(),
            parent: field.reference(),
            author_name: field.text(),
            date: field.date(),
            content: renderedText(),
          }),
        ),
      ),
    }),
  );
});

/** Which of these exist depends on the kind of file. */
export const mediaDetails = once(() =>
  field.object({
    width: field.optional(field.number()),
    height: field.optional(field.number()),
    file: field.optional(field.text()),
    filesize: field.optional(field.number()),
    sizes: field.record(
      field.object({
        file: field.text(),
        width: field.number(),
        height: field.number(),
        mime_type: field.text(),
        source_url: field.text(),
      }),
    ),
  }),
);
