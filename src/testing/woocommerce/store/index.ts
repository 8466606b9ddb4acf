/** The Store API, `wc/store/v1`, which shoppers use without keys. */
import { readArgs, rowsOf } from '../rest/args.js';
import type { Call, Collection, Reply } from '../rest/collection.js';
import { invalidParams, Refusal } from '../rest/errors.js';
import { type StoreApi, toReply } from '../rest/router.js';
import type { Notify } from '../rest/verbs.js';
import type { Row, State } from '../state.js';
import { CART_VERBS, refusal } from './cart.js';
import { createCatalogue } from './catalogue.js';
import { guestOrder, placeOrder, saveDraft, viewCheckout } from './checkout.js';
import { tidy, viewCart } from './purchase.js';
import { createSessions, newCartId, type Session } from './sessions.js';

const NONCE = 'fake-nonce';
const MAX_BATCH_REQUESTS = 25;

/** One request, alone or in a batch. */
interface Visit {
  readonly method: string;
  readonly path: string;
  readonly headers: Headers;
  readonly call: Call;
  readonly notify: Notify;
}

/** A page may read a reply only if it sent a valid token, or is on the shop's own origin. Every preflight passes. */
function corsHeaders({ method, headers }: Request, home: string, hasToken: boolean): Record<string, string> {
  const origin = headers.get('origin');
  const isAllowed = hasToken || method === 'OPTIONS' || origin === new URL(home).origin;
  return {
    ...(origin && isAllowed && { 'access-control-allow-origin': origin }),
    'access-control-allow-credentials': 'true',
    'access-control-allow-methods': 'OPTIONS, GET, POST, PUT, PATCH, DELETE',
    'access-control-allow-headers':
      'Authorization, X-WP-Nonce, Content-Disposition, Content-MD5, Content-Type, Cart-Token, Nonce',
    'access-control-expose-headers': 'X-WP-Total, X-WP-TotalPages, Link, Cart-Token',
    vary: 'Origin',
  };
}

export function createStoreApi(state: State, at: (route: string) => Collection): StoreApi {
  const catalogue = createCatalogue(state, at);
  const sessions = createSessions(state);
  const orders = at('wc/v3/orders');
  const keyOf = (order: Row, call: Call): string => orders.view?.(order, { ...call, query: {} }).order_key;

  function act({ method, path, call, notify }: Visit, session: Session): Reply {
    const verb = path.slice('cart/'.length);
    if (path === 'checkout') {
      const isPlacing = method === 'POST';
      const order = isPlacing ? placeOrder(state, session, call.body) : saveDraft(state, session);
      if (isPlacing) notify(orders, 'created', order, { ...call, query: {} });
      return { body: viewCheckout(order, keyOf(order, call), call.home, isPlacing) };
    }
    if (method === 'POST' && Object.hasOwn(CART_VERBS, verb)) CART_VERBS[verb]?.(state, session, call.body);
    else if (method !== 'GET' || path !== 'cart') throw noRoute(method, path);
    tidy(state, session);
    return { body: viewCart(state, session, call.home), status: verb === 'add-item' ? 201 : 200 };
  }

  /** Without a valid token, the request gets a new cart. With the keys of a user, it gets that user's. */
  async function withCart(visit: Visit, tokenCart: string | undefined): Promise<Reply> {
    const { method, path, headers, call } = visit;
    const cartId = tokenCart ?? (call.signedIn ? String(state.adminId) : newCartId());
    const session = sessions.load(cartId);
    // Between loading and saving, as on a real shop, so that parallel requests overwrite each other.
    const token = await sessions.tokenFor(cartId);
    let reply: Reply;
    try {
      if (!tokenCart && (method !== 'GET' || path === 'checkout')) checkNonce(headers.get('nonce'));
      tidy(state, session);
      reply = act(visit, session);
    } catch (error) {
      if (error instanceof Refusal && error.status === 409) error.data.cart = viewCart(state, session, call.home);
      reply = toReply(error);
    }
    sessions.save(cartId, session);
    const user = call.signedIn ? state.adminId : 0;
    return { ...reply, headers: { 'cart-token': token, nonce: NONCE, 'user-id': String(user) } };
  }

  /** The token is needed twice: on the batch for the session, and on each item in place of a nonce. */
  async function batch(visit: Visit, tokenCart: string | undefined): Promise<Reply> {
    const item = { path: 'string', method: 'string', body: 'any', headers: 'any' } as const;
    const { requests = [] } = readArgs(visit.call.body, { requests: rowsOf(item) });
    if (requests.length > MAX_BATCH_REQUESTS || requests.some(({ method }: Row) => method === 'GET'))
      throw invalidParams({ requests: new Refusal(400, 'rest_invalid_param', 'At most 25 requests, and no GET.') });
    const responses: Reply[] = [];
    for (const { path, method = 'POST', body = {}, headers: given } of requests) {
      const headers = new Headers(given);
      const inner = await sessions.cartOf(headers.get('cart-token'));
      if (inner && !tokenCart) throw new Error('A real shop crashes on a batch whose token is only in its items.');
      const part = {
        ...visit,
        method,
        headers,
        path: path.replace('/wc/store/v1/', ''),
        call: { ...visit.call, body },
      };
      responses.push(await withCart(part, inner && tokenCart));
    }
    return { status: 207, body: { responses } };
  }

  async function dispatch(visit: Visit, tokenCart: string | undefined): Promise<Reply> {
    const { method, path, call } = visit;
    const orderId = /^order\/(\d+)$/.exec(path)?.[1];
    if (method === 'OPTIONS') return { body: {} };
    if (/^(?:cart(?:\/|$)|checkout$)/.test(path)) return withCart(visit, tokenCart);
    if (method === 'POST' && path === 'batch') return batch(visit, tokenCart);
    if (method === 'GET' && orderId) return { body: guestOrder(state, orderId, (order) => keyOf(order, call), call) };
    if (method === 'GET' && /^products(?:\/|$)/.test(path)) return catalogue(path, call);
    throw noRoute(method, path);
  }

  return async (request, method, path, call, notify) => {
    const tokenCart = await sessions.cartOf(request.headers.get('cart-token'));
    const reply = await dispatch({ method, path, headers: request.headers, call, notify }, tokenCart).catch(toReply);
    return { ...reply, headers: { ...reply.headers, ...corsHeaders(request, call.home, tokenCart !== undefined) } };
  };
}

function checkNonce(nonce: string | null): void {
  if (!nonce) throw refusal(401, 'missing_nonce', 'Missing the Nonce header.');
  if (nonce !== NONCE) throw refusal(403, 'invalid_nonce', 'Nonce is invalid.');
}

function noRoute(method: string, path: string): Refusal {
  return new Refusal(404, 'rest_no_route', `The fake shop has no route for ${method} /wc/store/v1/${path}.`);
}
