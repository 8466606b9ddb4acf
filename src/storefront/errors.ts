import { ApiError } from '../core/errors.js';
import type { Fetch } from '../core/options.js';
import { readRow } from '../core/schema/read-row.js';
import { isRecord } from '../core/values.js';
import type { ErrorDialect, Explanation } from '../http/types.js';
import { restErrors } from '../wordpress/rest/errors.js';
import { cartSchema } from './schemas/cart.js';
import { plainText } from './text.js';

/** The shop no longer takes a cart's token, and has changed nothing. Start again with `shop.cart()`. */
export class CartExpiredError extends ApiError {
  protected static override readonly kind: string = 'CartExpiredError';
}

export const PAYMENT_FAILED = 'payment_failed';

/** A gateway's refusal comes as a whole checkout with status 400 or 500, and not as an error. */
function explainPayment(body: unknown): Explanation | undefined {
  if (!isRecord(body) || !isRecord(body.payment_result)) return undefined;
  const { order_id, payment_result } = body;
  const details = [payment_result.payment_details].flat().filter(isRecord);
  const said = details.find(({ key }) => /message$/i.test(String(key)))?.value;
  const message = plainText(String(said ?? 'The payment did not go through'));
  return { code: PAYMENT_FAILED, message, details: { order_id, payment_result }, final: true };
}

/** A 409 brings the cart as it is now, which then gets decimal amounts like any other. */
function readCartIn(details: unknown): void {
  if (!isRecord(details) || !('cart' in details)) return;
  try {
    details.cart = readRow(cartSchema(), details.cart, 'cart', { validation: 'lenient', warn() {}, secrets: [] });
  } catch {
    delete details.cart;
  }
}

export function storeErrors(): ErrorDialect {
  const rest = restErrors();
  return {
    ...rest,
    explain(refusal) {
      const explanation = rest.explain(refusal);
      readCartIn(explanation?.details);
      return explanation ?? (refusal.status >= 400 ? explainPayment(refusal.body) : undefined);
    },
  };
}

/** The shop's rate limit answers 400 with a header of its own. As a 429 with `Retry-After`, it is waited out like any other. */
export function withStandardRateLimit(fetch: Fetch = (url, init) => globalThis.fetch(url, init)): Fetch {
  return async (url, init) => {
    const response = await fetch(url, init);
    const seconds = response?.status >= 400 && response.headers.get('ratelimit-retry-after');
    if (!seconds) return response;
    const headers = new Headers(response.headers);
    headers.set('retry-after', seconds);
    return new Response(response.body, { status: 429, headers });
  };
}
