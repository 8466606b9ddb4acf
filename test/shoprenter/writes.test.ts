import { ConfigError, NotFoundError, type ShopRenter, ShopRenterIncompleteOrderError } from 'storewire';
import { describe, expect, it } from 'vitest';
import { QUIRKS } from '../../src/testing/shoprenter/quirks.js';
import { failure, HASH, setUp } from './setup.js';

const inCategory = (id: string) => ({ productCategoryRelations: [{ category: { id } }] });
const categoriesOf = (product: any) => product.productCategoryRelations.map((relation: any) => relation.category.id);

describe('updates', () => {
  it.each(QUIRKS.writeReplies)(
    'append to or replace a nested list only when told which, with replies of %s',
    async (writeReplies) => {
      const { sr, sent, warnings } = setUp({ products: 1, quirks: { writeReplies } });
      expect((await failure(sr.products().update(1, inCategory('a')))).message).toMatch(/'append'.*'replace'/);
      expect(sent()).toEqual([]);
      await sr.products().update(1, inCategory('a'), { collections: 'append' });
      expect(categoriesOf(await sr.products().update(1, inCategory('b'), { collections: 'append' }))).toEqual([
        'a',
        'b',
      ]);
      expect(await failure(sr.products().update(1, inCategory('b'), { collections: 'append' }))).toMatchObject({
        code: '40901',
      });
      const replaced = await sr.products().update(1, inCategory('c'), { collections: 'replace' });
      expect([categoriesOf(replaced), replaced.productDescriptions.length, warnings]).toEqual([['c'], 2, []]);
    },
  );

  it('keep nested lists even if a PUT would clear them, and hand over what a replacement lost', async () => {
    const { sr, fake, sent, warnings } = setUp({ products: 1, quirks: { omitted: 'cleared' } });
    const product = await sr.products().update(fake.products.ids()[0]!, { price: 1990.5, orderable: false, stock1: 3 });
    expect(sent()).toMatchObject([{ method: 'POST', body: { price: '1990.5', orderable: '0', stock1: '3' } }]);
    expect(product.productDescriptions).toHaveLength(2);
    await sr.products().update(1, inCategory('c'), { collections: 'replace' });
    expect(warnings).toMatchObject([{ code: 'collection_lost', path: 'productDescriptions', original: { length: 2 } }]);
  });

  it('never create a row for an unknown id', async () => {
    const { sr, fake } = setUp();
    expect(await failure(sr.orders().setStatus('typo', 'Complete'))).toBeInstanceOf(NotFoundError);
    expect(await failure(sr.categories().update('typo', { sortOrder: 1 }))).toBeInstanceOf(NotFoundError);
    expect(await failure(sr.coupons().update('typo', { code: 'A' }))).toBeInstanceOf(NotFoundError);
    expect([fake.orders.ids(), fake.categories.ids(), await sr.coupons().count()]).toEqual([[], [], 0]);
  });

  it('change an order status by name or id', async () => {
    const { sr, fake, sent } = setUp();
    const { id, orderStatus } = fake.orders.add();
    const done = await sr.orders().setStatus(id, 'teljesítve');
    expect(sent('PUT')).toMatchObject([
      { path: `/api/orders/${id}`, body: { orderStatus: { id: done.orderStatus!.id } } },
    ]);
    expect([done.orderStatus!.id === orderStatus!.id, done.orderProducts.length]).toEqual([false, 1]);
    expect((await sr.orders().setStatus(1, orderStatus!)).orderStatus!.id).toBe(orderStatus!.id);
    expect(await sr.orderHistories().where('orderId', id).count()).toBe(3);
  });

  it.each<[string, (sr: ShopRenter) => Promise<unknown>]>([
    ['no status', (sr) => sr.orders().setStatus(1, undefined as never)],
    ['order lines', (sr) => sr.orders().update(1, { orderProducts: [] } as never)],
    ['another id', (sr) => sr.products().update('a', { id: 'b', stock1: 1 } as never)],
    ['nothing', (sr) => sr.products().update('a', { price: undefined })],
    ['a bad amount', (sr) => sr.products().update('a', { price: '1.990,50' })],
    ['NaN', (sr) => sr.products().update('a', { stock1: Number.NaN })],
    ['a bad choice', (sr) => sr.products().update('a', inCategory('a'), { collections: 'merge' as never })],
    ['a filter', (sr) => sr.products().where('sku', 'A').delete('a')],
    ['a plain password', (sr) => sr.customers().update('a', { password: 'letmein' })],
  ])('refuse %s before sending', async (_name, call) => {
    const { sr, sent } = setUp({ orders: 1 });
    expect(await failure(call(sr))).toBeInstanceOf(ConfigError);
    expect(sent()).toEqual([]);
  });

  it('say that they were applied when the row cannot be read back', async () => {
    const { sr, fake } = setUp({ orders: 1 });
    fake.inject({ type: 'status', status: 500, method: 'GET', skip: 1 });
    expect(await failure(sr.orders().update(1, { comment: 'Hi' }))).toMatchObject({
      outcomeUnknown: true,
      message: expect.stringMatching(/was accepted/),
    });
    expect(fake.orders.get(1)?.comment).toBe('Hi');
  });
});

