/** The checks around a write of an order. */
import { ConfigError } from '../../core/errors.js';
import { isRecord, show } from '../../core/values.js';
import { handleOf } from '../../query/builder.js';
import type { Write } from '../../query/hooks.js';
import { lookUpParams } from '../../wordpress/rest/params.js';
import { ifCheckable, isOutage } from '../../wordpress/rest/read-before.js';
import type { AfterWrite, BeforeWrite, WriteContext } from '../../wordpress/rest/resource.js';
import { bodiesOf, valuesBeyond } from './choices.js';
import { linesOf } from './lines.js';
import { checkStatuses } from './order-statuses.js';
import { products } from './products.js';

export const checkBatchStatuses: BeforeWrite = async (writes, context) => {
  if (context.isBatch) await checkStatuses(valuesBeyond(bodiesOf(writes), 'status', []), context);
};

interface Found {
  readonly id: number;
  readonly parent_id: number;
  readonly type: string;
}

/** Each SKU's product or variation, or null if there is none. */
async function findSkus(
  skus: readonly string[],
  { connection, signal, params }: WriteContext,
): Promise<Map<string, Found | null>> {
  const found = new Map<string, Found | null>();
  const stock = handleOf(products(connection).select('id', 'sku', 'parent_id', 'type')).with({
    params: lookUpParams({ params }),
    fresh: true,
    onInvalidRow: false,
  });
  const listable = skus.filter((sku) => !sku.includes(','));
  for (const row of listable.length > 1 ? await stock.sku(listable).get({ signal }) : []) found.set(row.sku, row);
  // The shop ignores case and accents, so it has the last word on the others.
  for (const sku of skus) if (!found.has(sku)) found.set(sku, await stock.sku(sku).first({ signal }));
  return found;
}

/** The shop takes a variable product's own SKU, at its lowest price and with no size or colour to ship. */
function warnOfBareParents({ body, warn }: Write, found: ReadonlyMap<string, Found | null>): void {
  for (const [index, line] of linesOf(body, 'line_items').entries()) {
    if (line.id || line.variation_id || found.get(line.sku as string)?.type !== 'variable') continue;
    warn({
      code: 'variation_missing',
      message: `${show(line.sku)} is the SKU of a variable product, so its line names no variation. Give a variation's SKU.`,
      path: `line_items.${index}`,
    });
  }
}

/**
 * For a SKU that it does not know, the shop adds a nameless line that costs nothing. Beside a `product_id` it would
 * prefer the SKU, whosever it is, so there a SKU only chooses among that product's variations.
 */
export const settleSkus: BeforeWrite = async (writes, context) => {
  const lines = writes.flatMap(({ body }) => linesOf(body, 'line_items')).filter((line) => line.sku);
  if (lines.length === 0) return;
  const stops = (error: unknown): boolean => lines.some((line) => !line.product_id) || isOutage(error);
  const asking = writes.filter(({ body }) => linesOf(body, 'line_items').some((line) => line.sku));
  const found = await ifCheckable(findSkus(valuesBeyond(lines, 'sku', []), context), asking, stops);
  if (found) for (const write of asking) warnOfBareParents(write, found);
  for (const line of lines) {
    const match = found?.get(line.sku as string);
    if (line.product_id) {
      if (match?.parent_id === line.product_id) line.variation_id = match.id;
      delete line.sku;
    } else if (match === null) {
      throw new ConfigError(
        `No product has the SKU ${show(line.sku)}, so its line would be empty. Nothing was written.`,
      );
    }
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

/** The shop never takes a variation off a line. It goes on showing that one's SKU, and moves its stock. */
export const warnOfKeptVariations: AfterWrite = ({ id, body, before, warn }, order) => {
  for (const [index, line] of linesOf(body, 'line_items').entries()) {
    const [old, now] = [before ?? {}, order].map((row) => linesOf(row, 'line_items').find((one) => one.id === line.id));
    if (!old?.variation_id || old.variation_id !== now?.variation_id || old.product_id === now.product_id) continue;
    warn({
      code: 'ignored_input',
      message: `The shop kept variation ${show(old.variation_id)} on line ${line.id} of order ${id}, beside the new product. Remove the line, and add another.`,
      id,
      path: `line_items.${index}`,
    });
  }
};
