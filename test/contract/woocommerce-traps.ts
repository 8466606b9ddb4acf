import { NotFoundError, type WooCommerce } from 'storewire';
import { describe, expect, it } from 'vitest';
import { ids, isBefore10, type ShopData } from './woocommerce-data.js';

/** What the shop does with requests that the builders would never send. The client's design rests on these. */
export function describeTraps(context: () => { woo: WooCommerce; data: ShopData }) {
  const send = (method: any, path: string, options = {}) => context().woo.request<any>(method, path, options);
  const listed = async (path: string, query: object) =>
    ids(await send('GET', path, { query: { ...query, _fields: 'id' } }));
  const refusal = (sending: Promise<unknown>) =>
    sending.then(
      () => 'accepted',
      ({ status, code }) => `${status} ${code}`,
    );

  /** The fake shop lacks the route, and models HPOS. */
  const storesOrdersAsPosts = () =>
    send('GET', 'system_status', { query: { _fields: 'settings' } }).then(
      ({ settings }) => !settings.HPOS_enabled,
      (error) => (error instanceof NotFoundError ? false : Promise.reject(error)),
    );

  describe('traps of the raw API', () => {
    it('ignores dates on customers, and empty filters', async () => {
      const { customer, category } = context().data;
      const future = '2099-01-01T00:00:00';
      expect(await listed('customers', { email: customer.email, after: future, modified_after: future })).toEqual([
        customer.id,
      ]);
      expect(await listed('products', { category: category.id, include: '', sku: '', slug: '' })).toHaveLength(3);
    });

    it('finds nothing by a category slug, nor by searching for a SKU', async () => {
      const { category, mug } = context().data;
      expect(await listed('products', { category: category.slug })).toEqual([]);
      expect(await listed('products', { search: mug.sku })).toEqual([]);
      expect(await listed('products', { search_sku: mug.sku })).toEqual([mug.id]);
      expect(await listed('products', { search_name_or_sku: mug.sku })).toEqual([mug.id]);
    });

    it('lets one filter cancel another', async () => {
      const { pen, mug, orders, customer } = context().data;
      expect(await listed('products', { on_sale: true, include: pen.id, per_page: 100 })).toContain(pen.id);
      expect(await listed('products', { include: pen.id, exclude: pen.id })).toEqual([pen.id]);
      const asPosts = await storesOrdersAsPosts();
      expect(await listed('orders', { include: orders[0].id, exclude: orders[0].id })).toHaveLength(asPosts ? 1 : 0);
      expect(await listed('orders', { include: orders[2].id, product: mug.id, customer: customer.id })).toHaveLength(2);
      expect(await listed('orders', { include: orders[2].id, search: customer.email })).toHaveLength(asPosts ? 3 : 1);
    });

    it('excludes both bounds, and shifts a time that has a fraction, or both a Z and the flag', async () => {
      const { id, date_created: local, date_created_gmt: utc } = context().data.orders[0];
      const digits = (text: string, seconds: number) =>
        new Date(Date.parse(`${text.slice(0, 19)}Z`) + seconds * 1000).toISOString().slice(0, 19);
      const offset = (Date.parse(`${local}Z`) - Date.parse(utc)) / 1000;
      /** How many seconds later than meant the shop reads `before`, checked from both sides. */
      async function expectShift(shift: number, suffix: string, extra = {}) {
        const found = (seconds: number) =>
          listed('orders', { include: id, before: digits(utc, seconds - shift) + suffix, ...extra });
        expect([await found(0), await found(1)]).toEqual([[], [id]]);
      }
      await expectShift(0, 'Z');
      await expectShift(0, '', { dates_are_gmt: true });
      await expectShift(-offset, '');
      await expectShift((await storesOrdersAsPosts()) ? 0 : -offset, '.000Z');
      await expectShift(offset, 'Z', { dates_are_gmt: true });
      expect(await listed('orders', { include: id, after: local })).toEqual([]);
    });

    it('drops a list whose inner field is selected', async () => {
      const { orders, customer } = context().data;
      const query = { _fields: 'id,billing.email,line_items.sku' };
      expect(await send('GET', `orders/${orders[0].id}`, { query })).toEqual({
        id: orders[0].id,
        billing: { email: customer.email },
        _links: expect.anything(),
      });
    });

    it('resets an order to pending when a batch names an unknown status', async () => {
      const { id } = await context().data.order({ status: 'on-hold' });
      expect(await refusal(send('PUT', `orders/${id}`, { body: { status: 'no-such-status' } }))).toBe(
        '400 rest_invalid_param',
      );
      const { update } = await send('POST', 'orders/batch', { body: { update: [{ id, status: 'no-such-status' }] } });
      expect(update).toMatchObject([{ id, status: 'pending' }]);
    });

    it('appends a line each time the same update is sent', async () => {
      const { data } = context();
      const { id } = await data.order({});
      const update = () =>
        send('PUT', `orders/${id}`, { body: { line_items: [{ product_id: data.pen.id, quantity: 1 }] } });
      await update();
      expect((await update()).line_items).toHaveLength(2);
    });

    it('saves an empty line for an unknown product, and drops protected keys on customers', async () => {
      const { woo, data } = context();
      const order = await data.keep(
        'orders',
        send('POST', 'orders', { body: { line_items: [{ product_id: 99_999_999, quantity: 1 }] } }),
      );
      expect(order.line_items).toMatchObject([{ product_id: 0, name: '', total: '0.00' }]);

      const meta_data = [
        { key: '_hidden', value: 'a' },
        { key: 'shown', value: 'b' },
      ];
      await send('PUT', `customers/${data.customer.id}`, { body: { meta_data } });
      const keys = (await woo.customers().findOrFail(data.customer.id)).meta_data.map(({ key }) => key);
      expect(keys.filter((key) => key === '_hidden' || key === 'shown')).toEqual(['shown']);
    });

    it('leaves an order behind a refused coupon: a draft that it names, or before version 10 a pending one', async () => {
      const { woo, data } = context();
      const body = {
        line_items: [{ product_id: data.pen.id, quantity: 1 }],
        coupon_lines: [{ code: `${data.tag}-none` }],
      };
      const error = await send('POST', 'orders', { body }).catch((thrown) => thrown);
      const [left] = await send('GET', 'orders', { query: { orderby: 'id', order: 'desc', per_page: 1 } });
      expect(left.line_items).toMatchObject([{ product_id: data.pen.id }]);
      await data.keep('orders', left);
      expect(error.code).toBe('woocommerce_rest_invalid_coupon');
      expect([left.status, error.details.new_draft_order_id]).toEqual(
        (await isBefore10(woo)) ? ['pending', undefined] : ['checkout-draft', left.id],
      );
    });

    it('ignores other statuses beside any', async () => {
      const { id } = await context().data.order({});
      await send('DELETE', `orders/${id}`);
      expect(await listed('orders', { include: id, status: 'any,trash' })).toEqual([]);
      expect(await listed('orders', { include: id, status: 'pending,trash' })).toEqual([id]);
    });

    it('ignores an offset on webhooks, and an empty list of brands', async () => {
      const { woo, data } = context();
      const search = `${data.tag}-offset`;
      const body = { name: search, topic: 'coupon.restored', delivery_url: `${woo.url}/wp-json/` };
      const webhook = await data.keep('webhooks', send('POST', 'webhooks', { body }));
      expect(await listed('webhooks', { search, offset: 5 })).toEqual([webhook.id]);

      const brand = await data.keep('brands', woo.brands().create({ name: data.tag }));
      const { id } = await data.product({ brands: [{ id: brand.id }] });
      expect(ids((await send('PUT', `products/${id}`, { body: { brands: [] } })).brands)).toEqual([brand.id]);
      expect((await woo.products().update(id, { brands: [] })).brands).toEqual([]);
    });

    it('escapes names, and lists only the role customer', async () => {
      const { category, tag } = context().data;
      expect((await send('GET', `products/categories/${category.id}`)).name).toBe(`${tag} &amp; co`);
      const [admin] = await listed('customers', { role: 'administrator' });
      expect(await listed('customers', { include: admin })).toEqual([]);
      expect(await listed('customers', { include: admin, role: 'all' })).toEqual([admin]);
    });

    it.each<[string, string, string, (data: ShopData) => object]>([
      ['400 rest_invalid_param', 'GET', 'orders', () => ({ query: { per_page: 101 } })],
      ['400 rest_invalid_param', 'GET', 'orders', () => ({ query: { after: '2026-01-01' } })],
      ['400 rest_invalid_param', 'GET', 'orders', () => ({ query: { status: 'wc-pending' } })],
      ['400 rest_invalid_param', 'POST', 'orders', () => ({ body: { billing: { email: '' } } })],
      ['400 rest_invalid_param', 'POST', 'products', () => ({ body: { regular_price: 9.5 } })],
      ['400 rest_missing_callback_param', 'POST', 'coupons', () => ({ body: {} })],
      ['400 woocommerce_rest_shop_order_invalid_id', 'PUT', 'orders/99999999', () => ({ body: {} })],
      ['400 term_exists', 'POST', 'products/categories', ({ tag }) => ({ body: { name: `${tag} & co` } })],
      ['404 rest_no_route', 'GET', 'no-such-route', () => ({})],
      [
        '413 woocommerce_rest_request_entity_too_large',
        'POST',
        'products/batch',
        () => ({ body: { delete: Array(101).fill(99_999_999) } }),
      ],
    ])('answers %s to a bad %s %s', async (expected, method, path, options) => {
      expect(await refusal(send(method, path, options(context().data)))).toBe(expected);
    });

    it('refuses its own order sent back unchanged, and a customer deleted without force', async () => {
      const { orders, customer } = context().data;
      const path = `orders/${orders[0].id}`;
      expect(await refusal(send('PUT', path, { body: await send('GET', path) }))).toBe('400 rest_invalid_param');
      expect(await refusal(send('DELETE', `customers/${customer.id}`))).toBe(
        '501 woocommerce_rest_trash_not_supported',
      );
    });
  });
}
