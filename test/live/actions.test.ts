import { analytics, WooCommerce } from 'storewire';
import { beforeAll, expect, test } from 'vitest';
import { undoAfterAll } from '../support/undo.js';
import { liveShopOptions } from './shop.js';

const warnings: any[] = [];
const woo = new WooCommerce({ ...liveShopOptions(), pageSize: 2, onWarning: (warning) => warnings.push(warning) });
const run = String(Date.now());
const { undo, make } = undoAfterAll();
let mug: any;

beforeAll(async () => {
  const input = { name: `Mug ${run}`, regular_price: '10.10', tax_status: 'none', global_unique_id: run };
  mug = await make(woo.products(), input);
});

test('emails and receipts', async () => {
  const orders = woo.orders();
  const { id } = await make(orders, { status: 'processing', line_items: [{ product_id: mug.id, quantity: 1 }] });
  expect(await orders.emailTemplates(id)).toEqual([]);
  await expect(orders.sendEmail(id)).rejects.toMatchObject({ code: 'woocommerce_rest_missing_email' });

  const email = `${run}@example.com`;
  await orders.sendEmail(id, { email });
  expect((await orders.findOrFail(id)).billing.email).toBe(email);
  expect((await orders.emailTemplates(id)).map((template) => template.id)).toContain('customer_processing_order');
  await orders.sendEmail(id, { template_id: 'customer_processing_order' });
  expect(
    (await orders.notes(id).get()).filter(({ note }) => /sent to/.test(note) && note.includes(email)),
  ).toHaveLength(2);

  const receipt = await orders.receipt(id, { expiration_days: 3 });
  expect(Math.round((Date.parse(receipt.expiration_date) - Date.now()) / 86_400_000 + 0.5)).toBe(3);
  expect(await orders.receipt(id)).toEqual(receipt);
  expect((await orders.receipt(id, { force_new: true })).receipt_url).not.toBe(receipt.receipt_url);
});

test('generated variations, their GTINs, and a copy', async () => {
  const attributes = [
    { name: 'Size', variation: true, options: ['S', 'M'] },
    { name: 'Szín', variation: true, options: ['Kék & zöld'] },
  ];
  const shirt = await make(woo.products(), { name: `Shirt ${run}`, type: 'variable', attributes });
  const variations = woo.products().variations(shirt.id);
  const default_values = { regular_price: 4.5, stock_quantity: 3 };
  expect(await variations.generate({ default_values })).toEqual({ count: 2, deleted_count: 0 });
  expect(await variations.generate()).toEqual({ count: 0, deleted_count: 0 });
  const generated = await variations.get();
  expect(generated).toMatchObject(Array(2).fill({ regular_price: '4.5', manage_stock: true, stock_quantity: 3 }));

  const { id } = await variations.update(generated[0].id, { global_unique_id: `${run}1` });
  const ids = async (query, gtin) => (await query.where('global_unique_id', gtin).get()).map((row) => row.id);
  expect(await ids(woo.products(), run)).toEqual([mug.id]);
  expect(await ids(woo.products(), [run, `${run}1`, `${run}2`])).toEqual([id, mug.id]);
  expect(await ids(variations, [run, `${run}1`])).toEqual([id]);
  expect(await ids(woo.variations(), [run, `${run}1`])).toEqual([id]);

  const copy = await woo.products().duplicate(shirt.id);
  undo.push(() => woo.products().delete(copy.id, { force: true }));
  expect(copy).toMatchObject({ type: 'variable', status: 'draft', name: expect.stringContaining(shirt.name) });
  expect(await woo.products().variations(copy.id).count()).toBe(2);

  await woo.products().update(shirt.id, { attributes: [{ ...attributes[0], options: ['S'] }, attributes[1]] });
  expect(await variations.generate({ delete: true })).toEqual({ count: 0, deleted_count: 1 });
});

test('countries, and what the shop runs on', async () => {
  const hungary = await woo.countries().findOrFail('HU');
  expect(hungary.states).toContainEqual({ code: 'BU', name: 'Budapest' });
  expect(await woo.countries().find('XX')).toBeNull();
  expect((await woo.countries().get()).find(({ code }) => code === 'HU')?.states).toEqual(hungary.states);

  const { version } = await make(woo.orders(), {});
  const { settings }: any = await woo.request('GET', 'system_status', { query: { _fields: 'settings' } });
  const order_storage = settings.order_datastore.includes('OrdersTable') ? 'hpos' : 'legacy';
  expect(await woo.info()).toMatchObject({ version, order_storage });
});

test('analytics gives the true sums, or says that its import has not run', async () => {
  // Orders are paid when they are made, so the range is the seconds that this takes.
  await new Promise((resolve) => setTimeout(resolve, 1000));
  const sell = (quantity) =>
    make(woo.orders(), {
      set_paid: true,
      billing: { email: `${run}-${quantity}@example.com` },
      line_items: [{ product_id: mug.id, quantity }],
    });
  const sold = [await sell(1), await sell(2), await sell(4)];
  const range = { after: sold[0].date_created_gmt, before: new Date(Date.parse(sold[2].date_paid_gmt) + 1000) };
  warnings.length = 0;
  const { totals } = await analytics(woo).revenue(range);
  if (totals.orders_count === 0) return expect(warnings).toMatchObject([{ code: 'analytics_incomplete' }]);

  expect(totals).toMatchObject({ orders_count: 3, net_revenue: '70.7', total_sales: '70.7' });
  expect(await analytics(woo).products(range)).toMatchObject([
    { product_id: mug.id, items_sold: 7, net_revenue: '70.7' },
  ]);
  const customers = await analytics(woo).customers(range);
  expect(customers.map(({ total_spend }) => total_spend)).toEqual(['10.1', '20.2', '40.4']);
  expect((await analytics(woo).orders(range)).map(({ order_id }) => order_id).sort()).toEqual(
    sold.map(({ id }) => id).sort(),
  );
  expect(warnings).toEqual([]);
});
