/** What is sent, and what is made of placeholders, against what ShopRenter's docs and recorded replies show. */
import { NotFoundError, ShopRenter, shopRenterProductSchema, unified } from 'storewire';
import { describe, expect, it } from 'vitest';
import { QUIRKS } from '../../src/testing/shoprenter/quirks.js';
import { failure, setUp } from './setup.js';

const url = 'https://app.example/hook?a=1&b=2';
const address = (city: string, country: { id: string }) => ({
  firstname: 'Minta',
  lastname: 'Anna',
  address1: 'Minta utca 2.',
  postcode: '1011',
  city,
  country,
});

describe.each(QUIRKS.omitted)('where POST only creates and PUT leaves omitted lists %s', (omitted) => {
  it("a customer's addresses keep their ids through an update and an append", async () => {
    const { sr, fake, sent } = setUp({ customers: 1, quirks: { omitted } });
    const { id, addresses } = fake.customers.get(1)!;
    const [home] = addresses as [any];
    await sr.customers().update(id, { defaultAddress: home });
    const change = {
      telephone: '+3615550199',
      addresses: [address('Győr', home.country)],
      loyaltyPoints: [{ value: 5 }],
    };
    expect(await sr.customers().update(id, change, { collections: 'append' })).toMatchObject({
      telephone: '+3615550199',
      defaultAddress: { id: home.id },
      addresses: [{ id: home.id }, { city: 'Győr' }],
      loyaltyPoints: [{ value: 5 }],
    });
    const { update } = await sr
      .customers()
      .batch(
        { update: [id, 'typo'].map((id) => ({ id, addresses: [address('Pécs', home.country)] })) },
        { collections: 'append' },
      );
    expect(update).toMatchObject([{ data: { addresses: { length: 3 } } }, { error: { name: 'NotFoundError' } }]);
    expect(sent('POST').filter(({ path }) => path.includes('/customer'))).toEqual([]);
  });

  it("a category's descriptions are added to or replaced", async () => {
    const { sr } = setUp({ quirks: { omitted } });
    const [hu, en] = (await sr.languages().get()) as [any, any];
    const named = (name: string, language: any) => ({ categoryDescriptions: [{ name, language }] });
    const { id } = await sr.categories().create(named('Bögrék', hu));
    const grown = await sr
      .categories()
      .update(id, { ...named('Mugs', en), urlAliases: [{ urlAlias: 'mugs' }] }, { collections: 'append' });
    expect(grown).toMatchObject({
      categoryDescriptions: [{ name: 'Bögrék' }, { name: 'Mugs' }],
      urlAliases: [{ urlAlias: 'mugs' }],
    });
    expect(await failure(sr.categories().update(id, named('Cups', en), { collections: 'append' }))).toMatchObject({
      code: '40901',
    });
    expect((await sr.categories().update(id, { sortOrder: 4 })).categoryDescriptions).toHaveLength(2);
    expect(
      (await sr.categories().update(id, named('Cups', en), { collections: 'replace' })).categoryDescriptions,
    ).toMatchObject([{ name: 'Cups' }]);
  });

  it("a webhook's targets and delay stay", async () => {
    const { sr, sent } = setUp({ quirks: { omitted, oneItem: 'object' } });
    const [first, second] = [
      { type: 'json', url },
      { type: 'xml', url: `${url}&c=3`, fields: ['order_innerId'] },
    ];
    const webHookDelay = [{ delay: '2', delayUnit: 'hour' }];
    const { id } = await sr
      .webhooks()
      .create({ label: 'A', event: 'order_confirm', status: true, webHookParameters: [first], webHookDelay });
    await sr.webhooks().update(id, { webHookParameters: [second] }, { collections: 'append' });
    await sr.webhooks().update(id, { status: false });
    expect(sent('PUT').at(-1)?.body).toEqual({ status: '0', webHookParameters: [first, second], webHookDelay });
    expect(await sr.webhooks().update(id, { webHookParameters: [second] }, { collections: 'replace' })).toMatchObject({
      webHookParameters: [second],
      webHookDelay: [{ delay: 2 }],
    });
  });
});

