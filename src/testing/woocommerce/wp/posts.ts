import { htmlToText } from '../../../core/html.js';
import { choice, each, IDS } from '../rest/args.js';
import type { Call, Collection, Filter } from '../rest/collection.js';
import { notModelled, Refusal } from '../rest/errors.js';
import { among, by, modifier, notAmong, parentFilters } from '../rest/filters.js';
import type { Row, State } from '../state.js';
import { paragraphs, slugify } from '../text.js';
import { blankPost, EDIT_ONLY, EMBEDDED, POST_STATUSES, postCollection, settlePost, viewPost } from './post-base.js';
import { inContext, isEditContext, richText, writeRichText } from './shared.js';

const RICH_TEXTS = ['title', 'content', 'excerpt'];
const FORMATS = ['standard', 'aside', 'chat', 'gallery', 'link', 'image', 'quote', 'status', 'video', 'audio'];

function view(post: Row, call: Call): Row {
  const isProtected = post.password !== '';
  if (call.query.password && call.query.password !== post.password)
    throw new Refusal(403, 'rest_post_incorrect_password', 'Incorrect post password.');
  const isLocked = isProtected && !isEditContext(call) && !call.query.password;
  const text = (raw: string, source: string): Row => ({
    ...richText(raw, isLocked ? '' : paragraphs(source), call),
    protected: isProtected,
  });
  const shown = {
    ...viewPost(post, call),
    content: { ...text(post.content, post.content), ...(isEditContext(call) && { block_version: 0 }) },
    excerpt: text(post.excerpt, post.excerpt || htmlToText(post.content)),
  };
  return inContext(shown, call, EDIT_ONLY, EMBEDDED);
}

function written(state: State, path: string, type: string) {
  const base = postCollection(state, path, type);
  return {
    ...base,
    shaping: { password: 'string' },
    fields: {
      ...base.fields,
      content: 'any',
      excerpt: 'any',
      password: 'string',
      status: choice(...POST_STATUSES),
      meta: { fields: { footnotes: 'any' } },
    },
    blank: () => ({
      ...blankPost(state, type),
      ...each('', ['content', 'excerpt', 'password']),
      meta: { footnotes: '' },
    }),
    write(post, input) {
      writeRichText(post, input, RICH_TEXTS);
      if (!post.title && !post.content && !post.excerpt)
        throw new Refusal(400, 'empty_content', 'Content, title, and excerpt are empty.');
      settlePost(state, post, input);
      if (typeof (input.meta?.footnotes ?? '') === 'string') return;
      // Custom fields are checked as they are written, after the post.
      state.posts.put({ ...post, meta: state.posts.get(post.id)?.meta ?? { footnotes: '' } });
      throw new Refusal(400, 'rest_invalid_type', 'meta.footnotes is not of type string.');
    },
    complete(post) {
      for (const name of RICH_TEXTS) post[name] = post[name]?.raw ?? post[name]?.rendered ?? String(post[name]);
      if (post.status === 'publish') post.slug ||= slugify(post.title);
    },
    unforced: 'trash',
    view,
  } satisfies Collection;
}

export function pages(state: State): Collection {
  const base = written(state, 'pages', 'page');
  return {
    ...base,
    filters: { ...base.filters, ...parentFilters('parent'), menu_order: among('menu_order', 'integer') },
    sorts: { ...base.sorts, menu_order: by('menu_order') },
    fields: { ...base.fields, parent: 'integer', menu_order: 'integer' },
    blank: () => ({ ...base.blank(), parent: 0, menu_order: 0 }),
  };
}

/** With `tax_relation=OR`, a post needs only one of the wanted categories or tags. */
function termFilter(field: string): Filter {
  return {
    spec: IDS,
    keep(_ids, args) {
      if (args.tax_relation === 'OR' && (args.categories_exclude || args.tags_exclude))
        throw notModelled('tax_relation=OR beside excluded terms');
      const fields = args.tax_relation === 'OR' ? ['categories', 'tags'] : [field];
      return (post) => fields.some((name) => args[name]?.some((id: number) => post[name].includes(id)));
    },
  };
}

export function posts(state: State): Collection {
  const base = written(state, 'posts', 'post');
  const existing = (post: Row): Row => {
    const categories = post.categories.filter((id: number) => state.categories.get(id));
    const fallback = state.categories.where('slug', 'uncategorized').map((term) => term.id);
    return {
      ...post,
      categories: categories.length > 0 ? categories : fallback,
      tags: post.tags.filter((id: number) => state.tags.get(id)),
    };
  };
  return {
    ...base,
    filters: {
      ...base.filters,
      categories: termFilter('categories'),
      tags: termFilter('tags'),
      categories_exclude: notAmong('categories', IDS),
      tags_exclude: notAmong('tags', IDS),
      tax_relation: modifier(choice('AND', 'OR')),
      sticky: among('sticky', 'boolean'),
      format: among('format', { listOf: choice(...FORMATS) }),
    },
    fields: { ...base.fields, sticky: 'boolean', format: choice(...FORMATS), categories: IDS, tags: IDS },
    blank: () => ({ ...base.blank(), sticky: false, format: 'standard', categories: [], tags: [] }),
    write(post, input) {
      base.write(post, input);
      Object.assign(post, existing(post));
    },
    view: (post, call) => view(existing(post), call),
  };
}
