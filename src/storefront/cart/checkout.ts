/** Places a cart's order once, whatever happens to the reply. */
import type * as z from 'zod/mini';
import { sleep } from '../../core/abort.js';
import { ApiError, StorewireError } from '../../core/errors.js';
import type { Signal } from '../../query/source.js';
import { PAYMENT_FAILED } from '../errors.js';
import { readOrder } from '../order.js';
import { type CheckoutResult, checkoutSchema, type StoreOrder } from '../schemas/order.js';
import { wholeAddresses } from './addresses.js';
import type { checkoutInput } from './inputs.js';
import { REMEMBERED_MS, type Session } from './session.js';

type Input = z.output<ReturnType<typeof checkoutInput>>;
type Addresses = Awaited<ReturnType<typeof wholeAddresses>>;

/** A checkout whose order may yet be placed or paid without our hearing of it, as the store holds it. */
interface StoredAttempt {
  readonly version: 1;
  /** The draft, with what the request would change in it. */
  readonly attempt: CheckoutResult;
  /** In milliseconds since 1970. 0 once the shop has answered. */
  readonly sentAt: number;
}

/** The shop may still be at work on a request whose reply was lost. */
const WAITS_MS = [0, 250, 500, 1000, 2000];
/** How long a gateway may take over a payment. Until then, a repeat could charge the same order twice. */
const PAYMENT_SECONDS = 60;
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

const isPlaced = ({ status }: { status: string }): boolean => !NOT_PLACED.includes(status);

/**
 * Gives an order that is known to be placed, and forgets the attempt unless the cart may still hold its goods. Emptying
 * the cart is left to the gateway. After one that does not, or a crash, the next checkout would buy it all again.
 */
async function settle(session: Session, result: CheckoutResult, signal: Signal): Promise<CheckoutResult> {
  try {
    for (const { key } of (await session.read(signal)).items) await session.post('remove-item', { key }, signal);
    await forgetAttempt(session);
  } catch {
    // Nothing that fails now may hide the order.
  }
  return result;
}

/** The order of an earlier checkout that ended unanswered or unpaid, if it went through after all. */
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
  // An order's total has at most two decimals, and a cart's may have more.
  const isNewPurchase = items.length > 0 && Math.abs(+totals.total_price - +order.totals.total_price) > 0.006;
  return isNewPurchase ? undefined : settle(session, resultOf(attempt, order), signal);
}

async function recover(session: Session, attempt: CheckoutResult, lost: StorewireError, signal: Signal) {
  let order: StoreOrder | undefined;
  try {
    for (const ms of WAITS_MS) {
      await sleep(ms, signal);
      order = await lookUp(session, attempt, signal);
      if (order && isPlaced(order)) return await settle(session, resultOf(attempt, order), signal);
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

async function rememberAttempt(session: Session, attempt: CheckoutResult, sentAt: number): Promise<void> {
  const stored: StoredAttempt = { version: 1, attempt, sentAt };
  await session.store.set(session.keyOf('checkout'), JSON.stringify(stored), REMEMBERED_MS);
}

/** The shop charges what the cart comes to now: it lowers a quantity to the stock, or takes another rate, without a word. */
async function checkTotal(session: Session, expected: string, addresses: Addresses, signal: Signal): Promise<void> {
  let cart = await session.post('update-customer', addresses, signal);
  if (!cart.needs_shipping) {
    // The checkout then takes the billing address for both, and tax may depend on either.
    cart = await session.post('update-customer', { ...addresses, shipping_address: addresses.billing_address }, signal);
  }
  const { total_price } = cart.totals;
  if (Number(total_price) === Number(expected)) return;
  const message = `The cart now comes to ${total_price}, not ${expected}. No order was placed.`;
  throw new ApiError(message, { status: 409, code: 'total_changed', details: { cart } });
}

/** A gateway may quote a card's number or token in its refusal. Plain words, such as a method's name, stay readable. */
const tokensIn = ({ payment_data = [] }: Input): string[] =>
  payment_data.map(({ value }) => String(value)).filter((text) => text.length >= 8 && /\d/.test(text));

/** Only within the cart's turn. */
export async function placeOrder(session: Session, given: Input, signal: Signal): Promise<CheckoutResult> {
  const earlier = await earlierOrder(session, signal);
  if (earlier) return earlier;

  const { expected_total, ...input } = given;
  // This read makes the draft, whose id is the only way to the order once the reply is lost.
  const readDraft = () => session.send('GET', 'checkout', checkoutSchema(), { signal });
  let draft = await readDraft();
  const addresses = await wholeAddresses(session, draft, input.billing_address, input.shipping_address);
  if (expected_total !== undefined) {
    await checkTotal(session, expected_total, addresses, signal);
    // An unpaid order serves as the draft only while the cart's total stays the same.
    if (draft.status !== 'checkout-draft') draft = await readDraft();
  }
  const { payment_method = '', customer_note = '' } = input;
  const attempt = { ...draft, billing_address: addresses.billing_address, payment_method, customer_note };
  await rememberAttempt(session, attempt, Date.now());

  try {
    const body = { ...input, ...addresses };
    const result = await session.send('POST', 'checkout', checkoutSchema(), { body, signal, secrets: tokensIn(input) });
    if (input.create_account && !result.customer_id) {
      const message = `Order ${result.order_id} is a guest's: the shop does not create accounts at checkout.`;
      session.connection.api.settings.warn({ code: 'ignored_input', message, path: 'create_account' });
    }
    if (isPlaced(result)) return await settle(session, result, signal);
    // The cart stays full while the shopper pays elsewhere. Only a guest's order can be looked up afterwards.
    const unpaid = { ...result, payment_result: draft.payment_result };
    await (result.customer_id ? forgetAttempt(session) : rememberAttempt(session, unpaid, 0)).catch(() => {});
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
