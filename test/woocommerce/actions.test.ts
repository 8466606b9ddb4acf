import { ConfigError, WooCommerce } from 'storewire';
import { createFakeShop } from 'storewire/testing';
import { expect, test } from 'vitest';
import { recorded, refusal, shop } from './support.js';

test('an email without a template is the order details', async () => {
  const { woo, routes, last } = shop({ '*': { message: 'Sent.' } });
  await woo.orders().sendEmail(7);
  await woo.orders().sendEmail(7, { template_id: 'customer_invoice' });
  expect(routes()).toEqual(['POST orders/7/actions/send_order_details', 'POST orders/7/actions/send_email']);
  expect(last().body).toEqual({ template_id: 'customer_invoice' });
});

test('an email whose outcome is unknown is not sent again', async () => {
  const { woo, requests } = shop({ '*': new Response('', { status: 504 }) }, { retries: 3 });
  await expect(woo.orders().sendEmail(7)).rejects.toMatchObject({ outcomeUnknown: true });
  expect(requests).toHaveLength(1);
});

test.each([
  (woo) => woo.orders().sendEmail(7, { template: 'customer_invoice' }),
  (woo) => woo.orders().sendEmail('7/notes'),
  (woo) => woo.orders().where('status', 'completed').sendEmail(7),
  (woo) => woo.orders().receipt(7, { expiration_days: 0 }),
  (woo) => woo.products().duplicate(0),
  (woo) =>
    woo
      .products()
      .variations(7)
      .generate({ default_values: { price: 3 } }),
  async (woo) => woo.products().where('global_unique_id', '1234,5678').get(),
])('refuses %s before any request', async (call) => {
  const { woo, requests } = shop();
  await expect(call(woo)).rejects.toThrow(ConfigError);
  expect(requests).toEqual([]);
});

test('a copy that cannot be read back is named, and not called a failure to copy', async () => {
  const { woo } = shop({ 'POST products/7/duplicate': { id: 8 }, 'GET products/8': refusal(401, 'cannot_view') });
  await expect(woo.products().duplicate(7)).rejects.toMatchObject({
    outcomeUnknown: true,
    message: expect.stringContaining('to product 8'),
  });
});

function variable(...sizes) {
  const attributes = sizes.map((length) => ({ variation: true, options: Array.from({ length }, (_, at) => `${at}`) }));
  return { ...recorded('product'), id: 7, type: 'variable', attributes };
}

test.each([
  ['goes on past the limit of one request', [15, 15], [99, 99, 27], 225],
  ['stops when some existed before', [15, 15], [99, 3], 102],
  ['stops on a shop that never sees its own variations', [11, 9], [99, 99, 99], 99],
])('generate() %s', async (_, sizes, rounds, count) => {
  const generate = () => ({ count: rounds.shift() });
  const { woo } = shop({ 'GET products/7': variable(...sizes), 'POST products/7/variations/generate': generate });
  expect(await woo.products().variations(7).generate()).toEqual({ count, deleted_count: 0 });
});

test('generate() refuses a product with nothing to vary', async () => {
  const { woo, routes } = shop({ 'GET products/7': variable() });
  await expect(woo.products().variations(7).generate()).rejects.toThrow(/variation: true/);
  expect(routes()).toEqual(['GET products/7']);
});

test('a GTIN finds its product alone', async () => {
  const products = new WooCommerce(createFakeShop().options).products();
  const { id } = await products.create({ name: 'Mug', global_unique_id: '5901234123457' });
  await products.create({ name: 'Cup', global_unique_id: '5901234123464' });
  expect(await products.where('global_unique_id', '5901234123457').select('id').get()).toEqual([{ id }]);
});

test('a shop without GTINs is not asked for one', async () => {
  const old = { endpoints: [{ methods: ['GET'], args: { sku: {} } }], schema: { properties: { sku: {} } } };
  const { woo } = shop({ 'OPTIONS products': old, 'GET products': [recorded('product')] });
  await expect(woo.products().where('global_unique_id', '5901234123457').get()).rejects.toThrow(/too old/);
});
