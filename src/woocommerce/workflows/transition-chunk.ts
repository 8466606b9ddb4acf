import { ConfigError, ResponseError, StorewireError } from '../../core/errors.js';
import { htmlToText } from '../../core/html.js';
import { messageOf, show } from '../../core/values.js';
import type { Warn } from '../../core/warnings.js';
import { handleOf } from '../../query/builder.js';
import type { Signal } from '../../query/source.js';
import type { Batchable, BatchInput, Findable, ModificationDated, Rows } from '../../query/types.js';
import type { OrderUpdate } from '../inputs/order.js';
import type { OrderNoteQuery } from '../resources/order-notes.js';
import { narrowTo } from '../resources/prepare.js';
import type { Order, OrderNote } from '../schemas/order.js';
import type { OnceFlag } from './once-flag.js';

/** What a transition needs of a query on orders. */
export interface Orders
  extends Rows<Order>,
    Findable<number, Order>,
    ModificationDated,
    Batchable<BatchInput<unknown, OrderUpdate & { id: number }, number>, Order> {
  where(key: 'include' | 'include_meta' | 'status', value: string | readonly number[] | readonly string[]): this;
  fresh(): this;
  select<Key extends keyof Order>(...fields: Key[]): Rows<Pick<Order, Key>>;
  notes(orderId: number): OrderNoteQuery;
}

/** A transition's checked arguments. */
export interface Plan {
  /** Unfiltered and past the cache. */
  readonly orders: Orders;
  /** What chose the orders, past the cache. Undefined when they were given by id. */
  readonly query: Orders | undefined;
  readonly status: string;
  readonly from: readonly string[] | undefined;
  readonly note: ((order: Order) => string) | undefined;
  readonly notifyCustomer: boolean;
  readonly flag: OnceFlag | undefined;
  readonly signal: Signal;
  readonly warn: Warn;
}

/** How far one order has come. */
export interface Progress {
  readonly id: number;
  moved: boolean;
  noted: boolean;
  skipped: boolean;
  /** Nothing more is to be done, so a later failure is not this order's. */
  finished?: boolean;
  error?: StorewireError;
  /** As the shop last showed it. */
  order?: Order;
  text?: string;
  /** An interrupted run moved the order, and may have added the note. */
  resumed?: boolean;
  /** The write that comes next. */
  change?: OrderUpdate | undefined;
}

const CLOSED = ['cancelled', 'refunded'];

/**
 * Status first, so that no customer is told of a change that then fails. The flag travels in the same write as the
 * status, and says `pending` until the note is known to exist. Throws when a request for the whole chunk fails.
 */
export async function transitionChunk(chunk: readonly Progress[], plan: Plan): Promise<void> {
  const { orders, signal } = plan;
  const listed = await orders
    .where(
      'include',
      chunk.map((item) => item.id),
    )
    .get({ signal });
  await forEachOpen(chunk, plan, async (item) => {
    // A list leaves out the trash, and statuses that a plugin hides from searches.
    item.order = listed.find((order) => order.id === item.id) ?? (await orders.findOrFail(item.id, { signal }));
    await decide(item, item.order, plan);
  });
  await skipStrays(chunk, plan);
  await writeChanges(chunk, plan, (item, order) => confirm(item, order, plan));
  await forEachOpen(chunk, plan, (item) => addNote(item, plan));
  await writeChanges(chunk, plan, (item) => {
    item.finished = true;
  });
}

function skip(item: Progress): void {
  item.skipped = item.finished = true;
  item.change = undefined;
}

/** The last read before the write: an order may have been paid since it was chosen. */
async function skipStrays(chunk: readonly Progress[], { orders, query, from, signal }: Plan): Promise<void> {
  const open = chunk.filter((item) => !item.finished && !item.error && !item.resumed);
  const chooser = query ?? (from && orders.where('status', from));
  if (!chooser || open.length === 0) return;
  const handle = handleOf(chooser.select('id', 'status'));
  const ids = open.map(({ id }) => id);
  const rows = await handle.with({ filters: narrowTo(handle.state.filters, ids), limit: undefined }).get({ signal });
  for (const item of open) {
    if (!rows.some(({ id, status }) => id === item.id && (from?.includes(status) ?? true))) skip(item);
  }
}

/** One order's failure is its own, and never leaves the others running unobserved. */
async function forEachOpen(
  chunk: readonly Progress[],
  { signal }: Plan,
  step: (item: Progress) => Promise<void>,
): Promise<void> {
  const open = chunk.filter((item) => !item.finished && !item.error);
  const outcomes = await Promise.allSettled(open.map(step));
  signal?.throwIfAborted();
  for (const [index, outcome] of outcomes.entries()) {
    if (outcome.status === 'fulfilled') continue;
    if (!(outcome.reason instanceof StorewireError)) throw outcome.reason;
    (open[index] as Progress).error = outcome.reason;
  }
}

