/** Places a cart's order once, whatever happens to the reply. */
import type * as z from 'zod/mini';
import { sleep } from '../../core/abort.js';
import { ApiError, StorewireError } from '../../core/errors.js';
import * as field from '../../core/schema/fields.js';
import { without } from '../../core/values.js';
import type { Signal } from '../../query/source.js';
import { PAYMENT_FAILED } from '../errors.js';
import { readOrder } from '../order.js';
import { type CheckoutResult, checkoutSchema, type StoreOrder } from '../schemas/order.js';
import type { checkoutInput } from './inputs.js';
import type { Session } from './session.js';

type Input = z.output<ReturnType<typeof checkoutInput>>;

/** A checkout that has been sent and not answered, as the store holds it. */
interface StoredAttempt {
  readonly version: 1;
  /** The draft, with what the request would change in it. */
  readonly attempt: CheckoutResult;
  /** In milliseconds since 1970. */
  readonly sentAt: number;
}

/** The shop may still be at work on a request whose reply was lost. */
const WAITS_MS = [0, 250, 500, 1000, 2000];
/** How long a gateway may take over a payment. Until then, a repeat could charge the same order twice. */
const PAYMENT_SECONDS = 60;
/** As long as a token lasts. */
const REMEMBERED_MS = 48 * 3600_000;
/** Unless it is cancelled, the shop takes such an order for the cart's next checkout too, so a repeat makes no other. */
const NOT_PLACED = ['checkout-draft', 'pending', 'failed', 'cancelled'];

/** Undefined while the order lacks the email address, which means that the checkout has not reached it. */
async function lookUp(session: Session, attempt: CheckoutResult, signal: Signal): Promise<StoreOrder | undefined> {
  const proof = { key: attempt.order_key, billing_email: attempt.billing_address.email, signal };
  return readOrder(session.connection, attempt.order_id, proof, session.headers).catch((error: unknown) => {
    if (!(error instanceof ApiError)) throw error;
    // An invalid order is a draft that the shop has cleared away.
    if (/_invalid_(?:billing_email|order)$/.test(error.code ?? '')) return undefined;
    if (error.code !== 'woocommerce_rest_invalid_user') throw error;
    const { order_id } = attempt;
    const message = `Order ${order_id} now belongs to a new account, so it cannot be read, and may well be placed. Check it in the shop, or start a new cart.`;
    throw new ApiError(message, {
      status: error.status,
      code: error.code,
      details: { order_id },
      outcomeUnknown: true,
    });
  });
}

function resultOf(attempt: CheckoutResult, { status, billing_address, shipping_address }: StoreOrder): CheckoutResult {
  const payment_status = status === 'pending' ? 'pending' : 'success';
  const payment_result = { payment_status, payment_details: [], redirect_url: '' };
  return { ...attempt, status, billing_address, shipping_address, payment_result };
}

const isPlaced = ({ status }: StoreOrder): boolean => !NOT_PLACED.includes(status);

/** The shop empties the cart last. If it crashed before that, the next checkout would buy it all again. */
async function emptyCart(session: Session, signal: Signal): Promise<void> {
  const { items } = await session.read(signal);
  for (const { key } of items) await session.send('POST', 'cart/remove-item', field.json(), { body: { key }, signal });
}

/** Gives an order that is known to be placed, and forgets the attempt unless the cart may still hold its goods. */
async function settle(session: Session, attempt: CheckoutResult, order: StoreOrder, signal: Signal) {
  await emptyCart(session, signal)
    .then(() => forgetAttempt(session))
    .catch(() => {});
  return resultOf(attempt, order);
}

/** The order of an earlier checkout that ended without an answer, if it went through after all. */
async function earlierOrder(session: Session, signal: Signal): Promise<CheckoutResult | undefined> {
  const stored = await session.store.get(session.keyOf('checkout'));
  if (!stored) return undefined;
  const { attempt, sentAt }: StoredAttempt = JSON.parse(stored);
  let order = await lookUp(session, attempt, signal);
  // Either way round, so that a clock that was set back cannot prolong the wait.
  while (order?.status === 'pending' && Math.abs(Date.now() - sentAt) < PAYMENT_SECONDS * 1000) {
    await sleep(2000, signal);
    order = await lookUp(session, attempt, signal);
  }
  if (!order || !isPlaced(order)) return undefined;
  const { items, totals } = await session.read(signal);
  const isNewPurchase = items.length > 0 && totals.total_price !== order.totals.total_price;
  return isNewPurchase ? undefined : settle(session, attempt, order, signal);
}

