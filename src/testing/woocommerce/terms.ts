import { each } from './rest/args.js';
import { ALL_VERBS, type Collection } from './rest/collection.js';
import { Refusal } from './rest/errors.js';
import { among, by, byInclude, byText, idFilters, search } from './rest/filters.js';
import type { Row, Table } from './state.js';
import { escapeAmpersands, fold, sanitizeText, slugify, uniqueSlug } from './text.js';

interface Taxonomy {
  readonly route: string;
  readonly table: Table;
  readonly isNested: boolean;
  /** The published products or posts that have a term. */
  usersOf(term: Row): Row[];
  /** The parameter that asks for the terms of one product or post. */
  readonly userParam: 'product' | 'post';
}

/** Categories, tags and their like, as far as `wc/v3` and `wp/v2` agree on them. */
export function termCollection({ route, table, isNested, usersOf, userParam }: Taxonomy) {
  const blank = (): Row => ({ ...each('', ['name', 'slug', 'description']), ...(isNested && { parent: 0 }) });
  return {
    route,
    table,
    verbs: ALL_VERBS,
    missing: userParam === 'post' ? 'rest_term_invalid' : 'woocommerce_rest_term_invalid',
    filters: {
      ...idFilters(),
      search: search((term) => [term.name, term.slug]),
      slug: {
        spec: userParam === 'post' ? { listOf: 'string' } : 'string',
        keep: (slugs) => (term) => [slugs].flat().some((slug) => slugify(slug) === term.slug || slug === term.slug),
      },
      hide_empty: { spec: 'boolean', keep: (hide) => (term) => !hide || usersOf(term).length > 0 },
      [userParam]: among((term) => usersOf(term).map((user) => user.id), 'integer'),
      ...(isNested && { parent: among((term) => term.parent ?? 0, 'integer') }),
    },
    sorts: {
      id: by('id'),
      include: byInclude,
      name: byText('name'),
      slug: by('slug'),
      description: byText('description'),
      count: (term) => usersOf(term).length,
    },
    defaultSort: ['name', 'asc'],
    fields: { ...each('string', ['name', 'slug', 'description']), ...(isNested && { parent: 'integer' }) },
    required: ['name'],
    blank,
    write(term, input, before) {
      term.name = escapeAmpersands(sanitizeText(term.name)).replaceAll('>', '&gt;');
      const others = table.all().filter((other) => other.id !== term.id && other.attribute_id === term.attribute_id);
      const twin = others.find((other) => fold(other.name) === fold(term.name) && other.parent === term.parent);
      if (twin && !before && (!input.slug || input.slug === twin.slug)) {
        const data = userParam === 'post' ? { term_id: twin.id } : { resource_id: twin.id };
        throw new Refusal(400, 'term_exists', 'A term with the name provided already exists.', data);
      }
      // WordPress's own errors have no status, and WooCommerce passes them on from an update as they are.
      if (before && userParam === 'product') {
        if (term.parent && !table.get(term.parent))
          throw new Refusal(500, 'missing_parent', 'Parent term does not exist.', null);
        if (input.slug && others.some(({ slug }) => slug === input.slug))
          throw new Refusal(500, 'duplicate_term_slug', 'The slug is already in use by another term.', null);
      }
      if (term.parent && !table.get(term.parent))
        throw new Refusal(
          400,
          userParam === 'post' ? 'rest_term_invalid' : 'missing_parent',
          'Parent term does not exist.',
        );
      term.slug = uniqueSlug(slugify(term.slug || term.name), others);
    },
    unforced: 'refuse',
    removing(term) {
      for (const child of table.where('parent', term.id)) table.put({ ...child, parent: term.parent });
    },
    view: (term): Row => ({ id: term.id, ...blank(), ...term, count: usersOf(term).length }),
  } satisfies Collection;
}
