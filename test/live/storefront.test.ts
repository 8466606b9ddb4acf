import { expect, onTestFinished, test } from 'vitest';
import { storefrontSuite } from '../contract/storefront-suite.js';
import { liveShopOptions } from './shop.js';

const { woo, client, tag, product, address } = storefrontSuite(liveShopOptions, { isFake: false });

test.each([
  [0, '1990', '1990', '3980', '3980'],
  [3, '1.234', '1.234', '2.468', '2.470'],
])('a shop with %i decimals', async (decimals, regular_price, price, line_total, subtotal) => {
  const setting = 'settings/general/woocommerce_price_num_decimals';
  const { value } = await woo.request('GET', setting);
  onTestFinished(() => woo.request('PUT', setting, { body: { value } }));
  await woo.request('PUT', setting, { body: { value: String(decimals) } });
  const { id } = await product(`decimals ${decimals}`, { regular_price });

  const found = await client().products().search(tag).where('min_price', price).where('max_price', price).get();
  expect(found).toMatchObject([{ id, prices: { price, currency_minor_unit: decimals } }]);
  const cart = client().cart();
  expect((await cart.add({ id, quantity: 2 })).items).toMatchObject([{ totals: { line_total } }]);
  const { order_id, order_key: key } = await cart.checkout({ billing_address: address, payment_method: 'cod' });
  const order = await client().order(order_id, { key, billing_email: address.email });
  expect(order).toMatchObject({ items: [{ totals: { line_total } }], totals: { subtotal } });
});
