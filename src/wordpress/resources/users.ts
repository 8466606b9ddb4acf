import * as z from 'zod/mini';
import { signalOf } from '../../core/call-options.js';
import { once } from '../../core/once.js';
import type { CallOptions } from '../../core/options.js';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import * as filter from '../rest/filters.js';
import { rowParams } from '../rest/params.js';
import { ownMethods } from '../rest/query.js';
import type { ResourceCall } from '../rest/resource.js';
import { userCreateSchema, userUpdateSchema, type WpUser, type WpUserInput, wpUserSchema } from '../schemas/user.js';
import { compareUser } from './comparisons.js';
import {
  commonFilters,
  type DeleteOptions,
  defineContent,
  deleteOptions,
  nameSearch,
  type Sluggable,
  slug,
  slugs,
} from './shared.js';

export interface UserDeleteOptions extends DeleteOptions {
  /** The user who inherits the posts, or `false` to delete them too. */
  reassign: number | false;
}

const userDeleteOptions = once(() =>
  z.extend(deleteOptions(), {
    reassign: z.union([z.int().check(z.positive()), z.literal(false)], {
      error: 'Expected the id of the user who inherits the posts, or false to delete them too',
    }),
  }),
);

export interface UserMethods extends Sluggable {
  /** The user whose credentials the client has. Never cached, so it also tests them. */
  me(options?: CallOptions): Promise<WpUser>;
}

export const users = /* @__PURE__ */ defineContent(() => ({
  name: 'users',
  path: 'users',
  schema: rowType<WpUser>(wpUserSchema),
  filters: () => ({
    ...commonFilters(),
    /** Part of a name or, for a user who may list users, of an email address. */
    search: nameSearch(),
    /** Where `search` looks. */
    search_columns: filter.many(z.enum(['email', 'name', 'id', 'username', 'slug'])),
    /** Any of these whole slugs. */
    slug: slugs(),
    /** Any of these roles. Needs a user who may list users. */
    roles: filter.many(
      filter.open<'administrator' | 'editor' | 'author' | 'contributor' | 'subscriber' | 'customer'>(),
    ),
    /** Any of these, such as `edit_posts`. Needs a user who may list users. */
    capabilities: filter.many(filter.text()),
    /** Only the users who may write posts. */
    who: z.literal('authors'),
    // WordPress takes false for no filter.
    /** Only those who have published something, or something of these post types. */
    has_published_posts: z.union([z.literal(true), z.readonly(z.array(z.string()))]),
  }),
  sorts: ['id', 'name', 'slug', 'email', 'url', 'registered_date', 'include', 'include_slugs'],
  create: inputType<WpUserInput>(userCreateSchema),
  update: inputType<Partial<WpUserInput>>(userUpdateSchema),
  delete: inputType<UserDeleteOptions>(userDeleteOptions),
  touches: ['posts', 'pages', 'media', 'comments', 'categories', 'tags'],
  afterWrite: [compareUser()],
  methods: ownMethods<UserMethods>({ slug, me }),
}));

interface WpUserTypes extends TypesOf<typeof users> {}
/** What `wp.users()` returns. */
export type WpUserQuery = Query<WpUserTypes>;

async function me({ query, connection, resource }: ResourceCall, options?: CallOptions): Promise<WpUser> {
  query.refuseFilters('me');
  const params = rowParams(resource, { ...query.state, fields: undefined });
  const request = connection.to('GET', 'users/me', {
    query: params,
    expect: 'object',
    signal: signalOf(options),
    cacheable: !query.state.fresh,
  });
  return query.rowReader({ fields: undefined })((await connection.api.send(request)).body) as WpUser;
}
