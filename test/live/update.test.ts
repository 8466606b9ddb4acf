import { planBySku, WooCommerce } from 'storewire';
import { expect, onTestFinished, test } from 'vitest';
import { cli, folder, records } from '../cli/support.js';
import { liveShopOptions } from './shop.js';

const options = liveShopOptions();
const env = { WOO_URL: options.url, WOO_KEY: options.consumerKey, WOO_SECRET: options.consumerSecret };
const woo = new WooCommerce(options);

async function update(kind, content, flags = '') {
  const { code, out } = await cli(`update ${kind} list.csv --timeout 2m ${flags}`, {
    env,
    cwd: folder({ 'list.csv': content }),
  });
  return { code, statuses: records(out).map(({ line, status }) => `${line} ${status}`) };
}

/** SKUs start with `tag`. The shirt counts the stock of its variations but for L, and M has no SKU of its own. */
async function catalogue() {
  const tag = `W${crypto.randomUUID().slice(0, 8)}-`;
  const counted = { regular_price: '9.90', manage_stock: true, stock_quantity: 5 };
  const attributes = [{ name: 'Size', options: ['S', 'M', 'L'], variation: true }];
  const made = await woo.products().batch({
    create: [
      { name: 'Tom & Jerry', sku: `${tag}007`, ...counted, description: 'One\n\nTwo', weight: '1.50' },
      { name: 'Draft', sku: `${tag}Á&B`, ...counted, sale_price: '8', status: 'draft' },
      {
        name: 'Shirt',
        sku: `${tag}SH`,
        type: 'variable',
        manage_stock: true,
        stock_quantity: 9,
        weight: '2',
        attributes,
      },
    ],
  });
  const [mug, draft, shirt] = made.create.map((result: any) => result.data.id);
  onTestFinished(async () => void (await woo.products().batch({ delete: [mug, draft, shirt] })));
  const size = (option) => ({ regular_price: '20', attributes: [{ name: 'Size', option }] });
  const variations = woo.products().variations(shirt);
  const sizes = await variations.batch({
    create: [
      { ...size('S'), sku: `${tag}S` },
      size('M'),
      { ...size('L'), sku: `${tag}SH,L`, manage_stock: true, stock_quantity: 1 },
    ],
  });
  const [small, , large] = sizes.create.map((result: any) => result.data.id);
  return { tag, mug, draft, shirt, small, large, variations };
}

test('a plan finds each kind of row, and the shop then holds what it showed', async () => {
  const { tag, mug, draft, shirt, small, large, variations } = await catalogue();
  const rows = [
    { sku: `${tag}007`, name: 'Tom & Jerry', regular_price: 9.9, description: 'One\n\nTwo', weight: 1.5 },
    { sku: `${tag}á&b`, sale_price: '', date_on_sale_to: '', meta_data: [{ key: 'bin', value: 4 }] },
    { sku: `${tag}SH`, stock_quantity: 12 },
    { sku: `${tag}S`, weight: '2', regular_price: '21' },
    { sku: `${tag}SH,L`, stock_quantity: 0, stock_status: 'outofstock' },
    { sku: `${tag}7`, stock_quantity: 1 },
  ];
  const plan = await planBySku(woo, rows);
  expect(plan.items.map(({ id, changes }) => [id, ...Object.keys(changes).sort()])).toEqual([
    [mug],
    [draft, 'meta_data', 'sale_price'],
    [shirt, 'stock_quantity'],
    [small, 'regular_price', 'weight'],
    [large, 'stock_quantity', 'stock_status'],
    [null],
  ]);
  expect((await plan.apply()).map((result) => result.ok && !result.warnings)).toEqual([true, true, true, true]);
  expect(await variations.orderBy('id', 'asc').get()).toMatchObject([
    { regular_price: '21', stock_quantity: 12 },
    { regular_price: '20', stock_quantity: 12 },
    { stock_quantity: 0, stock_status: 'outofstock' },
  ]);
  const again = await planBySku(woo, rows);
  expect(again.items.map(({ status }) => status)).toEqual([...Array(5).fill('unchanged'), 'missing']);

  const ignored = await planBySku(woo, [
    { sku: `${tag}S`, stock_quantity: 3 },
    { sku: `${tag}SH`, regular_price: '3' },
    { sku: `${tag}007`, tax_class: 'no-such-class' },
    { sku: `${tag}SH,L`, status: 'published' },
  ]);
  expect(ignored.items.map(({ status }) => status)).toEqual(Array(4).fill('refused'));
});

test("a sale after the plan is kept, and a supplier's file then goes through", async () => {
  const { tag, mug, large, variations } = await catalogue();
  const plan = await planBySku(woo, [{ sku: `${tag}007`, stock_quantity: 50 }]);
  const order = await woo.orders().create({ status: 'processing', line_items: [{ product_id: mug, quantity: 2 }] });
  onTestFinished(async () => void (await woo.orders().delete(order.id, { force: true })));
  expect(await plan.apply()).toMatchObject([{ ok: false, error: { code: 'changed_since_plan' } }]);
  expect((await woo.products().find(mug))?.stock_quantity).toBe(3);

  const list = `Prices\n\nSKU;Price;Stock\n${tag}007;1.234,50;\n${tag}SH,L;20,00;7\nTotal;;7\n`;
  expect(await update('products', list, '--apply')).toEqual({ code: 0, statuses: ['4 updated', '5 updated'] });
  expect(await woo.products().find(mug)).toMatchObject({ regular_price: '1234.50', stock_quantity: 3 });
  expect(await variations.find(large)).toMatchObject({ regular_price: '20', stock_quantity: 7 });
});

test("a courier's list moves its orders, and sends each tracking number once", async () => {
  const made = await woo.orders().batch({ create: [{ status: 'processing' }, { status: 'cancelled' }] });
  const [open, cancelled] = made.create.map((result: any) => result.data);
  onTestFinished(async () => void (await woo.orders().batch({ delete: [open.id, cancelled.id] })));
  const list = `Order,Carrier,Tracking\n#${open.number},A&B,00\\12<b>\n${cancelled.number},GLS,0099\n`;
  const flags = '--status completed --from processing --apply';
  expect(await update('orders', list, flags)).toEqual({ code: 0, statuses: ['2 updated', '3 skipped'] });
  expect(await update('orders', list, flags)).toEqual({ code: 0, statuses: ['3 skipped'] });

  const sent = async ({ id }) => (await woo.orders().notes(id).where('type', 'customer').get()).map(({ note }) => note);
  expect(await sent(open)).toEqual([expect.stringMatching(/^A&amp;B tracking number: 00&#0?92;12&lt;b&gt;$/)]);
  expect(await sent(cancelled)).toEqual([]);
  const saved = await woo.orders().where('include', [open.id, cancelled.id]).orderBy('id', 'asc').get();
  expect(saved.map(({ status }) => status)).toEqual(['completed', 'cancelled']);
});
