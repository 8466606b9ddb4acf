import { each, IDS } from '../rest/args.js';
import { type Collection, UNBATCHED } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import {
  among,
  by,
  byInclude,
  dateFilters,
  idFilters,
  notAmong,
  parentFilters,
  sameText,
  search,
  statusFilter,
} from '../rest/filters.js';
import type { Row, State } from '../state.js';
import { avatarUrls, paragraphs } from '../text.js';
import { displayName } from '../wc/customers.js';
import { postLink } from './post-base.js';
import { denied, inContext, readOnlyForGuests, richText, writeRichText } from './shared.js';

const AUTHOR = ['author_name', 'author_email', 'author_url', 'author_ip', 'author_user_agent'];
const EDIT_ONLY = ['author_email', 'author_ip', 'author_user_agent'];
const EMBEDDED = [
  'id',
  'parent',
  'author',
  'author_name',
  'author_url',
  'date_gmt',
  'content',
  'link',
  'type',
  'author_avatar_urls',
];

/** Asked for as `approve`, shown as `approved`. */
const shownStatus = (status: string): string => (/^(?:approve|1|unspam|untrash)$/.test(status) ? 'approved' : status);

export function comments(state: State): Collection {
  const status = statusFilter('string', 'approve', ['spam', 'trash']);
  const isPublic = (comment: Row): boolean =>
    comment.status === 'approved' && state.posts.get(comment.post)?.status === 'publish';

  function checkNew(comment: Row, input: Row): void {
    const post = state.posts.get(comment.post);
    if (!post) throw new Refusal(403, 'rest_comment_invalid_post_id', 'Sorry, a comment needs a post.');
    if (['draft', 'trash'].includes(post.status))
      throw new Refusal(403, `rest_comment_${post.status}_post`, 'Sorry, this post cannot be commented on.');
    if (post.comment_status !== 'open')
      throw new Refusal(403, 'rest_comment_closed', 'Sorry, comments are closed for this item.');
    const author = state.users.get(input.author ?? (input.author_name || input.author_email ? 0 : state.adminId));
    if (author)
      Object.assign(comment, { author: author.id, author_name: displayName(author), author_email: author.email });
    if (!comment.author_name || !comment.author_email)
      throw new Refusal(400, 'rest_comment_author_data_required', 'A comment needs an author name and email.');
    const repeats = (other: Row): boolean =>
      other.status !== 'trash' && ['content', 'author_name', 'parent'].every((name) => other[name] === comment[name]);
    if (state.comments.where('post', post.id).some(repeats))
      throw new Refusal(409, 'comment_duplicate', 'Duplicate comment detected.');
    comment.status = input.status ?? (author ? 'approved' : 'hold');
  }

  return {
    route: 'wp/v2/comments',
    table: state.comments,
    verbs: UNBATCHED,
    missing: 'rest_comment_invalid_id',
    guard: readOnlyForGuests({ create: 'rest_comment_login_required' }, ({ query }, comment) => {
      if (comment && !isPublic(comment)) throw denied('rest_cannot_read');
      if (query.author || query.author_exclude || query.author_email || (query.status ?? 'approve') !== 'approve')
        throw denied('rest_forbidden_param');
    }),
    filters: {
      ...idFilters('both apply'),
      ...parentFilters('parent'),
      ...dateFilters(state, { created: 'date_gmt' }),
      search: search((comment) => [comment.content, comment.author_name, comment.author_email]),
      author: among('author', IDS),
      author_exclude: notAmong('author', IDS),
      author_email: sameText('author_email', 'email'),
      post: among('post', IDS),
      type: among('type', 'string'),
      status: { ...status, keep: (value, args) => status.keep(shownStatus(value), args) },
    },
    isPublic,
    sorts: {
      ...each(by('date_gmt'), ['date', 'date_gmt']),
      id: by('id'),
      include: byInclude,
      post: by('post'),
      parent: by('parent'),
    },
    defaultSort: ['date_gmt', 'desc'],
    fields: {
      ...each('string', [...AUTHOR, 'status']),
      ...each('integer', ['author', 'parent', 'post']),
      ...each('date', ['date', 'date_gmt']),
      author_email: 'email',
      content: 'any',
    },
    blank: () => ({
      ...each(0, ['post', 'parent', 'author']),
      ...each('', [...AUTHOR, 'content']),
      date_gmt: state.now(),
      status: 'approved',
      type: 'comment',
      meta: { _wp_note_status: null },
    }),
    write(comment, input, before) {
      writeRichText(comment, input, ['content']);
      if (!before) checkNew(comment, input);
      if (!comment.content) throw new Refusal(400, 'rest_comment_content_invalid', 'Invalid comment content.');
      comment.status = shownStatus(comment.status);
    },
    unforced: 'trash',
    view(comment, call) {
      const shown = {
        ...comment,
        content: richText(comment.content, paragraphs(comment.content), call),
        link: `${postLink(state.posts.get(comment.post) ?? { id: comment.post }, call.home)}#comment-${comment.id}`,
        author_avatar_urls: avatarUrls(call.home),
      };
      return inContext(shown, call, EDIT_ONLY, EMBEDDED);
    },
  };
}
