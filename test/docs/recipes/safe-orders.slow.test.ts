import { createFakeShop } from 'storewire/testing';
import { expect, test, vi } from 'vitest';
import { recipe, serve } from '../recipe.js';

vi.setConfig({ testTimeout: 180_000 }); // Each test starts two programs.

test.each([
  ['the reply is lost', true],
  ['the request is lost', false],
])('two runs make one order when %s', async (_, applied) => {
  const page = recipe('docs/recipes/safe-orders.md');
  const shop = createFakeShop({ products: [{ sku: 'MUG-1', price: '10' }], orders: 0 });
  shop.inject({ type: 'reset', method: 'POST', applied });
  const launch = { env: await serve(shop), args: ['cart-8f3a', 'MUG-1'] };

  const printed = { code: 0, stdout: page.blocks('text')[0], stderr: '' };
  expect(await page.run('place-order.ts', launch)).toEqual(printed);
  expect(await page.run('place-order.ts', launch)).toEqual(printed);
  expect(shop.orders.all()).toMatchObject([{ status: 'on-hold', line_items: [{ sku: 'MUG-1', quantity: 2 }] }]);
});
