import { zoneOffsetMs } from '../../../core/dates.js';
import type { Call, Collection, Endpoint } from '../rest/collection.js';
import { omit, present } from '../rest/render.js';
import type { Row, State } from '../state.js';
import { comments } from './comments.js';
import { media } from './media.js';
import { pages, posts } from './posts.js';
import { postTerms } from './terms.js';
import { users } from './users.js';

const HOUR = 3_600_000;

export function wordpressCollections(state: State): Collection[] {
  const [categories, tags] = [postTerms(state, 'categories'), postTerms(state, 'tags')];
  const [people, files, replies] = [users(state), media(state), comments(state)];

  function embeds(row: Row, call: Call): Row {
    const shown = (collection: Collection, ids: readonly number[]): Row[] =>
      ids
        .flatMap((id) => collection.table.get(id) ?? [])
        .map((related) => omit(present(state, collection, related, call), ['date_gmt']));
    const approved =
      row.type === 'comment' ? [] : state.comments.where('post', row.id).filter(({ status }) => status === 'approved');
    const relations = {
      author: shown(people, [row.author]),
      replies:
        approved.length > 0
          ? [
              shown(
                replies,
                approved.map(({ id }) => id),
              ),
            ]
          : [],
      'wp:featuredmedia': shown(files, [row.featured_media]),
      'wp:term': row.type === 'post' ? [shown(categories, row.categories), shown(tags, row.tags)] : [],
    };
    return Object.fromEntries(Object.entries(relations).filter(([, related]) => related.length > 0));
  }

  const embedding = [posts(state), pages(state), files, replies].map((collection) => ({ ...collection, embeds }));
  return [...embedding, categories, tags, people];
}

/** A site with a fixed offset has no name for its zone. */
export function siteIndex(state: State): Endpoint {
  return {
    route: '',
    isPublic: true,
    get: ({ home }) => ({
      body: {
        name: 'Sample Shop',
        description: '',
        url: home,
        home,
        gmt_offset: zoneOffsetMs(state.clock(), state.timeZone) / HOUR,
        timezone_string: /^[+-]/.test(state.timeZone) ? '' : state.timeZone,
        namespaces: ['wc/v3', 'wp/v2'],
      },
    }),
  };
}
