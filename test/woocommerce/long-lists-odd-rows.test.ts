import { WooCommerce } from 'storewire';
import { createFakeShop } from 'storewire/testing';
import { expect, test } from 'vitest';

const ids = Array.from({ length: 120 }, (_, index) => 120 - index);
const skus = ids.map((id) => `SKU-${id}`);
const shop = createFakeShop({ orders: 0, products: ids.map((id) => ({ id, sku: `SKU-${id}` })) });
async function fetch(url, init) {
  const response = await shop.fetch(url, init);
  return new Response((await response.text()).replace(/"id":50,/, '"id":"n/a",'), response);
}

test.each([
  ['include', (products) => products.where('include', ids)],
  ['sku', (products) => products.sku(skus)],
  [
    'exclude',
    (products) =>
      products.where(
        'exclude',
        ids.map((id) => id + 1000),
      ),
  ],
])('a long list for %s goes past an unreadable id only with onInvalidRow', async (_, narrow) => {
  const reported: unknown[] = [];
  const woo = new WooCommerce({ ...shop.options, fetch, onInvalidRow: ({ id }) => reported.push(id) });
  const rows = await narrow(woo.products()).get();
  expect([rows.map(({ id }) => id), reported]).toEqual([ids.filter((id) => id !== 50), ['n/a']]);
  await expect(narrow(new WooCommerce({ ...shop.options, fetch }).products()).get()).rejects.toThrow('no readable id');
});
