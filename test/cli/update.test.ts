import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ShopRenter, WooCommerce } from 'storewire';
import { describe, expect, test } from 'vitest';
import { cli, folder, records, serveShop, serveShopRenter } from './support.js';

async function setUp(kind) {
  const { shop, cwd } = await serveShop({ products: 0, orders: 0 });
  function update(content, flags: any = '', options = {}) {
    writeFileSync(join(cwd, 'list.csv'), content);
    const words = typeof flags === 'string' ? flags.split(' ').filter(Boolean) : flags;
    return cli(['update', kind, 'list.csv', ...words], { cwd, ...options });
  }
  const writes = () => shop.requests.filter(({ method }) => method !== 'GET');
  return { shop, update, writes, woo: new WooCommerce(shop.options) };
}

const statuses = ({ out }) => records(out).map(({ line, status }) => `${line} ${status}`);

describe('update products', () => {
  async function stocked() {
    const all = await setUp('products');
    const fields = { name: 'Mug', regular_price: '9.90', manage_stock: true, stock_quantity: 5 };
    const [mug] = ['MUG', 'CUP'].map((sku) => all.shop.products.add({ sku, ...fields }));
    const shirt = all.shop.products.add({ name: 'Shirt', type: 'variable', sku: 'SHIRT' });
    const small = all.shop.variations.add({ parent_id: shirt.id, sku: 'S', regular_price: '20' });
    return { ...all, mug: mug!, small };
  }
  const LIST = 'SKU;Name;Price;Stock\nMUG;Theirs;;0\nCUP;;9,9;5\nS;;1 200,50;\nNONE;;1;1\n';

  test('shows the plan, writes it only with --apply, and then has nothing to do', async () => {
    const { shop, update, writes, mug, small } = await stocked();
    const planned = await update(LIST, '', { terminal: 100 });
    expect(planned.out).toMatch(
      /2 +MUG +change +stock_quantity +5 +0\n +4 +S +change +regular_price +20 +1200.50\n +5 +NONE +missing/,
    );
    expect(planned.err).toContain('2 to change, 1 unchanged, 1 missing. Nothing was written: add --apply.');
    expect([planned.code, writes()]).toEqual([0, []]);

    const applied = await update(LIST, '--apply');
    expect([applied.code, statuses(applied)]).toEqual([0, ['2 updated', '4 updated', '5 missing']]);
    expect(shop.products.get(mug.id)).toMatchObject({ name: 'Mug', regular_price: '9.90', stock_quantity: 0 });
    expect(shop.variations.get(small.id)).toMatchObject({ regular_price: '1200.50' });
    expect(statuses(await update(LIST, '--apply'))).toEqual(['5 missing']);
    expect(writes()).toHaveLength(2);
  });

  test.each([
    ['CUP;1,234', /line 3: price "1,234" may be 1234 or 1.234/],
    ['mug;2', /line 3: The SKU "mug" is there twice: also in line 2/],
    ['CUP;990 Ft', /line 3: The unit is HUF, and the shop's is EUR/],
  ])('with %s, nothing is written', async (line, message) => {
    const { update, writes } = await stocked();
    const { code, out, err } = await update(`sku;price\nMUG;1\n${line}`, '--apply');
    expect([code, out, writes()]).toEqual([2, '', []]);
    expect(err).toMatch(message);
  });

  test('a column of quantities that reads as a stock status says how to map it', async () => {
    const { update } = await stocked();
    expect((await update('sku;In stock\nMUG;9')).err).toContain("add --map 'HEADING=stock'");
    const { out } = await update('sku;In stock\nMUG;9', ['--map', 'In stock=stock']);
    expect(records(out)[0].changes).toEqual({ stock_quantity: { from: 5, to: 9 } });
  });

  test('warns of a price of 0, and of no other 0', async () => {
    const { update } = await stocked();
    const { err } = await update('sku;price;sale price;stock\nMUG;0,00;;\nCUP;0,50;;0\nS;;0;');
    expect(err.match(/line \d, \w+: A \w+ of 0/g)).toEqual([
      'line 2, MUG: A regular_price of 0',
      'line 4, S: A sale_price of 0',
    ]);
  });

  test('a refused line fails the command, and the others are written', async () => {
    const { update } = await stocked();
    const result = await update('sku,price\nSHIRT,5\nMUG,5', '--apply --format table');
    expect(result.code).toBe(1);
    expect(result.err).toMatch(/line 2, SHIRT: The shop would ignore regular_price.*\n.*1 updated, 1 refused/);
  });

  test('an --out that cannot be written stops it before the first write', async () => {
    const { update, writes } = await stocked();
    expect([(await update(LIST, '--apply --out none/plan.csv')).code, writes()]).toEqual([7, []]);
  });

  test('--out does not replace the list', async () => {
    const { code, err } = await (await stocked()).update(LIST, '--out ./list.csv');
    expect([code, err]).toEqual([2, expect.stringContaining('would replace list.csv')]);
  });

  test("reads WooCommerce's own export", async () => {
    const { shop, update } = await stocked();
    shop.products.add({ name: 'Soon', sku: 'SOON', status: 'pending', description: 'C:\\new\r\nline' });
    const { out } = await update(
      'ID,Type,SKU,Name,Published,"Is featured?",Description,"In stock?",Stock,"Backorders allowed?","Length (cm)","Regular price"\n' +
        '1,simple,MUG,"Big mug",1,0,"a\\nb",1,0,0,4,9.9\n2,"variation, virtual",S,"Shirt - S",1,0,,0,,0,,20\n3,variation,,x,1,0,,1,,0,,20\n' +
        '4,simple,SOON,Soon,-1,0,"C:\\\\new\r\\nline",1,,0,,\n',
    );
    expect(records(out).map(({ changes }) => changes)).toEqual([
      {
        name: { from: 'Mug', to: 'Big mug' },
        description: { from: '', to: 'a\nb' },
        stock_quantity: { from: 5, to: 0 },
        dimensions: { from: { length: '' }, to: { length: '4' } },
      },
      { stock_status: { from: 'instock', to: 'outofstock' } },
    ]);
  });

  test('a text that is mapped is written as it stands', async () => {
    const { update } = await stocked();
    const { out } = await update('sku,Text\nMUG,C:\\new', '--map Text=description');
    expect(records(out)[0].changes.description.to).toBe('C:\\new');
  });

  test('works on ShopRenter', async () => {
    const { shop, cwd } = await serveShopRenter();
    const sr = new ShopRenter(shop.options);
    const { id, sku } = (await sr.products().first())!;
    const input = `Cikkszám;Nettó ár;Készlet\n${sku};12 990 Ft;77\n`;
    expect(statuses(await cli('update products - --apply', { cwd, input }))).toEqual(['2 updated']);
    const saved = await sr.products().findOrFail(id);
    expect([Number(saved.price), saved.stock1]).toEqual([12990, 77]);
  });
});

describe('update orders', () => {
  async function ordered(...orders) {
    const all = await setUp('orders');
    for (const order of orders) all.shop.orders.add({ status: 'processing', ...order });
    const sent = async (id) =>
      (await all.woo.orders().notes(id).where('type', 'customer').get()).map(({ note }) => note);
    return { ...all, sent, statusOf: (id) => all.shop.orders.get(id)?.status };
  }

  test('moves orders and sends each tracking number once, in any wording', async () => {
    const { update, writes, sent, statusOf } = await ordered({ id: 1 }, { id: 2, status: 'on-hold' });
    const list = 'Order #,Carrier,Tracking number\n#1,GLS,0012\n1,GLS,00123\n1,GLS,0012\n2,GLS,0099\n';
    const flags = '--status completed --from processing';
    expect(statuses(await update(list, flags))).toEqual(['2 change', '3 change', '5 skipped']);
    expect(writes()).toEqual([]);

    expect((await update(list, `${flags} --apply`)).code).toBe(0);
    expect(statuses(await update(list, `${flags} --apply --note Parcel:{tracking}`))).toEqual(['5 skipped']);
    expect([statusOf(1), await sent(1)]).toEqual([
      'completed',
      ['GLS tracking number: 00123', 'GLS tracking number: 0012'],
    ]);
    expect([statusOf(2), await sent(2)]).toEqual(['on-hold', []]);
  });

  test('a note whose reply is lost is not repeated, and one that failed is made up for', async () => {
    const { shop, update, sent } = await ordered({ id: 1 }, { id: 2 });
    shop.inject({ type: 'reset', method: 'POST', path: '/1/notes', applied: true });
    shop.inject({ type: 'status', status: 400, method: 'POST', path: '/2/notes' });
    const list = 'order,status,tracking\n1,Completed,A1\n2,wc-completed,B<b>2';
    const first = await update(list, '--from processing --apply');
    expect([first.code, statuses(first)]).toEqual([1, ['2 updated', '3 failed']]);
    expect(statuses(await update(list, '--from processing --apply'))).toEqual(['3 updated']);
    expect(statuses(await update(list, '--from processing --apply'))).toEqual([]);
    expect([await sent(1), await sent(2)]).toEqual([['Tracking number: A1'], ['Tracking number: B&lt;b&gt;2']]);
  });

  test.each(['GLS-{tracking}', 'https://parcels.example/t{tracking}', 'Shipped!'])('%s is sent once', async (note) => {
    const { update, sent } = await ordered({ id: 1 });
    for (const _ of [1, 2]) await update('order,tracking\n1,0012', ['--note', note, '--apply']);
    expect(await sent(1)).toEqual([note.replace('{tracking}', '0012')]);
  });

  test("a list's own numbering is not the order", async () => {
    const { update } = await ordered({ id: 1 }, { id: 2 });
    expect(records((await update('Number,Order\n1,2', '--status completed')).out)).toMatchObject([{ id: 2 }]);
  });

  test.each(['cancelled', 'checkout-draft'])('a %s order is left alone unless --from names it', async (status) => {
    const { update, statusOf } = await ordered({ id: 1, status });
    expect(statuses(await update('order\n1', '--status completed --apply'))).toEqual(['2 skipped']);
    await update('order\n1', `--status completed --from ${status} --apply`);
    expect(statusOf(1)).toBe('completed');
  });

  test('--private-note tells no customer, once', async () => {
    const { update, writes } = await ordered({ id: 1 });
    for (const _ of [1, 2]) await update('order,tracking\n1,A1', '--private-note --apply');
    expect(writes().map(({ body }) => body)).toEqual([{ note: 'Tracking number: A1', customer_note: false }]);
  });

  test('a number is never taken for an id', async () => {
    const orders = [
      { id: 1, number: '2' },
      { id: 2, number: 'WEB-7' },
      { id: 3, number: '0009' },
    ];
    const { update, statusOf } = await ordered(...orders);
    const result = await update('order\n2\n3', '--status completed --apply');
    expect([result.code, statuses(result)]).toEqual([1, ['2 updated', '3 missing']]);
    expect([1, 2, 3].map(statusOf)).toEqual(['completed', 'processing', 'processing']);
    expect(records((await update('order\nweb-7\n0009', '--status completed')).out).map(({ id }) => id)).toEqual([2, 3]);

    expect((await update('Order ID\n2', '--status on-hold')).err).toMatch(/line 2: "2" may be order 2 .* or order 1/);
    expect(records((await update('Ref\n2', '--status on-hold --map Ref=id')).out)).toMatchObject([{ id: 2 }]);
  });

  test.each([
    ['order,status\n1,completed\n2,Delivered', '', /line 3: status "Delivered" is no status of the shop/],
    ['order,status\n1,completed\n1,on-hold', '', /line 3: Order 1 gets on-hold here, and completed in line 2/],
    ['id,number,status\n1,2,completed', '', /line 2: Order 1 has the number "1", not "2"/],
    ['order,tracking\n1,-\n2,N/A\n2,0', '', /in 3 places.*line 3: tracking "N\/A" is no tracking number/s],
    ['order\n1', '', /no status and no tracking number/],
    ['order\n1', '--status completed --from procesing', /--from "procesing" is no status/],
    ['order\n1', '--note {tracking}', /no column means that/],
  ])('%j %s writes nothing', async (list, flags, message) => {
    const { update, writes } = await ordered({ id: 1 }, { id: 2 });
    const { code, err } = await update(list, `${flags} --apply`);
    expect([code, writes()]).toEqual([2, []]);
    expect(err).toMatch(message);
  });
});

test('both work with --demo', async () => {
  const cwd = folder({ 'p.csv': 'sku,stock\nMUG-002,1', 'o.csv': 'order,status,tracking\n1025,completed,A1' });
  for (const command of ['products p.csv', 'orders o.csv'])
    expect(statuses(await cli(`update ${command} --demo --apply`, { cwd }))).toEqual(['2 updated']);
});
