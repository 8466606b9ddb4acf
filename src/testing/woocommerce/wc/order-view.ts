import type { Call } from '../rest/collection.js';
import type { Json, Row, State } from '../state.js';
import { amount, money, shown, symbolOf } from './money.js';
import { LINE_LISTS, viewLine } from './order-lines.js';
import { needsPayment, needsProcessing } from './order-status.js';

const AMOUNT =
  /^(?:amount|(?:sub)?total(?:_tax)?|(?:discount|shipping)_(?:total|tax)|cart_tax|(?:shipping_)?tax_total)$/;

/** Applies `dp`, the number of decimal places, to the amounts of an order or a refund. */
export function withPlaces(row: Row, { query }: Call): Row {
  const format = (value: Json): Json =>
    query.dp === undefined ? shown(value) : money(value, Math.abs(Number(query.dp)));
  const reformat = ([name, value]: [string, Json]): [string, Json] => {
    if (Array.isArray(value) && name !== 'meta_data') return [name, value.map(each)];
    return [name, AMOUNT.test(name) && value !== '' ? format(value) : value];
  };
  const each = (part: Row): Row => Object.fromEntries(Object.entries(part).map(reformat));
  return each(row);
}

export function viewLines(row: Row, lists: readonly string[] = LINE_LISTS): Row {
  return Object.fromEntries(lists.map((list) => [list, row[list].map(viewLine)]));
}

export function refundSummary({ id, reason, amount: refunded }: Row): Row {
  return { id, reason, total: money(amount(refunded).neg()) };
}

export function viewOrder(state: State, order: Row, call: Call): Row {
  const key = order.order_key || `wc_order_sample${order.id}`;
  const view = {
    ...order,
    ...viewLines(order, [...LINE_LISTS, 'coupon_lines']),
    number: order.number || String(order.id),
    order_key: key,
    payment_url: `${call.home}/checkout/order-pay/${order.id}/?pay_for_order=true&key=${key}`,
    is_editable: ['pending', 'on-hold', 'auto-draft'].includes(order.status),
    needs_payment: needsPayment(order),
    needs_processing: needsProcessing(state, order),
    currency_symbol: symbolOf(order.currency),
  };
  return withPlaces(view, call);
}
