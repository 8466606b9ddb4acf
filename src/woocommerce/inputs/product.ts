import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { isRecord } from '../../core/values.js';
import { productSchema } from '../schemas/product.js';
import { variationSchema } from '../schemas/variation.js';
import { type Body, fieldsOf, type InputOf, optional, type Refuse, takeDate, writable } from './body.js';
import { imageInput, metaInput, removableImageInput } from './common.js';
import * as value from './values.js';

const sellableFields = () => ({
  status: value.open<'draft' | 'pending' | 'private' | 'publish'>(),
  description: value.text(),
  sku: value.text(),
  global_unique_id: value.text(),
  regular_price: value.money(),
  sale_price: value.money(),
  date_on_sale_from: value.date(),
  date_on_sale_from_gmt: value.date(),
  date_on_sale_to: value.date(),
  date_on_sale_to_gmt: value.date(),
  virtual: value.flag(),
  downloadable: value.flag(),
  downloads: value.list(
    writable({ ...optional({ id: value.text(), name: value.text() }), file: value.requiredText() }),
  ),
  download_limit: value.integer(),
  download_expiry: value.integer(),
  tax_class: value.text(),
  manage_stock: z.union([z.boolean(), z.enum(['parent'])]),
  /** Counts only while `manage_stock` is true. */
  stock_quantity: z.nullable(z.number()),
  stock_status: value.open<'instock' | 'outofstock' | 'onbackorder'>(),
  backorders: value.choice('no', 'notify', 'yes'),
  low_stock_amount: z.nullable(z.number()),
  weight: value.money(),
  dimensions: writable(optional({ length: value.money(), width: value.money(), height: value.money() })),
  /** A slug, or `''` for none. */
  shipping_class: value.text(),
  menu_order: value.integer(),
  meta_data: metaInput(),
});

function finishSellable(body: Body, refuse: Refuse): void {
  const { price, regular_price: regular, sale_price: sale } = body;
  if (price !== undefined && regular === undefined && sale === undefined) {
    refuse('price', 'The shop works it out, and would ignore this value. Set regular_price or sale_price');
  }
  if (body.stock_quantity === null || body.manage_stock === 'parent') delete body.stock_quantity;
  // The shop strips the percent signs of its own slugs, such as Cyrillic ones, and then finds no class.
  if (body.shipping_class) body.shipping_class = new URLSearchParams(`v=${body.shipping_class}`).get('v');
  if (body.manage_stock === 'parent') body.manage_stock = false;
  for (const name of ['date_on_sale_from', 'date_on_sale_to']) {
    const date = takeDate(body, name, refuse);
    if (date?.endsWith('Z')) body[`${name}_gmt`] = date.slice(0, -1);
    else if (date !== undefined) body[name] = date;
  }
}

/** The shop prefers a tag's name to its id, and makes a new tag when it does not find the name. */
const termInput = (byName: boolean) =>
  writable(optional({ id: value.id(), name: value.requiredText() }), {
    read: ['slug'],
    finish(term, refuse) {
      if (term.id) delete term.name;
      else if (!byName || !term.name) refuse('id', 'The shop would ignore an entry without it');
    },
  });

function attributeInput<Fields extends Record<string, z.ZodMiniType>>(fields: Fields) {
  return writable(
    { ...optional({ id: value.reference(), name: value.text() }), ...fields },
    {
      read: ['slug'],
      finish(attribute, refuse) {
        if (!attribute.id && !attribute.name) refuse('id', "Pass a shop-wide attribute's id, or a name");
      },
    },
  );
}

const productFields = () =>
  optional({
    ...sellableFields(),
    name: value.text(),
    slug: value.text(),
    type: value.open<'simple' | 'grouped' | 'external' | 'variable'>(),
    date_created: value.date(),
    date_created_gmt: value.date(),
    featured: value.flag(),
    catalog_visibility: value.choice('visible', 'catalog', 'search', 'hidden'),
    short_description: value.text(),
    external_url: value.text(),
    button_text: value.text(),
    tax_status: value.choice('taxable', 'shipping', 'none'),
    sold_individually: value.flag(),
    reviews_allowed: value.flag(),
    post_password: value.text(),
    upsell_ids: value.list(value.id()),
    cross_sell_ids: value.list(value.id()),
    grouped_products: value.list(value.id()),
    parent_id: value.reference(),
    purchase_note: value.text(),
    categories: value.list(termInput(false)),
    brands: value.list(termInput(false)),
    tags: value.list(termInput(true)),
    images: value.list(imageInput()),
    attributes: value.list(
      attributeInput({
        ...optional({ position: value.integer(), visible: value.flag(), variation: value.flag() }),
        options: value.list(value.text()),
      }),
    ),
    default_attributes: value.list(attributeInput({ option: value.text() })),
  });

function finishProduct(body: Body, refuse: Refuse): void {
  finishSellable(body, refuse);
  if (body.type === 'variation') refuse('type', 'Write a variation through products().variations(parent_id)');
  if ([body.variations].flat().some((entry) => isRecord(entry) && !entry.id)) {
    refuse('variations', 'The shop would ignore them. Create each through products().variations(id)');
  }
  const created = takeDate(body, 'date_created', refuse);
  if (created?.endsWith('Z')) body.date_created_gmt = created.slice(0, -1);
  else if (created) body.date_created = created;
}

export const productInputSchema = once(() =>
  writable(productFields(), { read: fieldsOf(productSchema), finish: finishProduct }),
);

export const productUpdateSchema = once(() =>
  writable(productFields(), {
    read: fieldsOf(productSchema),
    finish(body, refuse) {
      finishProduct(body, refuse);
      // The shop ignores an empty list of brands, and clears them for one that does not exist.
      if (Array.isArray(body.brands) && body.brands.length === 0) body.brands = [{ id: 0 }];
    },
  }),
);

export interface ProductInput extends InputOf<typeof productInputSchema> {}

export const variationInputSchema = once(() =>
  writable(
    optional({
      ...sellableFields(),
      image: removableImageInput(),
      attributes: value.list(attributeInput({ option: value.text() })),
    }),
    { read: [...fieldsOf(variationSchema), 'product_id'], finish: finishSellable },
  ),
);

export interface VariationInput extends InputOf<typeof variationInputSchema> {}
