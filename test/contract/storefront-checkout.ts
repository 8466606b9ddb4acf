import { AuthError } from 'storewire';
import { expect, it } from 'vitest';

export function checkoutTests({ client, woo, rows, address, product, ordersOf, send }) {
  const input = { billing_address: address, payment_method: 'cod' };
  const isCheckout = (url, init) => init.method === 'POST' && url.endsWith('/checkout');

  /** A cart with a product of its own, whose orders are then all the cart's. */
  async function filledCart(options = {}) {
    const goods = await product('goods');
    const cart = client(options).cart();
    await cart.add({ id: goods.id, quantity: 2 });
    return { cart, goods, orders: async () => (await ordersOf(goods)).map(({ id, status }) => [id, status]) };
  }

  it('places the order that the merchant sees, and a guest can read it', async () => {
    const { cart, orders } = await filledCart();
    await cart.applyCoupon(rows.coupon.code);
    const result = await cart.checkout({ ...input, customer_note: 'Ring twice' });
    const { order_id, order_key: key } = result;
    expect(result).toMatchObject({ status: 'processing', payment_result: { payment_status: 'success' } });
    expect(result.payment_result.redirect_url).toContain(key);
    expect(await woo.orders().find(order_id)).toMatchObject({
      created_via: 'store-api',
      order_key: key,
      total: '17.65',
      customer_note: 'Ring twice',
      billing: address,
      shipping: { last_name: address.last_name, city: address.city },
    });

    expect(await client().order(order_id, { key, billing_email: address.email.toUpperCase() })).toMatchObject({
      status: 'processing',
      items: [{ quantity: 2, totals: { line_subtotal: '10.00', line_total: '9.00' } }],
      totals: { subtotal: '10.00', total_items: '9.00', total_shipping: '4.90', total_price: '17.65' },
    });
    // WooCommerce 9 asks for the email address only once the order is ten minutes old.
    if (Number.parseInt((await woo.orders().find(order_id)).version, 10) >= 10)
      await expect(client().order(order_id, { key, billing_email: '' })).rejects.toThrow(AuthError);
    await expect(client().order(order_id, { key: 'wrong', billing_email: address.email })).rejects.toThrow(AuthError);

    expect((await cart.get()).items).toEqual([]);
    await expect(cart.checkout(input)).rejects.toMatchObject({ code: 'woocommerce_rest_cart_empty' });
    expect(await orders()).toEqual([[order_id, 'processing']]);
  });

  it("keeps the cart's own shipping address", async () => {
    const { cart } = await filledCart();
    await cart.updateCustomer({ shipping_address: { ...address, city: 'Pécs' } });
    const { order_id } = await cart.checkout(input);
    expect(await woo.orders().find(order_id)).toMatchObject({ billing: { city: 'Győr' }, shipping: { city: 'Pécs' } });
  });

  it("keeps the shop's own state out of an address that has none", async () => {
    const { cart } = await filledCart();
    await cart.updateCustomer({ billing_address: { ...address, state: 'GS' } });
    await cart.updateCustomer({ billing_address: { country: 'HU' } });
    await cart.updateCustomer({ billing_address: { phone: '123' } });
    const { order_id } = await client().cart(cart.token).checkout({ payment_method: 'cod' });
    expect(await woo.orders().find(order_id)).toMatchObject({
      billing: { city: 'Győr', state: '', phone: '123' },
      shipping: { city: 'Győr', state: '' },
    });
  });

  it('places no order at another total than the expected one', async () => {
    const { cart, goods, orders } = await filledCart();
    const { totals } = await cart.updateCustomer({ billing_address: address, shipping_address: address });
    await woo.products().update(goods.id, { manage_stock: true, stock_quantity: 1 });
    await expect(cart.checkout({ ...input, expected_total: totals.total_price })).rejects.toMatchObject({
      code: 'total_changed',
      outcomeUnknown: false,
      details: { cart: { items: [{ quantity: 1 }], totals: { total_price: '12.57' } } },
    });
    const { order_id } = await cart.checkout({ ...input, expected_total: '12.57' });
    expect(await orders()).toEqual([[order_id, 'processing']]);
    expect((await woo.orders().find(order_id)).total).toBe('12.57');
  });

  it('expects the tax of the billing address when nothing is shipped', async () => {
    const cart = client().cart();
    await cart.add({ id: (await product('download', { virtual: true })).id });
    const shipping_address = { ...address, country: 'AT', postcode: '1010' };
    const { order_id } = await cart.checkout({ ...input, shipping_address, expected_total: '6.35' });
    expect((await woo.orders().find(order_id)).total).toBe('6.35');
  });

  it('needs no payment method for a free order', async () => {
    const cart = client().cart();
    await cart.add({ id: rows.leaflet.id });
    const { order_id } = await cart.checkout({ billing_address: address });
    expect(await woo.orders().find(order_id)).toMatchObject({ total: '0.00', date_paid: expect.any(String) });
  });

  it('keeps one draft through every refusal', async () => {
    const { cart, orders } = await filledCart();
    const refusals = {
      missing_email_address: { ...input, billing_address: { ...address, email: undefined } },
      checkout_payment_method_disabled: { ...input, payment_method: 'cheque' },
      checkout_missing_payment_method: { billing_address: address },
    };
    for (const [code, refused] of Object.entries(refusals))
      await expect(cart.checkout(refused)).rejects.toMatchObject({ status: 400, code: `woocommerce_rest_${code}` });
    const [[draftId, status]] = await orders();
    expect(status).toBe('checkout-draft');
    expect((await cart.checkout(input)).order_id).toBe(draftId);
    expect(await orders()).toEqual([[draftId, 'processing']]);
  });

  it('makes one order of a double click', async () => {
    const { cart, orders } = await filledCart();
    const [first, second]: any = await Promise.allSettled([
      cart.checkout(input),
      client().cart(cart.token).checkout(input),
    ]);
    expect(second.reason.code).toBe('woocommerce_rest_cart_empty');
    expect(await orders()).toEqual([[first.value.order_id, 'processing']]);
  });

  it.each<[string, (forward: () => Promise<Response>) => Promise<Response>]>([
    ['is lost', (forward) => forward().then(() => Promise.reject(new TypeError('fetch failed')))],
    [
      'is a 504 while the shop is at work',
      async (forward) => {
        setTimeout(forward, 100);
        return new Response('Gateway Timeout', { status: 504 });
      },
    ],
    ['is the refusal of a request that a proxy sent again', (forward) => forward().then(forward)],
  ])('finds the order when the reply %s', async (_name, disturb) => {
    let posts = 0;
    const { cart, orders } = await filledCart({
      fetch(url, init) {
        if (!isCheckout(url, init)) return send(url, init);
        posts++;
        return disturb(() => send(url, { ...init, signal: null }));
      },
    });
    const result = await cart.checkout(input);
    expect(result).toMatchObject({ status: 'processing', payment_method: 'cod', billing_address: address });
    expect(posts).toBe(1);
    expect(await orders()).toEqual([[result.order_id, 'processing']]);
    expect((await woo.orders().find(result.order_id)).order_key).toBe(result.order_key);
  });

  it('finds it on the next call, from another object, when the shop stayed out of reach', async () => {
    let isDown = false;
    const { cart, orders } = await filledCart({
      retries: 0,
      async fetch(url, init) {
        if (!isDown && !isCheckout(url, init)) return send(url, init);
        if (!isDown) await (await send(url, init)).text();
        isDown = true;
        throw new TypeError('fetch failed');
      },
    });
    await expect(cart.checkout(input)).rejects.toMatchObject({ outcomeUnknown: true });
    const { order_id } = await client().cart(cart.token).checkout(input);
    expect(await orders()).toEqual([[order_id, 'processing']]);
  });
}
