import { choice } from '../rest/args.js';
import { ALL_VERBS, type Collection } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import { byText } from '../rest/filters.js';
import type { Row, State } from '../state.js';
import { slugify } from '../text.js';

export const NO_SUCH_ATTRIBUTE = 'woocommerce_rest_taxonomy_invalid';

/** How a product names an attribute: a shop-wide one by its id, or its own by name. Undefined for an unknown id. */
export function nameAttribute(state: State, { id, name }: Row): Row | undefined {
  const shared = state.attributes.get(id);
  if (shared) return { id: shared.id, name: shared.name, slug: shared.slug };
  return id || !name ? undefined : { id: 0, name, slug: name };
}

/** A product's attributes. Options that a shop-wide attribute lacks become its terms. */
export function productAttributes(state: State, given: readonly Row[]): Row[] {
  return given.flatMap(({ position = 0, visible = false, variation = false, options = [], ...reference }) => {
    const named = nameAttribute(state, reference);
    if (!named) return [];
    for (const name of named.id ? options : []) {
      if (state.attributeTerms.where('attribute_id', named.id).some((term) => term.name === name)) continue;
      const term = { name, slug: slugify(name), description: '', menu_order: 0, attribute_id: named.id };
      state.attributeTerms.put({ id: state.attributeTerms.nextId, ...term });
    }
    return { ...named, position, visible, variation, options: named.id ? options.toSorted() : options };
  });
}

export function attributes(state: State): Collection {
  return {
    route: 'wc/v3/products/attributes',
    table: state.attributes,
    verbs: ALL_VERBS,
    missing: NO_SUCH_ATTRIBUTE,
    filters: {},
    sorts: { name: byText('slug') },
    defaultSort: ['name', 'asc'],
    paging: 'whole',
    fields: {
      name: 'string',
      slug: 'string',
      type: choice('select'),
      order_by: choice('menu_order', 'name', 'name_num', 'id'),
      has_archives: 'boolean',
    },
    required: ['name'],
    blank: () => ({ name: '', slug: '', type: 'select', order_by: 'menu_order', has_archives: false }),
    write(attribute, _input, before) {
      attribute.slug = `pa_${slugify(attribute.slug || attribute.name).replace(/^pa_/, '')}`;
      if (state.attributes.where('slug', attribute.slug).some((other) => other.id !== attribute.id))
        throw new Refusal(400, `woocommerce_rest_cannot_${before ? 'edit' : 'create'}`, 'That slug is already in use.');
    },
    unforced: 'delete',
    removing: (attribute) => state.attributeTerms.removeWhere('attribute_id', attribute.id),
  };
}
