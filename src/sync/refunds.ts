/** Completes the refunds that stored orders name, and notices deleted ones, which leave their order's date alone. */

import { NotFoundError } from '../core/errors.js';
import { inChunks, messageOf } from '../core/values.js';
import type { Refund } from '../woocommerce/schemas/order.js';
import { compareIds } from './compare-ids.js';
import { refresh } from './confirm.js';
import { type Context, reportUnreadable } from './context.js';
import type { ReadPage, RefundSource } from './feeds/feed.js';
import { isRefusal } from './feeds/read.js';
import type { Mark } from './store/checkpoint.js';
import {
  addListedRefunds,
  completeRefund,
  listedRefunds,
  nextRefunds,
  ordersOfRefunds,
  type RefundKey,
  removeListedRefunds,
} from './store/refunds.js';

const AT_ONCE = 100;

interface RefundRun {
  readonly context: Context;
  readonly source: RefundSource;
  readonly mark: Mark;
  /** The ids whose details this run has asked for. */
  readonly asked: Set<number>;
  /** False once the shop has refused the list of all refunds. */
  hasList: boolean;
}

export async function syncRefunds(context: Context, source: RefundSource, mark: Mark): Promise<void> {
  const run: RefundRun = { context, source, mark, asked: new Set(), hasList: true };
  try {
    await fetchDetails(run, context.settings.full);
    await withList(run, () => checkList(run));
    await fetchDetails(run, false);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    // The orders are whole, and a key that may read only those must go on working.
    const message = `Refunds were stored without their dates and lines. ${messageOf(error)}`;
    context.feed.reading.warn({ code: 'sync_failed', path: 'refunds', message });
  }
}

async function withList(run: RefundRun, work: () => Promise<void>): Promise<void> {
  try {
    if (run.hasList) await work();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    run.hasList = false;
  }
}

async function fetchDetails(run: RefundRun, all: boolean): Promise<void> {
  const { context, source, mark, asked } = run;
  for (let afterId = 0; ; ) {
    const keys = await context.store.read((scope) => nextRefunds(scope, afterId, all, AT_ONCE));
    if (keys.length === 0) return;
    afterId = Math.max(...keys.map(({ id }) => id));
    const wanted = new Map(keys.filter(({ id }) => !asked.has(id)).map(({ id, order_id }) => [id, order_id]));
    if (wanted.size === 0) continue;
    for (const id of wanted.keys()) asked.add(id);

    await withList(run, () => storeDetails(context, source.byIds([...wanted.keys()]), wanted, true));
    for (const orderId of new Set(wanted.values())) {
      await storeDetails(context, source.ofOrder(orderId), wanted, false).catch((error: unknown) => {
        // The order may be gone.
        if (!(error instanceof NotFoundError) || error.code === 'rest_no_route') throw error;
      });
    }
    // What the shop has not sent was probably deleted, and its order will say so.
    await refresh(context, mark, [...new Set(wanted.values())]);
  }
}

/** `wanted` leads from a refund to its order. Those that arrive are taken out of it. */
async function storeDetails(
  context: Context,
  pages: AsyncIterable<ReadPage<Refund>>,
  wanted: Map<number, number>,
  isListOfAll: boolean,
): Promise<void> {
  for await (const { entries, unreadable } of pages) {
    const ids = [...entries, ...unreadable].flatMap(({ id }) => (id !== undefined && wanted.has(id) ? id : []));
    await context.store.write(async (writing) => {
      for (const refund of entries) {
        const orderId = wanted.get(refund.id);
        if (orderId !== undefined) await completeRefund(writing, orderId, refund);
      }
      if (isListOfAll) await addListedRefunds(writing, ids);
    });
    for (const row of unreadable) await reportUnreadable(context, 'refunds', row);
    for (const id of ids) wanted.delete(id);
  }
}

/** One request while the list of all refunds is as we know it, and none if we know of no refund. */
async function checkList({ context, source, mark }: RefundRun): Promise<void> {
  const { store } = context;
  const known = await store.read(listedRefunds);
  if (known.length === 0 && (await store.read((scope) => nextRefunds(scope, 0, true, 1))).length === 0) return;
  const { total, highestId } = await source.ids.count();
  if (total === undefined || (total === known.length && highestId === known.at(-1))) return;
  const { missing = [], unknown = [] } = (await compareIds(known, total, source.ids.pageAt)) ?? {};

  const ordersOf = (keys: readonly RefundKey[]): number[] => [...new Set(keys.map(({ order_id }) => order_id))];
  for (const ids of inChunks(missing, AT_ONCE)) {
    await refresh(context, mark, ordersOf(await store.read((scope) => ordersOfRefunds(scope, ids))));
    await store.write((writing) => removeListedRefunds(writing, ids));
  }
  for (const ids of inChunks(unknown, AT_ONCE)) {
    // An import or a plugin may add a refund without saving its order.
    const orderIds = new Set<number>();
    for await (const { entries } of source.byIds(ids))
      for (const { parent_id } of entries) if (parent_id) orderIds.add(parent_id);
    await refresh(context, mark, [...orderIds]);
    await store.write((writing) => addListedRefunds(writing, ids));
  }
}
