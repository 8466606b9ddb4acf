import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import * as field from './fields.js';
import * as input from './inputs.js';
import { type ShopRenterUrlAlias, urlAlias } from './product.js';
import { urlAliasesInput } from './product-input.js';

function descriptionTexts<Text>(text: Text) {
  return {
    /** The category's name in this language. It may be HTML-escaped. */
    name: text,
    /** The heading of its page, where that is not to be the name. */
    heading: text,
    /** HTML. */
    shortDescription: text,
    /** HTML. */
    description: text,
    /** The page's title for search engines. */
    customTitle: text,
    /** With commas between them. */
    metaKeywords: text,
    /** The page's summary for search engines. */
    metaDescription: text,
    /** HTML, for the foot of its page. */
    footerSeoText: text,
  };
}

function ownFields<Text, Count, Flag, Link>(text: Text, count: Count, flag: Flag, link: Link) {
  return {
    /** A path among the shop's images, not a URL. */
    picture: text,
    /** Its place among its siblings. */
    sortOrder: count,
    /** Whether the category is shown. */
    status: flag,
    /** Whether its products are enabled. */
    productsStatus: flag,
    /** Null at the top of the tree. */
    parentCategory: link,
    /** The central category that it is mapped to, if any. */
    centralCategory: link,
  };
}

const description = once(() =>
  field.row({
    /** Of this row itself, as opaque text. */
    id: field.key(),
    ...descriptionTexts(field.text()),
    /** One of `languages()`. */
    language: field.link(),
    /** The category that it belongs to. A nested row may leave it out. */
    category: field.backLink(),
  }),
);

/** Reads a category from raw JSON that reached you another way: `shopRenterCategorySchema().parse(json)`. */
export const shopRenterCategorySchema = once(() =>
  field.row({
    /** Opaque text, for `find()` and links. */
    id: field.key(),
    /** The number that the admin shows. */
    innerId: field.id(),
    ...ownFields(field.text(), field.number(), field.boolean(), field.link()),
    ...field.stamps(),
    /** Its name and texts, in a row for each language. */
    categoryDescriptions: field.collection<ShopRenterCategoryDescription>(description()),
    /** The customer groups that it is assigned to. */
    categoryCustomerGroupRelations: field.collection(
      field.row({
        /** Of this row itself, as opaque text. */
        id: field.key(),
        /** A row of `customerGroups`. */
        customerGroup: field.link(),
        /** The category that it belongs to. A nested row may leave it out. */
        category: field.backLink(),
      }),
    ),
    /** The address of its page. */
    urlAliases: field.collection<ShopRenterUrlAlias>(urlAlias()),
  }),
);

const descriptionInput = once(() =>
  input.body({
    /** One of `languages()`. */
    language: input.ref(),
    ...descriptionTexts(z.optional(input.text())),
  }),
);

export const categoryInput = once(() =>
  z.partial(
    input.body({
      ...ownFields(input.text(), input.decimal(), input.flag(), input.optionalRef()),
      /** A row for each language. An update with any of these lists needs the option `collections`. */
      categoryDescriptions: input.rows<ShopRenterCategoryDescriptionInput>(descriptionInput()),
      /** The customer groups to assign it to. */
      categoryCustomerGroupRelations: z.array(
        z.object({
          /** A row of `customerGroups`. */
          customerGroup: input.ref(),
        }),
      ),
      /** The address of its page. Appending one needs the scope `store.urlAlias:write`. */
      urlAliases: urlAliasesInput(),
    }),
  ),
);

/** A product category with its descriptions. */
export type ShopRenterCategory = field.RowOf<typeof shopRenterCategorySchema>;
/** A category's name and texts in one language. */
export type ShopRenterCategoryDescription = field.RowOf<typeof description>;
/** A new category, or the fields of one to change. */
export type ShopRenterCategoryInput = input.InputOf<typeof categoryInput>;
/** A category's name and texts in one language, to write. */
export type ShopRenterCategoryDescriptionInput = input.InputOf<typeof descriptionInput>;
