import { ConfigError, NotFoundError } from '../../core/errors.js';
import { asList } from '../../core/schema/readers.js';
import { isRecord, show } from '../../core/values.js';
import type { HookContext, WriteContext } from '../../wordpress/rest/resource.js';
import type { Body } from '../inputs/body.js';
import { valuesBeyond } from './choices.js';
import { checkStatuses } from './order-statuses.js';
import { products } from './products.js';

const linesOf = (order: Body, name: string): Body[] => [asList(order[name])].flat().filter(isRecord);

export async function checkOrderWrites(orders: readonly Body[], verb: string, context: WriteContext): Promise<void> {
  if (verb === 'batch') await checkStatuses(valuesBeyond(orders, 'status', []), context);
  await checkSkus(orders, context);
  for (const [index, order] of orders.entries()) await settleLines(order, context.targets[index]?.id, context);
}

/** For a SKU that it does not know, the shop adds a nameless line that costs nothing. */
async function checkSkus(orders: readonly Body[], { connection, signal }: HookContext): Promise<void> {
  const lines = orders.flatMap((order) => linesOf(order, 'line_items'));
  for (const sku of valuesBeyond(lines, 'sku', [])) {
    if (await products(connection).sku(sku).select('id').fresh().first({ signal })) continue;
    throw new ConfigError(`No product has the SKU ${show(sku)}, so its line would be empty. Nothing was written.`);
  }
}

/** Some lines that were read do harm when they are sent back unchanged, and only the shop knows whether they changed. */
async function settleLines(order: Body, id: unknown, context: HookContext): Promise<void> {
  const hasReadCoupons = linesOf(order, 'coupon_lines').some((line) => line.id !== undefined);
  const variationLines = linesOf(order, 'line_items').filter((line) => line.id !== undefined && line.variation_id);
  if (!hasReadCoupons && variationLines.length === 0) return;
  const current = await currentLines(id, context);
  if (hasReadCoupons) settleCoupons(order, current);
  for (const line of variationLines) settleVariation(line, current);
}

/**
 * The shop refuses coupon lines that have ids. Given codes, it takes every coupon off and applies them afresh, which
 * reprices the order and fails on one that has expired since.
 */
function settleCoupons(order: Body, current: Body): void {
  const codesOf = (from: Body): string =>
    JSON.stringify(
      linesOf(from, 'coupon_lines')
        .map((line) => String(line.code).toLowerCase())
        .sort(),
    );
  if (codesOf(order) === codesOf(current)) delete order.coupon_lines;
  else for (const line of linesOf(order, 'coupon_lines')) delete line.id;
}

/** Each time that a line names its variation, the shop adds the variation's attributes to the line's meta again. */
function settleVariation(line: Body, current: Body): void {
  const before = linesOf(current, 'line_items').find(({ id }) => Number(id) === line.id);
  // A null product_id removes the line.
  if (Number(before?.variation_id) !== line.variation_id || line.product_id === null) return;
  delete line.product_id;
  delete line.variation_id;
}

async function currentLines(id: unknown, { connection, signal }: HookContext): Promise<Body> {
  const request = { query: { _fields: 'id,coupon_lines,line_items' }, expect: 'object', signal } as const;
  try {
    return (await connection.api.send(connection.to('GET', `orders/${id}`, request))).body as Body;
  } catch (error) {
    // The write reports a missing order, and in a batch does so for that item alone.
    if (error instanceof NotFoundError) return {};
    throw error;
  }
}