async function recover(session: Session, attempt: CheckoutResult, lost: StorewireError, signal: Signal) {
  let order: StoreOrder | undefined;
  try {
    for (const ms of WAITS_MS) {
      await sleep(ms, signal);
      order = await lookUp(session, attempt, signal);
      if (order && isPlaced(order)) return await settle(session, attempt, order, signal);
      if (order?.status === 'failed' && attempt.status !== 'failed') break;
    }
  } catch {
    // The lost reply is what the caller needs to hear of, not a look-up that failed too.
    order = undefined;
  }
  const { order_id } = attempt;
  if (order?.status === 'pending' && attempt.status !== 'pending') return resultOf(attempt, order);
  if (order?.status === 'failed' && attempt.status !== 'failed') {
    const options = { status: 400, code: PAYMENT_FAILED, details: { order_id }, cause: lost };
    throw new ApiError(`The payment for order ${order_id} did not go through.`, options);
  }
  lost.message += ` Order ${order_id} is not known to be placed. Call checkout() again: it looks for that order first.`;
  throw lost;
}

export async function forgetAttempt(session: Session): Promise<void> {
  await session.store.delete(session.keyOf('checkout'));
}

/** Its letters and digits, since the shop tidies the rest. */
const streetOf = ({ address_1 = '' }: { address_1?: string | undefined }): string =>
  address_1.replace(/[^\p{L}\p{N}]/gu, '');

/**
 * For a checkout that names no shipping address. The cart keeps one that an earlier checkout took from its billing
 * address. That was nobody's choice, and must not outlast a billing address that the shopper has corrected since.
 */
async function shipsToBilling(session: Session, { shipping_address }: CheckoutResult): Promise<boolean> {
  if (!shipping_address.address_1) return true;
  const stored = await session.store.get(session.keyOf('shipping'));
  return stored ? JSON.parse(stored).copied.includes(streetOf(shipping_address)) : false;
}

/** Only within the cart's turn. */
export async function placeOrder(session: Session, input: Input, signal: Signal): Promise<CheckoutResult> {
  const earlier = await earlierOrder(session, signal);
  if (earlier) return earlier;

  // This read makes the draft, whose id is the only way to the order once the reply is lost.
  const draft = await session.send('GET', 'checkout', checkoutSchema(), { signal });
  const billing_address = { ...draft.billing_address, ...input.billing_address };
  const isCopied = !input.shipping_address && (await shipsToBilling(session, draft));
  // Both streets, because the shop may refuse the checkout before or after it takes the new one.
  const copied = isCopied ? [draft.shipping_address, billing_address].map(streetOf) : [];
  await session.store.set(session.keyOf('shipping'), JSON.stringify({ version: 1, copied }), REMEMBERED_MS);
  const shipping = isCopied ? billing_address : input.shipping_address;
  const body = {
    ...input,
    billing_address,
    shipping_address: without({ ...draft.shipping_address, ...shipping }, 'email'),
  };
  const { payment_method = '', customer_note = '' } = input;
  const attempt = { ...draft, billing_address, payment_method, customer_note };
  const stored: StoredAttempt = { version: 1, attempt, sentAt: Date.now() };
  await session.store.set(session.keyOf('checkout'), JSON.stringify(stored), REMEMBERED_MS);

  try {
    const result = await session.send('POST', 'checkout', checkoutSchema(), { body, signal });
    // A store that fails now must not hide the order.
    await forgetAttempt(session).catch(() => {});
    return result;
  } catch (error) {
    if (error instanceof StorewireError && error.outcomeUnknown) return recover(session, attempt, error, signal);
    // A browser or a proxy may resend a request whose connection broke, and the shop then refuses the second.
    const isRepeat = error instanceof ApiError && error.code === 'woocommerce_rest_cart_empty';
    const placed = isRepeat && (await earlierOrder(session, signal));
    if (placed) return placed;
    if (error instanceof ApiError) await forgetAttempt(session).catch(() => {});
    throw error;
  }
}
