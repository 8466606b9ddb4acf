/** What the lines of a courier's list do to their orders. */

import { StorewireError } from '../../core/errors.js';
import { inChunks } from '../../core/values.js';
import { DRAFT_STATUSES } from '../../ledger/drafts.js';
import { groupBy } from '../../sku-plan/catalogue.js';
import type { WooCommerce } from '../../woocommerce/client.js';
import type { FoundOrder } from './find-orders.js';
import { fail, type Outcome } from './outcome.js';
import { asHtml, isSent, type ParcelNote, says } from './parcel-notes.js';

/** One line, with the order that it names. */
export interface Parcel {
  readonly outcome: Outcome;
  readonly order: FoundOrder;
  readonly status: string | undefined;
  readonly note: ParcelNote | undefined;
}

export interface Shipment {
  readonly woo: WooCommerce;
  readonly from: readonly string[] | undefined;
  readonly isPrivate: boolean;
  readonly signal: AbortSignal;
}

/** Without `--from`, these are left alone. */
const CLOSED = ['cancelled', 'refunded', 'failed', ...DRAFT_STATUSES];
/** Orders that are worked on side by side. */
const AT_ONCE = 25;

async function forEachOrder(parcels: readonly Parcel[], step: (own: Parcel[], order: FoundOrder) => Promise<void>) {
  const orders = [...groupBy(parcels, ({ order }) => order.id).values()];
  for (const some of inChunks(orders, AT_ONCE))
    await Promise.all(some.map((own) => step(own, (own[0] as Parcel).order)));
}

const notesOf = ({ woo, signal }: Shipment, id: number) => woo.orders().notes(id).fresh().get({ signal });

/** Fills in each outcome, and only reads. */
export function planParcels(parcels: readonly Parcel[], shipment: Shipment): Promise<void> {
  const { from, isPrivate } = shipment;
  return forEachOrder(parcels, async (own, order) => {
    const mover = own.find(({ status }) => status !== undefined);
    // An order that is there already may still be owed a note: of a second parcel, or of a run that was cut short.
    const isThere = mover?.status === order.status;
    if (!isThere && (from ? !from.includes(order.status) : CLOSED.includes(order.status))) {
      const reason = `The order is ${order.status}, which ${from ? 'is not in --from' : 'is changed only if --from names it'}.`;
      for (const { outcome } of own) Object.assign(outcome, { status: 'skipped', reason });
      return;
    }
    if (mover && !isThere) mover.outcome.changes.status = { from: order.status, to: mover.status };
    const notes = own.some(({ note }) => note) ? await notesOf(shipment, order.id) : [];
    const planned: string[] = [];
    for (const { outcome, note } of own) {
      if (note && !isSent(note, notes, isPrivate) && !planned.some((text) => says(text, note))) {
        outcome.changes.note = { from: null, to: note.text };
        planned.push(note.text);
      }
      if (Object.keys(outcome.changes).length > 0) outcome.status = 'change';
    }
  });
}

/** Statuses go first, so that no customer is told of a change that then fails. */
export async function applyParcels(parcels: readonly Parcel[], shipment: Shipment): Promise<void> {
  const { woo, signal } = shipment;
  const changing = parcels.filter(({ outcome }) => outcome.status === 'change');
  const failures = new Map<number, StorewireError>();
  const moving = changing.filter(({ outcome }) => outcome.changes.status);
  for (const group of groupBy(moving, ({ order, status }) => `${order.status} ${status}`).values()) {
    const { order, status } = group[0] as Parcel;
    const ids = group.map((parcel) => parcel.order.id);
    for (const result of await woo.orders().transition(ids, status as string, { from: order.status, signal })) {
      if (!result.ok) failures.set(result.id, result.error);
      else if (result.skipped)
        failures.set(result.id, new StorewireError(`The order is no longer ${order.status}, so it was left alone.`));
    }
  }

  await forEachOrder(changing, async (own, { id }) => {
    for (const { outcome, note } of own) {
      try {
        if (failures.has(id)) throw failures.get(id);
        if (note && outcome.changes.note) await addNote(id, note, shipment);
        outcome.status = 'updated';
      } catch (error) {
        signal.throwIfAborted();
        if (!(error instanceof StorewireError)) throw error;
        fail(outcome, error);
      }
    }
  });
}

/** The order's own notes are the record of what was sent. They are read again, since another run may have added it. */
async function addNote(id: number, note: ParcelNote, shipment: Shipment): Promise<void> {
  const { woo, isPrivate, signal } = shipment;
  const isThere = async (): Promise<boolean> => isSent(note, await notesOf(shipment, id), isPrivate);
  if (await isThere()) return;
  try {
    await woo
      .orders()
      .notes(id)
      .create({ note: asHtml(note.text), customer_note: !isPrivate }, { signal });
  } catch (error) {
    if (!(error instanceof StorewireError && error.outcomeUnknown && (await isThere()))) throw error;
  }
}
