/** Some order lines that were read do harm when they are sent back unchanged, so a write is compared with the order. */
import { NotFoundError } from '../../core/errors.js';
import { asList } from '../../core/schema/readers.js';
import { isRecord } from '../../core/values.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import type { HookContext, WriteContext } from '../../wordpress/rest/resource.js';
import type { Body } from '../inputs/body.js';

/** What a write is compared with. */
interface Baseline {
  readonly modified: unknown;
  readonly coupons: string;
  /** By the id of the line. */
  readonly variations: ReadonlyMap<number, number>;
}

const MAX_REMEMBERED = 100;

/** The orders that each client found last and has not written since, so that find, edit, update takes two requests. */
const remembered = /* @__PURE__ */ new WeakMap<Connection, Map<number, Baseline>>();

export const linesOf = (order: Body, name: string): Body[] => [asList(order[name])].flat().filter(isRecord);

function baselineOf(order: Body): Baseline {
  const codes = linesOf(order, 'coupon_lines').map((line) => String(line.code).toLowerCase());
  return {
    modified: order.date_modified_gmt,
    coupons: JSON.stringify(codes.sort()),
    variations: new Map(linesOf(order, 'line_items').map((line) => [Number(line.id), Number(line.variation_id)])),
  };
}

export function rememberLines(connection: Connection, order: unknown): void {
  if (!isRecord(order) || !(order.date_modified_gmt && order.line_items && order.coupon_lines)) return;
  const orders = remembered.get(connection) ?? new Map<number, Baseline>();
  remembered.set(connection, orders.set(Number(order.id), baselineOf(order)));
  const [oldest] = orders.keys();
  if (orders.size > MAX_REMEMBERED) orders.delete(oldest as number);
}

export async function settleReadLines(orders: readonly Body[], context: WriteContext): Promise<void> {
  const known = remembered.get(context.connection);
  for (const [index, order] of orders.entries()) {
    const { id, input } = context.targets[index] ?? {};
    const found = known?.get(Number(id));
    known?.delete(Number(id));

    const hasReadCoupons = linesOf(order, 'coupon_lines').some((line) => line.id !== undefined);
    const variationLines = linesOf(order, 'line_items').filter((line) => line.id !== undefined && line.variation_id);
    if (!hasReadCoupons && variationLines.length === 0) continue;
    const isThatRow = found && isRecord(input) && input.date_modified_gmt === found.modified;
    const baseline = isThatRow ? found : await currentLines(id, context);
    if (hasReadCoupons) settleCoupons(order, baseline);
    for (const line of variationLines) settleVariation(line, baseline);
  }
}

/**
 * The shop refuses coupon lines that have ids. Given codes, it takes every coupon off and applies them afresh, which
 * reprices the order and fails on one that has expired since.
 */
function settleCoupons(order: Body, { coupons }: Baseline): void {
  if (baselineOf(order).coupons === coupons) delete order.coupon_lines;
  else for (const line of linesOf(order, 'coupon_lines')) delete line.id;
}

/** Each time that a line names its variation, the shop adds the variation's attributes to the line's meta again. */
function settleVariation(line: Body, { variations }: Baseline): void {
  // A null product_id removes the line.
  if (variations.get(Number(line.id)) !== line.variation_id || line.product_id === null) return;
  delete line.product_id;
  delete line.variation_id;
}

async function currentLines(id: unknown, { connection, signal }: HookContext): Promise<Baseline> {
  const request = { query: { _fields: 'id,coupon_lines,line_items' }, expect: 'object', signal } as const;
  try {
    return baselineOf((await connection.api.send(connection.to('GET', `orders/${id}`, request))).body as Body);
  } catch (error) {
    // The write reports a missing order, and in a batch does so for that item alone.
    if (error instanceof NotFoundError) return baselineOf({});
    throw error;
  }
}
