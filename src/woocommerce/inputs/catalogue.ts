import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import type { Shape } from '../../core/schema/fields.js';
import { postprocess } from '../../core/schema/pipes.js';
import { productReviewSchema } from '../schemas/catalogue.js';
import { fieldsOf, type InputOf, type KeepsName, optional, writable } from './body.js';
import { removableImageInput } from './common.js';
import * as value from './values.js';

/** The schemas of a resource whose rows need only a name to be created. */
export function named<Fields extends Shape>(fields: () => Fields, read: readonly string[] = []) {
  return {
    create: once(() =>
      writable(
        {
          ...optional(fields()),
          /** What the shop shows for it, in plain text. */
          name: value.requiredText(),
        },
        { read },
      ),
    ),
    update: once(() => writable({ ...optional(fields()), name: z.optional(value.requiredText()) }, { read })),
  };
}

/** An empty one crashes the shop. */
const slug = (): value.Value<string> => postprocess(z.string(), (text) => (text.trim() === '' ? undefined : text));

const termFields = () => ({
  /** Its name in URLs. By default the shop makes one from `name`. */
  slug: slug(),
  /** May hold simple HTML. */
  description: value.text(),
});

export const tagInputs = /* @__PURE__ */ named(termFields, ['count']);
/** A new tag or shipping class. */
export interface ProductTagInput extends InputOf<typeof tagInputs.create>, KeepsName {}

export const categoryInputs = /* @__PURE__ */ named(
  () => ({
    ...termFields(),
    /** The id of the category above it, or 0 for the top. */
    parent: value.reference(),
    /** What its page lists. `default` follows the shop's setting. */
    display: value.choice('default', 'products', 'subcategories', 'both'),
    /** Null removes it. */
    image: removableImageInput(),
    /** Its place when sorted by hand: lower comes first. */
    menu_order: value.integer(),
  }),
  ['count'],
);
/** A new category or brand. */
export interface ProductCategoryInput extends InputOf<typeof categoryInputs.create>, KeepsName {}

export const attributeTermInputs = /* @__PURE__ */ named(
  () => ({
    ...termFields(),
    /** Its place when sorted by hand: lower comes first. */
    menu_order: value.integer(),
  }),
  ['count', 'attribute_id'],
);
/** A new value of a shop-wide attribute. */
export interface AttributeTermInput extends InputOf<typeof attributeTermInputs.create>, KeepsName {}

export const attributeInputs = /* @__PURE__ */ named(() => ({
  /** The shop puts `pa_` in front. By default it makes one from `name`. */
  slug: slug(),
  /** `select`, unless a plugin adds kinds such as swatches. */
  type: value.open<'select'>(),
  /** How its terms are sorted: `menu_order` is by hand, and `name_num` reads names as numbers. */
  order_by: value.choice('menu_order', 'name', 'name_num', 'id'),
  /** Gives each of its terms a page that lists its products. */
  has_archives: value.flag(),
}));
/** A new shop-wide attribute. Add its values through `attributes().terms(id)`. */
export interface ProductAttributeInput extends InputOf<typeof attributeInputs.create>, KeepsName {}

const reviewFields = () => ({
  /** A product, not a variation. */
  product_id: value.id(),
  /** The text, which may hold simple HTML. */
  review: value.requiredText(),
  /** The name to show with it. */
  reviewer: value.requiredText(),
  /** Not shown to visitors. */
  reviewer_email: value.email(),
});

const reviewSettings = () =>
  optional({
    /** Only `approved` is shown. `unspam` and `untrash` bring back the status from before. */
    status: value.choice('approved', 'hold', 'spam', 'unspam', 'trash', 'untrash'),
    /** 1 to 5 stars, or 0 for none. */
    rating: z.int().check(z.minimum(0), z.maximum(5)),
  });

export const reviewInputSchema = once(() =>
  writable({ ...reviewFields(), ...reviewSettings() }, { read: fieldsOf(productReviewSchema) }),
);

export const reviewUpdateSchema = once(() =>
  writable({ ...optional(reviewFields()), ...reviewSettings() }, { read: fieldsOf(productReviewSchema) }),
);

/** A new review, which is shown at once unless `status` says otherwise. */
export interface ProductReviewInput extends InputOf<typeof reviewInputSchema>, KeepsName {}
