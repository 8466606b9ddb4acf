import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import type { CallOptions } from '../../core/options.js';
import { internalsOf, refuseRowFilters, rowReader, signalOf } from '../../query/internals.js';
import type { Query } from '../../query/types.js';
import * as filter from '../rest/filters.js';
import { rowParams } from '../rest/params.js';
import type { Resource } from '../rest/resource.js';
import { userCreateSchema, userUpdateSchema, type WpUser, type WpUserInput, wpUserSchema } from '../schemas/user.js';
import {
  commonFilters,
  contentQuery,
  type DeleteOptions,
  deleteOptions,
  nameSearch,
  type Session,
  type Sluggable,
  slug,
  slugs,
} from './shared.js';

const SORTS = ['id', 'name', 'slug', 'email', 'url', 'registered_date', 'include', 'include_slugs'] as const;

const userFilters = once(() => ({
  ...commonFilters(),
  search: nameSearch(),
  search_columns: filter.many(z.enum(['email', 'name', 'id', 'username', 'slug'])),
  slug: slugs(),
  roles: filter.many(filter.open<'administrator' | 'editor' | 'author' | 'contributor' | 'subscriber' | 'customer'>()),
  capabilities: filter.many(filter.text()),
  who: z.literal('authors'),
  // WordPress takes false for no filter.
  has_published_posts: z.union([z.literal(true), z.readonly(z.array(z.string()))]),
}));

interface UserDeleteOptions extends DeleteOptions {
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

interface UserMethods extends Sluggable {
  /** The user whose credentials the client has. Never cached, so it also tests them. */
  me(options?: CallOptions): Promise<WpUser>;
}

interface UserTypes {
  row: WpUser;
  filters: filter.FiltersOf<typeof userFilters>;
  id: number;
  sort: (typeof SORTS)[number];
  create: WpUserInput;
  update: Partial<WpUserInput>;
  delete: UserDeleteOptions;
  methods: UserMethods;
}

export type WpUserQuery = Query<UserTypes>;

const USERS: Resource = {
  name: 'users',
  path: 'users',
  schema: wpUserSchema,
  filters: userFilters,
  sorts: SORTS,
  create: userCreateSchema,
  update: userUpdateSchema,
  delete: userDeleteOptions,
  touches: ['posts', 'pages', 'media', 'comments', 'categories', 'tags'],
};

export function users(session: Session): WpUserQuery {
  const { connection } = session;
  return contentQuery<UserTypes>(session, USERS, {
    slug,
    async me(options) {
      const internals = internalsOf(this);
      refuseRowFilters(internals, 'me');
      const state = { ...internals.state, fields: undefined };
      const { body } = await connection.api.send(
        connection.to('GET', 'users/me', {
          query: rowParams(USERS, state),
          expect: 'object',
          signal: signalOf(options),
        }),
      );
      return rowReader({ ...internals, state })(body);
    },
  });
}
