import { each, readArgs, rowsOf, type Specs } from '../rest/args.js';
import { invalidParams, Refusal } from '../rest/errors.js';
import type { Row, State } from '../state.js';
import { fold, slugify } from '../text.js';
import { variationsOf } from '../wc/pricing.js';
import { ADDRESS } from '../wc/shared.js';
import { stockStatus } from '../wc/stock.js';
import { toOrder } from './purchase.js';
import type { Session } from './sessions.js';
import { isPurchasable, piecesLeft, quantityLimits } from './views.js';

/** Changes the session, or throws. */
type Verb = (state: State, session: Session, body: Row) => void;

export const ADDRESSES: Specs = {
  billing_address: { fields: each('string', [...ADDRESS, 'email']) },
  shipping_address: { fields: each('string', ADDRESS) },
};

export const refusal = (status: number, code: string, message: string, data?: Row): Refusal =>
  new Refusal(status, `woocommerce_rest_${code}`, message, data);

function chosenVariation(state: State, product: Row, choices: readonly Row[]): Row {
  const plain = (name: unknown): string => slugify(String(name).replace(/^attribute_/, ''));
  const choiceOf = ({ name, slug }: Row): Row | undefined =>
    choices.find(({ attribute }) => [name, slug].some((known) => plain(known) === plain(attribute)));
  if (!product.attributes.every((held: Row) => !held.variation || choiceOf(held)))
    throw refusal(400, 'missing_attributes', 'Missing attributes for variable product.');
  const match = variationsOf(state, product).find(({ attributes }) =>
    attributes.every((held: Row) => slugify(held.option) === slugify(choiceOf(held)?.value ?? '')),
  );
  if (!match) throw refusal(400, 'variation_id_from_variation_data', 'No matching variation found.');
  return match;
}

function checkQuantity(state: State, product: Row, quantity: number): void {
  const { minimum, maximum } = quantityLimits(state, product);
  if (quantity < minimum || quantity > maximum)
    throw new Refusal(400, 'invalid_quantity', `The quantity must be from ${minimum} to ${maximum}.`);
}

function itemOf(session: Session, key: unknown): Session['items'][number] {
  const item = session.items.find((candidate) => candidate.key === key);
  if (!item) throw refusal(409, 'cart_invalid_key', 'Cart item does not exist.');
  return item;
}

const addItem: Verb = (state, session, body) => {
  const specs = {
    id: 'integer',
    quantity: 'number',
    variation: rowsOf(each('string', ['attribute', 'value'])),
  } as const;
  const { id, quantity = 1, variation = [] } = readArgs(body, specs);
  const named = state.products.get(id);
  if (!named || named.status === 'trash') throw refusal(400, 'cart_invalid_product', 'There is no such product.');
  const product = named.type === 'variable' ? chosenVariation(state, named, variation) : named;
  const name = `&quot;${product.name}&quot;`;
  if (!isPurchasable(state, product)) throw refusal(400, 'product_not_purchasable', `${name} is not for sale.`);
  if (stockStatus(state, product) === 'outofstock') throw refusal(400, 'product_out_of_stock', `${name} is sold out.`);
  const held = session.items.find((item) => item.id === product.id);
  const wanted = Math.trunc(quantity) + (held?.quantity ?? 0);
  const left = piecesLeft(state, product) ?? wanted;
  if (wanted > left) throw refusal(400, 'product_partially_out_of_stock', `Only ${left} of ${name} are in stock.`);
  if (held) {
    checkQuantity(state, product, wanted);
    held.quantity = wanted;
    return;
  }
  // A new line is fitted to the limits without a word.
  const fitted = Math.max(1, Math.min(wanted, quantityLimits(state, product).maximum));
  session.items.push({ key: product.id.toString(16).padStart(32, '0'), id: product.id, quantity: fitted });
};

export const updateCustomer: Verb = (_state, session, body) => {
  const { billing_address, shipping_address } = readArgs(body, ADDRESSES);
  const billing = { ...session.billing, ...billing_address };
  const shipping = { ...session.shipping, ...shipping_address };
  if (billing.email && !/^[^\s@]+@[^\s@]+\.\w+$/.test(billing.email))
    throw invalidParams({ billing_address: new Refusal(400, 'invalid_email', 'The email address is not valid.') });
  Object.assign(session, { billing, shipping });
};

/** By the route's last part. */
export const CART_VERBS: Readonly<Record<string, Verb>> = {
  'add-item': addItem,
  'update-item'(state, session, body) {
    const { key, quantity } = readArgs(body, { key: 'string', quantity: 'number' });
    const item = itemOf(session, key);
    checkQuantity(state, state.products.get(item.id) as Row, quantity);
    item.quantity = Math.trunc(quantity);
  },
  'remove-item'(_state, session, { key }) {
    session.items.splice(session.items.indexOf(itemOf(session, key)), 1);
  },
  'apply-coupon'(state, session, body) {
    const code = fold(body.code).trim();
    if (session.coupons.includes(code)) throw refusal(400, 'cart_coupon_error', 'The coupon is applied already.');
    try {
      toOrder(state, { ...session, coupons: [...session.coupons, code] });
    } catch (error) {
      const isInvalid = error instanceof Refusal && error.code === 'woocommerce_rest_invalid_coupon';
      throw isInvalid ? refusal(400, 'cart_coupon_error', error.message) : error;
    }
    session.coupons.push(code);
  },
  'remove-coupon'(_state, session, body) {
    const position = session.coupons.indexOf(fold(body.code).trim());
    if (position < 0) throw refusal(409, 'cart_coupon_invalid_code', 'The cart does not have this coupon.');
    session.coupons.splice(position, 1);
  },
  'update-customer': updateCustomer,
  // An unknown rate is stored too, and the first is then used.
  'select-shipping-rate'(_state, session, { package_id, rate_id }) {
    if (Number(package_id ?? 0) === 0) session.rateId = rate_id;
  },
  extensions() {
    throw refusal(400, 'cart_extensions_error', 'No plugin has registered this namespace.');
  },
};
