import { signalOf } from '../../core/call-options.js';
import { ApiError } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import { parseInput } from '../../core/schema/input.js';
import { show } from '../../core/values.js';
import type { Signal } from '../../query/source.js';
import type { CartContents, CartItem } from '../schemas/cart.js';
import type { CheckoutResult } from '../schemas/order.js';
import { withBlankState } from './addresses.js';
import { forgetAttempt, placeOrder } from './checkout.js';
import {
  addressesInput,
  type CartAddresses,
  type CartItemInput,
  type CheckoutInput,
  checkoutInput,
  itemInput,
  nameInput,
  quantityInput,
  shippingChoiceInput,
} from './inputs.js';
import type { Session } from './session.js';

/** Which rate to ship a package by. */
export interface ShippingChoice {
  /** From the package's `shipping_rates`, such as `flat_rate:2`. */
  rate_id: string;
  /**
   * The parcel that the rate is for, when the cart ships in several.
   * @default every package
   */
  package_id?: number | string | undefined;
}

/** Whether the line's quantity can be that many more than one which the shop accepts. It fits any other to its limits. */
function tookAll({ quantity, quantity_limits: { minimum, multiple_of } }: CartItem, added: number): boolean {
  const steps = (count: number): number => Number((count / multiple_of).toFixed(4));
  const before = steps(quantity - added);
  return before === 0 || (Number.isInteger(before) && before >= steps(minimum));
}

/**
 * One shopper's cart, from `shop.cart()`. It is never cached, and its calls go out in turn, even from several objects.
 * Each throws a `CartExpiredError` once the shop no longer takes the token.
 */
export class Cart {
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  /** The newest token, good for 48 hours. Whoever has it has the cart and its addresses. Undefined before a new cart's first call. */
  get token(): string | undefined {
    return this.#session.token;
  }

  /** What the cart holds now. */
  async get(options?: CallOptions): Promise<CartContents> {
    const signal = signalOf(options);
    return this.#session.inTurn(async (fresh) => fresh ?? this.#session.read(signal), signal);
  }

