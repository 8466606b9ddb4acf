import { readFileSync } from 'node:fs';
import { CartExpiredError, Storefront } from 'storewire/storefront';
import { expect, test } from 'vitest';
import { MUG, purchase, setUp } from './support.js';

/** Replies of WooCommerce 10.5.2, on invented data. */
const recorded = (name): any =>
  JSON.parse(readFileSync(new URL('fixtures/bodies.json', import.meta.url), 'utf8'))[name];

function answering(...bodies): any {
  const fetch = async () => {
    const body = bodies.length > 1 ? bodies.shift() : bodies[0];
    return Response.json(body, { status: body.data?.status ?? 200, headers: { 'cart-token': 'token' } });
  };
  return new Storefront({ url: 'https://shop.example', fetch, validation: 'strict' });
}

/** The path of every value, with lists taken as their first item. */
function pathsOf(value, prefix = ''): string[] {
  if (Array.isArray(value)) return [prefix, ...(value.length > 0 ? pathsOf(value[0], `${prefix}[]`) : [])];
  if (typeof value !== 'object' || value === null) return [prefix];
  return [prefix, ...Object.entries(value).flatMap(([key, child]) => pathsOf(child, `${prefix}.${key}`))];
}

test('products, variations and categories', async () => {
  expect(await answering(recorded('products')).products().get()).toMatchObject([
    {
      name: 'demo-Tea & cake',
      prices: { price: '9.99', regular_price: '12.50', currency_minor_unit: 2 },
      add_to_cart: { description: 'Add to cart: “demo-Tea & cake”', url: expect.stringContaining('1177&add') },
    },
    { prices: { price_range: { min_amount: '11.00', max_amount: '30.00' } } },
  ]);
  expect(await answering(recorded('variation')).products().find(1190)).toMatchObject({ prices: { price: '30.00' } });
  expect(await answering(recorded('categories')).categories().get()).toEqual(recorded('categories'));
});

test('a cart has no amount left in minor units', async () => {
  const cart = await answering(recorded('cart')).cart().get();
  expect(cart.totals).toMatchObject({
    total_price: '79.97',
    tax_lines: [{ name: 'ÁFA', price: '17.00', rate: '27%' }],
  });
  expect(cart.items[0].prices.raw_prices).toMatchObject({ precision: 6, regular_price: '12.500000' });
  expect(cart.shipping_rates[0].items[0].name).toBe('demo-Tea & cake');
  expect(JSON.stringify(cart).match(/"\w+":"\d+"/g)).toEqual(Array(3).fill('"postcode":"9021"'));
  expect((await answering(recorded('cart-empty')).cart().get()).totals.total_shipping).toBeNull();
});

test('a checkout and its order', async () => {
  const shop = answering(recorded('checkout-draft'), recorded('checkout'), recorded('order'));
  expect(await shop.cart('token').checkout(purchase)).toEqual(recorded('checkout'));
  const order = await shop.order(1658, { key: 'wc_order_sqqCH24GLCACS', billing_email: 'buyer@example.com' });
  expect(order.totals).toMatchObject({ subtotal: '49.98', total_refund: '0.00', total_price: '68.56' });
  expect(JSON.stringify(order).match(/"\w+":"\d+"/g)).toEqual([
    '"rate":"27"',
    '"postcode":"9021"',
    '"postcode":"9021"',
  ]);
});

test('refusals', async () => {
  const add = (name) => answering(recorded(name)).cart('token').add({ id: 1 });
  await expect(add('error-stock')).rejects.toThrow('"demo-Tea & cake"');
  await expect(add('error-coupon')).rejects.toThrow('Coupon "nope" cannot');
  await expect(add('error-missing-nonce')).rejects.toThrow(CartExpiredError);
});

test('the fake sends every field that the shop does', async () => {
  const { fake, shop } = setUp();
  const cart = shop.cart();
  await cart.add({ id: MUG });
  await cart.applyCoupon('welcome10');
  const raw = async (path, body?) => {
    const init = { headers: { 'cart-token': cart.token, 'content-type': 'application/json' } };
    const post = body && { method: 'POST', body: JSON.stringify(body) };
    return (await fake.fetch(`${fake.url}/wp-json/wc/store/v1/${path}`, { ...init, ...post })).json();
  };
  const replies: any = { products: await raw('products'), cart: await raw('cart') };
  replies['checkout-draft'] = await raw('checkout');
  replies.checkout = await raw('checkout', { ...purchase, shipping_address: purchase.billing_address });
  const { order_id, order_key } = replies.checkout;
  replies.order = await raw(`order/${order_id}?key=${order_key}&billing_email=${purchase.billing_address.email}`);
  replies.categories = await raw('products/categories');
  for (const [name, reply] of Object.entries(replies))
    expect(pathsOf(reply), name).toEqual(expect.arrayContaining(pathsOf(recorded(name))));
});
