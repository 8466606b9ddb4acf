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
  for (const [index, order] of orders.entries()) await settleCoupons(order, context.targets[index]?.id, context);
}

/** For a SKU that it does not know, the shop adds a nameless line that costs nothing. */
async function checkSkus(orders: readonly Body[], { connection, signal }: HookContext): Promise<void> {
  const lines = orders.flatMap((order) => linesOf(order, 'line_items'));
  for (const sku of valuesBeyond(lines, 'sku', [])) {
    if (await products(connection).sku(sku).select('id').fresh().first({ signal })) continue;
    throw new ConfigError(`No product has the SKU ${show(sku)}, so its line would be empty. Nothing was written.`);
  }
}

/**
 * The shop refuses coupon lines that have ids. Given codes, it takes every coupon off and applies them afresh, which
 * reprices the order and fails on one that has expired since. So lines that were read are sent only if they changed.
 */
async function settleCoupons(order: Body, id: unknown, context: HookContext): Promise<void> {
  const lines = linesOf(order, 'coupon_lines');
  if (!lines.some((line) => line.id !== undefined)) return;
  const codesOf = (list: Body[]): string => JSON.stringify(list.map((line) => String(line.code).toLowerCase()).sort());
  if (codesOf(lines) === codesOf(await currentCoupons(id, context))) delete order.coupon_lines;
  else for (const line of lines) delete line.id;
}

async function currentCoupons(id: unknown, { connection, signal }: HookContext): Promise<Body[]> {
  const query = { _fields: 'id,coupon_lines' };
  try {
    const { body } = await connection.api.send(
      connection.to('GET', `orders/${id}`, { query, expect: 'object', signal }),
    );
    return linesOf(body as Body, 'coupon_lines');
  } catch (error) {
    // The write reports a missing order, and in a batch does so for that item alone.
    if (error instanceof NotFoundError) return [];
    throw error;
  }
}