it('creates and deletes customers and their addresses', async () => {
  const { sr, fake } = setUp();
  const name = { firstname: 'Sample', lastname: 'Buyer' };
  const customer = await sr.customers().create({ ...name, email: 'a@example.com', telephone: '1', password: HASH });
  const country = (await sr.countries().first())!;
  const address = await sr
    .addresses()
    .create({ ...name, address1: 'Minta utca 2.', postcode: '1011', city: 'Budapest', customer, country });
  expect((await sr.addresses().update(address.innerId, { city: 'Győr' })).city).toBe('Győr');
  expect(await sr.addresses().where('customerId', customer.id).get()).toMatchObject([{ city: 'Győr' }]);
  expect(await sr.customers().delete(customer.innerId)).toBeUndefined();
  expect(fake.customers.ids()).toEqual([]);
  expect(await failure(sr.customers().delete(customer.id))).toBeInstanceOf(NotFoundError);
});

describe('creating an order', () => {
  async function shop() {
    const made = setUp();
    const amounts = { SUB_TOTAL: '300.3', TAX: '81', SUB_TOTAL_WITH_TAX: '381.3', SHIPPING: '0', TOTAL: '381.3' };
    const input = {
      status: 'Pending',
      email: 'buyer@example.com',
      value: 1,
      language: (await made.sr.languages().first())!,
      currency: (await made.sr.currencies().first())!,
      orderProducts: [
        { sku: 'A', name: 'A', price: '0.1', taxRate: 27, stock1: 1, stock2: 2 },
        { sku: 'B', name: 'B', price: 300, taxRate: 27, stock1: 1 },
      ],
      orderTotals: Object.entries(amounts).map(([type, value]) => ({ type, name: type, value })),
    };
    return { ...made, input };
  }

  it('sends the order, its totals, its lines and last its total', async () => {
    const { sr, input, sent, warnings } = await shop();
    const order = await sr.orders().create(input);
    expect(order).toMatchObject({
      total: '381.3',
      currency: { code: 'HUF' },
      orderProducts: [{ total: '0.3' }, { total: '300' }],
    });
    expect(warnings).toEqual([]);
    expect(order.orderTotals.map((total) => total.sortOrder)).toEqual([1, 2, 3, 4, 5]);
    expect(sent('POST')[0]?.body).toMatchObject({ total: '0', value: '1', orderStatus: { id: order.orderStatus!.id } });
  });

  it.each([
    [{ path: '/orderTotals', skip: 2 }, 2, 0],
    [{ path: '/orderProducts', skip: 1 }, 5, 1],
    [{ method: 'PUT' }, 5, 2],
  ])('says what exists after a failure at %j', async (where, totals, lines) => {
    const { sr, fake, input } = await shop();
    fake.inject({ type: 'status', status: 400, body: { error: 40005, message: 'Wrong' }, ...where });
    const error = await failure(sr.orders().create(input));
    const stored = fake.orders.get(1)!;
    expect(error).toBeInstanceOf(ShopRenterIncompleteOrderError);
    expect(error.message).toContain(
      `Order 1 (id ${stored.id}) exists, but is incomplete: it has ${totals} of 5 totals and ${lines} of 2 lines`,
    );
    expect(error).toMatchObject({ outcomeUnknown: true, cause: { code: '40005' } });
    const idsOf = (rows: { id: string }[]) => rows.map(({ id }) => id);
    expect(error.order).toEqual({
      id: stored.id,
      innerId: 1,
      orderTotals: idsOf(stored.orderTotals),
      orderProducts: idsOf(stored.orderProducts),
    });
  });

  it('does not send the order twice when its reply is lost', async () => {
    const { fake, input } = await shop();
    const { sr } = setUp({}, { ...fake.options, retries: 3 });
    fake.inject({ type: 'reset', applied: true, path: '/orders' });
    expect(await failure(sr.orders().create(input))).toMatchObject({ outcomeUnknown: true });
    expect(fake.orders.ids()).toHaveLength(1);
  });

  it.each([
    [{ orderTotals: [] }, /lacks SUB_TOTAL, TAX/],
    [{ total: '400' }, /differs/],
    [{ total: 'much' }, /total: Expected a number/],
    [{ status: undefined }, /unfinished cart/],
    [{ status: 'Done' }, /no order status/],
    [{ orderProducts: [{ sku: 'A', name: 'A', price: 1, taxRate: 27, quantity: 2 }] }, /stock1/],
  ])('checks everything first: %j', async (change, message) => {
    const { sr, input, sent } = await shop();
    expect(await failure(sr.orders().create({ ...input, ...change }))).toMatchObject({
      name: 'ConfigError',
      message: expect.stringMatching(message),
    });
    expect(sent('POST')).toEqual([]);
  });
});

