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

export type WpCommentStatus = 'approved' | 'hold' | 'spam' | 'trash';

/** The optional fields come with `context=edit`. */
export const wpCommentSchema = once(() =>
  field.row({
    id: field.id(),
    post: field.reference(),
    parent: field.reference(),
    /** 0 for a visitor. */
    author: field.reference(),
    author_name: field.text(),
    author_url: field.text(),
    author_avatar_urls: field.record(field.text()),
    author_email: field.optional(field.text()),
    author_ip: field.optional(field.text()),
    author_user_agent: field.optional(field.text()),
    date: field.date(),
    date_gmt: field.utcDate(),
    content: renderedText(),
    link: field.text(),
    status: field.open<WpCommentStatus>(),
    type: field.text(),
    meta: meta(),
    _links: links(),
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
    post: idInput(),
    content: textInput(),
    parent: z.optional(idInput()),
    author: z.optional(omitWhen<number>(0, idInput())),
    author_name: z.optional(z.string()),
    author_email: z.optional(omitWhen<string>('', z.string())),
    author_url: z.optional(z.string()),
    author_ip: z.optional(omitWhen<string>('', z.string())),
    author_user_agent: z.optional(z.string()),
    /** Wins over `date_gmt` when both are given. */
    date: z.optional(dateInput()),
    date_gmt: z.optional(dateInput()),
    status: z.optional(statusInput()),
    meta: z.optional(postprocess(metaInput(), withoutUnsetNoteStatus)),
  }),
);

export const commentCreateSchema = once(() => toCreate(commentInput(), wpCommentSchema()));
export const commentUpdateSchema = once(() => toUpdate(z.partial(commentInput()), wpCommentSchema()));

export type WpComment = Named<field.Infer<typeof wpCommentSchema>>;
export type WpCommentInput = Named<z.input<ReturnType<typeof commentInput>>>;
