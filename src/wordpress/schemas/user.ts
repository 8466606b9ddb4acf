import * as z from 'zod';
import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { links, meta, metaInput, toCreate, toUpdate } from './common.js';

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
    username: z.string().min(1),
    email: z.string().min(1),
    password: z.string().min(1),
    name: z.string().optional(),
    first_name: z.string().optional(),
    last_name: z.string().optional(),
    nickname: z.string().optional(),
    slug: z.string().optional(),
    url: z.string().optional(),
    description: z.string().optional(),
    locale: z.string().optional(),
    roles: z.array(z.string().min(1)).readonly().optional(),
    meta: metaInput().optional(),
  }),
);

export const userCreateSchema = once(() => toCreate(userInput(), wpUserSchema()));
export const userUpdateSchema = once(() => toUpdate(userInput().partial(), wpUserSchema()));

export type WpUser = field.Infer<typeof wpUserSchema>;
export type WpUserInput = z.input<ReturnType<typeof userInput>>;
