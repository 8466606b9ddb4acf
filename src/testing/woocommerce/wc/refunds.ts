import { each, rowsOf } from '../rest/args.js';
import type { Collection } from '../rest/collection.js';
import { touched } from '../rest/dates.js';
import { Refusal } from '../rest/errors.js';
import { dateFilters, idFilters, parentFilters } from '../rest/filters.js';
import { META, mergeMeta } from '../rest/meta.js';
import { omit } from '../rest/render.js';
import type { Row, State } from '../state.js';
import { amount, money, stored, sum } from './money.js';
import { LINE_LISTS } from './order-lines.js';
import { changeStatus } from './order-status.js';
import { restock } from './order-stock.js';
import { refundSummary, viewLines, withPlaces } from './order-view.js';
import { crudSorts, META_SHAPING } from './shared.js';

/** These errors carry a bare number as their data, so the shop sends them all as 500. */
const failure = (code: string, message: string, data: number): Refusal => new Refusal(500, code, message, data);

function refundedLine(state: State, line: Row, { quantity = 0, refund_total, refund_tax = [] }: Row): Row {
  const negative = (value: unknown): string => stored(amount(value).neg());
  const taxes = refund_tax.map((tax: Row) => ({
    id: tax.id,
    ...each(negative(tax.refund_total), ['total', 'subtotal']),
  }));
  const [total, total_tax] = [negative(refund_total), money(sum(taxes.map((tax: Row) => tax.total)))];
  return {
    ...line,
    id: state.nextPartId(),
    total,
    total_tax,
    taxes,
    ...('quantity' in line && { quantity: 0 - Math.trunc(quantity), subtotal: total, subtotal_tax: total_tax }),
    meta_data: mergeMeta(state, [], [{ key: '_refunded_item_id', value: line.id }]),
  };
}

const leftToRefund = (order: Row) => sum([order.total, ...order.refunds.map((earlier: Row) => earlier.total)]);

function writeRefund(state: State, refund: Row, input: Row): void {
  const order = touched(structuredClone(state.orders.get(refund.parent_id) as Row), state);
  const asked: Row[] = input.line_items ?? [];
  for (const list of LINE_LISTS) {
    refund[list] = order[list].flatMap((line: Row) =>
      asked.filter(({ id }) => id === line.id).map((wanted) => refundedLine(state, line, wanted)),
    );
  }
  const ofLines = sum(LINE_LISTS.flatMap((list) => refund[list]).flatMap((line) => [line.total, line.total_tax])).neg();
  const value = input.amount ? amount(input.amount) : ofLines;
  const left = leftToRefund(order);
  if (value.lt(0))
    throw failure('woocommerce_rest_invalid_order_refund', 'Refund amount must be greater than zero.', 400);
  if (value.gt(left)) throw failure('woocommerce_rest_cannot_create_order_refund', 'Invalid refund amount.', 500);
  if (input.api_refund !== false)
    throw failure(
      'woocommerce_rest_cannot_create_order_refund',
      'The payment gateway does not support automatic refunds.',
      500,
    );

  refund.amount = money(value);
  refund.meta_data = mergeMeta(state, refund.meta_data, [
    { key: '_refund_type', value: value.eq(left) ? 'full' : 'partial' },
  ]);
  for (const line of input.api_restock === false ? [] : order.line_items)
    restock(state, line, Math.trunc(asked.find(({ id }) => id === line.id)?.quantity ?? 0));
  order.refunds = [refundSummary(refund), ...order.refunds];
  if (value.eq(left)) changeStatus(state, order, 'refunded');
  state.orders.put(order);
}

const blankRefund = (state: State): Row => ({
  date_created_gmt: state.now(),
  amount: '0.00',
  reason: '',
  refunded_by: state.adminId,
  refunded_payment: false,
  ...each([], ['meta_data', ...LINE_LISTS, 'tax_lines']),
});

/** The status `refunded` records a refund of all that is left of a draft. */
export function refundRest(state: State, order: Row): void {
  const left = leftToRefund(order);
  if (left.lte(0)) return;
  const own = { id: state.refunds.nextId, parent_id: order.id, amount: money(left), reason: 'Order fully refunded.' };
  order.refunds = [refundSummary(state.refunds.put({ ...blankRefund(state), ...own })), ...order.refunds];
}

export function refunds(state: State): Collection[] {
  const refundTax = rowsOf({ id: 'integer', refund_total: 'any' });
  const everyRefund: Collection = {
    route: 'wc/v3/refunds',
    table: state.refunds,
    verbs: ['list'],
    missing: 'woocommerce_rest_shop_order_refund_invalid_id',
    filters: {
      ...idFilters('both apply'),
      ...parentFilters('parent_id'),
      ...dateFilters(state, {
        created: 'date_created_gmt',
        modified: 'date_created_gmt',
        gmtFlag: true,
        fractionLosesZone: true,
      }),
    },
    sorts: omit(crudSorts(), ['modified']),
    defaultSort: ['date', 'desc'],
    shaping: { ...META_SHAPING, dp: { min: 0, max: 20 } },
    losesTotal: 'always',
    fields: {
      ...each('string', ['amount', 'reason']),
      ...each('boolean', ['api_refund', 'api_restock']),
      refunded_by: 'integer',
      meta_data: META,
      line_items: rowsOf({ id: 'integer', quantity: 'number', refund_total: 'any', refund_tax: refundTax }),
    },
    blank: () => blankRefund(state),
    write: (refund, input) => writeRefund(state, refund, input),
    unforced: 'delete',
    removing({ id, parent_id }) {
      const order = state.orders.get(parent_id);
      if (order) state.orders.put({ ...order, refunds: order.refunds.filter((summary: Row) => summary.id !== id) });
    },
    view: (refund, call) =>
      withPlaces({ ...omit(refund, call.parentId ? ['parent_id'] : []), ...viewLines(refund) }, call),
  };

  function check(id: number, verb: string): void {
    if (verb !== 'list' && !state.orders.get(id))
      throw new Refusal(404, 'woocommerce_rest_invalid_order_id', 'Invalid order ID.');
  }

  return [
    everyRefund,
    {
      ...everyRefund,
      route: 'wc/v3/orders/:parent/refunds',
      verbs: ['list', 'read', 'create', 'delete'],
      parent: { field: 'parent_id', check },
    },
  ];
}