describe('batches', () => {
  const products = (count: number) =>
    Array.from({ length: count }, (_, index) => ({ sku: `NEW-${index}`, productDescriptions: [] }));

  it('are split at 200, with a result for each item in input order', async () => {
    const { sr, fake, sent } = setUp({ products: 2 });
    const [first, second] = fake.products.ids() as [string, string];
    const create = [...products(400), { sku: 'NEW-7', productDescriptions: [] }];
    const result = await sr.products().batch({ create, update: [{ id: first, stock1: 9 }], delete: [second, 'gone'] });
    expect(sent().map(({ body }: any) => body.data.requests.length)).toEqual([200, 200, 4]);
    expect(result.create.map((item) => item.ok && item.data.sku)).toEqual([
      ...products(400).map(({ sku }) => sku),
      false,
    ]);
    expect(result.create[400]).toMatchObject({ error: { status: 409, code: '40901' }, input: create[400] });
    expect(result.update).toMatchObject([{ ok: true, data: { stock1: 9 } }]);
    expect(result.delete).toMatchObject([
      { ok: true, data: { id: second } },
      { ok: false, error: { name: 'NotFoundError' } },
    ]);
  });

  it('update orders, create none for an unknown id, and give whole rows', async () => {
    const { sr, fake } = setUp({ orders: 1, quirks: { oneItem: 'object', wrapper: 'response' } });
    const { update } = await sr
      .orders()
      .batch({ update: ['typo', ...fake.orders.ids()].map((id) => ({ id, status: 'Shipped', comment: 'Sent' })) });
    expect(update).toMatchObject([
      { ok: false, error: { name: 'NotFoundError' } },
      { ok: true, data: { comment: 'Sent', currency: { code: 'HUF' } } },
    ]);
    expect(await sr.orders().where('status', 'Shipped').count()).toBe(1);
    expect(fake.orders.ids()).toHaveLength(1);
  });

  it('check every item before sending any', async () => {
    const { sr, sent } = setUp();
    const error = await failure(
      sr.products().batch({ create: products(250), update: [{ id: 'a', ...inCategory('a') }] }),
    );
    expect([error.message, sent()]).toEqual([expect.stringMatching(/update\[0\].*collections/), []]);
  });

  it('say how far they came', async () => {
    const { sr, fake } = setUp();
    fake.inject({ type: 'reset', path: '/batch', skip: 1 });
    const { batch, outcomeUnknown } = await failure(sr.products().batch({ create: products(450) }));
    expect([batch.done, batch.failed, batch.unsent].map((lists) => lists.create.length)).toEqual([200, 200, 50]);
    expect(outcomeUnknown).toBe(true);
  });

  it('do not pair items with too few results', async () => {
    const { sr, fake } = setUp();
    fake.inject({
      type: 'rewrite',
      path: '/batch',
      body: (json: any) => ({ requests: { request: json.requests.request.slice(1) } }),
    });
    expect(await failure(sr.products().batch({ create: products(3) }))).toMatchObject({
      name: 'ResponseError',
      outcomeUnknown: true,
    });
  });
});
