import { ConfigError } from '../../core/errors.js';
import * as field from '../../core/schema/fields.js';
import { readRow } from '../../core/schema/read-row.js';
import { isRecord, show } from '../../core/values.js';
import type { QueryState } from '../../query/source.js';
import { lookUpParams } from './params.js';
import type { HookContext } from './resource.js';

/**
 * Replaces the slugs in filters that the API only takes as ids. `taxonomies` gives each such filter's term route.
 * Numbers are ids already.
 */
export async function resolveSlugs(
  state: QueryState,
  taxonomies: Readonly<Record<string, string>>,
  context: HookContext,
): Promise<QueryState> {
  const filters = { ...state.filters };
  for (const [key, path] of Object.entries(taxonomies)) {
    if (filters[key] === undefined) continue;
    const terms = [filters[key]].flat();
    filters[key] = await Promise.all(
      terms.map((term) => (typeof term === 'string' ? idOfSlug(path, term, state, context) : term)),
    );
  }
  return { ...state, filters };
}

async function idOfSlug(
  path: string,
  slug: string,
  state: QueryState,
  { connection, signal }: HookContext,
): Promise<number> {
  // Hyphenated, because WordPress splits a slug parameter at spaces and commas.
  const query = { ...lookUpParams(state), slug: slug.trim().replace(/[\s,]+/g, '-'), _fields: 'id,slug' };
  const request = connection.to('GET', path, { query, expect: 'list', signal, cacheable: !state.fresh });
  const { body } = await connection.api.send(request);
  // A slug that the shop cleans down to nothing, such as "0" or "?", brings back every term.
  const match = (body as unknown[])
    .filter(isRecord)
    .find((term) => typeof term.slug !== 'object' && comparable(String(term.slug)) === comparable(query.slug));
  if (match) return readRow(field.row({ id: field.id() }), match, path, connection.api.reading).id;
  // The API's own type for these filters is text, so an id may arrive as digits.
  if (/^[1-9]\d*$/.test(slug)) return Number(slug);
  throw new ConfigError(
    `There is no slug ${show(slug)} in ${path}. Pass an existing slug, not a display name, or a numeric id.`,
  );
}

/** WordPress stores slugs in lower case, with letters outside ASCII either stripped of accents or percent-encoded. */
function comparable(slug: string): string {
  const decoded = new URLSearchParams(`v=${slug}`).get('v') ?? slug;
  return decoded.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}
