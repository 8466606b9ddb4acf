import { choice, rowsOf } from '../rest/args.js';
import { ALL_VERBS, type Collection } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import { among } from '../rest/filters.js';
import { pick } from '../rest/render.js';
import type { Row, State } from '../state.js';
import { paragraphs, slugify } from '../text.js';
import { attachImage } from './images.js';
import { isVariation, priceOf } from './pricing.js';
import { baseFields, baseFilters, baseSorts, blankProduct, derivedFields, IMAGE, writeBase } from './product-base.js';
import { permalink } from './products.js';
import { META_SHAPING } from './shared.js';

const summaryOf = (variation: Row): string => variation.attributes.map(({ option }: Row) => option).join(', ');

export function variations(state: State): Collection {
  const fields: Collection['fields'] = {
    ...baseFields(),
    status: choice('draft', 'pending', 'private', 'publish'),
    manage_stock: 'any',
    image: { fields: IMAGE },
    attributes: rowsOf({ id: 'integer', name: 'string', option: 'string' }),
  };
  const shown = [...Object.keys(fields), 'id', 'type', 'parent_id', 'date_created_gmt', 'date_modified_gmt'];

  /** Only attributes that the parent uses for variations are kept. */
  function nameAfterParent(variation: Row, chosen: readonly Row[]): void {
    const parent = state.products.get(variation.parent_id);
    variation.attributes = (parent?.attributes ?? []).flatMap(({ id, name, slug, variation: varies }: Row) => {
      const match =
        varies && chosen.find((given) => (id ? given.id === id : slugify(given.name ?? '') === slugify(name)));
      if (!match) return [];
      // A shop-wide attribute's term may be given by its slug, and is shown by its name.
      const terms = state.attributeTerms.where('attribute_id', id);
      const term =
        terms.find((one) => one.name === match.option) ?? terms.find((one) => one.slug === slugify(match.option ?? ''));
      return { id, name, slug: slugify(slug), option: term?.name ?? match.option };
    });
    variation.name = [parent?.name, summaryOf(variation)].filter(Boolean).join(' - ');
    variation.slug = slugify(variation.name);
  }

  return {
    route: 'wc/v3/products/:parent/variations',
    table: state.products,
    verbs: ALL_VERBS,
    owns: isVariation,
    parent: {
      field: 'parent_id',
      check(id, verb) {
        if (verb === 'create' && !state.products.get(id))
          throw new Refusal(500, 'internal_server_error', 'A real shop crashes on a variation of a missing product.');
      },
    },
    missing: 'woocommerce_rest_product_variation_invalid_id',
    missingOnUpdate: 400,
    topic: 'product',
    filters: { ...baseFilters(state), has_price: among((row) => priceOf(state, row) !== '', 'boolean') },
    sorts: baseSorts(),
    defaultSort: ['date', 'desc'],
    shaping: META_SHAPING,
    losesTotal: 'offset',
    fields,
    blank: () => ({ ...blankProduct(state), type: 'variation', tax_class: 'parent', reviews_allowed: false }),
    write(variation, input, before) {
      variation.manage_stock = variation.manage_stock === true;
      writeBase(state, variation, input, before ?? blankProduct(state));
      nameAfterParent(variation, input.attributes ?? variation.attributes);
      if (input.image) {
        const isEmpty = !input.image.id && !input.image.src;
        variation.images = isEmpty ? [] : [attachImage(state, input.image, 'woocommerce_variation_invalid_image_id')];
      }
    },
    complete: (variation) => nameAfterParent(variation, variation.attributes),
    unforced: 'trash',
    view: (variation, { home }) => ({
      ...pick(variation, shown),
      ...derivedFields(state, variation),
      description: paragraphs(variation.description),
      permalink: permalink(state, variation, home),
      tax_class: variation.tax_class,
      image: variation.images[0] ?? null,
      name: summaryOf(variation),
    }),
  };
}

/** The variations of every product. */
export function allVariations(state: State): Collection {
  const { parent: _parent, ...nested } = variations(state);
  return { ...nested, route: 'wc/v3/variations', verbs: ['list'] };
}
