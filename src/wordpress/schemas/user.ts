import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { links, meta, metaInput, type Named, toCreate, toUpdate } from './common.js';

/** The optional fields come with `context=edit`. */
export const wpUserSchema = once(() =>
  field.row({
    id: field.id(),
    name: field.text(),
    slug: field.text(),
    url: field.text(),
    description: field.text(),
    link: field.text(),
    avatar_urls: field.record(field.text()),
    meta: meta(),
    username: field.optional(field.text()),
    email: field.optional(field.text()),
    first_name: field.optional(field.text()),
    last_name: field.optional(field.text()),
    nickname: field.optional(field.text()),
    locale: field.optional(field.text()),
    registered_date: field.optional(field.utcDate()),
    roles: field.optional(field.list(field.text())),
    capabilities: field.optional(field.record(field.boolean())),
    extra_capabilities: field.optional(field.record(field.boolean())),
    _links: links(),
  }),
);

const userInput = once(() =>
  z.object({
    /** Cannot be changed later. */
    username: z.string().check(z.minLength(1)),
    email: z.string().check(z.minLength(1)),
    password: z.string().check(z.minLength(1)),
    name: z.optional(z.string()),
    first_name: z.optional(z.string()),
    last_name: z.optional(z.string()),
    nickname: z.optional(z.string()),
    slug: z.optional(z.string()),
    url: z.optional(z.string()),
    description: z.optional(z.string()),
    locale: z.optional(z.string()),
    roles: z.optional(z.readonly(z.array(z.string().check(z.minLength(1))))),
    meta: z.optional(metaInput()),
  }),
);

export const userCreateSchema = once(() => toCreate(userInput(), wpUserSchema()));
export const userUpdateSchema = once(() => toUpdate(z.partial(userInput()), wpUserSchema()));

export type WpUser = Named<field.Infer<typeof wpUserSchema>>;
export type WpUserInput = Named<z.input<ReturnType<typeof userInput>>>;
