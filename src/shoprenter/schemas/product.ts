import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { described, descriptionOf } from '../../core/schema/description.js';
import * as field from './fields.js';
import * as common from './product-fields.js';

const description = once(() =>
  field.row({
    /** Of this row itself, as opaque text. */
    id: field.key(),
    ...common.descriptionTexts(field.text()),
    /** One of `languages()`. */
    language: field.link(),
    /** The product that it belongs to. A nested row may leave it out. */
    product: field.backLink(),
  }),
);

const special = once(() =>
  field.row({
    /** Of this row itself, as opaque text. */
    id: field.key(),
    /** Net, for one piece, in the shop's default currency. */
    price: field.money(),
    ...common.specialLimits(field.number()),
    /** On the shop's clock. Null when it has no start. */
    dateFrom: field.date(),
    /** On the shop's clock. Null when it has no end. */
    dateTo: field.date(),
    /** Null when it is for everyone. */
    customerGroup: field.link(),
    /** The product that it belongs to. A nested row may leave it out. */
    product: field.backLink(),
  }),
);

const price = once(() =>
  field.row({
    /** Whom these prices are for. `default` marks the group of guests. */
    customerGroup: field.object({
      /** Of a row of `customerGroups`. */
      id: field.text(),
      /** The group's number in the admin. */
      innerId: field.number(),
      /** It is the shop's default group. */
      default: field.boolean(),
    }),
    /** Without tax, after multipliers and the group's discount. */
    net: field.money(),
    /** Without tax, before any special price. */
    netOriginal: field.money(),
    /** The special price that applies now, without tax, or `''`. */
    netSpecial: field.money(),
    /** `net` with tax. */
    gross: field.money(),
    /** `netOriginal` with tax. */
    grossOriginal: field.money(),
    /** `netSpecial` with tax, or `''`. */
    grossSpecial: field.money(),
    /** The shop's default currency. */
    currencyCode: field.text(),
  }),
);

const attribute = once(() =>
  field.row({
    /** The attribute's, and so the same for every product. */
    id: field.key(),
    /** `INTEGER`, `FLOAT`, `LIST` or `TEXT`. */
    type: field.text(),
    /** The attribute's internal name, which `setAttribute()` takes; not its label. */
    name: field.text(),
    /** As the API sends it: one object for a number, one for each language otherwise. Null when it has none. */
    value: field.json(),
  }),
);

export const urlAlias = once(() =>
  field.row({
    /** Of this row itself, as opaque text. */
    id: field.key(),
    /** The last part of the page's address. */
    urlAlias: field.text(),
    /** One of `languages()`. */
    language: field.link(),
    /** The product or category whose page it is. */
    urlAliasEntity: field.backLink(),
  }),
);

/** Nested rows, each with an id of its own. */
function rows<Fields extends field.Shape>(shape: Fields) {
  return field.collection(
    field.row({
      /** Of this row itself, not of what it links to. */
      id: field.key(),
      ...shape,
      /** The product that it belongs to. A nested row may leave it out. */
      product: field.backLink(),
    }),
  );
}

const product = once(() =>
  field.row({
    /** Opaque text, for `find()` and links. */
    id: field.key(),
    /** The number that the admin shows. */
    innerId: field.id(),
    /** Unique in the shop. `find`, `update` and `delete` take `{ sku }` in place of an id. */
    sku: field.text(),
    ...common.productTexts(field.text()),
    /** Net, before multipliers and special prices. `productPrices` has what customers pay. */
    price: field.money(),
    ...common.productMeasures(field.money()),
    ...common.productCounts(field.number()),
    /** What buying it earns. Null when the product has no figure of its own. */
    loyaltyPoints: field.nullable(field.number()),
    ...common.productFlags(field.boolean()),
    /** The day from which it is on sale, at midnight. Null when it has none. */
    availableDate: field.date(),
    ...field.stamps(),
    ...common.productLinks(field.link()),
    /** The product that this is a variant of. Null when it is none. */
    parentProduct: field.parentLink(),
    /** With its name. Null when it has none. */
    manufacturer: field.included(
      field.row({
        /** The manufacturer's, which a write takes to link it. */
        id: field.key(),
        /** Empty when the reply only links to it. */
        name: field.text(),
      }),
    ),
    /** Whole URLs, under `mainImage`, `image1`, `image2` and so on. */
    allImages: field.record(field.text()),
    /** What each customer group pays today, as the shop works it out. */
    productPrices: field.collection<ShopRenterProductPrice>(price()),
    /** The attributes of its `productClass`, with their values. Write one with `setAttribute()`. */
    productAttributeExtend: field.collection<ShopRenterProductAttribute>(attribute()),
    /** Its name and texts, in a row for each language. */
    productDescriptions: field.collection<ShopRenterProductDescription>(description()),
    /** A row for each category that it is in. */
    productCategoryRelations: rows({
      /** One of `categories()`. */
      category: field.link(),
    }),
    /** The products that are shown as similar to it. */
    productRelatedProductRelations: rows({
      /** The product that is shown as similar. */
      relatedProduct: field.link(),
    }),
    /** The products that are offered as its accessories. */
    productCollateralProductRelations: rows({
      /** The product that is offered as an accessory. */
      collateralProduct: field.link(),
    }),
    /** The badges on its picture. */
    productProductBadgeRelations: rows({
      /** A row of `productBadges`. */
      productBadge: field.link(),
    }),
    /** A row for each language, with commas between the `tags`. */
    productTags: rows({
      /** In one text, with commas between them. */
      tags: field.text(),
      /** One of `languages()`. */
      language: field.link(),
    }),
    /** Past and future ones too. Write one with `setSpecialPrice()`. */
    productSpecials: field.collection<ShopRenterProductSpecial>(special()),
    /** Net prices that stand in place of `price` for a customer group. */
    customerGroupProductPrices: rows({
      /** Net, in the shop's default currency. */
      price: field.money(),
      /** The group that pays this price. */
      customerGroup: field.link(),
    }),
    /** The address of its page. */
    urlAliases: field.collection<ShopRenterUrlAlias>(urlAlias()),
  }),
);

/** Reads a product from raw JSON that reached you another way: `shopRenterProductSchema().parse(json)`. */
export const shopRenterProductSchema = once(() => {
  // Under `parse` a field does not see its row, so `parentLink` cannot do this by itself.
  const withoutSelfLink = z.overwrite<z.output<ReturnType<typeof product>>>((row) =>
    field.isNoParent(row.parentProduct, row) ? { ...row, parentProduct: null } : row,
  );
  return described(product().check(withoutSelfLink), descriptionOf(product()));
});

/** A product with its descriptions, prices and relations. A variant is a product of its own. */
export type ShopRenterProduct = field.RowOf<typeof product>;
/** A product's name and texts in one language. */
export type ShopRenterProductDescription = field.RowOf<typeof description>;
/** A sale price of a product, for a period, a quantity or a customer group. */
export type ShopRenterProductSpecial = field.RowOf<typeof special>;
/** What one customer group pays for a product, rounded as buyers see it. */
export type ShopRenterProductPrice = field.RowOf<typeof price>;
/** One attribute of a product, with its value. */
export type ShopRenterProductAttribute = field.RowOf<typeof attribute>;
/** The address of a product's or a category's page. */
export type ShopRenterUrlAlias = field.RowOf<typeof urlAlias>;