it('says so when an append of several requests is applied in part', async () => {
  const { sr, fake } = setUp({ customers: 1 });
  const { id, addresses } = fake.customers.get(1)!;
  const change = { addresses: ['Győr', 'Pécs'].map((city) => address(city, addresses[0]!.country!)) };
  fake.inject({ type: 'status', status: 400, path: '/addresses', skip: 1, body: { error: 40005, message: 'Wrong' } });
  expect(await failure(sr.customers().update(id, change, { collections: 'append' }))).toMatchObject({
    outcomeUnknown: true,
    message: expect.stringContaining('1 of its 2 requests'),
    cause: { code: '40005' },
  });
  expect(await failure(sr.customers().update('typo', change, { collections: 'append' }))).toBeInstanceOf(NotFoundError);
});

it('does not warn of an append of no rows', async () => {
  const warnings: unknown[] = [];
  const sr = new ShopRenter({ ...setUp({ customers: 1 }).fake.options, onWarning: (one) => warnings.push(one) });
  const { addresses } = await sr.customers().update(1, { addresses: [] }, { collections: 'append' });
  expect([addresses.length, warnings]).toEqual([1, []]);
});

it('takes a special price that ends on 0000-00-00 for one without an end', async () => {
  const products = setUp({ products: 1 }).sr.products();
  await products.setSpecialPrice(1, { price: 6, dateFrom: '2026-01-01', dateTo: '2026-01-05' });
  const { productSpecials } = await products.setSpecialPrice(1, { price: 7, dateTo: '0000-00-00' });
  expect(productSpecials).toMatchObject([{ price: '7', dateTo: null }]);
});

