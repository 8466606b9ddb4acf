import { inspect } from 'node:util';
import { memoryStore, WooCommerce } from 'storewire';
import { Storefront } from 'storewire/storefront';
import { describe, expect, test } from 'vitest';
import { MUG, purchase, setUp } from './support.js';

/** A cart of one mug. Its first checkout goes to `onCheckout`, which stands for the shop or the network. */
async function cartWhose(onCheckout, options = {}) {
  const { fake, sent } = setUp();
  const woo = new WooCommerce(fake.options);
  const setDraft = (status) =>
    woo.orders().update(fake.orders.all()[0]!.id, { status, billing: purchase.billing_address });
  let isFirst = true;
  function fetch(url, init) {
    if (!isFirst || init.method !== 'POST' || !url.endsWith('/checkout')) return fake.fetch(url, init);
    isFirst = false;
    return onCheckout({ forward: () => fake.fetch(url, { ...init, signal: null }), setDraft, fake });
  }
  const cart = new Storefront({ url: fake.url, fetch, ...options }).cart();
  await cart.add({ id: MUG });
  return { cart, fake, sent, setDraft, statuses: () => fake.orders.all().map(({ status }) => status) };
}

const lost = () => Promise.reject(new TypeError('fetch failed'));

describe.concurrent('after a lost reply', () => {
  test.each([
    { type: 'truncate' },
    { type: 'status', status: 500, applied: true },
    { type: 'rewrite', body: () => ({}) },
  ])('the order is found: $type', async (fault) => {
    const { cart, statuses, sent } = await cartWhose(({ forward, fake }) => {
      fake.inject(fault);
      return forward();
    });
    expect(await cart.checkout(purchase)).toMatchObject({ order_id: 1001, status: 'processing' });
    expect(statuses()).toEqual(['processing']);
    expect(sent().filter((request) => request === 'POST checkout')).toHaveLength(1);
  });

  test('a request that never arrived is reported, and a repeat places the same draft', async () => {
    const { cart, statuses } = await cartWhose(lost);
    const error = await cart.checkout(purchase).catch((thrown) => thrown);
    expect(error).toMatchObject({ outcomeUnknown: true, message: expect.stringContaining('Order 1001') });
    expect(statuses()).toEqual(['checkout-draft']);
    expect((await cart.checkout(purchase)).order_id).toBe(1001);
    expect(statuses()).toEqual(['processing']);
  });

  test('a crash between the order and emptying the cart leaves nothing to buy again', async () => {
    const { cart, statuses } = await cartWhose(({ setDraft }) => setDraft('processing').then(lost));
    const [first, second]: any = await Promise.allSettled([cart.checkout(purchase), cart.checkout(purchase)]);
    expect([first.value.order_id, second.reason.code]).toEqual([1001, 'woocommerce_rest_cart_empty']);
    expect(statuses()).toEqual(['processing']);
  });

  test('a repeat waits for a payment that is under way, and does not start another', async () => {
    const { cart, statuses, setDraft, sent } = await cartWhose(({ setDraft }) => setDraft('pending').then(lost));
    const payment_result = { payment_status: 'pending', redirect_url: '' };
    expect(await cart.checkout(purchase)).toMatchObject({ order_id: 1001, status: 'pending', payment_result });
    setTimeout(() => setDraft('completed'), 500);
    expect(await cart.checkout(purchase)).toMatchObject({ order_id: 1001, status: 'completed' });
    expect(sent()).not.toContain('POST checkout');
    expect(statuses()).toEqual(['completed']);
  });

  test('a minute later, a repeat pays for the same pending order', async () => {
    const memory = memoryStore();
    const set = (key, text) => memory.set(key, JSON.stringify({ ...JSON.parse(text), sentAt: Date.now() - 60_000 }));
    const store = { ...memory, set };
    const { cart, statuses } = await cartWhose(({ setDraft }) => setDraft('pending').then(lost), { store });
    expect((await cart.checkout(purchase)).status).toBe('pending');
    expect((await cart.checkout(purchase)).order_id).toBe(1001);
    expect(statuses()).toEqual(['processing']);
  });

  test('a failed payment is an error', async () => {
    const { cart } = await cartWhose(({ setDraft }) => setDraft('failed').then(lost));
    await expect(cart.checkout(purchase)).rejects.toMatchObject({ code: 'payment_failed', outcomeUnknown: false });
  });

  test('an order that has moved to a new account is not placed again', async () => {
    const { cart, statuses } = await cartWhose(async ({ fake }) => {
      await new WooCommerce(fake.options).orders().update(1001, { status: 'processing', customer_id: 2 });
      return lost();
    });
    for (const _twice of [1, 2]) await expect(cart.checkout(purchase)).rejects.toMatchObject({ outcomeUnknown: true });
    expect(statuses()).toEqual(['processing']);
  });
});

describe('after an abort in flight', () => {
  async function aborted(options = {}) {
    const controller = new AbortController();
    const made = await cartWhose(({ forward }) => forward().finally(() => controller.abort()), options);
    await expect(made.cart.checkout(purchase, { signal: controller.signal })).rejects.toMatchObject({
      outcomeUnknown: true,
    });
    return made;
  }

  test('another client that shares the store gets the order', async () => {
    const store = memoryStore();
    const { cart, fake, statuses } = await aborted({ store });
    const other = new Storefront({ ...fake.storefrontOptions, store }).cart(cart.token);
    expect((await other.checkout(purchase)).order_id).toBe(1001);
    expect(statuses()).toEqual(['processing']);
  });

  test('the same goods, added again, are a new order', async () => {
    const { cart } = await aborted();
    await cart.add({ id: MUG });
    expect((await cart.checkout(purchase)).order_id).toBe(1002);
  });

  test('goods that another process has added are a new order too', async () => {
    const { cart, fake } = await aborted();
    await new Storefront({ ...fake.storefrontOptions, store: memoryStore() })
      .cart(cart.token)
      .add({ id: MUG, quantity: 2 });
    expect((await cart.checkout(purchase)).order_id).toBe(1002);
  });
});

