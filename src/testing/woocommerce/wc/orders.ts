import { choice, each, IDS, TEXTS } from '../rest/args.js';
import { ALL_VERBS, type Collection } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import { among, idFilters, parentFilters, search, statusFilter } from '../rest/filters.js';
import { META } from '../rest/meta.js';
import { pick } from '../rest/render.js';
import type { Row, State } from '../state.js';
import { NO_SUCH_ORDER } from './notes.js';
import { applyCoupons } from './order-coupons.js';
import { completeLine, LINE_LISTS, lineSpecs, writeLines } from './order-lines.js';
import { changeStatus, completePayment, needsPayment, statusNames } from './order-status.js';
import { recordSale } from './order-stock.js';
import { calculateTotals } from './order-totals.js';
import { viewOrder } from './order-view.js';
import { refundRest } from './refunds.js';
import { addressSpecs, blankAddresses, crudDates, crudSorts, META_SHAPING, stamps } from './shared.js';

const TOTALS = ['discount_total', 'discount_tax', 'shipping_total', 'shipping_tax', 'cart_tax', 'total', 'total_tax'];
const TEXT_FIELDS = ['payment_method', 'payment_method_title', 'transaction_id', 'customer_note'];
/** An update that holds one of these has the totals worked out again. */
const PRICED = ['billing', 'shipping', 'coupon_lines', 'line_items', 'shipping_lines', 'fee_lines'];

export function blankOrder(state: State): Row {
  return {
    parent_id: 0,
    status: 'pending',
    currency: state.currency,
    version: '10.5.2',
    prices_include_tax: false,
    ...stamps(state),
    ...each('0.00', TOTALS),
    customer_id: 0,
    ...blankAddresses(),
    ...each('', [...TEXT_FIELDS, 'customer_ip_address', 'customer_user_agent', 'cart_hash']),
    created_via: 'rest-api',
    ...each(null, ['date_completed_gmt', 'date_paid_gmt']),
    ...each([], ['meta_data', ...LINE_LISTS, 'tax_lines', 'coupon_lines', 'refunds']),
  };
}

function searchedTexts({ id, billing, shipping, transaction_id, line_items }: Row): unknown[] {
  return [
    id,
    transaction_id,
    ...Object.values(billing),
    ...Object.values(shipping),
    ...line_items.map((line: Row) => line.name),
  ];
}

export function orders(state: State): Collection {
  const statuses = ['auto-draft', ...Object.keys(statusNames(state))];

  const ids = idFilters('both apply');

  /** The shop has stored the order by the time it looks at the coupons. */
  function applyOrLeaveDraft(order: Row, lines: readonly Row[], isNew: boolean): void {
    const stored = structuredClone(order);
    try {
      applyCoupons(state, order, lines);
    } catch (error) {
      // 9.9 leaves a new order pending, and does not name it.
      const isDraft = isNew && state.wooVersion !== '9.9';
      state.orders.put(isDraft ? { ...stored, status: 'checkout-draft' } : stored);
      if (isDraft && error instanceof Refusal) error.data.new_draft_order_id = order.id;
      throw error;
    }
  }

  /** The shop stores each line that it has as it comes to it, and looks at the customer after them. */
  function writeLinesAndCustomer(order: Row, input: Row, before: Row | undefined): void {
    try {
      for (const list of LINE_LISTS) writeLines(state, order, list, input[list] ?? []);
      if (input.customer_id && !state.users.get(input.customer_id))
        throw new Refusal(400, 'woocommerce_rest_invalid_customer_id', 'Customer ID is invalid.');
    } catch (error) {
      if (!before) throw error;
      const changed = (list: string): Row[] =>
        before[list].map((held: Row) => order[list].find(({ id }: Row) => id === held.id) ?? held);
      state.orders.put({ ...before, ...Object.fromEntries(LINE_LISTS.map((list) => [list, changed(list)])) });
      throw error;
    }
  }

  return {
    route: 'wc/v3/orders',
    table: state.orders,
    verbs: ALL_VERBS,
    missing: NO_SUCH_ORDER,
    missingOnUpdate: 400,
    topic: 'order',
    filters: {
      ...ids,
      // The shop turns `product` into a list of ids, which takes this one's place.
      include: { spec: IDS, keep: (value, args) => (args.product ? undefined : ids.include?.keep(value, args)) },
      ...parentFilters('parent_id'),
      ...crudDates(state, true),
      status: statusFilter({ listOf: choice('any', 'trash', ...statuses) }, 'any', ['trash', 'auto-draft']),
      search: search(searchedTexts),
      customer: among('customer_id', 'integer'),
      product: among((order) => order.line_items.map((line: Row) => line.product_id), 'integer'),
      created_via: among('created_via', TEXTS),
    },
    sorts: crudSorts(),
    defaultSort: ['date', 'desc'],
    shaping: { ...META_SHAPING, dp: { min: 0, max: 20 } },
    losesTotal: 'always',
    fields: {
      ...each('string', [...TEXT_FIELDS, 'created_via', 'currency']),
      ...each('integer', ['parent_id', 'customer_id']),
      ...each('boolean', ['set_paid', 'manual_update']),
      ...addressSpecs(),
      ...lineSpecs(),
      status: choice(...statuses),
      meta_data: META,
    },
    blank: () => blankOrder(state),
    write(order, input, before) {
      Object.assign(order, before ? pick(before, ['status', 'created_via', 'coupon_lines']) : { status: 'pending' });
      order.billing.email ||= state.users.get(order.customer_id)?.email ?? '';
      writeLinesAndCustomer(order, input, before);
      if (!before || PRICED.some((name) => name in input)) calculateTotals(state, order);
      if (input.coupon_lines) applyOrLeaveDraft(order, input.coupon_lines, !before);
      if (input.status) changeStatus(state, order, input.status);
      if (order.status === 'refunded' && before?.status !== 'refunded') refundRest(state, order);
      if (input.set_paid === true && (!before || needsPayment(order))) completePayment(state, order);
      recordSale(state, before, order);
    },
    complete(order, given) {
      const lists = LINE_LISTS.filter((list) => list in given);
      for (const list of lists) order[list] = order[list].map((line: Row) => completeLine(state, list, line));
      if (lists.length > 0 && !('total' in given)) calculateTotals(state, order);
      Object.assign(order, pick(given, TOTALS));
    },
    unforced: 'trash',
    removing(order) {
      state.notes.removeWhere('order_id', order.id);
      state.refunds.removeWhere('parent_id', order.id);
    },
    view: (order, call) => viewOrder(state, order, call),
  };
}
