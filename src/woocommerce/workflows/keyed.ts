/** How an order and a refund that were made with a key are found again. */
import * as z from 'zod/mini';
import { ApiError, NotFoundError } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import { isRecord } from '../../core/values.js';
import type { RawRow } from '../../query/hooks.js';
import { sameNumber } from '../../query/same-value.js';
import type { QueryState } from '../../query/source.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import { meansNoRow } from '../../wordpress/rest/errors.js';
import { pagedList } from '../../wordpress/rest/lists.js';
import { restated } from '../../wordpress/rest/refusals.js';
import type { AroundCreate, BeforeWrite, ReadContext, WriteContext } from '../../wordpress/rest/resource.js';
import { allLines, linesOf } from '../resources/lines.js';
import { customStatuses } from '../resources/order-statuses.js';
import { type Attempt, createOnce, digestOf, type Found, KEPT_MS, MARK, markOf, setMark } from './create-once.js';

/** The options of a write that can be made safe to repeat. */
export interface KeyOptions extends CallOptions {
  /**
   * Makes the call safe to repeat: the same key gives the same row, for an order for 24 hours. Any text will do, such as
   * the id of your cart. The same key with other input is a `ConfigError`.
   */
  key?: string | undefined;
}

export const keyOptions = () =>
  z.strictObject({ key: z.optional(z.string().check(z.refine((key) => key !== '', 'Must not be empty'))) });

const HOUR = 3_600_000;
/** Longer than the shop takes from dating an order to showing it. */
const OVERLAP_MS = 600_000;

async function* scan(
  state: Partial<QueryState>,
  { connection, resource, signal }: ReadContext,
): AsyncGenerator<RawRow> {
  const list = pagedList(connection, resource);
  for await (const { rows } of list.scan({ filters: {}, params: {}, dates: {}, fresh: true, ...state }, signal))
    yield* rows.filter(isRecord);
}

/** The orders that a client has seen with a mark, so that its next look need only cover what has changed. */
interface Marked {
  readonly ids: Map<string | undefined, Set<unknown>>;
  readonly expires: number;
  /** The statuses that a list of `any` may leave out. */
  readonly unlisted: readonly string[];
  /** By the shop's clock. */
  checked?: number;
}

const markedOrders = /* @__PURE__ */ new WeakMap<Connection, Marked>();

async function startMarked(context: ReadContext): Promise<Marked> {
  const custom = await customStatuses(context);
  return { ids: new Map(), expires: Date.now() + HOUR, unlisted: [...new Set([...custom, 'trash'])] };
}

/** No filter finds a custom field, and one by the input's customer would miss a key that is used again with another. */
async function orderIdsOf(key: string, context: ReadContext): Promise<unknown[]> {
  const { connection } = context;
  const known = markedOrders.get(connection);
  const marked = known && known.expires > Date.now() ? known : await startMarked(context);
  const now = connection.api.shopTime ?? Date.now();
  const since = (ms: number) => ({ ms, local: false });
  const dates = {
    after: since(now - KEPT_MS),
    ...(marked.checked && { modifiedAfter: since(marked.checked - OVERLAP_MS) }),
  };
  let checked: number | undefined;
  try {
    // The trash comes last, so that an order that is put there meanwhile is not missed.
    for (const status of ['any', marked.unlisted.join()]) {
      for await (const row of scan(
        { filters: { status, include_meta: MARK }, dates, fields: ['meta_data'] },
        context,
      )) {
        const [digest] = markOf(row);
        if (digest) marked.ids.set(digest, (marked.ids.get(digest) ?? new Set()).add(row.id));
      }
      checked ??= connection.api.shopTime ?? now;
    }
  } catch (error) {
    // The shop refuses a status that has gone with its plugin.
    if (marked !== known || !(error instanceof ApiError && error.status === 400)) throw error;
    markedOrders.delete(connection);
    return orderIdsOf(key, context);
  }
  // This machine's clock is ahead of the shop's, which is known by now.
  if (now - Number(checked) > HOUR) return orderIdsOf(key, context);
  markedOrders.set(connection, Object.assign(marked, { checked }));
  return [...(marked.ids.get(key) ?? [])].sort((a, b) => Number(a) - Number(b));
}

