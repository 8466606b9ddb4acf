import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { isRecord } from '../../core/values.js';
import { productSchema } from '../schemas/product.js';
import { variationSchema } from '../schemas/variation.js';
import {
  type Body,
  fieldsOf,
  type InputOf,
  type KeepsName,
  optional,
  type PartOf,
  type Refuse,
  takeDate,
  writable,
} from './body.js';
import { imageInput, metaInput, removableImageInput } from './common.js';
import * as value from './values.js';

const download = () =>
  writable({
    ...optional({
      /** Keep that of an existing file, or those who bought it lose their access. */
      id: value.text(),
      /** What buyers see. By default the file's name. */
      name: value.text(),
    }),
    /** A URL or a path. The shop may allow only its approved download directories. */
    file: value.requiredText(),
  });

/** A file for the buyers of a product to get. */
export type ProductDownloadInput = PartOf<typeof download>;

const dimensions = () =>
  writable(
    optional({
      /** In the shop's unit of length. `''` removes it. */
      length: value.money(),
      /** In the same unit as `length`. */
      width: value.money(),
      /** In the same unit as `length`. */
      height: value.money(),
    }),
  );

/** The measures of a product to write. */
export type ProductDimensionsInput = PartOf<typeof dimensions>;

const sellableFields = () => ({
  /** New rows are published at once unless this says otherwise. `private` switches a variation off. */
  status: value.open<'draft' | 'pending' | 'private' | 'publish'>(),
  /** HTML. The shop removes tags that posts may not hold, such as scripts. */
  description: value.text(),
  /** Must be unique among products and variations. `''` removes it. */
  sku: value.text(),
  /** The barcode. Must be unique, and the shop keeps only its digits and hyphens. */
  global_unique_id: value.text(),
  /** Net or gross as the shop's tax settings say. A variable product has none: price its variations. */
  regular_price: value.money(),
  /** Must be below `regular_price`, or the shop drops it. `''` ends the sale. */
  sale_price: value.money(),
  /** When `sale_price` starts to apply. Text without a zone is on the shop's clock. Null for at once. */
  date_on_sale_from: value.date(),
  /** The same in UTC. Pass one of the two. */
  date_on_sale_from_gmt: value.date(),
  /** When `sale_price` stops applying. A bare day means its start, not its end. Null for no end. */
  date_on_sale_to: value.date(),
  /** The same in UTC. Pass one of the two. */
  date_on_sale_to_gmt: value.date(),
  /** It needs no shipping. The shop then clears its weight and dimensions. */
  virtual: value.flag(),
  /** Needed for `downloads` and their limits to be taken. */
  downloadable: value.flag(),
  /** All of its files: one that is left out is removed. */
  downloads: value.list<ProductDownloadInput>(download()),
  /** How often a buyer may download each file; -1 for no limit. */
  download_limit: value.integer(),
  /** For how many days a buyer may download; -1 for no end. */
  download_expiry: value.integer(),
  /** A slug of `taxClasses()`, or `''` for the standard class. `parent` makes a variation follow its product. */
  tax_class: value.text(),
  /** Has the shop count its stock. False erases the quantity. `'parent'` leaves a variation's to its product. */
  manage_stock: z.union([z.boolean(), z.enum(['parent'])]),
  /** The new quantity, not a change. Counts only while `manage_stock` is true. */
  stock_quantity: z.nullable(z.number()),
  /** Only where stock is not counted. Otherwise the shop works it out from the quantity. */
  stock_status: value.open<'instock' | 'outofstock' | 'onbackorder'>(),
  /** Whether it sells when out of stock; `notify` also tells the buyer. Needs `manage_stock`. */
  backorders: value.choice('no', 'notify', 'yes'),
  /** The quantity at which the shop warns. Null uses the shop's own threshold. Needs `manage_stock`. */
  low_stock_amount: z.nullable(z.number()),
  /** In the shop's weight unit. `''` removes it. */
  weight: value.money(),
  /** For shipping. Those that are left out stay. */
  dimensions: dimensions() as value.Value<ProductDimensionsInput>,
  /** A slug, or `''` for none. */
  shipping_class: value.text(),
  /** Its place when sorted by hand: lower comes first. */
  menu_order: value.integer(),
  /** Custom fields. Those that are left out stay. */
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
  writable(
    optional({
      /** An existing term. Categories and brands need it. */
      id: value.id(),
      /** Only for a tag without an `id`. The shop creates the tag if it has none of that name. */
      name: value.requiredText(),
    }),
    {
      read: ['slug'],
      finish(term, refuse) {
        if (term.id) delete term.name;
        else if (!byName || !term.name) refuse('id', 'The shop would ignore an entry without it');
      },
    },
  );

/** A category, a brand or a tag to put a product in. */
export type ProductTermInput = PartOf<() => ReturnType<typeof termInput>>;

function attributeInput<Fields extends Record<string, z.ZodMiniType>>(fields: Fields) {
  return writable(
    {
      ...optional({
        /** One of `attributes()`. Leave it out for an attribute that only this product has. */
        id: value.reference(),
        /** Names an attribute that only this product has. It does not find a shop-wide one. */
        name: value.text(),
      }),
      ...fields,
    },
    {
      read: ['slug'],
      finish(attribute, refuse) {
        if (!attribute.id && !attribute.name) refuse('id', "Pass a shop-wide attribute's id, or a name");
      },
    },
  );
}

const offeredAttribute = () =>
  attributeInput({
    ...optional({
      /** Its place among the product's attributes, from 0. */
      position: value.integer(),
      /**
       * Lists it on the product's page.
       * @default false
       */
      visible: value.flag(),
      /**
       * Lets variations differ by it.
       * @default false
       */
      variation: value.flag(),
    }),
    /** The values by name. The shop creates the terms that a shop-wide attribute lacks. */
    options: value.list(value.text()),
  });

/** An attribute to give a product, with all the values that it comes in. */
export type OfferedAttributeInput = PartOf<typeof offeredAttribute>;

const chosenAttribute = () =>
  attributeInput({
    /** One of that attribute's `options` on the product. */
    option: value.text(),
  });

/** One value of a product's attribute, for a variation or as the default. */
export type ChosenAttributeInput = PartOf<typeof chosenAttribute>;

const productFields = () =>
  optional({
    ...sellableFields(),
    /** What buyers see. Changing it leaves the `slug` as it is. */
    name: value.text(),
    /** The last part of its URL, by default from its name. The shop adds a number to one that is taken. */
    slug: value.text(),
    /** A `variable` product is sold through its variations. New products are `simple` by default. */
    type: value.open<'simple' | 'grouped' | 'external' | 'variable'>(),
    /** The date of publication. Text without a zone is on the shop's clock, and a future one schedules it. */
    date_created: value.date(),
    /** The same in UTC. Pass one of the two. */
    date_created_gmt: value.date(),
    /** Stars it, for themes to put forward. */
    featured: value.flag(),
    /** Where the shop lists it: `catalog` and `search` mean only there. A `hidden` one still sells by its link. */
    catalog_visibility: value.choice('visible', 'catalog', 'search', 'hidden'),
    /** HTML, shown beside the price. */
    short_description: value.text(),
    /** Where it is bought. Only for the type `external`. */
    external_url: value.text(),
    /** The label of that link. Only for the type `external`. */
    button_text: value.text(),
    /** `shipping` taxes only its delivery. Its variations follow it. */
    tax_status: value.choice('taxable', 'shipping', 'none'),
    /** A cart may hold only one piece. */
    sold_individually: value.flag(),
    /** Whether it takes new reviews. Those that it has stay. */
    reviews_allowed: value.flag(),
    /** What visitors must type to see its page. `''` removes it. */
    post_password: value.text(),
    /** The products that its page recommends in its place. Replaces the list. */
    upsell_ids: value.list(value.id()),
    /** The products that the cart offers along with it. Replaces the list. */
    cross_sell_ids: value.list(value.id()),
    /** The ids of the products that it lists. Only for the type `grouped`, and replaces the list. */
    grouped_products: value.list(value.id()),
    /** For plugins. It does not make a variation: use `products().variations(id)`. */
    parent_id: value.reference(),
    /** HTML that the buyer gets after paying. */
    purchase_note: value.text(),
    /** By id. Replaces the list, and an empty one leaves it in the shop's default category. */
    categories: value.list<ProductTermInput>(termInput(false)),
    /** By id. Replaces the list. */
    brands: value.list<ProductTermInput>(termInput(false)),
    /** By id or by name. Replaces the list. */
    tags: value.list<ProductTermInput>(termInput(true)),
    /** The main picture first, then the gallery. Replaces the list, so name those to keep by their `id`. */
    images: value.list(imageInput()),
    /** All of its attributes: one that is left out is removed. */
    attributes: value.list<OfferedAttributeInput>(offeredAttribute()),
    /** What a variable product's page has chosen when it opens. */
    default_attributes: value.list<ChosenAttributeInput>(chosenAttribute()),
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

/** The fields of a product to create or change. A product that was read can be passed whole. */
export interface ProductInput extends InputOf<typeof productInputSchema>, KeepsName {}

export const variationInputSchema = once(() =>
  writable(
    optional({
      ...sellableFields(),
      /** Its own picture. Null removes it, and the product's is shown. */
      image: removableImageInput(),
      /**
       * What sets it apart. Each must be on its product with `variation: true`; one that is left out takes any value.
       */
      attributes: value.list<ChosenAttributeInput>(chosenAttribute()),
    }),
    { read: [...fieldsOf(variationSchema), 'product_id'], finish: finishSellable },
  ),
);

/** The fields of a variation to create or change. Without a `regular_price` it cannot be bought. */
export interface VariationInput extends InputOf<typeof variationInputSchema>, KeepsName {}
