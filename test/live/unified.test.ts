import Big from 'big.js';
import { unified, WooCommerce } from 'storewire';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { liveShopOptions } from './shop.js';

const woo = new WooCommerce({ ...liveShopOptions(), validation: 'strict' });
const shop = unified(woo);
const mark = `unified-${Date.now()}`;
const email = `${mark}+a@example.com`;
const made = { orders: [] as number[], product: 0, customer: 0 };

beforeAll(async () => {
  const product = {
    name: 'Salt & pepper <3',
    sku: mark,
    regular_price: '10.10',
    manage_stock: true,
    stock_quantity: 50,
  };
  made.product = (await woo.products().create(product)).id;
  made.customer = (
    await woo.customers().create({ email, first_name: 'Ann & Bo', billing: { city: 'Győr', country: 'HU' } })
  ).id;
  const line_items = [{ product_id: made.product, quantity: 3 }];
  for (const [status, address] of [
    ['pending', email],
    ['pending', `x${email}`],
    ['checkout-draft', email],
  ] as const) {
    made.orders.push(
      (
        await woo
          .orders()
          .create({ status, billing: { email: address, country: 'HU' }, shipping: { country: 'HU' }, line_items })
      ).id,
    );
  }
});

afterAll(async () => {
  await woo.orders().batch({ delete: made.orders });
  await woo.products().delete(made.product, { force: true });
  await woo.customers().delete(made.customer, { force: true });
});

it('finds an order by its exact email, without the draft, and its lines add up', async () => {
  const query = shop.orders().where('email', email.toUpperCase());
  const [order, ...others] = await query.get();
  expect([order?.id, others, await query.count()]).toEqual([String(made.orders[0]), [], 1]);
  expect(order!.lines).toMatchObject([{ sku: mark, name: 'Salt & pepper <3', quantity: 3, grossTotal: order!.total }]);
  expect(new Big(order!.total).minus(order!.raw.total_tax).eq(order!.lines[0]!.netTotal)).toBe(true);
  expect(await shop.orders().find(order!.id)).toMatchObject({ number: order!.number, createdAt: order!.createdAt });
  expect(await query.after(order!.createdAt!).count()).toBe(1);
  expect(await query.before(order!.createdAt!).count()).toBe(0);
  expect(await query.where('status', ['completed', 'cancelled']).count()).toBe(0);
});

it('gives a product and a customer', async () => {
  const product = await shop.products().where('sku', mark).where('status', 'active').first();
  expect(product).toMatchObject({ name: 'Salt & pepper <3', stock: 50, currency: expect.stringMatching(/^[A-Z]{3}$/) });
  expect([product!.netPrice, product!.grossPrice]).toContain('10.10');
  expect(await shop.products().where('sku', mark).where('status', 'inactive').count()).toBe(0);
  expect(await shop.customers().where('email', email).get()).toMatchObject([
    { firstName: 'Ann & Bo', address: { city: 'Győr', country: 'HU' } },
  ]);
});
