import { choice } from '../rest/args.js';
import type { Collection } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import { omit } from '../rest/render.js';
import type { Row, State, Table } from '../state.js';
import { termCollection } from '../terms.js';
import { NO_SUCH_ATTRIBUTE } from './attributes.js';
import { attachImage } from './images.js';
import { IMAGE } from './product-base.js';

const DISPLAY: Row = { display: 'default', image: null, menu_order: 0 };

export function productTerms(state: State): Collection[] {
  function terms(path: string, table: Table, has: (product: Row, term: Row) => boolean, isNested = false) {
    const usersOf = (term: Row): Row[] =>
      state.products.where('status', 'publish').filter((product) => has(product, term));
    return termCollection({ route: `wc/v3/products/${path}`, table, isNested, usersOf, userParam: 'product' });
  }

  const listedIn = (field: string) => (product: Row, term: Row) => product[field].some(({ id }: Row) => id === term.id);

  function illustrated(field: string, table: Table): Collection {
    const base = terms(field, table, listedIn(field), true);
    return {
      ...base,
      fields: {
        ...base.fields,
        display: choice('default', 'products', 'subcategories', 'both'),
        image: { fields: IMAGE },
        menu_order: 'integer',
      },
      blank: () => ({ ...base.blank(), ...DISPLAY }),
      write(term, input, before) {
        base.write(term, input, before);
        const { image } = input;
        // The image comes last, when the rest is stored.
        if (before) table.put({ ...term, image: before.image });
        if (image)
          term.image = image.id || image.src ? attachImage(state, image, 'woocommerce_rest_invalid_image') : null;
      },
      removing(term) {
        if (field === 'categories' && term.slug === 'uncategorized')
          throw new Refusal(500, 'woocommerce_rest_cannot_delete', 'Default product category cannot be deleted.');
        base.removing(term);
      },
      view: (term) => ({ ...DISPLAY, ...base.view(term) }),
    };
  }

  const options = terms('attributes/:parent/terms', state.attributeTerms, (product, term) =>
    product.attributes.some((held: Row) => held.id === term.attribute_id && held.options?.includes(term.name)),
  );

  return [
    illustrated('categories', state.productCategories),
    illustrated('brands', state.brands),
    terms('tags', state.productTags, listedIn('tags')),
    terms('shipping_classes', state.shippingClasses, (product, term) => product.shipping_class === term.slug),
    {
      ...options,
      parent: {
        field: 'attribute_id',
        check(id) {
          if (!state.attributes.get(id)) throw new Refusal(404, NO_SUCH_ATTRIBUTE, 'Taxonomy does not exist.');
        },
      },
      fields: { ...options.fields, menu_order: 'integer' },
      blank: () => ({ ...options.blank(), menu_order: 0 }),
      view: (term) => omit(options.view(term), ['attribute_id']),
    },
  ];
}
