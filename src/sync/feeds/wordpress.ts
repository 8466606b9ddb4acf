import { AuthError } from '../../core/errors.js';
import type { Signal } from '../../query/source.js';
import type { Rows } from '../../query/types.js';
import type { WordPress } from '../../wordpress/client.js';
import type { WpPage, WpPost } from '../../wordpress/schemas/post.js';
import { day, type Entry, text, time } from '../store/entry.js';
import { serialise } from '../store/serialise.js';
import type { Feed } from './feed.js';
import { findIn, isRefusal, listOf, readingOf } from './read.js';
import { among, idList, markOf, postLists, uncached } from './rest.js';

type Article = WpPost | WpPage;
type ArticleQuery = Rows<Article> & { where(key: 'status', value: string[]): Rows<Article> };

const EVERYTHING = 'any,trash';
const PUBLIC = 'publish';

function articleEntry(resource: 'posts' | 'pages', article: Article): Entry {
  return {
    resource,
    id: article.id,
    // WordPress guesses a draft's UTC time, and dates a scheduled post in the future, so these times can fall.
    version: null,
    trashed: article.status === 'trash',
    ...serialise(article),
    columns: {
      status: text(article.status),
      slug: text(article.slug),
      title: text(article.title.rendered),
      author_id: article.author || null,
      ...(resource === 'pages' && { parent_id: (article as WpPage).parent || null }),
      created_at: time(article.date_gmt),
      created_day: day(article.date),
      modified_at: time(article.modified_gmt),
      modified_day: day(article.modified),
    },
  };
}

export function articleFeed(wp: WordPress, name: 'posts' | 'pages', signal: Signal): Feed {
  const all: ArticleQuery = wp[name]();
  const articles = (scope: string): Rows<Article> => all.where('status', scope.split(','));
  const toEntry = (article: Article): Entry => articleEntry(name, article);
  let isVisitor = false;
  return {
    name,
    table: `wp_${name}`,
    reading: readingOf(all),
    async mark(earlier, overlapMs) {
      const probe = (scope: string) =>
        markOf(articles(scope), { scope, field: 'modified_gmt', earlier, overlapMs, signal });
      try {
        return await probe(EVERYTHING);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        isVisitor = true;
        return probe(PUBLIC);
      }
    },
    lists: (from, to) =>
      postLists({ client: wp, queries: [articles(to.scope)], toEntry, canBeScheduled: true, signal }, from, to),
    byIds: (ids, { scope }) => listOf(among(articles(scope), ids), toEntry, signal),
    counted: ({ scope }) => ({ ...idList(articles(scope), signal), holds: scope === EVERYTHING ? 'both' : 'live' }),
    async find(id, stored) {
      try {
        return await findIn(uncached(all), id, toEntry, signal);
      } catch (error) {
        // This refusal is all that a visitor learns of a public post that has been trashed or withdrawn.
        const isWithdrawn = isVisitor && error instanceof AuthError && error.code === 'rest_forbidden';
        if (isWithdrawn && (await stored())?.status === PUBLIC) return null;
        throw error;
      }
    },
  };
}
