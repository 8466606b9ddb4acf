import * as field from '../../core/schema/fields.js';
import { metaData, orLiteral, timestampFields } from './common.js';

/** Only `publish` is on sale to everyone. A variation that is switched off is `private`. */
export type ProductStatus = field.Open<'draft' | 'pending' | 'private' | 'publish' | 'future' | 'auto-draft' | 'trash'>;
/** `variable` is sold through its variations, `grouped` lists other products, and `external` links elsewhere. */
export type ProductType = field.Open<'simple' | 'grouped' | 'external' | 'variable' | 'variation'>;
/** `onbackorder` is out of stock, but can still be bought. */
export type StockStatus = field.Open<'instock' | 'outofstock' | 'onbackorder'>;

const download = () =>
  field.object({
    /** Buyers' permissions refer to it, so keep it when you write the list. */
    id: field.text(),
    /** What buyers see. */
    name: field.text(),
    /** The file's own URL or path, which buyers are not meant to see. */
    file: field.text(),
  });

/** A file that buyers of a product get. */
export type ProductDownload = field.RowOf<typeof download>;

const dimensions = () =>
  field.object({
    /** Decimal text in the shop's unit of length, `''` if unset. */
    length: field.text(),
    /** In the same unit as `length`, `''` if unset. */
    width: field.text(),
    /** In the same unit as `length`, `''` if unset. */
    height: field.text(),
  });

/** The size of a product, for shipping. */
export type ProductDimensions = field.RowOf<typeof dimensions>;

/** The fields that products and variations share. */
export const sellableFields = () => ({
  /** Products and variations are numbered in one sequence. */
  id: field.id(),
  /** A variation's product. Otherwise usually 0. */
  parent_id: field.reference(),
  /** May hold entities, such as `&amp;`. In a row of variations it is only the chosen options: `Red, L`. */
  name: field.text(),
  /** `variation` also turns up among products, when a search by SKU finds one. Plugins add types. */
  type: field.text() as field.Field<ProductType>,
  /** Only `publish` is on sale to everyone, but lists include drafts and private rows too. */
  status: field.text() as field.Field<ProductStatus>,
  /** Its page in the shop. */
  permalink: field.text(),
  ...timestampFields(),
  /** HTML, as the shop shows it. `where('context', 'edit')` gives a product's as it is stored. */
  description: field.text(),
  /** Unique in the shop, or empty. A variation without one shows its product's. */
  sku: field.text(),
  /** The barcode: a GTIN, EAN, UPC or ISBN. Empty when it has none. */
  global_unique_id: field.text(),
  /**
   * What a buyer pays now, net or gross as prices are entered; on a variable product, the lowest. Worked out by the
   * shop: write `regular_price` or `sale_price`. Like those, it is not a number where the shop has stored what someone
   * typed, such as `5990.-`.
   */
  price: field.money(),
  /** Decimal text, net or gross as the shop's tax settings say. `''` if unset, as on variable products. */
  regular_price: field.money(),
  /** `''` without a sale. It is there before a scheduled sale begins, so ask `on_sale`. */
  sale_price: field.money(),
  /** When `sale_price` starts to apply, on the shop's clock. Null for at once. */
  date_on_sale_from: field.date(),
  /** `date_on_sale_from` in UTC, with its `Z`. */
  date_on_sale_from_gmt: field.utcDate(),
  /** When `sale_price` stops applying, on the shop's clock. Null for no end. */
  date_on_sale_to: field.date(),
  /** `date_on_sale_to` in UTC, with its `Z`. */
  date_on_sale_to_gmt: field.utcDate(),
  /** A sale price applies now. On a variable product, that of any variation. */
  on_sale: field.boolean(),
  /** It has a price, and is published or the key's user may edit it. Stock plays no part. */
  purchasable: field.boolean(),
  /** It needs no shipping. */
  virtual: field.boolean(),
  /** Buying it gives access to its `downloads`. */
  downloadable: field.boolean(),
  /** The files that buyers get. Empty unless it is `downloadable`. */
  downloads: field.list<ProductDownload>(download()),
  /** How often a buyer may download each file; -1 for no limit. */
  download_limit: field.number(),
  /** For how many days a buyer may download; -1 for no end. */
  download_expiry: field.number(),
  /** `shipping` taxes only its delivery. A variation has its product's. */
  tax_status: field.open<'taxable' | 'shipping' | 'none'>(),
  /** A slug of `taxClasses()`, or `''` for the standard class. */
  tax_class: field.text(),
  /** Null when stock is not counted. Negative after backorders. With `manage_stock: 'parent'`, the product's. */
  stock_quantity: field.nullable(field.number()),
  /** Follows from `stock_quantity` and `backorders` where stock is counted, and is set by hand elsewhere. */
  stock_status: field.text() as field.Field<StockStatus>,
  /** Whether it can be bought when out of stock. `notify` allows it, and tells the buyer. */
  backorders: field.open<'no' | 'notify' | 'yes'>(),
  /** `backorders` is `notify` or `yes`. */
  backorders_allowed: field.boolean(),
  /** An order placed now would have to wait for stock. */
  backordered: field.boolean(),
  /** The quantity at which the shop warns of low stock. Null to use the shop's own threshold. */
  low_stock_amount: field.nullable(field.number()),
  /** Decimal text in the shop's weight unit, `''` if unset. A variation without one shows its product's. */
  weight: field.text(),
  /** For shipping. A variation without its own shows its product's. */
  dimensions: dimensions() as field.Field<ProductDimensions>,
  /** A slug of `shippingClasses()`, or `''` for none. */
  shipping_class: field.text(),
  /** 0 for none. To change it, write `shipping_class`. */
  shipping_class_id: field.reference(),
  /** Its place when sorted by hand: lower comes first. */
  menu_order: field.number(),
  /** Custom fields. `metaField()` reads one checked and typed. */
  meta_data: metaData(),
  /** Whether the shop counts its stock. `'parent'` on a variation whose product counts it. */
  manage_stock: orLiteral(field.boolean(), (value) => (value === 'parent' ? 'parent' : undefined)),
});

/** An attribute's id, or 0 for one that only this product has, and its name. */
export const attributeFields = () => ({
  /** Of one of `attributes()`, or 0 for an attribute that only this product has. */
  id: field.reference(),
  /** What buyers see, such as `Colour`. */
  name: field.text(),
  /** With `pa_` in front for a shop-wide attribute. Left out by older shops. */
  slug: field.optional(field.text()),
});

export const chosenAttribute = () =>
  field.object({
    ...attributeFields(),
    /** The value: by name on a variation, but a shop-wide attribute's slug in `default_attributes`. */
    option: field.text(),
  });

/** An attribute with one of its values, such as Colour: Red. */
export type ChosenAttribute = field.RowOf<typeof chosenAttribute>;
