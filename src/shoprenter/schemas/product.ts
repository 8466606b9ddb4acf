import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import * as field from './fields.js';
import * as input from './inputs.js';
import { named } from './named.js';

const TEXTS = ['modelNumber', 'gtin', 'mainPicture', 'imageAlt'] as const;
const DECIMALS = ['cost', 'multiplier', 'width', 'height', 'length', 'weight'] as const;
const NUMBERS = [
  'stock1',
  'stock2',
  'stock3',
  'stock4',
  'minimalOrderNumber',
  'maximalOrderNumber',
  'sortOrder',
] as const;
const FLAGS = [
  'orderable',
  'multiplierLock',
  'subtractStock',
  'shipped',
  'minimalOrderNumberMultiply',
  'freeShipping',
  'durableMediaDevice',
] as const;
const LINKS = [
  'taxClass',
  'productClass',
  'parentProduct',
  'volumeUnit',
  'weightUnit',
  'noStockStatus',
  'inStockStatus',
  'onlyStock1Status',
  'onlyStock2Status',
  'onlyStock3Status',
  'onlyStock4Status',
] as const;
const DESCRIPTION_TEXTS = [
  'shortDescription',
  'description',
  'metaTitle',
  'metaKeywords',
  'metaDescription',
  'parameters',
  'packagingUnit',
  'measurementUnit',
  'customContentTitle',
  'customContent',
  'videoCode',
] as const;

/** Nested rows, each with an id of its own. */
function rows<Fields extends field.Shape>(shape: Fields) {
  return field.collection(field.row({ id: field.key(), ...shape }));
}

export const urlAliases = once(() => rows({ urlAlias: field.text(), language: field.link() }));

export const urlAliasesInput = once(() =>
  z.array(input.body({ urlAlias: input.filledText(), language: z.optional(input.ref()) })),
);

export const shopRenterProductSchema = once(() =>
  field.row({
    id: field.key(),
    innerId: field.id(),
    ...named(field.text(), 'sku', ...TEXTS),
    /** Net, before multipliers and special prices. `productPrices` has what customers pay. */
    price: field.money(),
    ...named(field.money(), ...DECIMALS),
    /** 0 is disabled, 1 enabled and 2 discontinued. */
    status: field.number(),
    /** Not the stock: that is the sum of `stock1` to `stock4`. */
    quantity: field.number(),
    ...named(field.number(), ...NUMBERS),
    loyaltyPoints: field.nullable(field.number()),
    ...named(field.boolean(), ...FLAGS),
    ...named(field.date(), 'availableDate', 'dateCreated', 'dateUpdated'),
    ...named(field.link(), ...LINKS),
    manufacturer: field.related({ name: field.text() }),
    allImages: field.record(field.text()),
    productPrices: field.collection(
      field.row({
        customerGroup: field.object({ id: field.text(), innerId: field.number(), default: field.boolean() }),
        ...named(field.money(), 'net', 'netOriginal', 'netSpecial', 'gross', 'grossOriginal', 'grossSpecial'),
        currencyCode: field.text(),
      }),
    ),
    productAttributeExtend: rows({ ...named(field.text(), 'type', 'name'), value: field.json() }),
    productDescriptions: rows({ ...named(field.text(), 'name', ...DESCRIPTION_TEXTS), language: field.link() }),
    productCategoryRelations: rows({ category: field.link() }),
    productRelatedProductRelations: rows({ relatedProduct: field.link() }),
    productCollateralProductRelations: rows({ collateralProduct: field.link() }),
    productProductBadgeRelations: rows({ productBadge: field.link() }),
    productTags: rows({ tags: field.text(), language: field.link() }),
    productSpecials: rows({
      price: field.money(),
      ...named(field.number(), 'priority', 'minQuantity', 'maxQuantity'),
      ...named(field.date(), 'dateFrom', 'dateTo'),
      customerGroup: field.link(),
    }),
    customerGroupProductPrices: rows({ price: field.money(), customerGroup: field.link() }),
    urlAliases: urlAliases(),
  }),
);

export const productUpdate = once(() =>
  z.partial(
    input.body({
      sku: input.filledText(),
      ...named(input.text(), ...TEXTS),
      ...named(input.decimal(), 'price', 'status', 'quantity', ...NUMBERS),
      ...named(input.optionalDecimal(), ...DECIMALS, 'loyaltyPoints'),
      ...named(input.flag(), ...FLAGS),
      availableDate: input.day(),
      ...named(input.optionalRef(), ...LINKS),
      /** `{ id }` links one, and `{ name }` creates one. */
      manufacturer: z.nullable(z.union([input.ref(), input.body({ name: input.filledText() })])),
      productDescriptions: z.array(
        input.body({ language: input.ref(), ...named(z.optional(input.text()), 'name', ...DESCRIPTION_TEXTS) }),
      ),
      productCategoryRelations: z.array(z.object({ category: input.ref() })),
      productRelatedProductRelations: z.array(z.object({ relatedProduct: input.ref() })),
      productCollateralProductRelations: z.array(z.object({ collateralProduct: input.ref() })),
      productProductBadgeRelations: z.array(input.body({ productBadge: input.ref() })),
      productTags: z.array(input.body({ tags: input.filledText(), language: input.ref() })),
      productSpecials: z.array(
        input.body({
          price: input.decimal(),
          ...named(z.optional(input.decimal()), 'priority', 'minQuantity', 'maxQuantity'),
          ...named(z.optional(input.day()), 'dateFrom', 'dateTo'),
          customerGroup: z.optional(input.optionalRef()),
        }),
      ),
      customerGroupProductPrices: z.array(input.body({ price: input.decimal(), customerGroup: input.ref() })),
      urlAliases: urlAliasesInput(),
    }),
  ),
);

export const productCreate = once(() => z.required(productUpdate(), { sku: true, productDescriptions: true }));

export type ShopRenterProduct = field.Infer<typeof shopRenterProductSchema>;
export type ShopRenterProductInput = input.InputOf<typeof productCreate>;
export type ShopRenterProductUpdate = input.InputOf<typeof productUpdate>;
