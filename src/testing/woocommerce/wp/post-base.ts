import { choice, each, IDS, type Specs, TEXTS } from '../rest/args.js';
import { type Call, type Collection, type Filter, UNBATCHED } from '../rest/collection.js';
import { invalidParams, Refusal } from '../rest/errors.js';
import {
  among,
  by,
  byInclude,
  byText,
  dateFilters,
  idFilters,
  modifier,
  notAmong,
  search,
  statusFilter,
} from '../rest/filters.js';
import type { Row, State } from '../state.js';
import { fold, slugify, typeset, uniqueSlug } from '../text.js';
import { denied, readOnlyForGuests, richText } from './shared.js';

// What posts, pages and media have in common.

export const POST_STATUSES = ['publish', 'future', 'draft', 'pending', 'private'];
export const EDIT_ONLY = ['password', 'permalink_template', 'generated_slug', 'missing_image_sizes'];
export const EMBEDDED = ['id', 'date_gmt', 'slug', 'type', 'link', 'title', 'excerpt', 'author', 'featured_media'];

const COLUMNS = ['post_title', 'post_content', 'post_excerpt'];

export function blankPost(state: State, type: string): Row {
  return {
    ...each(state.now(), ['date_gmt', 'modified_gmt']),
    ...each('', ['slug', 'title', 'template']),
    status: 'draft',
    type,
    author: state.adminId,
    featured_media: 0,
    comment_status: type === 'page' ? 'closed' : 'open',
    ping_status: type === 'post' ? 'open' : 'closed',
  };
}

export function postLink(post: Row, home: string): string {
  return ['publish', 'inherit'].includes(post.status) ? `${home}/${post.slug}/` : `${home}/?p=${post.id}`;
}

export function settlePost(state: State, post: Row, input: Row): void {
  const isNew = !state.posts.get(post.id);
  if (isNew) post.modified_gmt = post.date_gmt;
  if (input.author && !state.users.get(input.author))
    throw new Refusal(400, 'rest_invalid_author', 'Invalid author ID.');
  if (state.posts.get(post.featured_media)?.type !== 'attachment') post.featured_media = 0;
  if (post.status === 'publish' && post.date_gmt > state.now()) post.status = 'future';
  if (!post.slug && ['draft', 'pending'].includes(post.status)) return;
  const others = state.posts.where('type', post.type).filter((other) => other.id !== post.id);
  post.slug = uniqueSlug(slugify(post.slug || post.title) || String(post.id), others);
}

export function viewPost(post: Row, call: Call): Row {
  const link = postLink(post, call.home);
  return {
    ...post,
    guid: richText(link, link, call),
    link,
    title: richText(post.title, typeset(post.title), call),
    permalink_template: `${call.home}/%postname%/`,
    generated_slug: post.slug || slugify(post.title),
    class_list: [`post-${post.id}`, post.type, `type-${post.type}`, `status-${post.status}`, 'hentry'],
  };
}

function postSearch(): Filter {
  const texts = (post: Row, args: Row): unknown[] =>
    (args.search_columns ?? COLUMNS).map((name: string) => post[name.slice('post_'.length)]);
  const byWord = search(texts, true);
  return {
    spec: 'string',
    keep: (value, args) =>
      args.search_semantics
        ? (post) => texts(post, args).some((text) => fold(text) === fold(value))
        : byWord.keep(value, args),
  };
}

export function postCollection(state: State, path: string, type: string) {
  const visible = type === 'attachment' ? 'inherit' : 'publish';
  const statuses = type === 'attachment' ? [visible, 'private', 'trash'] : [...POST_STATUSES, 'trash', 'any'];
  const fields: Specs = {
    ...each('date', ['date', 'date_gmt']),
    ...each('string', ['slug', 'template']),
    ...each('integer', ['author', 'featured_media']),
    ...each(choice('open', 'closed'), ['comment_status', 'ping_status']),
    title: 'any',
  };
  return {
    route: `wp/v2/${path}`,
    table: state.posts,
    verbs: UNBATCHED,
    owns: (post) => post.type === type,
    missing: 'rest_post_invalid_id',
    guard: readOnlyForGuests({}, ({ query }, post) => {
      if (post && post.status !== visible) throw denied('rest_forbidden');
      if (String(query.status ?? visible) !== visible)
        throw invalidParams({ status: new Refusal(401, 'rest_forbidden_status', 'Status is forbidden.') });
    }),
    filters: {
      ...idFilters(),
      ...dateFilters(state, { created: 'date_gmt', modified: 'modified_gmt' }),
      search: postSearch(),
      search_semantics: modifier(choice('exact')),
      search_columns: modifier({ listOf: choice(...COLUMNS) }),
      author: among('author', IDS),
      author_exclude: notAmong('author', IDS),
      slug: {
        spec: TEXTS,
        keep: (slugs) => (post) => slugs.some((slug: string) => [slug, slugify(slug)].includes(post.slug)),
      },
      status: statusFilter({ listOf: choice(...statuses) }, visible, ['trash']),
    },
    sorts: {
      id: by('id'),
      author: by('author'),
      date: by('date_gmt'),
      modified: by('modified_gmt'),
      parent: by('parent'),
      slug: by('slug'),
      title: byText('title'),
      include: byInclude,
      include_slugs: (post, args) => args.slug?.indexOf(post.slug) ?? 0,
    },
    defaultSort: ['date', 'desc'],
    losesTotal: 'offset',
    pastLastPage: () =>
      new Refusal(
        400,
        'rest_post_invalid_page_number',
        'The page number requested is larger than the number of pages available.',
      ),
    fields,
    removing: (post) => state.comments.removeWhere('post', post.id),
  } satisfies Partial<Collection>;
}
