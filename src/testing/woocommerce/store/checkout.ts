import { readArgs } from '../rest/args.js';
import type { Call } from '../rest/collection.js';
import { invalidParams, notModelled, Refusal } from '../rest/errors.js';
import type { Row, State } from '../state.js';
import { fold } from '../text.js';
import { changeStatus, completePayment, needsPayment } from '../wc/order-status.js';
import { recordSale } from '../wc/order-stock.js';
import { refusal, updateCustomer } from './cart.js';
import { GATEWAYS, needsShipping, stockErrors, toOrder, viewAddresses, viewPlacedOrder } from './purchase.js';
import type { Session } from './sessions.js';

const REQUIRED = ['first_name', 'last_name', 'address_1', 'city', 'postcode', 'country'];

/** The key that `wc/v3` shows for an order. */
export type KeyOf = (order: Row) => string;

/** Makes the session's draft, or brings it up to date. An unpaid order serves as one too. */
export function saveDraft(state: State, session: Session): Row {
  const held = state.orders.get(session.draftId);
  const draft = held && (held.status === 'checkout-draft' || needsPayment(held)) ? held : undefined;
  if (!draft && session.items.length === 0) throw refusal(400, 'cart_empty', 'An empty cart makes no order.');
  session.draftId = draft?.id ?? state.orders.nextId;
  return state.orders.put({
    ...toOrder(state, session),
    id: session.draftId,
    status: draft?.status ?? 'checkout-draft',
  });
}

function checkAddresses(state: State, session: Session): void {
  if (!session.billing.email) throw refusal(400, 'missing_email_address', 'A valid email address is required');
  for (const kind of needsShipping(state, session) ? (['shipping', 'billing'] as const) : (['billing'] as const)) {
    const missing = REQUIRED.filter((name) => !session[kind][name]);
    if (missing.length > 0) throw refusal(400, 'invalid_address', `The ${kind} address lacks ${missing.join(', ')}.`);
  }
}

export function placeOrder(state: State, session: Session, body: Row): Row {
  const specs = { payment_method: 'string', customer_note: 'string', create_account: 'boolean' } as const;
  const { payment_method = '', customer_note = '', create_account } = readArgs(body, specs);
  if (create_account) throw notModelled('creating an account at checkout');
  const gateway = Object.hasOwn(GATEWAYS, payment_method) ? GATEWAYS[payment_method] : undefined;
  if (payment_method && !gateway && !['cheque', 'paypal'].includes(payment_method))
    throw invalidParams({ payment_method: new Refusal(400, 'rest_not_in_enum', 'payment_method is unknown.') });
  if (session.items.length === 0) throw refusal(409, 'cart_empty', 'An empty cart makes no order.');
  const [problem] = stockErrors(state, session);
  if (problem) throw new Refusal(409, problem.code, problem.message);
  updateCustomer(state, session, body);
  if (!needsShipping(state, session)) updateCustomer(state, session, { shipping_address: session.billing });

  const draft = saveDraft(state, session);
  const isFree = !needsPayment({ ...draft, status: 'pending' });
  if (payment_method && !gateway)
    throw refusal(400, 'checkout_payment_method_disabled', 'That gateway is switched off.');
  if (!gateway && !isFree) throw refusal(400, 'checkout_missing_payment_method', 'No payment method provided.');
  checkAddresses(state, session);

  const payment = { payment_method, payment_method_title: gateway?.title ?? '' };
  const order = { ...toOrder(state, session, true), id: draft.id, status: 'pending', customer_note, ...payment };
  if (gateway && !isFree) changeStatus(state, order, gateway.status);
  else completePayment(state, order);
  recordSale(state, draft, order);
  Object.assign(session, { items: [], coupons: [] });
  return state.orders.put(order);
}

export function viewCheckout(order: Row, key: string, home: string, isPlaced: boolean): Row {
  const redirect_url = isPlaced ? `${home}/checkout/order-received/${order.id}/?key=${key}` : '';
  const details = Object.entries(isPlaced ? { result: 'success', redirect: redirect_url } : {});
  return {
    order_id: order.id,
    status: order.status,
    order_key: key,
    order_number: String(order.id),
    customer_note: order.customer_note,
    customer_id: 0,
    ...viewAddresses(order),
    payment_method: order.payment_method,
    payment_result: {
      payment_status: isPlaced ? 'success' : '',
      payment_details: details.map(([name, value]) => ({ key: name, value })),
      redirect_url,
    },
    additional_fields: {},
    __experimentalCart: null,
    extensions: {},
  };
}

export function guestOrder(state: State, id: string, keyOf: KeyOf, { query, home }: Call): Row {
  const order = state.orders.get(id);
  if (!order) throw refusal(404, 'invalid_order', 'Invalid order ID.');
  if (order.customer_id) throw refusal(403, 'invalid_user', "The order is a customer's.");
  if (query.key !== keyOf(order)) throw refusal(401, 'invalid_order', 'Invalid order ID or key.');
  if (fold(query.billing_email) !== fold(order.billing.email))
    throw refusal(401, 'invalid_billing_email', "That is not the order's email address.");
  return viewPlacedOrder(state, order, keyOf(order), home);
}
