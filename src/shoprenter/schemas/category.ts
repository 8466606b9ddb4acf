import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import * as field from './fields.js';
import * as input from './inputs.js';
import { named } from './named.js';
import { urlAliases, urlAliasesInput } from './product.js';

const DESCRIPTION_TEXTS = [
  'name',
  'heading',
  'shortDescription',
  'description',
  'customTitle',
  'metaKeywords',
  'metaDescription',
  'footerSeoText',
] as const;

export const shopRenterCategorySchema = once(() =>
  field.row({
    id: field.key(),
    innerId: field.id(),
    picture: field.text(),
    sortOrder: field.number(),
    ...named(field.boolean(), 'status', 'productsStatus'),
    ...named(field.date(), 'dateCreated', 'dateUpdated'),
    ...named(field.link(), 'parentCategory', 'centralCategory'),
    categoryDescriptions: field.collection(
      field.row({ id: field.key(), ...named(field.text(), ...DESCRIPTION_TEXTS), language: field.link() }),
    ),
    categoryCustomerGroupRelations: field.collection(field.row({ id: field.key(), customerGroup: field.link() })),
    urlAliases: urlAliases(),
  }),
);

export const categoryInput = once(() =>
  z.partial(
    input.body({
      picture: input.text(),
      sortOrder: input.decimal(),
      ...named(input.flag(), 'status', 'productsStatus'),
      ...named(input.optionalRef(), 'parentCategory', 'centralCategory'),
      categoryDescriptions: z.array(
        input.body({ language: input.ref(), ...named(z.optional(input.text()), ...DESCRIPTION_TEXTS) }),
      ),
      categoryCustomerGroupRelations: z.array(z.object({ customerGroup: input.ref() })),
      urlAliases: urlAliasesInput(),
    }),
  ),
);

export type ShopRenterCategory = field.Infer<typeof shopRenterCategorySchema>;
export type ShopRenterCategoryInput = input.InputOf<typeof categoryInput>;
