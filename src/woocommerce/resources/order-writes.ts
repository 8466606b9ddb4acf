/** The checks around a write of an order. */
import { ConfigError } from '../../core/errors.js';
import { isRecord, show } from '../../core/values.js';
import type { AfterWrite, BeforeWrite } from '../../wordpress/rest/resource.js';
import { bodiesOf, valuesBeyond } from './choices.js';
import { checkStatuses } from './order-statuses.js';
import { products } from './products.js';
import { linesOf } from './read-lines.js';

export const checkBatchStatuses: BeforeWrite = async (writes, context) => {
  if (context.isBatch) await checkStatuses(valuesBeyond(bodiesOf(writes), 'status', []), context);
};

/** For a SKU that it does not know, the shop adds a nameless line that costs nothing. */
export const checkSkus: BeforeWrite = async (writes, { connection, signal }) => {
  const lines = writes.flatMap(({ body }) => linesOf(body, 'line_items'));
  const skus = valuesBeyond(lines, 'sku', []);
  if (skus.length === 0) return;
  const stock = products(connection).select('sku').fresh();
  const listable = skus.filter((sku) => !sku.includes(','));
  const found = listable.length > 1 ? await stock.sku(listable).get({ signal }) : [];
  const known = new Set(found.map(({ sku }) => sku));
  // The shop ignores case and accents, so it has the last word on the others.
  for (const sku of skus) {
    if (known.has(sku) || (await stock.sku(sku).first({ signal }))) continue;
    throw new ConfigError(`No product has the SKU ${show(sku)}, so its line would be empty. Nothing was written.`);
  }
};

/** An id that the shop does not know makes such a line too. The reply shows it, which spares each write a request. */
export const warnOfEmptyLines: AfterWrite = ({ input, warn }, order) => {
  if (!isRecord(input)) return;
  const saved = linesOf(order, 'line_items');
  if (!saved.some((line) => line.product_id === 0)) return;
  const present = new Set(saved.flatMap((line) => [line.product_id, line.variation_id]));
  for (const [index, line] of linesOf(input, 'line_items').entries()) {
    const wanted = line.variation_id || line.product_id;
    const isRemoval = line.quantity === 0 || line.product_id === null;
    if (!wanted || isRemoval || present.has(wanted)) continue;
    warn({
      code: 'unknown_product',
      message: `The shop has no product ${show(wanted)}, but saved order ${show(order.id)} with a line that has no product and, unless you set one, no price. Correct or remove that line.`,
      id: order.id as number | undefined,
      path: `line_items.${index}`,
    });
  }
};
