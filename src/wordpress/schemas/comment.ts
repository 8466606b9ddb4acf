import * as z from 'zod';
import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import {
  dateInput,
  idInput,
  links,
  meta,
  metaInput,
  omitWhen,
  renderedText,
  textInput,
  toCreate,
  toUpdate,
} from './common.js';
import { embedded } from './embedded.js';

export type CommentStatus = 'approved' | 'hold' | 'spam' | 'trash';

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
    status: field.open<CommentStatus>(),
    type: field.text(),
    meta: meta(),
    _links: links(),
    _embedded: embedded(),
  }),
);

/** WordPress answers 200 to any other word, and changes nothing. */
function statusInput(): z.ZodType<unknown, field.Open<CommentStatus>> {
  return z.string().pipe(z.enum(['approved', 'approve', 'hold', 'spam', 'unspam', 'trash', 'untrash']));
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
    parent: idInput().optional(),
    author: omitWhen<number>(0, idInput()).optional(),
    author_name: z.string().optional(),
    author_email: omitWhen<string>('', z.string()).optional(),
    author_url: z.string().optional(),
    author_ip: omitWhen<string>('', z.string()).optional(),
    author_user_agent: z.string().optional(),
    /** Wins over `date_gmt` when both are given. */
    date: dateInput().optional(),
    date_gmt: dateInput().optional(),
    status: statusInput().optional(),
    meta: metaInput().transform(withoutUnsetNoteStatus).optional(),
  }),
);

export const commentCreateSchema = once(() => toCreate(commentInput(), wpCommentSchema()));
export const commentUpdateSchema = once(() => toUpdate(commentInput().partial(), wpCommentSchema()));

export type WpComment = field.Infer<typeof wpCommentSchema>;
export type WpCommentInput = z.input<ReturnType<typeof commentInput>>;
