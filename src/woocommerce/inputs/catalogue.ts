import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import type { Shape } from '../../core/schema/fields.js';
import { postprocess } from '../../core/schema/pipes.js';
import { productReviewSchema } from '../schemas/catalogue.js';
import { fieldsOf, type InputOf, optional, writable } from './body.js';
import { removableImageInput } from './common.js';
import * as value from './values.js';

/** The schemas of a resource whose rows need only a name to be created. */
export function named<Fields extends Shape>(fields: () => Fields, read: readonly string[] = []) {
  return {
    create: once(() => writable({ ...optional(fields()), name: value.requiredText() }, { read })),
    update: once(() => writable({ ...optional(fields()), name: z.optional(value.requiredText()) }, { read })),
  };
}

/** An empty one crashes the shop. */
const slug = (): value.Value<string> => postprocess(z.string(), (text) => (text.trim() === '' ? undefined : text));

const termFields = () => ({ slug: slug(), description: value.text() });

export const tagInputs = /* @__PURE__ */ named(termFields, ['count']);
export interface ProductTagInput extends InputOf<typeof tagInputs.create> {}

export const categoryInputs = /* @__PURE__ */ named(
  () => ({
    ...termFields(),
    parent: value.reference(),
    display: value.choice('default', 'products', 'subcategories', 'both'),
    image: removableImageInput(),
    menu_order: value.integer(),
  }),
  ['count'],
);
export interface ProductCategoryInput extends InputOf<typeof categoryInputs.create> {}

export const attributeTermInputs = /* @__PURE__ */ named(
  () => ({ ...termFields(), menu_order: value.integer() }),
  ['count', 'attribute_id'],
);
export interface AttributeTermInput extends InputOf<typeof attributeTermInputs.create> {}

export const attributeInputs = /* @__PURE__ */ named(() => ({
  slug: slug(),
  type: value.open<'select'>(),
  order_by: value.choice('menu_order', 'name', 'name_num', 'id'),
  has_archives: value.flag(),
}));
export interface ProductAttributeInput extends InputOf<typeof attributeInputs.create> {}

const reviewFields = () => ({
  product_id: value.id(),
  review: value.requiredText(),
  reviewer: value.requiredText(),
  reviewer_email: value.email(),
});

const reviewSettings = () =>
  optional({
    status: value.choice('approved', 'hold', 'spam', 'unspam', 'trash', 'untrash'),
    rating: z.int().check(z.minimum(0), z.maximum(5)),
  });

export const reviewInputSchema = once(() =>
  writable({ ...reviewFields(), ...reviewSettings() }, { read: fieldsOf(productReviewSchema) }),
);

export const reviewUpdateSchema = once(() =>
  writable({ ...optional(reviewFields()), ...reviewSettings() }, { read: fieldsOf(productReviewSchema) }),
);

export interface ProductReviewInput extends InputOf<typeof reviewInputSchema> {}
