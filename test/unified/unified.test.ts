import { build } from 'esbuild';
import { ConfigError, ResponseError, ShopRenter, type UnifiedOptions, unified, WooCommerce } from 'storewire';
import { createFakeShop, createFakeShopRenter } from 'storewire/testing';
import { describe, expect, it } from 'vitest';
import { failure } from '../shoprenter/setup.js';

function shopRenter(options?: UnifiedOptions, client: object = {}) {
  const fake = createFakeShopRenter({ orders: 0, products: 0, customers: 0 });
  const sr = new ShopRenter({ ...fake.options, ...client });
  return { fake, sr, shop: unified(sr, options) };
}

function wooCommerce(options?: UnifiedOptions, settings: Record<string, string> = {}) {
  const fake = createFakeShop({ orders: 0, products: 0, customers: 0 });
  const body = Object.entries({ woocommerce_currency: 'EUR', ...settings }).map(([id, value]) => ({ id, value }));
  fake.inject({ type: 'status', status: 200, body, path: /settings\//, times: Number.POSITIVE_INFINITY });
  return { fake, shop: unified(new WooCommerce(fake.options), options) };
}

const numbersOf = (orders: { number: string }[]) => orders.map((order) => order.number);

describe.each(['woocommerce', 'shoprenter'])('on %s', (platform) => {
  function filled() {
    const [woo, sr] = [wooCommerce(), shopRenter()];
    const rows = [
      ['completed', 'Complete', 'ann@example.com'],
      ['pending', 'Pending', 'joann@example.com'],
      ['completed', 'Complete', 'Ann@example.com'],
      ['cancelled', 'Canceled', 'bob@example.com'],
    ] as const;
    for (const [index, [slug, name, email]] of rows.entries()) {
      const at = `2026-07-0${index + 1}T00:00:00`;
      woo.fake.orders.add({ id: 101 + index, status: slug, billing: { email }, date_created: at, date_modified: at });
      sr.fake.orders.add({ innerId: 101 + index, status: name, email, dateCreated: at });
    }
    woo.fake.orders.add({ id: 105, status: 'checkout-draft' });
    sr.fake.orders.add({ innerId: 105, orderStatus: null });
    for (const [index, status] of ['draft', 'publish', 'private'].entries()) {
      woo.fake.products.add({ sku: `P${index}`, status });
      sr.fake.products.add({ sku: `P${index}`, status: index });
    }
    for (const { fake } of [woo, sr])
      for (const email of ['ann@example.com', 'joann@example.com']) fake.customers.add({ email });
    return platform === 'woocommerce' ? woo.shop : sr.shop;
  }

  it('lists orders newest first, without carts, in the shape of the design', async () => {
    const orders = await filled().orders().get();
    expect(numbersOf(orders)).toEqual(['104', '103', '102', '101']);
    expect(Object.keys(orders[0]!).sort().join(' ')).toBe(
      'billing createdAt currency customer id lines number platform raw shipping status total updatedAt',
    );
    expect(orders[0]).toMatchObject({
      platform,
      status: 'cancelled',
      createdAt: '2026-07-03T22:00:00Z',
      customer: { id: null },
    });
  });

  it('filters, counts, pages and streams orders', async () => {
    const orders = filled().orders();
    const queries = [
      [orders.where('status', 'completed'), ['103', '101']],
      [orders.where('status', ['pending', 'cancelled']), ['104', '102']],
      [orders.where('email', 'ann@example.com'), ['103', '101']],
      [orders.after('2026-07-02').before(new Date('2026-07-03T22:00:00Z')), ['103', '102']],
      [orders.modifiedAfter('2026-07-03'), ['104', '103']],
    ] as const;
    for (const [query, expected] of queries) {
      const streamed = [];
      for await (const order of query) streamed.push(order.number);
      expect([streamed, numbersOf(await query.get()), await query.count()]).toEqual([expected, expected, 2]);
      expect(await query.select('number').first()).toEqual({ number: expected[0] });
      expect(await query.paginate(1, 2)).toMatchObject({ data: [{ number: expected[1] }], total: 2 });
    }
    expect(await orders.where('status', []).get()).toEqual([]);
  });

  it('finds a row by its id', async () => {
    const orders = filled().orders();
    const order = (await orders.first())!;
    expect(await orders.find(order.id)).toEqual(order);
    expect(await orders.find('999')).toBeNull();
  });

  it('filters products and customers', async () => {
    const shop = filled();
    const skus = async (query: any) => (await query.get()).map((product: any) => product.sku);
    expect(await skus(shop.products().where('status', 'active'))).toEqual(['P1']);
    expect(await skus(shop.products().where('status', 'inactive'))).toEqual(['P2', 'P0']);
    expect(await skus(shop.products().where('sku', 'P2'))).toEqual(['P2']);
    expect(await shop.customers().where('email', 'ann@example.com').select('email').get()).toEqual([
      { email: 'ann@example.com' },
    ]);
  });

  it('refuses a filter or a status that the shop lacks', async () => {
    const shop = filled();
    expect(() => shop.orders().where('sku' as never, 'A' as never)).toThrow(/no filter "sku"/);
    expect(() => shop.orders().where('email', '')).toThrow(ConfigError);
    expect((await failure(shop.orders().where('status', 'lost').get())).message).toMatch(/status/);
  });
});

describe('ShopRenter', () => {
  it('rounds to whole forints, sums the stocks of a line and unescapes names', async () => {
    const { fake, shop } = shopRenter();
    fake.orders.add({
      total: '3000.0001',
      orderProducts: [{ name: '12&quot; &amp;lt;', price: '787.4016', stock1: 1, stock4: 2 }],
    });
    expect(await shop.orders().first()).toMatchObject({
      total: '3000',
      currency: 'HUF',
      billing: { country: 'HU' },
      lines: [{ name: '12" &lt;', quantity: 3, netTotal: '2362', grossTotal: '3000' }],
    });
  });

  it("converts at the order's own rate, without floats", async () => {
    const { fake, sr, shop } = shopRenter();
    const currency = (await sr.currencies().where('code', 'EUR').first())!;
    // As floats, 335 * 0.003 is a little under 1.005.
    fake.orders.add({ currency, value: '0.00300000', total: '335', orderProducts: [{ price: '335', taxRate: '0' }] });
    expect(await shop.orders().first()).toMatchObject({
      total: '1.01',
      currency: 'EUR',
      lines: [{ grossTotal: '1.01' }],
    });
    fake.orders.update(1, { value: '0' });
    expect(await failure(shop.orders().first())).toBeInstanceOf(ResponseError);
  });

  it("takes a product's price from the default group, and its name from the language", async () => {
    const { fake, sr, shop } = shopRenter();
    const prices = (isDefault: boolean, net: string, gross: string) => ({
      customerGroup: { default: isDefault },
      net,
      gross,
      currencyCode: 'HUF',
    });
    fake.products.add({
      stock1: 0.1,
      stock3: 0.2,
      quantity: 99,
      productPrices: [prices(false, '1', '2'), prices(true, '1000.000', '1270')],
    });
    expect(await shop.products().first()).toMatchObject({
      name: 'Mintatermék 1',
      netPrice: '1000',
      grossPrice: '1270',
      stock: 0.3,
    });
    expect((await unified(sr, { language: 'EN' }).products().first())?.name).toBe('Sample product 1');
    expect((await failure(unified(sr, { language: 'de' }).products().first())).message).toMatch(/hu, en/);
  });

  it('maps statuses as told', async () => {
    const { fake, shop } = shopRenter({ statuses: { 'szállítás alatt': 'completed' } });
    for (const status of ['Shipped', 'Complete', 'Pending']) fake.orders.add({ status });
    expect(await shop.orders().where('status', 'completed').select('number', 'status').get()).toEqual([
      { number: '2', status: 'completed' },
      { number: '1', status: 'completed' },
    ]);
  });

  it("gives a customer's address, and no country without that scope", async () => {
    const { fake, sr, shop } = shopRenter();
    fake.customers.add();
    expect((await shop.customers().first())?.address).toMatchObject({ city: 'Budapest', country: 'HU' });
    fake.inject({ type: 'status', status: 403, body: { message: 'Forbidden' }, path: '/countries' });
    expect((await unified(sr).customers().first())?.address).toMatchObject({ city: 'Budapest', country: '' });
  });

  it("uses the client's cache", async () => {
    const { fake, shop } = shopRenter({}, { cache: { ttl: 60 } });
    await shop.orders().get();
    fake.orders.add();
    expect([(await shop.orders().get()).length, (await shop.orders().fresh().get()).length]).toEqual([0, 1]);
  });
});

describe('WooCommerce', () => {
  it('adds tax without floats, and drops no digit', async () => {
    const { fake, shop } = wooCommerce();
    fake.orders.add({
      currency: 'HUF',
      total: '3990.50',
      line_items: [{ id: 1, quantity: 1, total: '0.10', total_tax: '0.20' }],
    });
    expect(await shop.orders().first()).toMatchObject({
      total: '3990.5',
      lines: [{ netTotal: '0.1', grossTotal: '0.3' }],
    });
  });

  it.each([
    ['no', 'no', '10.00', '10.00'],
    ['yes', 'no', '10.00', null],
    ['yes', 'yes', null, '10.00'],
  ])(
    'with taxes %s, included %s, knows the net as %s and the gross as %s',
    async (taxes, included, netPrice, grossPrice) => {
      const { fake, shop } = wooCommerce(
        {},
        { woocommerce_calc_taxes: taxes, woocommerce_prices_include_tax: included },
      );
      fake.products.add({ regular_price: '10', name: 'A &amp; B' });
      expect(await shop.products().first()).toMatchObject({
        name: 'A & B',
        currency: 'EUR',
        netPrice,
        grossPrice,
        stock: null,
      });
    },
  );

  it('maps statuses as told', async () => {
    const { fake, shop } = wooCommerce({ statuses: { 'awaiting-review': 'on-hold' } });
    for (const status of ['awaiting-review', 'on-hold', 'pending']) fake.orders.add({ status });
    expect(await shop.orders().where('status', 'on-hold').select('status').get()).toEqual([
      { status: 'on-hold' },
      { status: 'on-hold' },
    ]);
  });

  it('leaves out drafts on a shop that cannot list its statuses', async () => {
    const { fake, shop } = wooCommerce();
    for (const status of ['pending', 'checkout-draft']) fake.orders.add({ status });
    fake.inject({ type: 'status', status: 404, body: { code: 'rest_no_route', message: 'None' }, path: '/statuses' });
    expect(await shop.orders().select('status').get()).toEqual([{ status: 'pending' }]);
  });

  it('says that customers cannot be filtered by date', () => {
    expect(() => wooCommerce().shop.customers().after('2026-01-01')).toThrow(/cannot filter customers by date/);
  });
});

it('refuses other clients and unknown options', () => {
  expect(() => unified({} as never)).toThrow(ConfigError);
  expect(() => shopRenter({ lang: 'en' } as never)).toThrow(/no option "lang"/);
});

it.each([
  ['WooCommerce', 'consumerKey', 'orderExtend'],
  ['ShopRenter', 'orderExtend', 'consumerKey'],
])('bundles with %s and without the other client', async (client, own, foreign) => {
  const stdin = { contents: `export { unified, ${client} } from './src/index.ts';`, resolveDir: process.cwd() };
  const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', minify: true, write: false });
  expect([outputFiles[0]!.text.includes(own), outputFiles[0]!.text.includes(foreign)]).toEqual([true, false]);
});
