import * as field from '../../core/schema/fields.js';
import { metaSchema, orLiteral, timestampFields } from './common.js';

export type ProductStatus = field.Open<'draft' | 'pending' | 'private' | 'publish' | 'future' | 'auto-draft' | 'trash'>;
export type ProductType = field.Open<'simple' | 'grouped' | 'external' | 'variable' | 'variation'>;
export type StockStatus = field.Open<'instock' | 'outofstock' | 'onbackorder'>;

/** The fields that products and variations share. */
export const sellableFields = () => ({
  id: field.id(),
  parent_id: field.reference(),
  name: field.text(),
  type: field.text() as field.Field<ProductType>,
  status: field.text() as field.Field<ProductStatus>,
  permalink: field.text(),
  ...timestampFields(),
  description: field.text(),
  sku: field.text(),
  global_unique_id: field.text(),
  /**
   * What a buyer pays now. Worked out by the shop: write `regular_price` or `sale_price`. Like those, it is not a
   * number where the shop has stored what someone typed, such as `5990.-`.
   */
  price: field.money(),
  regular_price: field.money(),
  sale_price: field.money(),
  date_on_sale_from: field.date(),
  date_on_sale_from_gmt: field.utcDate(),
  date_on_sale_to: field.date(),
  date_on_sale_to_gmt: field.utcDate(),
  on_sale: field.boolean(),
  purchasable: field.boolean(),
  virtual: field.boolean(),
  downloadable: field.boolean(),
  downloads: field.list(field.object({ id: field.text(), name: field.text(), file: field.text() })),
  /** -1 for no limit. */
  download_limit: field.number(),
  /** In days; -1 for never. */
  download_expiry: field.number(),
  tax_status: field.open<'taxable' | 'shipping' | 'none'>(),
  tax_class: field.text(),
  /** Null when stock is not counted. */
  stock_quantity: field.nullable(field.number()),
  stock_status: field.text() as field.Field<StockStatus>,
  backorders: field.open<'no' | 'notify' | 'yes'>(),
  backorders_allowed: field.boolean(),
  backordered: field.boolean(),
  low_stock_amount: field.nullable(field.number()),
  weight: field.text(),
  dimensions: field.object({ length: field.text(), width: field.text(), height: field.text() }),
  shipping_class: field.text(),
  shipping_class_id: field.reference(),
  menu_order: field.number(),
  meta_data: field.list(metaSchema()),
  /** `'parent'` on a variation whose product counts the stock. */
  manage_stock: orLiteral(field.boolean(), (value) => (value === 'parent' ? 'parent' : undefined)),
});

/** An attribute's id, or 0 for one that only this product has, and its name. */
export const attributeFields = () => ({
  id: field.reference(),
  name: field.text(),
  slug: field.optional(field.text()),
});
