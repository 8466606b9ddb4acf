import * as z from 'zod/mini';
import type { Result } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { BatchInput, Query } from '../../query/types.js';
import {
  type ShopRenterAttributeOptions,
  type ShopRenterAttributeValue,
  setAttribute,
} from '../products/set-attribute.js';
import { setSpecialPrice } from '../products/set-special-price.js';
import { type ShopRenterImageInput, uploadImage } from '../products/upload-image.js';
import { PRODUCT_BOUNDS } from '../rest/date-bounds.js';
import type { ShopRenterUpdateOptions } from '../rest/plan.js';
import { defineResource, ownMethods, type ShopRenterId, type ShopRenterSku } from '../rest/query.js';
import { byPost } from '../rest/updates.js';
import * as filter from '../schemas/filters.js';
import { type ShopRenterProduct, shopRenterProductSchema } from '../schemas/product.js';
import {
  productCreate,
  productUpdate,
  type ShopRenterProductInput,
  type ShopRenterProductSpecialInput,
  type ShopRenterProductUpdate,
} from '../schemas/product-input.js';

type Product = ShopRenterId | ShopRenterSku;

interface ProductMethods {
  /**
   * Uploads an image and shows it on the product: as its main picture if it has none, or else as a further one. The
   * same file name again replaces the image. It needs the scope `store.file:write`.
   *
   * @example
   * declare const file: Uint8Array;
   * await sr.products().uploadImage({ sku: 'MUG-1' }, { file, filename: 'mug.jpg', alt: 'A blue mug' });
   */
  uploadImage(product: Product, image: ShopRenterImageInput, options?: CallOptions): Promise<ShopRenterProduct>;
  /**
   * Sets one attribute, of any type, by its internal name. It must belong to the product's class. A list attribute
   * takes one of its values by name, in any language; null clears the value. List and text attributes need the scope
   * `product.attribute:read`.
   *
   * @example
   * await sr.products().setAttribute({ sku: 'MUG-1' }, 'color', 'Blue');
   */
  setAttribute(
    product: Product,
    name: string,
    value: ShopRenterAttributeValue,
    options?: ShopRenterAttributeOptions,
  ): Promise<ShopRenterProduct>;
  /**
   * Sets a net sale price. It takes the place of those for the same customer group and quantities whose periods
   * overlap with it, and leaves the others.
   *
   * @example
   * await sr.products().setSpecialPrice({ sku: 'MUG-1' }, { price: 1490, dateFrom: '2026-11-27', dateTo: '2026-11-30' });
   */
  setSpecialPrice(
    product: Product,
    special: ShopRenterProductSpecialInput,
    options?: CallOptions,
  ): Promise<ShopRenterProduct>;
}

type UpdateItem = ShopRenterProductUpdate &
  (
    | {
        /** The product to change. */
        id: string;
      }
    | ShopRenterSku
  );

interface BatchBySku {
  /** An update without an `id` finds its product by `sku`, and so does `{ sku }` among the deletes. */
  batch(
    input: BatchInput<ShopRenterProductInput, UpdateItem, string | ShopRenterSku>,
    options?: ShopRenterUpdateOptions,
  ): Promise<{
    /** The new products, or why each was refused. */
    create: Result<ShopRenterProduct, ShopRenterProductInput>[];
    /** The products as saved, or why each was refused. */
    update: Result<ShopRenterProduct, UpdateItem>[];
    /** What named each deleted product, or why it was refused. */
    delete: Result<
      | {
          /** The product that was deleted. */
          id: string;
        }
      | ShopRenterSku,
      string | ShopRenterSku
    >[];
  }>;
}

export const products = /* @__PURE__ */ defineResource(() => ({
  name: 'products',
  path: 'productExtend',
  schema: rowType<ShopRenterProduct>(shopRenterProductSchema),
  filters: () => ({
    /** The product's number in the admin. */
    innerId: filter.innerId(),
    /** One SKU. */
    sku: z.string(),
    /** 0 is disabled, 1 enabled and 2 discontinued. */
    published: z.literal([0, 1, 2, '0', '1', '2']),
    /** The parent's `innerId`. */
    parentProductId: filter.innerId(),
    /** A day on the shop's clock. */
    createdAt: z.iso.date(),
    /** A day on the shop's clock. */
    updatedAt: z.iso.date(),
  }),
  dateBounds: PRODUCT_BOUNDS,
  numbered: true,
  bySku: true,
  create: inputType<ShopRenterProductInput>(productCreate),
  update: inputType<ShopRenterProductUpdate>(productUpdate),
  updateBy: byPost,
  delete: true,
  collections: [
    'productDescriptions',
    'productCategoryRelations',
    'productRelatedProductRelations',
    'productCollateralProductRelations',
    'productProductBadgeRelations',
    'productAddonProductRelations',
    'productTags',
    'productSpecials',
    'customerGroupProductPrices',
    'urlAliases',
  ],
  backLink: 'product',
  computed: ['productPrices', 'productAttributeExtend', 'allImages'],
  methods: ownMethods<ProductMethods>({ uploadImage, setAttribute, setSpecialPrice }),
}));

interface ProductTypes extends TypesOf<typeof products> {
  methods: TypesOf<typeof products>['methods'] & BatchBySku;
}
/** What `sr.products()` returns. */
export type ShopRenterProductQuery = Query<ProductTypes>;
