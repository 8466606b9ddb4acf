import type { Row, State } from '../state.js';
import { amount } from './money.js';
import { addNote } from './notes.js';
import { productOfLine } from './stock.js';

const STANDARD = {
  pending: 'Pending payment',
  processing: 'Processing',
  'on-hold': 'On hold',
  completed: 'Completed',
  cancelled: 'Cancelled',
  refunded: 'Refunded',
  failed: 'Failed',
};

/** The name of each status, by slug. */
export function statusNames({ customStatuses }: State): Record<string, string> {
  const named = customStatuses.map((slug) => [
    slug,
    slug.replace(/[-_]/g, ' ').replace(/\b\w/g, (first) => first.toUpperCase()),
  ]);
  return { ...STANDARD, ...Object.fromEntries(named), 'checkout-draft': 'Draft' };
}

export function needsPayment(order: Row): boolean {
  return ['pending', 'failed'].includes(order.status) && amount(order.total).gt(0);
}

export function needsProcessing(state: State, order: Row): boolean {
  return order.line_items.some((line: Row) => {
    const product = productOfLine(state, line);
    return product && !(product.virtual && product.downloadable);
  });
}

/** Moves a draft to a status, with its dates and a note. An unknown status, which only a batch lets in, is `pending`. */
export function changeStatus(state: State, order: Row, wanted: string, note?: string): void {
  const names = statusNames(state);
  const slug = String(wanted).replace(/^wc-/, '');
  const from = order.status;
  order.status = Object.hasOwn(names, slug) || ['trash', 'auto-draft'].includes(slug) ? slug : 'pending';
  if (order.status === from) return;
  if (order.status === 'completed') order.date_completed_gmt = state.now();
  if (order.status === 'completed' || (order.status === 'processing' && needsProcessing(state, order)))
    order.date_paid_gmt ??= state.now();
  addNote(
    state,
    order.id,
    note ?? `Order status changed from ${names[from] ?? from} to ${names[order.status] ?? order.status}.`,
  );
}

export function completePayment(state: State, order: Row): void {
  if (!['pending', 'failed', 'on-hold', 'cancelled'].includes(order.status)) return;
  changeStatus(state, order, needsProcessing(state, order) ? 'processing' : 'completed', 'Payment complete.');
}
