/** How a row differs from a WooCommerce product or variation, and what of that the shop would ignore. */
import { ConfigError } from '../core/errors.js';
import { descriptionOf } from '../core/schema/description.js';
import { show } from '../core/values.js';
import type { RawRow } from '../query/hooks.js';
import { isUnset, sameNumber, sameScalar } from '../query/same-value.js';
import { productUpdateSchema, variationInputSchema } from '../woocommerce/inputs/product.js';
import { productSchema } from '../woocommerce/schemas/product.js';
import { variationSchema } from '../woocommerce/schemas/variation.js';
import { sameSlug } from '../wordpress/rest/compare.js';
import { checkBody } from '../wordpress/rest/writes.js';
import { type Changes, withoutGmt } from './catalogue.js';
import { changesBetween, type Holds, holds } from './changes.js';

/** Those that say which others can be written. */
export const DECIDING_FIELDS = [
  'id',
  'sku',
  'type',
  'parent_id',
  'regular_price',
  'sale_price',
  'manage_stock',
  'stock_quantity',
  'backorders',
  'virtual',
  'downloadable',
];

const measure: Holds = (wanted, held) => sameNumber(wanted, held) || holds(wanted, held);

const inAnyOrder: Holds = (wanted, held) => {
  const [some, others] = [wanted, held] as [unknown[], unknown[]];
  return some.length === others.length && some.every((one) => others.some((other) => holds(one, other)));
};

const RULES: Readonly<Record<string, Holds>> = {
  weight: measure,
  dimensions: (wanted, held) =>
    Object.entries(wanted as RawRow).every(([side, size]) => measure(size, (held as RawRow)[side])),
  manage_stock: (wanted, held) => (wanted === true) === (held === true),
  tax_class: (wanted, held) => (wanted || 'standard') === (held || 'standard'),
  shipping_class: sameSlug,
  categories: inAnyOrder,
  tags: inAnyOrder,
  // The input schema spells no brands as the brand 0.
  brands: (wanted, held) =>
    inAnyOrder(
      (wanted as RawRow[]).filter(({ id }) => id !== 0),
      held,
    ),
  meta_data: (wanted, held) =>
    (wanted as RawRow[]).every(({ key, value }) => {
      const stored = (held as RawRow[]).find((entry) => entry.key === key)?.value;
      if (typeof value === 'boolean') return stored !== undefined && sameScalar(value, stored);
      return holds(value, stored) && holds(stored, value);
    }),
};

export function wooChanges(row: RawRow, product: RawRow): Changes {
  const isVariation = product.type === 'variation';
  const body = checkBody(isVariation ? variationInputSchema() : productUpdateSchema(), row, 'this row');
  const written = Object.keys(body).map(withoutGmt);
  // The schema drops read-only fields. They may come along with a row that was read, or with the shop's own values.
  const wasRead = 'date_modified' in row;
  const readOnly = wasRead ? [] : Object.entries(row).filter(([name]) => !written.includes(withoutGmt(name)));
  const wanted = { ...Object.fromEntries(readOnly), ...body };
  const shown =
    isVariation && 'image' in body ? { ...product, image: (product.images as unknown[])?.[0] ?? null } : product;
  const changes = changesBetween(wanted, shown, descriptionOf(productSchema()), RULES);

  const isProductsOwn = (name: string): boolean => name in productSchema().shape && !(name in variationSchema().shape);
  for (const name of Object.keys(changes)) {
    const reason =
      isVariation && (isProductsOwn(name) || name === 'name' || name === 'tax_status')
        ? `a variation takes it from its product, ${product.parent_id}`
        : whyIgnored(name, body, product);
    if (reason) throw new ConfigError(`The shop would ignore ${name}: ${reason}.`);
  }
  checkPrices(changes, { ...product, ...body });
  return changes;
}

/** The type that a product must have for a field to be written. */
const NEEDS_TYPE = new Map([
  ['external_url', 'external'],
  ['button_text', 'external'],
  ['grouped_products', 'grouped'],
  ['default_attributes', 'variable'],
]);

function whyIgnored(name: string, body: RawRow, product: RawRow): string | undefined {
  const next = { ...product, ...body };
  const { type } = next;
  if (!(name in body)) {
    if (name === 'stock_quantity') return 'it cannot be empty. To stop counting, set manage_stock: false';
    return `it is read-only, and is ${show(product[name])}`;
  }
  if (/^(?:regular_price|sale_price|date_on_sale_)/.test(name) && (type === 'variable' || type === 'grouped'))
    return `the prices of a ${type} product are its children's. Use their SKUs`;
  if (/^(?:manage_stock|stock_quantity|stock_status|backorders|low_stock_amount)$/.test(name))
    return whyStockIgnored(name, next, product);
  if (/^(?:weight|dimensions)$/.test(name) && body.virtual === true && product.virtual !== true)
    return 'a virtual product has none';
  if (/^download(?:s|_)/.test(name) && next.downloadable !== true) return 'it needs downloadable: true';
  const needed = NEEDS_TYPE.get(name);
  return needed && needed !== type ? `it needs a product of the type ${needed}` : undefined;
}

function whyStockIgnored(name: string, next: RawRow, product: RawRow): string | undefined {
  const { type, manage_stock: isCounted, stock_quantity: quantity } = next;
  if (type === 'external' || type === 'grouped') return `a product of the type ${type} has no stock of its own`;
  if (name === 'manage_stock') return undefined;
  if (isCounted !== true && product.manage_stock === 'parent')
    return `its product, ${product.parent_id}, counts the stock. Use that one's SKU, or set manage_stock: true`;
  if (name === 'stock_status') {
    if (isCounted !== true) return type === 'variable' ? 'it follows from the variations' : undefined;
    const follows = Number(quantity) > 0 ? 'instock' : next.backorders === 'no' ? 'outofstock' : 'onbackorder';
    return next.stock_status === follows ? undefined : 'it follows from stock_quantity and backorders';
  }
  if (isCounted !== true)
    return 'stock is not managed for this product. Turn on its stock management (manage_stock), or leave this out';
  // A plugin for fractions shows itself in what is stored.
  if (Number.isInteger(next[name] ?? 0) || name === 'backorders' || !Number.isInteger(product[name] ?? 0)) return;
  return 'it counts whole pieces, and would cut off the fraction';
}

function checkPrices(changes: Changes, { regular_price: regular, sale_price: sale }: RawRow): void {
  const changed = ['regular_price', 'sale_price'].filter((name) => name in changes);
  const negative = changed.find((name) => Number(changes[name]?.to) < 0);
  if (negative) throw new ConfigError(`${negative} is below zero.`);
  if (changed.length === 0 || isUnset(sale) || !(Number(sale) >= Number(regular))) return;
  throw new ConfigError(
    'sale_price' in changes
      ? `The shop would ignore sale_price: it is not below the regular_price, ${show(regular)}.`
      : `The shop would erase the sale_price ${show(sale)}, which is not below the new regular_price. Set a lower one, or end the sale with an empty one.`,
  );
}
