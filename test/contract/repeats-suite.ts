import Big from 'big.js';
import { ConfigError, memoryStore, refundOrder, WooCommerce } from 'storewire';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createShopData } from './woocommerce-data.js';

/** Orders and refunds that are safe to repeat, and refunds that are worked out. A new client stands for another process. */
export function repeatsSuite(getOptions) {
  const warnings = [];
  const client = (options = {}): any =>
    new WooCommerce({ ...getOptions(), retries: 0, onWarning: (warning) => warnings.push(warning), ...options });
  const send = (url, init) => (getOptions().fetch ?? fetch)(url, init);
  const woo = client();
  const data = createShopData(woo);
  const { tag } = data;
  let mug: any;
  let pen: any;
  let count = 0;

  /** From a request on, given by number or method, the shop is out of reach. It still gets that one if `applied`. */
  function cutOffAt(point, applied) {
    let requests = 0;
    let isCut = false;
    return client({
      async fetch(url, init) {
        if (isCut) throw new TypeError('fetch failed');
        isCut = ++requests === point || init.method === point;
        if (!isCut) return send(url, init);
        if (applied) await (await send(url, init)).text();
        throw new TypeError('fetch failed');
      },
    });
  }

  const losingReplies = () =>
    client({
      async fetch(url, init) {
        const response = await send(url, init);
        if (init.method !== 'POST') return response;
        await response.text();
        throw new TypeError('fetch failed');
      },
    });

  function cart(more = {}) {
    const email = `${tag}-${++count}-@example.com`;
    const input = { billing: { email }, line_items: [{ product_id: mug.id, quantity: 1 }], set_paid: true, ...more };
    const create = (shop, change = {}) =>
      shop.orders().create({ ...input, ...change }, { key: `Kosár, "${email}" \\ 😀` });
    async function held() {
      const orders = await woo.orders().search(email).where('status', ['pending', 'processing', 'on-hold']).get();
      return orders.map(({ id }) => id);
    }
    return { create, held, input };
  }

  beforeAll(async () => {
    const rate = { country: data.taxCountry, rate: '27', name: tag, shipping: true };
    await data.keep('taxRates', woo.taxRates().create(rate));
    await data.keep('coupons', woo.coupons().create({ code: tag, discount_type: 'percent', amount: '10' }));
    mug = await data.product({ regular_price: '7.874016', manage_stock: true, stock_quantity: 1000 });
    pen = await data.product({ regular_price: '3.33' });
  });

  afterAll(async () => {
    for (const status of ['any', 'trash', 'checkout-draft']) {
      const orders = await woo.orders().where('status', status).where('product', mug.id).select('id').get();
      for (const order of orders) await data.keep('orders', order);
    }
    await data.remove();
  });

  describe('an order with a key', () => {
    it('is made once, keeps its origin, and refuses other input', async () => {
      const { create, held, input } = cart({ created_via: 'My App', meta_data: [{ key: 'a', value: { b: 1, c: 2 } }] });
      warnings.length = 0;
      const made = await create(woo);
      expect(made).toMatchObject({ created_via: 'My App', status: 'processing' });
      const reordered = { meta_data: [{ value: { c: 2, b: 1 }, key: 'a' }] };
      expect([await create(woo), await create(client(), reordered)]).toMatchObject([
        { id: made.id },
        { id: made.id, total: made.total },
      ]);
      for (const shop of [woo, client()])
        await expect(create(shop, { created_via: 'other' })).rejects.toThrow(`order ${made.id} from other input`);
      expect([await held(), warnings]).toEqual([[made.id], []]);
      expect((await woo.orders().create(input, { key: `kosár, "${input.billing.email}" \\ 😀` })).id).not.toBe(made.id);
    });

    // The requests are the statuses, two lists of as many pages as the shop has orders, and the create.
    it.each([
      [1, true],
      [2, true],
      [3, true],
      ['POST', false],
      ['POST', true],
    ])('is made once when the shop is lost at request %s, applied: %s', async (point, applied) => {
      const { create, held } = cart({ coupon_lines: [{ code: tag }] });
      await expect(create(cutOffAt(point, applied))).rejects.toMatchObject({ outcomeUnknown: point === 'POST' });
      const made = await create(client());
      expect([await held(), made.coupon_lines.length]).toEqual([[made.id], 1]);
    });

    it('is returned by the call that lost its reply', async () => {
      const { create, held } = cart();
      expect([(await create(losingReplies())).id]).toEqual(await held());
    });

    it('is made once by calls at the same time', async () => {
      const { create, held } = cart();
      const store = memoryStore();
      const made = await Promise.all([1, 2, 3].map(() => create(client({ store }))));
      expect([...new Set(made.map(({ id }) => id))]).toEqual(await held());
    });

    it('is found by a client that has looked before, and in the trash, but not once it is deleted', async () => {
      const { create } = cart();
      await cart().create(woo);
      const { id } = await create(client());
      expect((await create(woo)).id).toBe(id);
      await woo.orders().delete(id);
      expect(await create(client())).toMatchObject({ id, status: 'trash' });
      await woo.orders().delete(id, { force: true });
      expect(await create(woo)).toMatchObject({ status: 'processing' });
    });

    it('does not pass its key on to a copy', async () => {
      const { create, input } = cart();
      const { id, meta_data } = await create(woo);
      const copy = { ...input, meta_data: [...meta_data, { key: 'gift', value: 'yes' }] };
      warnings.length = 0;
      const copies = [await woo.orders().create(copy), (await woo.orders().batch({ create: [copy] })).create[0].data];
      for (const one of copies) expect(one.meta_data).toContainEqual(expect.objectContaining({ key: 'gift' }));
      await woo.orders().delete(id, { force: true });
      expect((await create(client())).id).toBeGreaterThan(copies[1].id);
      expect(warnings).toEqual([]);
    });

    it('is refused again after a refusal, which leaves the key free', async () => {
      const { create, held } = cart({ coupon_lines: [{ code: `${tag}-none` }] });
      for (const shop of [woo, client()])
        await expect(create(shop)).rejects.toMatchObject({ status: 400, outcomeUnknown: false });
      expect(await held()).toEqual([]);
      expect([(await create(client(), { coupon_lines: [{ code: tag }] })).id]).toEqual(await held());
    });

    it('is no success when the reply to a refusal is lost', async () => {
      const { create, held } = cart({ coupon_lines: [{ code: `${tag}-none` }], set_paid: false });
      await expect(create(cutOffAt('POST', true))).rejects.toMatchObject({ outcomeUnknown: true });
      const before = await held();
      await expect(create(client())).rejects.toThrow(before.length > 0 ? `order ${before[0]} half made` : 'coupon');
      expect(await held()).toEqual(before);
    });
  });

  const address = { country: data.taxCountry };
  const sale = (more = {}) =>
    woo.orders().create({
      set_paid: true,
      billing: address,
      shipping: address,
      line_items: [{ product_id: mug.id, quantity: 3 }],
      ...more,
    });
  const manual = { api_refund: false };

  describe('a refund with a key', () => {
    const ways = {
      create: (shop, { id }, quantity = 1) =>
        shop
          .orders()
          .refunds(id)
          .create({ amount: 10 * quantity, ...manual }, { key: 'return 1' }),
      refundOrder: (shop, { id, line_items }, quantity = 1) =>
        refundOrder(shop, id, { lines: [{ id: line_items[0].id, quantity }], ...manual, key: 'return 1' }),
    };
    const refunded = async ({ id }) => (await woo.orders().find(id)).refunds;

    it.each(Object.keys(ways))('is made once by %s, wherever the shop is lost', async (way) => {
      const order = await sale();
      const refund = ways[way];
      // The fifth request of refundOrder only checks its lines, and the refund is sent without it.
      const [lastRead, post] = way === 'create' ? [1, 2] : [4, 6];
      for (const [nth, applied] of [
        [1, true],
        [lastRead, true],
        [post, false],
        [post, true],
      ])
        await expect(refund(cutOffAt(nth, applied), order)).rejects.toMatchObject({ outcomeUnknown: nth === post });
      const { id } = await refund(client(), order);
      await expect(refund(client(), order, 2)).rejects.toThrow(ConfigError);
      expect(await refunded(order)).toMatchObject([{ id, total: '-10.00' }]);
    });

    it('gives a whole order back once, to calls at the same time and after a lost reply', async () => {
      const order = await sale();
      const made = await Promise.all(
        [losingReplies(), woo, woo].map((shop) => refundOrder(shop, order.id, { ...manual, key: 'all' })),
      );
      expect(made.map(({ amount }) => amount)).toEqual(['30.00', '30.00', '30.00']);
      expect(await refunded(order)).toHaveLength(1);
    });
  });

  describe('refundOrder', () => {
    const stock = async () => (await woo.products().find(mug.id)).stock_quantity;

    /** What is left of the order's net amounts, taxes and pieces, as the shop stores them. */
    async function leftOf({ id }) {
      const rows = [
        await woo.orders().where('dp', 6).find(id),
        ...(await woo.orders().refunds(id).where('dp', 6).get()),
      ];
      const lines = rows.flatMap((row) => [...row.line_items, ...row.shipping_lines, ...row.fee_lines]);
      const sum = (values) => values.reduce((total, value) => total.plus(value || 0), Big(0)).toNumber();
      return {
        net: sum(lines.map(({ total }) => total)),
        tax: sum(lines.flatMap(({ taxes }) => taxes).map(({ total }) => total)),
        pieces: sum(lines.map(({ quantity }) => quantity)),
        status: rows[0].status,
      };
    }
    const nothing = { net: 0, tax: 0, pieces: 0, status: 'refunded' };

    it('gives back what each piece cost, and restocks it', async () => {
      const order = await sale();
      const before = await stock();
      const one = () => refundOrder(woo, order.id, { lines: [{ id: order.line_items[0].id, quantity: 1 }], ...manual });
      warnings.length = 0;
      expect(await one()).toMatchObject({
        amount: '10.00',
        line_items: [{ quantity: -1, total: '-7.87', total_tax: '-2.13' }],
      });
      expect([(await one()).amount, (await one()).amount]).toEqual(['10.00', '10.00']);
      expect([await leftOf(order), await stock(), warnings]).toEqual([nothing, before + 3, []]);
      await expect(one()).rejects.toThrow('nothing left');
    });

    it('gives back the rest of an order with a coupon, shipping, fees and earlier refunds', async () => {
      const order = await sale({
        line_items: [
          { product_id: mug.id, quantity: 3 },
          { product_id: pen.id, quantity: 7 },
        ],
        shipping_lines: [{ method_id: 'flat_rate', total: '4.99' }],
        fee_lines: [
          { name: 'Wrapping', total: '1.11' },
          { name: 'Loyalty', total: '-2' },
        ],
        coupon_lines: [{ code: tag }],
      });
      const lines = [{ id: order.line_items[1].id, quantity: 2 }, { id: order.shipping_lines[0].id }];
      warnings.length = 0;
      // Two pens at 3.33 less 10%, and the shipping, with 27%.
      expect((await refundOrder(woo, order.id, { lines, ...manual })).amount).toBe('13.95');
      await woo
        .orders()
        .refunds(order.id)
        .create({ amount: '1.50', ...manual });
      const before = await stock();
      const rest = await refundOrder(woo, order.id, { reason: 'Lost', api_restock: false, ...manual });
      expect(rest).toMatchObject({
        amount: Big(order.total).minus('15.45').toFixed(2),
        reason: 'Lost',
        shipping_lines: [],
      });
      expect([await leftOf(order), await stock(), warnings]).toEqual([nothing, before, []]);
      await expect(refundOrder(woo, order.id, manual)).rejects.toThrow('nothing left');
    });

    it('refuses what the order does not hold', async () => {
      const order = await sale();
      const { id } = order.line_items[0];
      await woo
        .orders()
        .refunds(order.id)
        .create({ amount: 15, ...manual });
      for (const lines of [
        [],
        null,
        [{ id: 99_999_999 }],
        [{ id, quantity: 4 }],
        [{ id, quantity: 0 }],
        [{ id, quantity: 2 }],
        [{ id, quantity: 1, total: 5 }],
      ])
        await expect(refundOrder(woo, order.id, { lines, ...manual })).rejects.toThrow(ConfigError);
      expect(await woo.orders().refunds(order.id).count()).toBe(1);
    });
  });
}
