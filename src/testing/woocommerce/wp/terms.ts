import { type Collection, UNBATCHED } from '../rest/collection.js';
import type { Row, State } from '../state.js';
import { termCollection } from '../terms.js';
import { inContext, readOnlyForGuests } from './shared.js';

export function postTerms(state: State, field: 'categories' | 'tags'): Collection {
  const isNested = field === 'categories';
  const usersOf = (term: Row): Row[] =>
    state.posts.where('status', 'publish').filter((post) => post[field]?.includes(term.id));
  const base = termCollection({ route: `wp/v2/${field}`, table: state[field], isNested, usersOf, userParam: 'post' });
  return {
    ...base,
    verbs: UNBATCHED,
    guard: readOnlyForGuests({ update: 'rest_cannot_update' }),
    // Categories can be paged only by `page`.
    ignores: isNested ? ['offset'] : [],
    sorts: { ...base.sorts, include_slugs: (term, args) => args.slug?.indexOf(term.slug) ?? 0 },
    view(term, call) {
      const link = `${call.home}/${isNested ? 'category' : 'tag'}/${term.slug}/`;
      const shown = { ...base.view(term), link, taxonomy: isNested ? 'category' : 'post_tag', meta: [] };
      return inContext(shown, call, [], ['id', 'link', 'name', 'slug', 'taxonomy']);
    },
  };
}