  /**
   * Adds to what is there already. It is never resent: after an error with `outcomeUnknown`, look at `get()`.
   *
   * @example
   * const cart = new Storefront({ url: 'https://shop.example' }).cart(localStorage.getItem('cart'));
   * await cart.add({ id: 7, quantity: 2 });
   */
  async add(item: CartItemInput, options?: CallOptions): Promise<CartContents> {
    // WooCommerce 9 takes a missing quantity for 0 when the cart has the product already.
    const { id, quantity = 1, variation, plugin_fields } = parseInput(itemInput(), item, 'cart.add()');
    const contents = await this.#inTurn(options, async (signal) => {
      // What is added after an unconfirmed checkout is a new purchase.
      await forgetAttempt(this.#session);
      return this.#session.post('add-item', { ...plugin_fields, id, quantity, variation }, signal);
    });
    const own = contents.items.filter((line) => line.id === id);
    // The line of a variable product has the variation's id.
    const lines = own.length > 0 || !variation ? own : contents.items.filter((line) => line.type === 'variation');
    if (lines.length > 0 && !lines.some((line) => tookAll(line, quantity))) this.#warnOfQuantity(id, quantity);
    return contents;
  }

  /** Sets the quantity of the line with this `key`. 0 removes the line. */
  async update(key: string, quantity: number, options?: CallOptions): Promise<CartContents> {
    if (parseInput(quantityInput(), quantity, 'the quantity of cart.update()') === 0) return this.remove(key, options);
    const body = { key: parseInput(nameInput(), key, 'cart.update()'), quantity };
    return this.#inTurn(options, async (signal) => {
      const contents = await this.#session.post('update-item', body, signal);
      const line = contents.items.find((one) => one.key === key);
      if (!line || line.quantity === quantity) return contents;
      this.#warnOfQuantity(line.id, quantity);
      // To 2.5 the shop answers with a quantity of 2 and the price of 2.5, and its next request rounds that to 3.
      return this.#session.read(signal);
    });
  }

  /** Removes the line with this `key`. An unknown key is refused. */
  async remove(key: string, options?: CallOptions): Promise<CartContents> {
    return this.#post('remove-item', { key: parseInput(nameInput(), key, 'cart.remove()') }, options);
  }

  /** The code's case does not matter. One that does not apply is refused, with the shop's reason. */
  async applyCoupon(code: string, options?: CallOptions): Promise<CartContents> {
    return this.#post('apply-coupon', { code: parseInput(nameInput(), code, 'cart.applyCoupon()') }, options);
  }

  /** A code that is not in the cart is refused. */
  async removeCoupon(code: string, options?: CallOptions): Promise<CartContents> {
    return this.#post('remove-coupon', { code: parseInput(nameInput(), code, 'cart.removeCoupon()') }, options);
  }

  /** Sets the addresses. The shop then works out tax and `shipping_rates`, and selects the first rate. */
  async updateCustomer(addresses: CartAddresses, options?: CallOptions): Promise<CartContents> {
    const given = parseInput(addressesInput(), addresses, 'cart.updateCustomer()');
    return this.#inTurn(options, async (signal) => {
      const billing_address = await withBlankState(this.#session, given.billing_address);
      return this.#session.post('update-customer', { ...given, billing_address }, signal);
    });
  }

  /**
   * A rate that the shop does not offer throws an `ApiError` with the code `shipping_rate_ignored` and the cart in
   * `details.cart`. The shop may then have gone back to its first rate.
   */
  async selectShippingRate(choice: ShippingChoice, options?: CallOptions): Promise<CartContents> {
    const { rate_id, package_id } = parseInput(shippingChoiceInput(), choice, 'cart.selectShippingRate()');
    const cart = await this.#post('select-shipping-rate', { rate_id, package_id }, options);
    const packages = cart.shipping_rates.filter(
      (one) => String(one.package_id) === String(package_id ?? one.package_id),
    );
    const selected = packages.map(({ shipping_rates }) => shipping_rates.find((rate) => rate.selected)?.rate_id);
    if (selected.length > 0 && selected.every((id) => id === rate_id)) return cart;
    const offered = packages.flatMap(({ shipping_rates }) => shipping_rates.map((rate) => rate.rate_id));
    throw new ApiError(`The shop ignored the shipping rate ${show(rate_id)}. It offers ${show(offered)}.`, {
      status: 400,
      code: 'shipping_rate_ignored',
      details: { cart },
    });
  }

  /** Passes data to the callback that a plugin has registered under `namespace`. */
  async updateExtension(namespace: string, data: object, options?: CallOptions): Promise<CartContents> {
    const body = { namespace: parseInput(nameInput(), namespace, 'cart.updateExtension()'), data };
    return this.#post('extensions', body, options);
  }

  /**
   * Places the order. If the reply is lost, it finds the order and returns it. If it cannot tell, the error has
   * `outcomeUnknown`, and the next call looks for that order first.
   *
   * @example
   * const cart = new Storefront({ url: 'https://shop.example' }).cart(localStorage.getItem('cart'));
   * const billing_address = { first_name: 'Anna', last_name: 'Minta', email: 'anna@example.com', country: 'HU' };
   * const { order_id, payment_result } = await cart.checkout({ billing_address, payment_method: 'cod' });
   */
  async checkout(input: CheckoutInput, options?: CallOptions): Promise<CheckoutResult> {
    const checked = parseInput(checkoutInput(), input, 'cart.checkout()');
    return this.#inTurn(options, (signal) => placeOrder(this.#session, checked, signal));
  }

  #inTurn<Value>(options: CallOptions | undefined, work: (signal: Signal) => Promise<Value>): Promise<Value> {
    const signal = signalOf(options);
    return this.#session.inTurn(() => work(signal), signal);
  }

  #post(verb: string, body: object, options: CallOptions | undefined): Promise<CartContents> {
    return this.#inTurn(options, (signal) => this.#session.post(verb, body, signal));
  }

  #warnOfQuantity(id: number, quantity: number): void {
    const message = `The shop took another quantity of product ${id} than ${quantity}, because of the product's limits.`;
    this.#session.connection.api.settings.warn({ code: 'ignored_input', message, id, path: 'quantity' });
  }
}