async function writeChanges(
  chunk: readonly Progress[],
  { orders, signal }: Plan,
  then: (item: Progress, order: Order) => void,
): Promise<void> {
  const items = chunk.filter((item) => item.change);
  const { update } = await orders.batch({ update: items.map(({ id, change }) => ({ ...change, id })) }, { signal });
  for (const [index, result] of update.entries()) {
    const item = items[index] as Progress;
    item.change = undefined;
    if (!result.ok) {
      item.error ??= result.error;
      continue;
    }
    then(item, result.data);
    item.order = result.data;
  }
}

async function decide(item: Progress, order: Order, plan: Plan): Promise<void> {
  const { status, from, note, flag } = plan;
  item.resumed = note !== undefined && flag?.pendingSince(order) !== undefined;
  if (flag?.isSet(order) && !item.resumed) return skip(item);
  if (order.status === 'trash')
    throw new ConfigError(`Order ${order.id} is in the trash, so it was left alone. Restore it first.`);
  if (!item.resumed && from?.includes(order.status) === false) return skip(item);
  if (item.resumed && order.status !== status) {
    throw new ConfigError(
      `An interrupted run moved order ${order.id} to ${status}, but it is ${show(order.status)} now, so it was left alone. To start over, remove its custom field ${flag?.key}.`,
    );
  }
  if (note) item.text = textOf(note, order);
  if (item.resumed) return;

  const mark = note && flag ? flag.pending((await notesOf(item, plan))[0]?.id ?? 0) : flag?.done();
  if (mark || order.status !== status) item.change = { status, ...(mark && { meta_data: [mark] }) };
  else item.finished = !note;
}

function textOf(note: (order: Order) => string, order: Order): string {
  let text: unknown;
  try {
    text = note(order);
  } catch (cause) {
    throw new ConfigError(`The note function failed for order ${order.id}, which was left alone: ${messageOf(cause)}`, {
      cause,
    });
  }
  if (typeof text === 'string' && text.trim() !== '') return text;
  throw new ConfigError(
    `The note function returned ${show(text)} for order ${order.id}, which was left alone. It must return text.`,
  );
}

/** Believes the shop's reply, and not the request: plugins overrule statuses and hide custom fields. */
function confirm(item: Progress, saved: Order, { query, status, from, note, flag, warn }: Plan): void {
  const was = item.order?.status as string;
  item.moved = saved.status !== was;
  const named = from ?? [query && handleOf(query).state.filters.status].flat();
  if (CLOSED.includes(was) && !CLOSED.includes(saved.status) && !named.includes(was)) {
    warn({
      code: 'order_revived',
      message: `Order ${item.id} was ${was}, and is ${show(saved.status)} now. Pass from to say which statuses may be moved.`,
      id: item.id,
      original: was,
    });
  }
  if (saved.status !== status) {
    item.error = new ResponseError(
      `The shop accepted ${status} for order ${item.id}, but shows it as ${show(saved.status)}, so no note was added. A plugin may be overruling the change.`,
    );
    item.change = flag && { meta_data: [flag.cleared()] };
  } else if (flag && !flag.isSet(saved)) {
    item.error = new ResponseError(
      `The shop does not show the custom field ${flag.key} on order ${item.id}, so once cannot work and no note was added. A plugin may be hiding it.`,
    );
  } else {
    item.finished = !note;
  }
}

async function addNote(item: Progress, plan: Plan): Promise<void> {
  const { orders, notifyCustomer, flag, signal } = plan;
  const text = item.text as string;
  const since = item.resumed ? flag?.pendingSince(item.order as Order) : undefined;
  const later =
    since === undefined
      ? []
      : (await notesOf(item, plan)).filter((note) => note.id > since && note.customer_note === notifyCustomer);

  if (later.some((note) => wordsOf(note.note) === wordsOf(text))) {
    item.skipped = true;
  } else if (notifyCustomer && later.length > 0) {
    // It may be ours in other words, and a second email cannot be taken back.
    item.error = new StorewireError(
      `Order ${item.id} has a customer note, added since an interrupted run, that differs from this one. It may be that run's, so none was sent, and no later run will send one. Check the order's notes.`,
    );
  } else {
    await orders.notes(item.id).create({ note: text, customer_note: notifyCustomer }, { signal });
    item.noted = true;
  }
  if (flag) item.change = { meta_data: [flag.done()] };
  else item.finished = true;
}

/** Newest first. */
function notesOf({ id }: Progress, { orders, signal }: Plan): Promise<OrderNote[]> {
  return orders.notes(id).fresh().get({ signal });
}

/** The shop cleans a note's HTML and drops its backslashes. */
function wordsOf(note: string): string {
  return htmlToText(note.replaceAll('\\', ''));
}
