import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import type { Open } from '../../core/schema/fields.js';
import { postprocess } from '../../core/schema/pipes.js';
import type { Params } from '../../http/types.js';
import type { Exactly, Typed } from '../../query/declaration.js';
import type { Implementation } from '../../query/methods.js';
import type { QueryState } from '../../query/source.js';
import type { Query, ResourceTypes } from '../../query/types.js';
import type { Connection } from '../rest/connection.js';
import * as filter from '../rest/filters.js';
import { type ListTraits, pagedList } from '../rest/lists.js';
import { type Splitting, splitLists } from '../rest/long-lists.js';
import { definedBy, type RestTypes, restQuery } from '../rest/query.js';
import { explainRefusedMeta } from '../rest/refusals.js';
import type { Resource } from '../rest/resource.js';
import { MAX_SEARCH_BYTES } from '../rest/text-filters.js';
import type { SignInCheck } from '../sign-in.js';

/** What every resource of one client is built on. */
export interface Session {
  readonly connection: Connection;
  /** Undefined without credentials. */
  readonly checkSignIn: SignInCheck | undefined;
}

const SPLITTING: Splitting = {
  filters: ['slug', 'parent', 'author', 'post', 'include'],
  dateSorts: { date: 'date', date_gmt: 'date', modified: 'modified' },
};

interface Content extends Resource, Pick<ListTraits, 'numbered'> {}

export interface DefinedContent<Types extends ResourceTypes> extends Typed<Types> {
  /** @internal */
  (session: Session): Query<Types>;
}

/** As `defineResource`, with the way in which every route of `wp/v2` lists and embeds. */
export function defineContent<const Given extends Content>(
  declare: () => Exactly<Given, Content>,
): DefinedContent<RestTypes<Given>> {
  return definedBy<RestTypes<Given>, Session, Content>(
    declare,
    ({ connection, checkSignIn }, { numbered, ...resource }) => {
      const traits = { numbered, hidesRows: true, checkReply: checkSignIn };
      const list: Resource['list'] = (_, declared) =>
        splitLists(connection, declared, pagedList(connection, declared, traits), SPLITTING);
      return restQuery(connection, { onWriteError: [explainRefusedMeta], ...resource, list, adjust: keepEmbedded });
    },
  );
}

/** WordPress embeds by following `_links`, so selecting `_embedded` alone would bring nothing. */
function keepEmbedded(params: Params): Params {
  const fields = params._fields?.split(',');
  if (!fields?.includes('_embedded')) return params;
  return { _embed: 'true', ...params, _fields: [...new Set([...fields, '_links'])].join(',') };
}

export const commonFilters = once(() => ({
  /** `embed` is left out: its rows lack most fields, which would read as empty. */
  context: z.enum(['view', 'edit']),
  /** Only these ids. An empty list matches nothing. */
  include: filter.ids(),
  /** All but these ids. */
  exclude: filter.ids(),
  /** The site's own text search. */
  search: z
    .string()
    .check(
      z.refine((text) => new Blob([text]).size <= MAX_SEARCH_BYTES, 'WordPress ignores a search of over 1,600 bytes'),
    ),
}));

/** Searches of terms and users. */
export function nameSearch(): filter.Filter<string> {
  return z
    .string()
    .check(z.refine((text) => text.trim() !== '0', 'WordPress takes "0" for no search, and returns everything'));
}

/** Hyphenated as WordPress does when it makes a slug, because it would split the parameter at spaces and commas. */
export function slugs(): filter.Filter<string | readonly string[]> {
  return filter.many(postprocess(z.string(), (slug) => slug.trim().replace(/[\s,]+/g, '-')));
}

export type Relation = Open<'author' | 'wp:featuredmedia' | 'wp:term' | 'replies' | 'up'>;

export function relations(): filter.Filter<true | Relation | readonly Relation[]> {
  return z.union([z.literal(true), filter.many(filter.open<Relation>())]);
}

/** For posts and its like, WordPress obeys only one filter of each such pair, so the difference is taken here. */
export function subtractPairs(state: QueryState): QueryState {
  const filters = { ...state.filters };
  for (const key of ['author', 'parent']) {
    const [wanted, excluded] = [filters[key], filters[`${key}_exclude`]];
    if (!Array.isArray(wanted) || !Array.isArray(excluded)) continue;
    filters[key] = wanted.filter((id) => !excluded.includes(id));
    delete filters[`${key}_exclude`];
  }
  return { ...state, filters };
}

export interface DeleteOptions {
  /** Skips the trash. Only posts, pages and comments have one, so anything else needs `true`. */
  force?: boolean | undefined;
}

export const deleteOptions = once(() => z.strictObject({ force: z.optional(z.boolean()) }));

export interface Sluggable {
  /** Rows with this slug, or with any of these. */
  slug(slug: string | readonly string[]): this;
}

export interface Embeddable {
  /** Brings related rows along in `_embedded`: the named ones, or all. */
  embed(...relations: Relation[]): this;
}

export const slug: Implementation<Sluggable>['slug'] = ({ query }, value) => query.where('slug', value);

export const embed: Implementation<Embeddable>['embed'] = ({ query }, ...names) =>
  query.where('_embed', names.length > 0 ? names : true);
