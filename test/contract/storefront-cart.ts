import { CartExpiredError } from 'storewire/storefront';
import { expect, it } from 'vitest';
import { isBefore10 } from './woocommerce-data.js';

export function cartTests({ client, rows, address, warnings, product, send, woo }) {
  const shop = client({ cache: { ttl: 600 } });
  const lines = ({ items }) => items.map(({ id, quantity }) => [id, quantity]);

  it('starts empty, and keeps its contents under every token', async () => {
    const cart = shop.cart();
    expect(cart.token).toBeUndefined();
    expect(await cart.get()).toMatchObject({ items: [], totals: { total_price: '0.00', total_shipping: null } });
    const first = cart.token;
    await cart.add({ id: rows.pen.id });
    for (const token of [first, cart.token]) expect(lines(await shop.cart(token).get())).toEqual([[rows.pen.id, 1]]);
  });

  it('adds up items, a coupon, shipping and tax in decimals', async () => {
    const cart = shop.cart();
    await cart.add({ id: rows.tea.id, quantity: 3 });
    await cart.add({ id: rows.shirt.id, variation: [{ attribute: 'Size', value: 'L' }] });
    await cart.applyCoupon(rows.coupon.code);
    const addressed = await cart.updateCustomer({ billing_address: address, shipping_address: address });
    expect(addressed.billing_address).toMatchObject(address);
    expect(addressed.shipping_rates[0].shipping_rates).toMatchObject([
      { rate_id: rows.post, name: 'Post', price: '4.90', taxes: '1.32', selected: true },
      { rate_id: rows.courier, name: 'Courier', price: '9.00', taxes: '2.43', selected: false },
    ]);

    const contents = await cart.selectShippingRate({ package_id: 0, rate_id: rows.courier });
    expect(contents.totals).toMatchObject({
      total_items: '59.97',
      total_discount: '6.00',
      total_shipping: '9.00',
      total_tax: '17.00',
      total_price: '79.97',
      tax_lines: [{ price: '17.00', rate: '27%' }],
    });
    expect(contents.items).toMatchObject([
      { prices: { price: '9.99', raw_prices: { price: '9.990000' } }, totals: { line_subtotal: '29.97' } },
      { id: rows.large.id, variation: [{ attribute: 'Size', value: 'L' }] },
    ]);
    expect(contents.coupons).toMatchObject([{ code: rows.coupon.code, totals: { total_discount: '6.00' } }]);
    expect(contents.payment_methods).toContain('cod');
    expect((await cart.removeCoupon(rows.coupon.code)).totals.total_discount).toBe('0.00');
    expect((await cart.applyCoupon(rows.coupon.code.toUpperCase())).totals.total_discount).toBe('6.00');
  });

  it('sets quantities and removes lines', async () => {
    const cart = shop.cart();
    const [{ key }] = (await cart.add({ id: rows.pen.id })).items;
    expect(lines(await cart.add({ id: rows.pen.id }))).toEqual([[rows.pen.id, 2]]);
    expect(lines(await cart.update(key, 7))).toEqual([[rows.pen.id, 7]]);
    await expect(cart.remove('nothing')).rejects.toMatchObject({
      status: 409,
      code: 'woocommerce_rest_cart_invalid_key',
      details: { cart: { totals: { total_items: '7.00' } } },
    });
    expect(lines(await cart.update(key, 0))).toEqual([]);
  });

  it('sends parallel writes in turn, also from two objects and two clients', async () => {
    const cart = shop.cart();
    await Promise.all([cart.add({ id: rows.pen.id }), cart.add({ id: rows.pen.id })]);
    const carts = [cart, shop.cart(cart.token), client().cart(cart.token)];
    await Promise.all([...carts.map((one) => one.add({ id: rows.pen.id })), shop.cart(cart.token).get()]);
    expect(lines(await cart.get())).toEqual([[rows.pen.id, 5]]);
  });

  it('keeps shoppers apart on one client', async () => {
    const carts = [1, 2, 3].map(() => shop.cart());
    await Promise.all(carts.map((cart, index) => cart.add({ id: rows.pen.id, quantity: index + 1 })));
    expect(await Promise.all(carts.map(async (cart) => (await cart.get()).items_count))).toEqual([1, 2, 3]);
    const withToken = client({ headers: { 'Cart-Token': carts[2].token } });
    expect((await withToken.cart().get()).items_count).toBe(0);
    expect((await withToken.cart(carts[0].token).get()).items_count).toBe(1);
  });

  it('reports a token that the shop does not take', async () => {
    const good = shop.cart();
    await good.get();
    for (const bad of [`${good.token}x`, 'nonsense']) {
      const cart = shop.cart(bad);
      await expect(cart.get()).rejects.toThrow(CartExpiredError);
      await expect(cart.add({ id: rows.pen.id })).rejects.toThrow(CartExpiredError);
      await expect(cart.checkout({})).rejects.toThrow(CartExpiredError);
      expect(cart.token).toBe(bad);
    }
  });

  it('reports a shipping rate that the shop ignored', async () => {
    const cart = shop.cart();
    await cart.add({ id: rows.pen.id });
    await cart.updateCustomer({ shipping_address: address });
    for (const choice of [{ rate_id: 'flat_rate:999999' }, { package_id: 4, rate_id: rows.courier }]) {
      await expect(cart.selectShippingRate(choice)).rejects.toMatchObject({
        code: 'shipping_rate_ignored',
        details: { cart: { totals: { total_shipping: '4.90' } } },
      });
    }
    expect((await cart.selectShippingRate({ rate_id: rows.courier })).totals.total_shipping).toBe('9.00');
  });

  it("takes another country without the shop's own state", async () => {
    const { billing_address } = await shop.cart().updateCustomer({ billing_address: { country: 'US' } });
    expect(billing_address).toMatchObject({ country: 'US', state: '' });
  });

  it('warns when the shop adds fewer than were asked for', async () => {
    const { id } = await product('single', { sold_individually: true });
    warnings.length = 0;
    expect(lines(await shop.cart().add({ id, quantity: 3 }))).toEqual([[id, 1]]);
    expect(warnings).toMatchObject([{ code: 'ignored_input', id, path: 'quantity' }]);
  });

  it('warns of a quantity that the shop rounds, and gives the price of the one that it keeps', async () => {
    const cart = shop.cart();
    const size = { id: rows.shirt.id, variation: [{ attribute: 'Size', value: 'S' }] };
    warnings.length = 0;
    await cart.add({ ...size, quantity: 2 });
    const [{ key }] = (await cart.add(size)).items;
    expect(warnings).toEqual([]);
    const adding = () => cart.add({ ...size, quantity: 1.5 });
    if (await isBefore10(woo)) return expect(adding()).rejects.toMatchObject({ code: 'rest_invalid_param' });
    expect(lines(await adding())).toEqual([[rows.small.id, 4]]);
    expect((await cart.update(key, 2.25)).items).toMatchObject([{ quantity: 2, totals: { line_subtotal: '22.00' } }]);
    expect(warnings.map(({ id, path }) => [id, path])).toEqual([
      [rows.shirt.id, 'quantity'],
      [rows.small.id, 'quantity'],
    ]);
  });

  it("passes on the shop's refusals, in plain text", async () => {
    const cart = shop.cart();
    const refusals = {
      product_partially_out_of_stock: () => cart.add({ id: rows.tea.id, quantity: 6 }),
      // WooCommerce 9 has the second code.
      '(missing_attributes|variation_id_from_variation_data)': () => cart.add({ id: rows.shirt.id }),
      cart_invalid_product: () => cart.add({ id: 99_999_999 }),
      cart_coupon_error: () => cart.applyCoupon('nope'),
      cart_extensions_error: () => cart.updateExtension('nobody', {}),
    };
    for (const [code, call] of Object.entries(refusals)) {
      const error = await call().catch((thrown) => thrown);
      expect(error).toMatchObject({ status: 400, outcomeUnknown: false });
      expect(error.code).toMatch(new RegExp(`^woocommerce_rest_${code}$`));
      expect(error.message).not.toMatch(/&\w+;/);
    }
  });

  it('never resends add after a lost reply, but does resend a quantity', async () => {
    let losses = 0;
    const cart = client({
      async fetch(url, init) {
        const response = await send(url, init);
        if (init.method === 'GET' || losses-- <= 0) return response;
        await response.text();
        throw new TypeError('fetch failed');
      },
    }).cart();
    losses = 1;
    await expect(cart.add({ id: rows.pen.id })).rejects.toMatchObject({ outcomeUnknown: true });
    const { items } = await cart.get();
    expect(lines({ items })).toEqual([[rows.pen.id, 1]]);
    losses = 1;
    expect(lines(await cart.update(items[0].key, 4))).toEqual([[rows.pen.id, 4]]);
  });
}
