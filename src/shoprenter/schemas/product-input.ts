import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import * as input from './inputs.js';
import * as common from './product-fields.js';

export const urlAliasesInput = once(() =>
  z.array(
    input.body({
      /** The part of the address after the shop's own, such as `red-mug`. */
      urlAlias: input.filledText(),
      /** One of `languages()`. */
      language: z.optional(input.ref()),
    }),
  ),
);

const description = once(() =>
  input.body({
    /** One of `languages()`. */
    language: input.ref(),
    ...common.descriptionTexts(z.optional(input.text())),
  }),
);

export const specialInput = once(() =>
  input.body({
    /** Net, for one piece, in the shop's default currency. */
    price: input.decimal(),
    ...common.specialLimits(z.optional(input.decimal())),
    /** A day or a time on the shop's clock: `2026-11-27`. Leave it out to start at once. */
    dateFrom: z.optional(input.day()),
    /** A day or a time on the shop's clock. Leave it out for no end. */
    dateTo: z.optional(input.day()),
    /** Leave it out for everyone. */
    customerGroup: z.optional(input.optionalRef()),
  }),
);

export const productUpdate = once(() =>
  z.partial(
    input.body({
      /** Unique in the shop. In an update, it renames the product. */
      sku: input.filledText(),
      ...common.productTexts(input.text()),
      /** Net, in the shop's default currency. */
      price: input.decimal(),
      ...common.productCounts(input.decimal()),
      ...common.productMeasures(input.optionalDecimal()),
      /** What buying it earns. */
      loyaltyPoints: input.optionalDecimal(),
      ...common.productFlags(input.flag()),
      /** The day from which it is on sale: `2026-01-31`. */
      availableDate: input.day(),
      ...common.productLinks(input.optionalRef()),
      /** Makes it a variant of that product. */
      parentProduct: input.optionalRef(),
      /** `{ id }` links one, and `{ name }` creates one, even if that name exists. */
      manufacturer: z.nullable(
        z.union([
          input.ref(),
          input.body({
            /** Of a manufacturer to create. */
            name: input.filledText(),
          }),
        ]),
      ),
      /** A row for each language. An update with any of these lists needs the option `collections`. */
      productDescriptions: input.rows<ShopRenterProductDescriptionInput>(description()),
      /** A row for each category to put it in. */
      productCategoryRelations: z.array(
        z.object({
          /** One of `categories()`. */
          category: input.ref(),
        }),
      ),
      /** The products to show as similar to it. */
      productRelatedProductRelations: z.array(
        z.object({
          /** The product to show as similar. */
          relatedProduct: input.ref(),
        }),
      ),
      /** The products to offer as its accessories. */
      productCollateralProductRelations: z.array(
        z.object({
          /** The product to offer as an accessory. */
          collateralProduct: input.ref(),
        }),
      ),
      /** The badges on its picture: rows of `productBadges`. */
      productProductBadgeRelations: z.array(
        input.body({
          /** A row of `productBadges`. */
          productBadge: input.ref(),
        }),
      ),
      /** The deposits that come with it: rows of `productAddons`. */
      productAddonProductRelations: z.array(
        input.body({
          /** A row of `productAddons`. */
          productAddon: input.ref(),
        }),
      ),
      /** A row for each language, with commas between the `tags`. */
      productTags: z.array(
        input.body({
          /** In one text, with commas between them. */
          tags: input.filledText(),
          /** One of `languages()`. */
          language: input.ref(),
        }),
      ),
      /** Sale prices. `setSpecialPrice()` writes one and leaves the rest. */
      productSpecials: input.rows<ShopRenterProductSpecialInput>(specialInput()),
      /** Net prices in place of `price`, for any group but the default one. */
      customerGroupProductPrices: z.array(
        input.body({
          /** Net, in the shop's default currency. */
          price: input.decimal(),
          /** The group that pays this price. */
          customerGroup: input.ref(),
        }),
      ),
      /** The address of its page. A product has one. */
      urlAliases: urlAliasesInput(),
    }),
  ),
);

export const productCreate = once(() =>
  z.extend(productUpdate(), {
    /** Unique in the shop. */
    sku: input.filledText(),
    /** Its name and texts, in a row for each language. */
    productDescriptions: input.rows<ShopRenterProductDescriptionInput>(description()),
  }),
);

/** A new product. Amounts and counts may be numbers or decimal text, and a link is any object with an `id`. */
export type ShopRenterProductInput = input.InputOf<typeof productCreate>;
/** The fields of a product to change. */
export type ShopRenterProductUpdate = input.InputOf<typeof productUpdate>;
/** A product's name and texts in one language, to write. */
export type ShopRenterProductDescriptionInput = input.InputOf<typeof description>;
/** A sale price to write. */
export type ShopRenterProductSpecialInput = input.InputOf<typeof specialInput>;