/** The shop saves the mark first, and then the total, the coupons, the status and the payment. */
function isHalfMade(order: RawRow): boolean {
  const [, , coupons, lastStep] = markOf(order);
  const { status } = order;
  const ofLines = allLines(order).reduce((sum, line) => sum + Number(line.total), 0);
  // Rounding can leave the lines of a free order a little above 0.
  const lacksTotal = Number(order.total) === 0 && ofLines > 0.05;
  return (
    (status === 'pending' && Boolean(lastStep)) ||
    (lastStep === 'payment' && !order.date_paid && /^(?:on-hold|failed|cancelled|trash)$/.test(`${status}`)) ||
    (status === 'checkout-draft' && lastStep !== status) ||
    (/^(?:pending|cancelled|trash)$/.test(`${status}`) &&
      (lacksTotal || linesOf(order, 'coupon_lines').length < Number(coupons)))
  );
}

async function findOrder(key: string, { id }: Attempt, context: WriteContext): Promise<Found> {
  const { connection, signal } = context;
  for (const one of id ? [id] : await orderIdsOf(key, context)) {
    const request = connection.to('GET', `orders/${one}`, { expect: 'object', signal });
    const reply = await connection.api.send(request).catch((error: unknown) => {
      if (!(error instanceof NotFoundError && meansNoRow(error))) throw error;
    });
    const row = reply?.body as RawRow | undefined;
    if (!row || (markOf(row)[0] || key) !== key) continue;
    // One that the store names was whole, whatever has been done to it since.
    const half = !id && isHalfMade(row);
    // What a refusal left behind, and has been put out of the way, does not use the key up.
    if (!half || !/^(?:trash|checkout-draft)$/.test(`${row.status}`)) return { row, isHalfMade: half };
  }
  return id ? findOrder(key, {}, context) : {};
}

/** An order that is made from another's fields must not answer to that one's key. */
export const dropCopiedMark: BeforeWrite = (writes) => {
  for (const { verb, body, checked, options } of writes) {
    if (verb !== 'create' || options.key !== undefined || !body.meta_data) continue;
    // From the input too, or the reply would seem to lack it.
    for (const row of [body, checked]) row.meta_data = linesOf(row, 'meta_data').filter(({ key }) => key !== MARK);
  }
};

export const createOrderOnce: AroundCreate = ({ options, checked, body }, save, context) => {
  const key = options.key as string | undefined;
  if (key === undefined) return save();
  const { connection, signal } = context;
  const lastStep = body.set_paid ? 'payment' : body.status === 'pending' ? '' : (body.status ?? '');

  /** Older shops leave a pending order, which someone could pay, when they refuse a coupon. */
  async function trashLeftover(error: unknown): Promise<never> {
    if (!(error instanceof ApiError && error.outcomeUnknown && error.code?.includes('coupon'))) throw error;
    try {
      const { row, isHalfMade } = await findOrder(await digestOf(key), {}, context);
      if (!isHalfMade) throw error;
      await connection.api.write(connection.to('DELETE', `orders/${row?.id}`, { signal }), undefined, () => {});
      error = restated(error, `That order, ${row?.id}, is in the trash now, and the key is free.`, false);
    } catch {}
    throw error;
  }

  return createOnce(
    {
      noun: 'order',
      path: 'orders',
      key,
      input: checked,
      find: (digest, attempt) => findOrder(digest, attempt, context),
      save(mark) {
        setMark(body, `${mark}:${linesOf(body, 'coupon_lines').length}:${lastStep}`);
        return save().catch(trashLeftover);
      },
    },
    context,
  );
};

/** The shop marks a refund last, after the gateway has paid. So one without a mark, made since, may be this one. */
export async function findRefund(
  key: string,
  { id, after = Infinity }: Attempt,
  refunds: AsyncIterable<RawRow>,
  amount?: unknown,
): Promise<Found> {
  let found: Found = {};
  let newest = 0;
  for await (const row of refunds) {
    const [digest] = markOf(row);
    if (digest === key || row.id === id) return { row };
    newest = Math.max(newest, Number(row.id));
    if (!digest && Number(row.id) > after && sameNumber(amount ?? row.amount, row.amount))
      found = { row, isHalfMade: true };
  }
  return { ...found, newest };
}

export const createRefundOnce: AroundCreate = ({ options, checked, body }, save, context) => {
  const key = options.key as string | undefined;
  if (key === undefined) return save();
  return createOnce(
    {
      noun: 'refund',
      path: context.resource.path,
      key,
      input: checked,
      find: (digest, attempt) => findRefund(digest, attempt, scan({}, context), body.amount),
      save(mark) {
        setMark(body, mark);
        return save();
      },
    },
    context,
  );
};
