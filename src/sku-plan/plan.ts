import { signalOf } from '../core/call-options.js';
import { ConfigError } from '../core/errors.js';
import type { CallOptions } from '../core/options.js';
import { isRecord, show } from '../core/values.js';
import type { RawRow } from '../query/hooks.js';
import type { Signal } from '../query/source.js';
import type { ShopRenter } from '../shoprenter/client.js';
import type { ShopRenterProduct } from '../shoprenter/schemas/product.js';
import type { WooCommerce } from '../woocommerce/client.js';
import type { Product } from '../woocommerce/schemas/product.js';
import type { Variation } from '../woocommerce/schemas/variation.js';
import { applyAll, type Planned, planned } from './apply.js';
import { type Catalogue, groupBy, skuKey } from './catalogue.js';
import { shopRenterCatalogue } from './shoprenter.js';
import type { ShopRenterSkuRow, SkuPlan, SkuPlanItem, SkuRow } from './types.js';
import { wooCatalogue } from './woocommerce.js';

/**
 * Compares rows with the products and variations that have their SKUs, and only reads. A row is refused if the shop
 * would ignore a part of it, if its SKU is in the rows twice, or if several products have that SKU.
 *
 * @example
 * const plan = await planBySku(woo, [{ sku: 'MUG-1', stock_quantity: 3, regular_price: '9.90' }]);
 * for (const { sku, status, changes, reason } of plan.items) console.log(sku, status, changes, reason);
 * await plan.apply();
 */
export function planBySku(
  woo: WooCommerce,
  rows: Iterable<SkuRow>,
  options?: CallOptions,
): Promise<SkuPlan<SkuRow, Product | Variation>>;
/**
 * Compares rows with the ShopRenter products that have their SKUs, and only reads. Nested lists are refused.
 *
 * @example
 * const plan = await planBySku(sr, [{ sku: 'MUG-1', stock1: 3, price: 1990 }]);
 * await plan.apply();
 */
export function planBySku(
  sr: ShopRenter,
  rows: Iterable<ShopRenterSkuRow>,
  options?: CallOptions,
): Promise<SkuPlan<ShopRenterSkuRow, ShopRenterProduct, string>>;
export async function planBySku(
  client: WooCommerce | ShopRenter,
  given: Iterable<unknown>,
  options?: CallOptions,
): Promise<SkuPlan<unknown, unknown, unknown>> {
  const signal = signalOf(options);
  const catalogue = catalogueOf(client);
  const rows = checkRows(given);
  const uses = groupBy(rows, ({ sku }) => skuKey(sku));
  const skus = [...uses.values()].map(([first]) => String(first?.sku).trim()).filter((sku) => sku !== '');
  const fields = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const found = await catalogue.find(skus, fields, signal);
  const products = groupBy(new Map(found.map((one) => [one.id, one])).values(), ({ sku }) => skuKey(sku));

  const items: SkuPlanItem<unknown>[] = [];
  const writes: Planned[] = [];
  for (const row of rows) {
    const key = skuKey(row.sku);
    const matches = key === '' ? [] : (products.get(key) ?? []);
    const item = await judge(catalogue, row, matches, uses.get(key)?.length ?? 0, signal);
    if (item.status === 'change') writes.push(planned(row, matches[0] as RawRow, item.changes));
    items.push(item);
  }
  return { items, apply: async (callOptions) => applyAll(catalogue, writes, signalOf(callOptions)) };
}

function catalogueOf(client: WooCommerce | ShopRenter): Catalogue {
  if (client?.platform === 'woocommerce') return wooCatalogue(client);
  if (client?.platform === 'shoprenter') return shopRenterCatalogue(client);
  throw new ConfigError('planBySku() takes a WooCommerce or ShopRenter client first, and then the rows.');
}

function checkRows(given: unknown): RawRow[] {
  if (typeof given !== 'object' || given === null || !(Symbol.iterator in given))
    throw new ConfigError("planBySku() takes a list of rows, such as [{ sku: 'MUG-1', stock_quantity: 3 }].");
  return Array.from(given as Iterable<unknown>, (row, index) => {
    if (isRecord(row) && typeof row.sku === 'string')
      return Object.fromEntries(Object.entries(row).filter(([, value]) => value !== undefined));
    throw new ConfigError(
      `rows[${index}] of planBySku() needs a sku that is text, since a number loses its leading zeros, but it has ${show(isRecord(row) ? row.sku : row)}.`,
    );
  });
}

async function judge(
  catalogue: Catalogue,
  row: RawRow,
  matches: readonly RawRow[],
  uses: number,
  signal: Signal,
): Promise<SkuPlanItem<unknown>> {
  const sku = row.sku as string;
  const [product] = matches;
  const item = { sku, id: matches.length === 1 ? product?.id : null, changes: {}, reason: null };
  const refused = (reason: string): SkuPlanItem<unknown> => ({ ...item, status: 'refused', reason });
  if (sku.trim() === '') return refused('The row has no SKU.');
  if (uses > 1) return refused(`The SKU is in the input ${uses === 2 ? 'twice' : `${uses} times`}.`);
  if (matches.length > 1)
    return refused(`Several products have this SKU: ${matches.map(({ id }) => id).join(', ')}. Give each its own.`);
  if (!product) {
    const doubt = catalogue.whyUnsearchable?.(sku);
    return doubt ? refused(doubt) : { ...item, status: 'missing', reason: 'No product has this SKU.' };
  }
  try {
    const changes = await catalogue.changesOf({ ...row, sku: product.sku }, product, signal);
    return { ...item, status: Object.keys(changes).length > 0 ? 'change' : 'unchanged', changes };
  } catch (error) {
    if (error instanceof ConfigError) return refused(error.message.replace(/ Nothing was \w+\.$/, ''));
    throw error;
  }
}
