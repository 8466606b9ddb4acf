/** Some order lines that were read do harm when they are sent back unchanged, so a write is compared with the order. */
import { NotFoundError } from '../../core/errors.js';
import { asList } from '../../core/schema/readers.js';
import { isRecord } from '../../core/values.js';
import { MAX_PER_PAGE } from '../../wordpress/rest/lists.js';
import type { BeforeWrite, HookContext } from '../../wordpress/rest/resource.js';
import type { Body } from '../inputs/body.js';

/** What a write is compared with. */
interface Baseline {
  readonly coupons: string;
  /** By the id of the line. */
  readonly variations: ReadonlyMap<number, number>;
}

const FIELDS = 'id,coupon_lines,line_items';

export const linesOf = (order: Body, name: string): Body[] => [asList(order[name])].flat().filter(isRecord);

function baselineOf(order: Body): Baseline {
  const codes = linesOf(order, 'coupon_lines').map((line) => String(line.code).toLowerCase());
  return {
    coupons: JSON.stringify(codes.sort()),
    variations: new Map(linesOf(order, 'line_items').map((line) => [Number(line.id), Number(line.variation_id)])),
  };
}

const hasReadCoupons = (order: Body): boolean => linesOf(order, 'coupon_lines').some((line) => line.id !== undefined);
const readVariations = (order: Body): Body[] =>
  linesOf(order, 'line_items').filter((line) => line.id !== undefined && line.variation_id);

export const settleReadLines: BeforeWrite = async (writes, context) => {
  const doubtful = writes.filter(({ body }) => hasReadCoupons(body) || readVariations(body).length > 0);
  const ids = doubtful.map(({ id }) => Number(id));
  const listed = ids.length > 1 ? await listLines(ids, context) : undefined;
  for (const { id, body } of doubtful) {
    // A list leaves out the trash.
    const baseline = listed?.get(Number(id)) ?? (await currentLines(Number(id), context));
    if (hasReadCoupons(body)) settleCoupons(body, baseline);
    for (const line of readVariations(body)) settleVariation(line, baseline);
  }
};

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

async function listLines(ids: readonly number[], { connection, signal }: HookContext): Promise<Map<number, Baseline>> {
  const listed = new Map<number, Baseline>();
  for (let start = 0; start < ids.length; start += MAX_PER_PAGE) {
    const include = ids.slice(start, start + MAX_PER_PAGE).join(',');
    const query = { include, per_page: String(MAX_PER_PAGE), _fields: FIELDS };
    const { body } = await connection.api.send(connection.to('GET', 'orders', { query, expect: 'list', signal }));
    for (const order of (body as unknown[]).filter(isRecord)) listed.set(Number(order.id), baselineOf(order));
  }
  return listed;
}

async function currentLines(id: number, { connection, signal }: HookContext): Promise<Baseline> {
  const request = { query: { _fields: FIELDS }, expect: 'object', signal } as const;
  try {
    return baselineOf((await connection.api.send(connection.to('GET', `orders/${id}`, request))).body as Body);
  } catch (error) {
    // The write reports a missing order, and in a batch does so for that item alone.
    if (error instanceof NotFoundError) return baselineOf({});
    throw error;
  }
}
