import { signalOf } from '../../core/call-options.js';
import { ResponseError, StorewireError } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import { isRecord, messageOf } from '../../core/values.js';
import { toParams } from '../../http/url.js';
import { newWrite, runBeforeWrite } from '../../query/hooks.js';
import { checkBody } from '../rest/body.js';
import { findRaw } from '../rest/find.js';
import { warnOfIgnoredInput } from '../rest/ignored-input.js';
import { unreadAfterWrite } from '../rest/plan.js';
import type { RawRow } from '../rest/replies.js';
import { type ResourceCall, rowPath, touchedBy } from '../rest/resource.js';
import type { ShopRenterOrder } from '../schemas/order.js';
import { orderCreate } from '../schemas/order-input.js';

/** How far the creation of an order came. */
export interface ShopRenterOrderProgress {
  /** The order's. */
  readonly id: string;
  /** The order's number. */
  readonly innerId: number;
  /** The ids of the totals that exist: the first so many of the input's. */
  readonly orderTotals: string[];
  /** The ids of the lines that exist: the first so many of the input's. */
  readonly orderProducts: string[];
}

/** An order was created, but one of the requests that complete it failed. `cause` is that request's error. */
export class ShopRenterIncompleteOrderError extends StorewireError {
  protected static override readonly kind: string = 'ShopRenterIncompleteOrderError';
  /** What exists, and so what is left to add. */
  readonly order: ShopRenterOrderProgress;

  constructor(
    message: string,
    options: {
      /** What was created before the failure. */
      order: ShopRenterOrderProgress;
      /** The error that stopped it. */
      cause?: unknown;
    },
  ) {
    // The flag is what tells general error handling not to send a write again.
    super(message, { cause: options.cause, outcomeUnknown: true });
    this.order = options.order;
  }
}

/** The steps that ShopRenter prescribes: the order, its totals, its lines, and last its total. */
export async function createOrder(call: ResourceCall, input: unknown, options?: CallOptions): Promise<ShopRenterOrder> {
  const { shop, resource, query } = call;
  const { connection } = shop;
  query.refuseFilters('create');
  const signal = signalOf(options);
  const {
    orderTotals,
    orderProducts,
    total: _total,
    orderProductAddons: _none,
    ...body
  } = checkBody(resource, orderCreate(), input, 'orders.create()');
  const totals = (orderTotals as RawRow[]).map(
    (row, index): RawRow => ({ ...row, sortOrder: row.sortOrder ?? String(index + 1) }),
  );
  const lines = orderProducts as RawRow[];
  const context = { shop, resource, signal };
  const write = newWrite({ verb: 'create', id: undefined, input, body }, connection.settings.warn);
  await runBeforeWrite(resource, [write], context);

  const post = (path: string, row: RawRow, params = {}): Promise<RawRow & { id: string }> =>
    connection.write(
      connection.to('POST', path, { query: params, body: row, expect: 'object', signal }),
      touchedBy(resource),
      (reply) => {
        if (isRecord(reply.body) && typeof reply.body.id === 'string') return { ...reply.body, id: reply.body.id };
        throw new ResponseError('It has no id.');
      },
    );

  const { id, innerId } = await post('orders', { ...write.body, total: '0' }, toParams(query.state.params));
  const order: ShopRenterOrderProgress = { id, innerId: Number(innerId), orderTotals: [], orderProducts: [] };
  try {
    for (const row of totals) order.orderTotals.push((await post('orderTotals', { ...row, order: { id } })).id);
    for (const row of lines) order.orderProducts.push((await post('orderProducts', { ...row, order: { id } })).id);
    const total = totals.find((row) => row.type === 'TOTAL')?.value;
    const request = connection.to('PUT', rowPath('orders', 'orders', id), {
      body: { total },
      repeatable: true,
      signal,
    });
    await connection.write(request, touchedBy(resource), () => undefined);
  } catch (cause) {
    throw new ShopRenterIncompleteOrderError(
      `Order ${order.innerId} (id ${id}) exists, but is incomplete: it has ${order.orderTotals.length} of ${totals.length} ` +
        `totals and ${order.orderProducts.length} of ${lines.length} lines, and its total is not confirmed. The API cannot ` +
        `delete an order, so do not create it again: complete it through resource(), or cancel it. ${messageOf(cause)}`,
      { order, cause },
    );
  }

  try {
    const saved = await findRaw(context, id);
    await warnOfIgnoredInput({ ...write, body: { ...write.body, orderProducts, orderTotals } }, saved, context);
    return query.rowReader()(saved) as ShopRenterOrder;
  } catch (error) {
    throw unreadAfterWrite(resource, id, error);
  }
}
