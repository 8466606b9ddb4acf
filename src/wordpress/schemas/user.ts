import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { links, meta, metaInput, type Named, toCreate, toUpdate } from './common.js';

/** Reads a user from raw JSON that reached you another way: `wpUserSchema().parse(json)`. */
export const wpUserSchema = once(() =>
  field.row({
    /** What posts have as `author`, and a shop's orders as `customer_id`. */
    id: field.id(),
    /** The name that the site shows. */
    name: field.text(),
    /** The last part of `link`. */
    slug: field.text(),
    /** The user's own site. Often empty. */
    url: field.text(),
    /** The biography. Often empty. */
    description: field.text(),
    /** The page that lists the user's posts. */
    link: field.text(),
    /** By size in pixels. Empty where the site shows no avatars. */
    avatar_urls: field.record(field.text()),
    /** Only the custom fields that are registered with `show_in_rest`. */
    meta: meta(),
    /** The name to sign in with. Like the other optional fields, only with `where('context', 'edit')`. */
    username: field.optional(field.text()),
    /** Unique on the site. */
    email: field.optional(field.text()),
    /** The given name. Often empty. */
    first_name: field.optional(field.text()),
    /** The family name. Often empty. */
    last_name: field.optional(field.text()),
    /** The `username`, unless it was changed. */
    nickname: field.optional(field.text()),
    /** The language of the user's admin, such as `hu_HU`. */
    locale: field.optional(field.text()),
    /** In UTC, with its `Z`. */
    registered_date: field.optional(field.utcDate()),
    /** Slugs such as `editor` or `customer`. Usually one. */
    roles: field.optional(field.list(field.text())),
    /** All that the user may do, through roles or directly. */
    capabilities: field.optional(field.record(field.boolean())),
    /** What was granted to this user directly, the roles' names included. */
    extra_capabilities: field.optional(field.record(field.boolean())),
    /** The API's addresses of related rows, by relation. */
    _links: links(),
  }),
);

const userInput = once(() =>
  z.object({
    /** The name to sign in with. Cannot be changed later. */
    username: z.string().check(z.minLength(1)),
    /** Must be unique on the site. */
    email: z.string().check(z.minLength(1)),
    /** In plain text, and never read back. It may not hold a backslash. */
    password: z.string().check(z.minLength(1)),
    /** The name for the site to show. */
    name: z.optional(z.string()),
    /** The given name. */
    first_name: z.optional(z.string()),
    /** The family name. */
    last_name: z.optional(z.string()),
    /** By default the `username`. */
    nickname: z.optional(z.string()),
    /** The last part of the address of the user's page. */
    slug: z.optional(z.string()),
    /** The user's own site. */
    url: z.optional(z.string()),
    /** The biography. */
    description: z.optional(z.string()),
    /** The language of the user's admin: one that is installed, or `''` for the site's. */
    locale: z.optional(z.string()),
    /** Slugs such as `editor`. Replaces the user's roles. */
    roles: z.optional(z.readonly(z.array(z.string().check(z.minLength(1))))),
    /** Only the custom fields that are registered with `show_in_rest`. */
    meta: z.optional(metaInput()),
  }),
);

export const userCreateSchema = once(() => toCreate(userInput(), wpUserSchema()));
export const userUpdateSchema = once(() => toUpdate(z.partial(userInput()), wpUserSchema()));

/** An account on the site. The optional fields come with `where('context', 'edit')`. */
export type WpUser = Named<field.Infer<typeof wpUserSchema>>;
/** A new account. */
export type WpUserInput = Named<z.input<ReturnType<typeof userInput>>>;