describe('with a gateway that leaves the cart full', () => {
  const answering =
    (status, more = {}) =>
    async ({ setDraft }) => {
      const { id, order_key, billing } = await setDraft(status);
      return Response.json({ order_id: id, order_key, status, billing_address: billing, ...more });
    };

  test('a double click pays once', async () => {
    const { cart, statuses } = await cartWhose(answering('processing'));
    const [first, second]: any = await Promise.allSettled([cart.checkout(purchase), cart.checkout(purchase)]);
    expect([first.value.order_id, second.reason.code]).toEqual([1001, 'woocommerce_rest_cart_empty']);
    expect(statuses()).toEqual(['processing']);
  });

  test("an order that was paid on the gateway's page is not placed again", async () => {
    const { cart, statuses, setDraft } = await cartWhose(answering('pending'));
    await cart.checkout(purchase);
    await setDraft('completed');
    expect(await cart.checkout(purchase)).toMatchObject({ order_id: 1001, status: 'completed' });
    expect([statuses(), (await cart.get()).items]).toEqual([['completed'], []]);
  });

  test('an order that was not paid there can be paid in another way', async () => {
    const { cart, statuses } = await cartWhose(answering('pending'));
    await cart.checkout(purchase);
    expect(await cart.checkout(purchase)).toMatchObject({ order_id: 1001, status: 'processing' });
    expect(statuses()).toEqual(['processing']);
  });

  test('an account that the shop did not create is a warning, and the note is plain text', async () => {
    const warnings: unknown[] = [];
    const onWarning = (warning) => warnings.push(warning);
    const { cart } = await cartWhose(answering('processing', { customer_note: '&lt;3' }), { onWarning });
    expect((await cart.checkout({ ...purchase, create_account: true })).customer_note).toBe('<3');
    expect(warnings).toMatchObject([{ code: 'ignored_input', path: 'create_account' }]);
  });
});

test("a gateway's refusal, which comes as a whole checkout, gives its reason", async () => {
  const payment_details = [{ key: 'message', value: 'The card &quot;4242&quot; was declined.' }];
  const body = { order_id: 1001, status: 'failed', payment_result: { payment_status: 'failure', payment_details } };
  const { cart } = await cartWhose(async () => Response.json(body, { status: 400 }));
  await expect(cart.checkout(purchase)).rejects.toMatchObject({
    code: 'payment_failed',
    message: expect.stringContaining('The card "4242" was declined.'),
    details: { order_id: 1001 },
  });
});

describe('without a shipping address', () => {
  const moved = { ...purchase, billing_address: { ...purchase.billing_address, address_1: 'Új utca 2' } };

  test('goods follow a billing address that has changed since an earlier checkout', async () => {
    const { fake, shop } = setUp();
    const cart = shop.cart();
    for (const input of [purchase, moved]) {
      await cart.add({ id: MUG });
      await shop.cart(cart.token).checkout(input);
    }
    expect(
      fake.orders
        .all()
        .map(({ shipping }) => shipping.address_1)
        .sort(),
    ).toEqual(['Példa utca 1', 'Új utca 2']);
  });

  test('goods go to the one that the cart was given', async () => {
    const cart = setUp().shop.cart();
    await cart.updateCustomer({
      billing_address: purchase.billing_address,
      shipping_address: purchase.billing_address,
    });
    await cart.add({ id: MUG });
    expect((await cart.checkout(moved)).shipping_address.address_1).toBe('Példa utca 1');
  });
});

test('a stored attempt of version 1 is read', async () => {
  const { fake, shop } = setUp();
  const cart = shop.cart();
  await cart.add({ id: MUG });
  const { order_id, order_key } = await cart.checkout(purchase);
  const attempt = { order_id, order_key, status: 'checkout-draft', billing_address: { email: 'anna@example.com' } };
  const store = { ...memoryStore(), get: () => JSON.stringify({ version: 1, attempt, sentAt: 1797745247000 }) };
  const again = await new Storefront({ ...fake.storefrontOptions, store }).cart(cart.token).checkout(purchase);
  expect(again).toMatchObject({ order_id, status: 'processing' });
});

test("a gateway's refusal does not repeat the card's token", async () => {
  const code = 'woocommerce_rest_checkout_process_payment_error';
  const refusal = { code, message: 'No such token for woocommerce: tok_1Planted', data: { status: 400 } };
  const { cart } = await cartWhose(() => Response.json(refusal, { status: 400 }));
  const payment_data = [
    { key: 'token', value: 'tok_1Planted' },
    { key: 'plugin', value: 'woocommerce' },
  ];
  const error = await cart.checkout({ ...purchase, payment_data }).catch((thrown) => thrown);
  expect(error).toMatchObject({ code, message: expect.stringContaining('No such token for woocommerce: [redacted]') });
  expect(inspect(error, { depth: null })).not.toContain('tok_1Planted');
});
