import { mergeMeta } from '../rest/meta.js';
import type { Row, State } from '../state.js';
import { amount } from './money.js';
import { addNote } from './notes.js';
import { changeStock, productOfLine } from './stock.js';

const STANDARD = {
  pending: 'Pending payment',
  processing: 'Processing',
  'on-hold': 'On hold',
  completed: 'Completed',
  cancelled: 'Cancelled',
  refunded: 'Refunded',
  failed: 'Failed',
};

const REDUCED = '_reduced_stock';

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

function moveStock(state: State, order: Row): void {
  const holdsStock = ['processing', 'completed', 'on-hold'].includes(order.status);
  const freesStock = ['cancelled', 'pending'].includes(order.status);
  for (const line of order.line_items) {
    const reduced = line.meta_data.find((entry: Row) => entry.key === REDUCED);
    const change = reduced ? freesStock && Number(reduced.value) : holdsStock && -line.quantity;
    if (change && changeStock(state, line, change))
      line.meta_data = mergeMeta(state, line.meta_data, [{ key: REDUCED, value: reduced ? null : line.quantity }]);
  }
}

/** Moves a draft to a status, with its dates, stock and note. An unknown status, which only a batch lets in, is `pending`. */
export function changeStatus(state: State, order: Row, wanted: string, note?: string): void {
  const names = statusNames(state);
  const slug = String(wanted).replace(/^wc-/, '');
  const from = order.status;
  order.status = Object.hasOwn(names, slug) || ['trash', 'auto-draft'].includes(slug) ? slug : 'pending';
  if (order.status === from) return;
  if (order.status === 'completed') order.date_completed_gmt = state.now();
  if (order.status === 'completed' || (order.status === 'processing' && needsProcessing(state, order)))
    order.date_paid_gmt ??= state.now();
  moveStock(state, order);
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
