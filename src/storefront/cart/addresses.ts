/** The addresses to send, where the shop's copy holds something that the shopper never chose. */
import { without } from '../../core/values.js';
import type { CheckoutResult } from '../schemas/order.js';
import { REMEMBERED_MS, type Session } from './session.js';

type Given = Record<string, unknown> | undefined;

/** On every request the shop fills an empty billing state with its own, whatever the country, so that one is sent again. */
export async function withBlankState(session: Session, billing: Given): Promise<Given> {
  const key = session.keyOf('state');
  if (billing?.state === undefined) {
    const stored = await session.store.get(key);
    return stored && JSON.parse(stored).isBlank ? { ...billing, state: '' } : billing;
  }
  await session.store.set(key, JSON.stringify({ version: 1, isBlank: billing.state === '' }), REMEMBERED_MS);
  return billing;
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

/** A checkout needs both addresses whole. What the caller left out is the draft's. */
export async function wholeAddresses(session: Session, draft: CheckoutResult, billing: Given, shipping: Given) {
  const billing_address = { ...draft.billing_address, ...(await withBlankState(session, billing)) };
  const isCopied = !shipping && (await shipsToBilling(session, draft));
  // Both streets, because the shop may refuse the checkout before or after it takes the new one.
  const copied = isCopied ? [draft.shipping_address, billing_address].map(streetOf) : [];
  await session.store.set(session.keyOf('shipping'), JSON.stringify({ version: 1, copied }), REMEMBERED_MS);
  const shipping_address = without({ ...draft.shipping_address, ...(isCopied ? billing_address : shipping) }, 'email');
  return { billing_address, shipping_address };
}
