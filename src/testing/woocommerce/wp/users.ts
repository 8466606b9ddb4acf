import { each, TEXTS } from '../rest/args.js';
import { type Collection, UNBATCHED } from '../rest/collection.js';
import { notModelled, Refusal } from '../rest/errors.js';
import { among, by, byInclude, byText, idFilters, search } from '../rest/filters.js';
import { pick } from '../rest/render.js';
import type { Row, State } from '../state.js';
import { avatarUrls, slugify } from '../text.js';
import { blankUser, displayName, isTaken, ROLES } from '../wc/customers.js';
import { denied, inContext, readOnlyForGuests } from './shared.js';

const PROFILE = ['name', 'url', 'description', 'locale', 'nickname', 'slug'];
const ACCOUNT = ['username', 'first_name', 'last_name', 'email'];
const EDIT_ONLY = [
  'username',
  'first_name',
  'last_name',
  'email',
  'locale',
  'nickname',
  'roles',
  'registered_date',
  'capabilities',
  'extra_capabilities',
];

const slugOf = (user: Row): string => slugify(user.profile.slug || user.username);

export function users(state: State): Collection {
  const hasPublished = (user: Row): boolean =>
    state.posts.where('author', user.id).some((post) => post.status === 'publish');
  return {
    route: 'wp/v2/users',
    table: state.users,
    verbs: UNBATCHED,
    missing: 'rest_user_invalid_id',
    guard: readOnlyForGuests(
      { create: 'rest_cannot_create_user', delete: 'rest_user_cannot_delete' },
      ({ query }, user) => {
        if (query.roles || (user && !hasPublished(user))) throw denied('rest_user_cannot_view');
      },
    ),
    filters: {
      ...idFilters(),
      search: search((user) => [user.username, user.email, displayName(user)]),
      slug: among(slugOf, TEXTS),
      roles: among('role', TEXTS),
      capabilities: {
        spec: TEXTS,
        keep(names) {
          if (String(names) !== 'manage_options') throw notModelled('capabilities other than manage_options');
          return (user) => user.role === 'administrator';
        },
      },
      has_published_posts: { spec: 'boolean', keep: (only) => (only ? hasPublished : undefined) },
    },
    listed: (_args, call) => (call.signedIn ? () => true : hasPublished),
    sorts: {
      id: by('id'),
      include: byInclude,
      name: byText(displayName),
      registered_date: by('date_created_gmt'),
      slug: slugOf,
      email: byText('email'),
    },
    defaultSort: ['name', 'asc'],
    fields: { ...each('string', [...PROFILE, ...ACCOUNT, 'password']), email: 'email', roles: TEXTS },
    required: ['username', 'email', 'password'],
    blank: () => blankUser(state, 'subscriber'),
    write(user, input, before) {
      if (before && user.username !== before.username)
        throw new Refusal(400, 'rest_user_invalid_argument', 'Username is not editable.');
      if (isTaken(state, user, 'username'))
        throw new Refusal(500, 'existing_user_login', 'Sorry, that username already exists!', null);
      if (isTaken(state, user, 'email')) {
        throw before
          ? new Refusal(400, 'rest_user_invalid_email', 'Invalid email address.')
          : new Refusal(500, 'existing_user_email', 'Sorry, that email address is already used!', null);
      }
      user.role = input.roles?.[0] ?? user.role;
      if (!ROLES.includes(user.role))
        throw new Refusal(400, 'rest_user_invalid_role', `The role ${user.role} does not exist.`);
      Object.assign(user.profile, pick(input, PROFILE));
    },
    unforced: 'refuse',
    deleteArgs: { reassign: 'any' },
    removing(user, { reassign }) {
      const heir = Number(reassign) || 0;
      if (heir && (heir === user.id || !state.users.get(heir)))
        throw new Refusal(400, 'rest_user_invalid_reassign', 'Invalid user ID for reassignment.');
      for (const post of state.posts.where('author', user.id))
        state.posts.put({ ...post, ...(heir ? { author: heir } : { status: 'trash' }) });
    },
    view(user, call) {
      const shown = {
        ...pick(user, ['id', ...ACCOUNT]),
        url: '',
        description: '',
        locale: 'en_US',
        nickname: user.username,
        ...user.profile,
        name: displayName(user),
        slug: slugOf(user),
        link: `${call.home}/author/${slugOf(user)}/`,
        roles: [user.role],
        registered_date: `${user.date_created_gmt}+00:00`,
        capabilities: { read: true, [user.role]: true },
        extra_capabilities: { [user.role]: true },
        avatar_urls: avatarUrls(call.home),
        meta: [],
        is_super_admin: user.role === 'administrator',
        woocommerce_meta: {},
      };
      return inContext(
        shown,
        call,
        EDIT_ONLY,
        Object.keys(shown).filter((name) => ![...EDIT_ONLY, 'meta'].includes(name)),
      );
    },
  };
}
