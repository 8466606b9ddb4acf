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
  renderedText,
  textInput,
  toCreate,
  toUpdate,
} from './common.js';
import { embedded } from './embedded.js';

/** Only `approved` is shown. `hold` awaits moderation. */
export type WpCommentStatus = 'approved' | 'hold' | 'spam' | 'trash';

/** Reads a comment from raw JSON that reached you another way: `wpCommentSchema().parse(json)`. */
export const wpCommentSchema = once(() =>
  field.row({
    /** What `find()` and `update()` take. */
    id: field.id(),
    /** The id of the post or page that it is on. */
    post: field.reference(),
    /** The comment that it answers, or 0. */
    parent: field.reference(),
    /** 0 for a visitor. */
    author: field.reference(),
    /** The name that is shown with it. */
    author_name: field.text(),
    /** The site that the writer gave. Often empty. */
    author_url: field.text(),
    /** By size in pixels. Empty where the site shows no avatars. */
    author_avatar_urls: field.record(field.text()),
    /** Only with `where('context', 'edit')`, or after a write. */
    author_email: field.optional(field.text()),
    /** As the site saw it. Comes with `author_email`. */
    author_ip: field.optional(field.text()),
    /** The writer's browser. Comes with `author_email`. */
    author_user_agent: field.optional(field.text()),
    /** On the site's clock, without a zone. */
    date: field.date(),
    /** `date` in UTC, with its `Z`. */
    date_gmt: field.utcDate(),
    /** What was written. */
    content: renderedText(),
    /** The post's page, scrolled to the comment. */
    link: field.text(),
    /** Lists hold only `approved` unless you filter by status. */
    status: field.open<WpCommentStatus>(),
    /** `comment`, or a kind such as `pingback`. */
    type: field.text(),
    /** Only the custom fields that are registered with `show_in_rest`. */
    meta: meta(),
    /** The API's addresses of related rows, by relation. */
    _links: links(),
    /** The related rows, after `embed()`. */
    _embedded: embedded(),
  }),
);

/** WordPress answers 200 to any other word, and changes nothing. */
function statusInput(): z.ZodMiniType<unknown, field.Open<WpCommentStatus>> {
  return z.pipe(z.string(), z.enum(['approved', 'approve', 'hold', 'spam', 'unspam', 'trash', 'untrash']));
}

/** Every ordinary comment is read with this null, and WordPress answers 500 when it is written back. */
function withoutUnsetNoteStatus(fields: Record<string, unknown>): Record<string, unknown> {
  const { _wp_note_status: status, ...others } = fields;
  return status === null ? others : fields;
}

const commentInput = once(() =>
  z.object({
    /** The id of a post or page that is open to comments. */
    post: idInput(),
    /** The text, which may hold simple HTML. */
    content: textInput(),
    /** The comment that it answers, or 0. */
    parent: z.optional(idInput()),
    /** A user's id. With no author fields at all, it is the user who is signed in. */
    author: z.optional(omitWhen<number>(0, idInput())),
    /** The name to show for a visitor. */
    author_name: z.optional(z.string()),
    /** A visitor's address, which is not shown. */
    author_email: z.optional(omitWhen<string>('', z.string())),
    /** A site to link the name to. */
    author_url: z.optional(z.string()),
    /** Only a user who may moderate comments can set it. */
    author_ip: z.optional(omitWhen<string>('', z.string())),
    /** The writer's browser. */
    author_user_agent: z.optional(z.string()),
    /** Text without a zone is on the site's clock. Wins over `date_gmt` when both are given. */
    date: z.optional(dateInput()),
    /** The same in UTC. */
    date_gmt: z.optional(dateInput()),
    /** Only `approved` is shown. Setting it takes a user who may moderate comments. */
    status: z.optional(statusInput()),
    /** Only keys that are registered with `show_in_rest` are taken. */
    meta: z.optional(postprocess(metaInput(), withoutUnsetNoteStatus)),
  }),
);

export const commentCreateSchema = once(() => toCreate(commentInput(), wpCommentSchema()));
export const commentUpdateSchema = once(() => toUpdate(z.partial(commentInput()), wpCommentSchema()));

/** A comment on a post or a page. The optional fields come with `where('context', 'edit')`. */
export type WpComment = Named<field.Infer<typeof wpCommentSchema>>;
/** A new comment. */
export type WpCommentInput = Named<z.input<ReturnType<typeof commentInput>>>;
