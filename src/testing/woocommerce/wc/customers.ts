import { choice, each } from '../rest/args.js';
import { ALL_VERBS, type Collection } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import { by, byInclude, byText, idFilters, sameText, search } from '../rest/filters.js';
import { META } from '../rest/meta.js';
import { omit } from '../rest/render.js';
import type { Row, State } from '../state.js';
import { avatarUrls, fold, uniqueSlug } from '../text.js';
import { addressSpecs, blankAddresses, stamps } from './shared.js';

export const ROLES = ['administrator', 'editor', 'author', 'contributor', 'subscriber', 'customer', 'shop_manager'];

/** Customers are WordPress's users. `profile` holds what only `wp/v2` shows. */
export function blankUser(state: State, role: string): Row {
  return {
    ...stamps(state),
    ...each('', ['email', 'first_name', 'last_name', 'username']),
    role,
    ...blankAddresses(),
    is_paying_customer: false,
    meta_data: [],
    profile: {},
  };
}

export function displayName(user: Row): string {
  return user.profile.name || `${user.first_name} ${user.last_name}`.trim() || user.username;
}

export function isTaken(state: State, user: Row, field: 'email' | 'username'): boolean {
  const wanted = user[field].toLowerCase();
  return state.users.all().some((other) => other.id !== user.id && other[field].toLowerCase() === wanted);
}

export function customers(state: State): Collection {
  function inventUsername(user: Row): string {
    const wanted = user.email.split('@')[0];
    const taken = state.users.all().map((other) => ({ slug: other.username }));
    return uniqueSlug(fold(wanted).replace(/[^\w.-]/g, ''), taken);
  }

  return {
    route: 'wc/v3/customers',
    table: state.users,
    verbs: ALL_VERBS,
    missing: 'wc_user_invalid_id',
    topic: 'customer',
    filters: {
      ...idFilters(),
      search: search((user) => [user.username, user.email, displayName(user)]),
      email: sameText('email', 'email'),
      role: {
        spec: choice('all', ...ROLES),
        fallback: 'customer',
        keep: (role) => (user) => role === 'all' || user.role === role,
      },
    },
    ignores: ['after', 'before', 'modified_after', 'modified_before', 'dates_are_gmt'],
    sorts: { id: by('id'), include: byInclude, name: byText(displayName), registered_date: by('date_created_gmt') },
    defaultSort: ['name', 'asc'],
    fields: {
      ...each('string', ['email', 'first_name', 'last_name', 'username', 'password']),
      ...addressSpecs(),
      meta_data: META,
    },
    required: ['email'],
    blank: () => blankUser(state, 'customer'),
    write(user, _input, before) {
      // Keys that start with _ are protected: the shop neither writes nor shows them.
      user.meta_data = user.meta_data.filter(({ key }: Row) => !String(key).startsWith('_'));
      if (!/^\S+@\S+\.\S+$/.test(user.email)) throw new Refusal(400, 'customer_invalid_email', 'Invalid email address');
      if (isTaken(state, user, 'email')) {
        const code = before ? 'woocommerce_rest_customer_invalid_email' : 'registration-error-email-exists';
        throw new Refusal(400, code, `An account is already registered with ${user.email}.`);
      }
      if (before && user.username !== before.username)
        throw new Refusal(400, 'woocommerce_rest_customer_invalid_argument', "Username isn't editable.");
      user.username ||= inventUsername(user);
      if (isTaken(state, user, 'username'))
        throw new Refusal(400, 'registration-error-username-exists', 'That username is already registered.');
    },
    complete(user) {
      user.email ||= `customer${user.id}@example.com`;
      user.username ||= `customer${user.id}`;
    },
    unforced: 'refuse',
    deleteArgs: { reassign: 'integer' },
    removing(user) {
      for (const order of state.orders.where('customer_id', user.id)) state.orders.put({ ...order, customer_id: 0 });
    },
    view: (user, { home }) => ({ ...omit(user, ['profile']), avatar_url: avatarUrls(home)[96] }),
  };
}