describe('rows that were read', () => {
  async function read() {
    const made = setUp();
    const customerGroup = { id: 'dHJhZGU=' };
    const productSpecials = [
      { price: '5', dateFrom: '2026-06-14 08:00:00', dateTo: '2026-06-29', customerGroup },
      { price: '6' },
    ];
    made.fake.products.add({
      sku: 'MUG',
      productSpecials,
      urlAliases: [{ urlAlias: 'mug' }],
      manufacturer: { name: 'Minta' },
    });
    return { ...made, customerGroup, product: await made.sr.products().findOrFail(1) };
  }

  it('go back as nested rows without what the shop added', async () => {
    const { sr, sent, product, customerGroup } = await read();
    const { productSpecials, urlAliases } = product;
    await sr.products().update(1, { productSpecials, urlAliases }, { collections: 'replace' });
    const limits = { priority: '0', minQuantity: '0', maxQuantity: '0' };
    expect(sent('PUT')[0]?.body).toEqual({
      productSpecials: [
        { price: '5', dateFrom: '2026-06-14 08:00:00', dateTo: '2026-06-29', customerGroup, ...limits },
        { price: '6', ...limits },
      ],
      urlAliases: [{ urlAlias: 'mug' }],
    });
  });

  it('go back whole, and make a copy that does not take over their id', async () => {
    const { sr, sent, product } = await read();
    await sr.products().update({ sku: 'MUG' }, { ...product, stock1: 7 }, { collections: 'replace' });
    const copy = await sr.products().create({ ...product, sku: 'CUP', urlAliases: [] });
    expect([copy.id === product.id, copy.productSpecials.length, copy.manufacturer?.id]).toEqual([
      false,
      2,
      product.manufacturer?.id,
    ]);
    for (const { body } of [...sent('PUT'), ...sent('POST')])
      expect(JSON.stringify(body)).not.toMatch(/href|innerId|dateCreated|"product"|productPrices|allImages|\dT\d/);
    expect((await failure(sr.products().update(copy.id, product, { collections: 'replace' }))).message).toContain(
      'another id',
    );
  });

  it('keep the T in the dates of loyalty points, nested or not', async () => {
    const { sr, sent } = setUp({ customers: 1 });
    const dateExpiration = '2027-03-01T00:00:00';
    const points = { value: '5', dateExpiration };
    const { loyaltyPoints } = await sr.customers().update(1, { loyaltyPoints: [points] }, { collections: 'append' });
    await sr.resource('loyaltyPoints').update(loyaltyPoints[0]!.id, points);
    await sr.customers().update(1, { loyaltyPoints }, { collections: 'replace' });
    expect([...sent('POST'), ...sent('PUT')].map(({ body }) => body)).toMatchObject([
      points,
      points,
      { loyaltyPoints: [points] },
    ]);
  });

  it('leave out empty text that the API spelt as an object', async () => {
    const { sr, sent, product } = await read();
    await sr.products().update(1, { ...product, groupCode: {} } as any, { collections: 'replace' });
    expect(sent('PUT')[0]?.body).toMatchObject({ sku: 'MUG' });
    expect(sent('PUT')[0]?.body).not.toHaveProperty('groupCode');
  });

  it("make the lines and totals of a new order, and leave the old one's alone", async () => {
    const { sr, sent } = setUp({ orders: 1 });
    const old = await sr.orders().findOrFail(1);
    const { language, currency, orderStatus, orderProducts, orderTotals } = old as any;
    const order = await sr.orders().create({ language, currency, orderStatus, value: 1, orderProducts, orderTotals });
    expect([order.total, order.orderProducts[0]!.id === old.orderProducts[0]!.id]).toEqual([old.total, false]);
    expect(JSON.stringify(sent('POST').map(({ body }) => body))).not.toMatch(/href|dateCreated|Currency"/);
  });

  it('make a new order without the lists that the API only reads, and never without its deposits', async () => {
    const { sr, fake, sent } = setUp({ orders: 1 });
    const old: any = { ...(await sr.orders().findOrFail(1)), orderCreditCards: [{ transactionId: '7' }] };
    await sr.orders().create(old);
    expect(Object.values(sent('POST')[0]!.body).filter(Array.isArray)).toEqual([]);
    const orderProductAddons = [{ sku: 'DEPOSIT', name: 'Betétdíj', price: '25', quantity: 2, total: '50' }];
    const refusal = await failure(sr.orders().create({ ...old, orderProductAddons }));
    expect([refusal.name, refusal.message]).toEqual(['ConfigError', expect.stringContaining('deposits')]);
    expect(fake.orders.ids()).toHaveLength(2);
  });
});

describe('a batch', () => {
  it('halves a read that is too heavy, and sends its writes once', async () => {
    const { fake } = setUp({ orders: 200 });
    const sizes: string[] = [];
    const fetch = async (target: string, init: RequestInit) => {
      const { requests } = target.endsWith('/batch') ? JSON.parse(String(init.body)).data : { requests: [] };
      if (requests.length > 0) sizes.push(`${requests[0].method} ${requests.length}`);
      return requests[0]?.method === 'GET' && requests.length > 100
        ? new Response('', { status: 504 })
        : fake.fetch(target, init);
    };
    const sr = new ShopRenter({ ...fake.options, fetch });
    const { update } = await sr.orders().batch({ update: fake.orders.ids().map((id) => ({ id, comment: id })) });
    expect(update.map((result) => result.ok && result.data.comment)).toEqual(fake.orders.ids());
    expect(sizes).toEqual(['GET 200', 'GET 100', 'GET 100', 'PUT 200', 'GET 100', 'GET 100']);
  });

  it('may take longer than timeoutMs', async () => {
    const { fake } = setUp({ products: 1 });
    const fetch = async (target: string, init: RequestInit) => {
      if (target.endsWith('/batch')) await new Promise((resolve) => setTimeout(resolve, 600));
      return fake.fetch(target, init);
    };
    const login = { shop: 'demo', username: fake.options.clientId, password: fake.options.clientSecret };
    const sr = new ShopRenter({ ...login, fetch, timeoutMs: 400 });
    expect((await sr.products().batch({ update: [{ sku: 'SAMPLE-1', stock1: 2 }] })).update).toMatchObject([
      { ok: true },
    ]);
  });
});

it('names JSON as the Content-Type of a request without a body', async () => {
  const { fake } = setUp({ products: 1 });
  const sent: string[] = [];
  const fetch = (target: string, init: RequestInit) => {
    if (!init.body) sent.push(`${init.method} ${new Headers(init.headers).get('content-type')}`);
    return fake.fetch(target, init);
  };
  const sr = new ShopRenter({ ...fake.options, fetch });
  await sr.products().delete(1);
  await sr.request('GET', 'languages');
  expect(sent).toEqual(['GET', 'DELETE', 'GET'].map((method) => `${method} application/json`));
});

it("reads the API's placeholders as unset", async () => {
  const { sr, fake } = setUp({ orders: 1, products: 1 });
  const parent = fake.products.get(1)!;
  fake.products.add({ parentProduct: { id: parent.id } });
  fake.orders.add({ invoiceId: '10' });
  fake.resource('paymentModes').add({ code: 'card', geoZone: { id: 'some' } });
  const raw: any = await sr.request('GET', `productExtend/${parent.id}`);
  expect(raw.parentProduct.href).toContain(parent.id);
  expect(await sr.request('GET', `orders/${fake.orders.ids()[0]}`)).toMatchObject({ invoiceId: '0' });

  expect(shopRenterProductSchema().parse(raw).parentProduct).toBeNull();
  for (const query of [sr.products(), sr.resource('products')] as any[])
    expect(await query.select('parentProduct').get()).toMatchObject([
      { parentProduct: { id: parent.id } },
      { parentProduct: null },
    ]);
  for (const query of [sr.orders(), sr.resource('orders')] as any[])
    expect(await query.get()).toMatchObject([{ invoiceId: '10' }, { invoiceId: '' }]);

  const geoZone = { href: `https://demo.example/geoZones/${btoa('geoZone-geo_zone_id=0')}` };
  fake.inject({ type: 'rewrite', body: (json: any) => ({ ...json, items: [{ id: 'a', geoZone }] }) });
  expect(await sr.resource('paymentModes').get()).toMatchObject([{ geoZone: null }]);
});

describe('the unified view', () => {
  it.each([
    [{}, { firstName: 'Anna', lastName: 'Kovács' }],
    [{ firstname: 'given' }, { firstName: 'Kovács', lastName: 'Anna' }],
  ] as const)('with %j names a buyer %j everywhere', async (options, person) => {
    const { sr, fake } = setUp();
    const name = { firstname: 'Kovács', lastname: 'Anna' };
    fake.orders.add(name);
    fake.customers.add({ ...name, addresses: [name] });
    const shop = unified(sr, options);
    expect(await shop.orders().first()).toMatchObject({ customer: person, billing: person, shipping: person });
    expect(await shop.customers().first()).toMatchObject({ ...person, address: person });
  });

  it.each(['included', 'linked'])('has a line for a deposit that is %s, so that the lines add up', async (form) => {
    const { sr, fake } = setUp();
    const deposit = { sku: 'DEPOSIT', name: 'Betétdíj', price: '25', quantity: 2, total: '50', taxRate: '' };
    fake.orders.add({ total: '1320', orderProductAddons: [deposit] });
    const linked = (order: any) => ({
      ...order,
      orderProductAddons: { href: 'https://demo.example/orderProductAddons?orderId=a' },
    });
    if (form === 'linked')
      fake.inject({
        type: 'rewrite',
        path: '/orderExtend',
        times: 9,
        body: (json: any) => ({ ...json, items: json.items.map(linked) }),
      });
    expect(await unified(sr).orders().get()).toMatchObject([
      {
        total: '1320',
        lines: [{ grossTotal: '1270' }, { sku: 'DEPOSIT', quantity: 2, netTotal: '50', grossTotal: '50' }],
      },
    ]);
  });
});
