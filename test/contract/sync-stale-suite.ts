import { describe, expect, it, vi } from 'vitest';
import { sync } from '../../src/sync/index.js';
import { WooCommerce } from '../../src/woocommerce/client.js';
import {
  column,
  HOUR,
  liveIds,
  MINUTE,
  openForTest,
  type Scratch,
  shopForTest,
  stored,
  wooEvent,
} from './sync-support.js';

const NO_ROUTE = { type: 'status', status: 404, body: { code: 'rest_no_route', message: 'No route' }, times: Infinity };

/** What could leave the copy stale in silence, on every database. */
export function syncStaleSuite(name: string, scratch: Scratch): void {
  async function setUp(options = {}, clientOptions = {}) {
    const { shop, clock } = shopForTest(options);
    const warnings: any[] = [];
    const woo = new WooCommerce({ ...shop.options, retries: 0, onWarning: (w) => warnings.push(w), ...clientOptions });
    const db = await openForTest(await scratch());
    async function run(...resources) {
      shop.requests.length = 0;
      const result = await sync(woo, { db, ...(resources.length > 0 && { resources }) });
      clock.now += HOUR;
      return result.resources;
    }
    return { shop, clock, woo, db, run, warnings };
  }

  describe(`${name}: rows that look older`, () => {
    it.each(['sync', 'webhook'])('takes the edit after a date in the future, told by a %s', async (way) => {
      const { shop, woo, clock, db, run } = await setUp({ orders: 2, start: '2021-10-31T00:50:00Z' });
      const id = shop.orders.ids()[0]!;
      // The shop stamps 02:50 summer time as winter time.
      shop.orders.update(id, { status: 'on-hold', date_modified_gmt: '2021-10-31T01:50:00Z' });
      await sync(woo, { db, resources: ['orders'] });
      clock.now += 20 * MINUTE;
      const edited = shop.orders.update(id, { status: 'completed' });
      if (way === 'webhook') await db.apply(woo, wooEvent('order.updated', edited));
      expect(await run('orders')).toMatchObject([{ updated: 1 }]);
      expect(await stored(db, 'woo_orders', id)).toMatchObject({
        status: 'completed',
        modified_at: '2021-10-31T01:10:00Z',
      });
    });

    it('does not take an older row from a stale list', async () => {
      const { shop, clock, db, run } = await setUp({ orders: 2 });
      const old = shop.orders.ids().map((id) => shop.orders.update(id, { status: 'on-hold' }));
      clock.now += MINUTE;
      for (const { id } of old) shop.orders.update(id, { status: 'completed' });
      await run('orders');
      const body = (rows: any) => rows.map((row) => (row.status ? old.find(({ id }) => id === row.id) : row));
      shop.inject({ type: 'rewrite', path: '/orders', times: Infinity, body });
      expect(await run('orders')).toMatchObject([{ read: 2, updated: 0 }]);
      expect(await column(db, 'SELECT status FROM woo_orders')).toEqual(['completed', 'completed']);
    });
  });

  describe(`${name}: rows that change with another`, () => {
    async function withMugs() {
      const made = await setUp({ products: 0 });
      const { shop, clock } = made;
      const parent = shop.products.add({ type: 'variable', manage_stock: true, stock_quantity: 2 });
      const mugs = [1, 2].map(() => shop.variations.add({ parent_id: parent.id, regular_price: '5' }).id);
      const plain = shop.products.add({ regular_price: '3' });
      clock.now += HOUR;
      // Newer rows, so that no overlap reads the others again.
      shop.variations.add({ parent_id: shop.products.add({ type: 'variable' }).id });
      const stock = async () =>
        (await Promise.all(mugs.map((id) => stored(made.db, 'woo_products', id)))).map(
          (row) => `${row.stock_status} ${row.stock_quantity}`,
        );
      const sell = (line) => made.woo.orders().create({ status: 'processing', line_items: [line] });
      return { ...made, parent, mugs, plain, stock, sell };
    }

    it.each([true, false])("follows the parent's stock after a sale (shop-wide route: %s)", async (hasRoute) => {
      const { shop, run, parent, mugs, stock, sell } = await withMugs();
      if (!hasRoute) shop.inject({ ...NO_ROUTE, path: '/v3/variations' } as any);
      await run('products');
      expect(await stock()).toEqual(['instock 2', 'instock 2']);
      await sell({ product_id: parent.id, variation_id: mugs[0], quantity: 2 });
      await run('products');
      expect(await stock()).toEqual(['outofstock 0', 'outofstock 0']);
    });

    it('follows a parent that a webhook brought', async () => {
      const { shop, woo, db, run, parent, stock } = await withMugs();
      await run('products');
      await db.apply(woo, wooEvent('product.updated', shop.products.update(parent.id, { stock_quantity: 7 })));
      await run('products');
      expect(await stock()).toEqual(['instock 7', 'instock 7']);
    });

    it('follows a new SKU on the lines that sold it, which is no change to their orders', async () => {
      const { shop, woo, db, clock, run, plain, sell } = await withMugs();
      const { id, line_items } = await sell({ product_id: plain.id, quantity: 1 });
      const refunded = [{ id: line_items[0]!.id, refund_total: '1' }];
      await woo.orders().refunds(id).create({ line_items: refunded, api_refund: false });
      clock.now += HOUR;
      shop.orders.add({ line_items: [] });
      await run();
      shop.products.update(plain.id, { sku: 'RENAMED' });
      const body = (json) => JSON.parse(JSON.stringify(json).replaceAll('"sku":""', '"sku":"RENAMED"'));
      shop.inject({ type: 'rewrite', path: /orders(\/\d+)?$|refunds$/, times: Infinity, body });
      const topics: string[] = [];
      await sync(woo, { db, onChange: ({ topic }) => topics.push(topic) });
      const skus = 'SELECT sku FROM woo_order_lines UNION ALL SELECT sku FROM woo_refund_lines';
      expect([await column(db, skus), topics]).toEqual([['RENAMED', 'RENAMED'], ['product.updated']]);
    });

    it('follows the orders of a product that is deleted from the trash, and of a deleted customer', async () => {
      const { shop, woo, db, clock, run, plain } = await withMugs();
      const [customer_id] = shop.customers.ids();
      const { id } = await woo.orders().create({ customer_id, line_items: [{ product_id: plain.id, quantity: 1 }] });
      clock.now += HOUR;
      shop.orders.add({ line_items: [], customer_id: 0 });
      await woo.products().delete(plain.id);
      await run();
      await woo.products().delete(plain.id, { force: true });
      await run();
      expect(await column(db, `SELECT product_id FROM woo_order_lines WHERE order_id = ${id}`)).toEqual([null]);
      await woo.customers().delete(customer_id!, { force: true });
      const topics: string[] = [];
      await sync(woo, { db, onChange: ({ topic }) => topics.push(topic) });
      expect([(await stored(db, 'woo_orders', id)).customer_id, topics]).toEqual([null, ['customer.deleted']]);
    });

    it("follows a product's count of sales, which is no change for the feed", async () => {
      const { woo, db, run, plain, sell } = await withMugs();
      await run();
      await sell({ product_id: plain.id, quantity: 3 });
      const topics: string[] = [];
      await sync(woo, { db, onChange: ({ topic }) => topics.push(topic) });
      expect((await stored(db, 'woo_products', plain.id)).data.total_sales).toBe(3);
      expect(topics).toEqual(['order.created']);
    });
  });

  describe(`${name}: permanent deletions`, () => {
    it('finds them without reading the rest, also when as many rows were added', async () => {
      const { shop, db, run } = await setUp({ orders: 300 }, { pageSize: 20 });
      await run('orders');
      const ids = shop.orders.ids();
      for (const index of [0, 140]) shop.orders.remove(ids[index]!);
      shop.orders.add();
      shop.orders.add();
      const [counts] = await run('orders');
      expect(counts).toMatchObject({ created: 2, deleted: 2 });
      expect(counts!.read).toBeLessThan(30);
      expect(shop.requests.length).toBeLessThan(20);
      expect(Math.max(...shop.requests.map(({ query }) => Number(query.per_page ?? 0)))).toBe(20);
      expect(await liveIds(db, 'woo_orders')).toEqual(shop.orders.ids());
    });

    it('takes a backdated row behind rows that were added during the run', async () => {
      const { shop, woo, duringScan } = shopForTest({ orders: 3 });
      const db = await openForTest(await scratch());
      await sync(woo, { db, resources: ['orders'] });
      shop.inject({ type: 'stripHeaders', names: ['x-wp-total'], times: Infinity });
      shop.orders.add({ date_modified_gmt: '2015-01-01T00:00:00Z' });
      duringScan(() => Array.from({ length: 10 }, () => shop.orders.add()));
      await sync(woo, { db, resources: ['orders'] });
      expect(await liveIds(db, 'woo_orders')).toEqual(shop.orders.ids());
    });

    it('finds those of products, variations and customers', async () => {
      const { shop, run } = await setUp({ products: 12 });
      await run();
      shop.products.remove(shop.products.all().find(({ type }) => type === 'simple')!.id);
      shop.variations.remove(shop.variations.ids()[0]!);
      shop.customers.remove(shop.customers.ids()[0]!);
      expect((await run()).map(({ deleted }) => deleted)).toEqual([1, 1, 0, 1]);
    });

    it('searches once for a row that lists leave out, and still finds the next deletion', async () => {
      const { shop, db, run } = await setUp({ orders: 5 });
      await run('orders');
      const [unlisted, removed] = shop.orders.ids();
      shop.orders.update(unlisted!, { status: 'auto-draft' });
      expect(await run('orders')).toMatchObject([{ deleted: 0 }]);
      await run('orders');
      expect(shop.requests).toHaveLength(3);
      shop.orders.remove(removed!);
      expect(await run('orders')).toMatchObject([{ deleted: 1 }]);
      expect(await liveIds(db, 'woo_orders')).toEqual(shop.orders.ids());
    });

    it('reads everything where a plugin reorders the pages of ids', async () => {
      const { shop, db, run } = await setUp({ orders: 5 });
      await run('orders');
      shop.orders.remove(shop.orders.ids()[2]!);
      const body = (rows: any) => (rows[0]?.status || rows[0]?.id > rows[1]?.id ? rows : rows.toReversed());
      shop.inject({ type: 'rewrite', path: '/orders', times: Infinity, body });
      await run('orders');
      expect(await liveIds(db, 'woo_orders')).toEqual(shop.orders.ids());
    });

    it('takes at most 13 requests for all resources when nothing has changed, refunds included', async () => {
      const { shop, woo, db, run } = await setUp({ orders: 30, products: 12 });
      await woo.orders().refunds(shop.orders.ids()[0]!).create({ amount: '1', api_refund: false });
      await woo.products().delete(shop.products.ids()[0]!);
      await run();
      shop.requests.length = 0;
      await sync(new WooCommerce(shop.options), { db });
      expect(shop.requests.length).toBeLessThanOrEqual(13);
    });
  });

  describe(`${name}: failures`, () => {
    it('syncs the other resources, then rejects with the first failure and warns of the rest', async () => {
      const { shop, db, run, warnings } = await setUp({ orders: 3 });
      shop.inject({ type: 'status', status: 503, path: '/products', times: Infinity });
      shop.inject({ type: 'status', status: 403, body: { code: 'no', message: 'No' }, path: '/customers' });
      await expect(run()).rejects.toMatchObject({ status: 503 });
      expect(await liveIds(db, 'woo_orders')).toEqual(shop.orders.ids());
      expect((await db.status()).map(({ resource }) => resource)).toEqual(['orders', 'variations']);
      expect(warnings).toMatchObject([{ code: 'sync_failed', message: expect.stringContaining('customers') }]);
    });

    function spoil(shop, id) {
      const state = { isSpoilt: true };
      const one = (row) => (state.isSpoilt && row.id === id && 'total' in row ? { ...row, total: 'n/a' } : row);
      const body = (json) => (Array.isArray(json) ? json.map(one) : one(json));
      shop.inject({ type: 'rewrite', path: /\/orders(\/\d+)?$/, times: Infinity, body });
      return state;
    }

    it.each([true, false])('goes past an unreadable row, and takes it once mended (stored: %s)', async (wasStored) => {
      const { shop, woo, db, run, warnings } = await setUp({ orders: 5 });
      const id = shop.orders.ids()[0]!;
      if (wasStored) await run('orders');
      shop.orders.update(id, { customer_note: 'edited' });
      const row = spoil(shop, id);
      const unmended = [{ invalid: 1, deleted: 0, total: wasStored ? 5 : 4 }];
      expect(await run('orders')).toMatchObject(unmended);
      expect(warnings).toMatchObject([{ code: 'invalid_row', id }]);
      shop.orders.update(shop.orders.ids()[1]!, {});
      expect((await sync(woo, { db, resources: ['orders'], full: true })).resources).toMatchObject(unmended);
      expect(await run('orders')).toMatchObject(unmended);

      // By SQL, which leaves its date alone.
      row.isSpoilt = false;
      expect((await run('orders'))[0]).not.toHaveProperty('invalid');
      expect((await stored(db, 'woo_orders', id)).data.customer_note).toBe('edited');
    });

    it("tells the client's onInvalidRow, also of a row without an id", async () => {
      const onInvalidRow = vi.fn();
      const { shop, run, warnings } = await setUp({ orders: 5 }, { onInvalidRow });
      const [spoilt, nameless] = shop.orders.ids();
      spoil(shop, spoilt);
      const body = (rows: any) => rows.map((row) => (row.id === nameless ? { ...row, id: null } : row));
      shop.inject({ type: 'rewrite', path: '/orders', times: Infinity, body });
      expect(await run('orders')).toMatchObject([{ invalid: 2, total: 3 }]);
      expect(onInvalidRow.mock.calls[0]).toMatchObject([{ resource: 'orders', id: spoilt, raw: { total: 'n/a' } }]);
      expect(warnings).toEqual([]);
    });

    it('copies an order that a plugin shows with a status of its own', async () => {
      const { shop, db, run } = await setUp({ orders: 2 });
      const body = (rows: any) => rows.map((row) => (row.status ? { ...row, status: 'in-transit' } : row));
      shop.inject({ type: 'rewrite', path: '/orders', times: Infinity, body });
      await run('orders');
      expect(await column(db, 'SELECT status FROM woo_orders')).toEqual(['in-transit', 'in-transit']);
    });

    it('stores a price that the shop kept as it was typed', async () => {
      const { shop, db, run } = await setUp();
      const body = (rows: any) => rows.map((row) => ('price' in row ? { ...row, price: '10-20' } : row));
      shop.inject({ type: 'rewrite', path: '/products', times: Infinity, body });
      await run('products');
      expect(await stored(db, 'woo_products', shop.products.ids()[0])).toMatchObject({
        price: null,
        data: { price: '10-20' },
      });
    });

    it("sends the client's params with every request", async () => {
      const { shop, woo, run } = await setUp(
        { orders: 3, products: 12, ignoreParams: ['lang'] },
        { params: { lang: 'all' } },
      );
      await run();
      await woo.orders().refunds(shop.orders.ids()[0]!).create({ amount: '1', api_refund: false });
      shop.orders.remove(shop.orders.ids()[1]!);
      await run();
      expect(new Set(shop.requests.map(({ query }) => query.lang))).toEqual(new Set(['all']));
    });
  });

  describe(`${name}: refunds and days`, () => {
    async function withOrders() {
      const made = await setUp({ start: '2021-07-31T22:30:00Z' });
      const { woo, db, clock, shop } = made;
      const input = {
        status: 'completed',
        line_items: [{ product_id: shop.products.add({ sku: 'MUG', regular_price: '10' }).id, quantity: 3 }],
        shipping_lines: [{ method_id: 'flat_rate', method_title: 'Courier', total: '4.00' }],
      };
      const [a, b] = [await woo.orders().create(input), await woo.orders().create(input)];
      clock.now += 24 * HOUR;
      const refund = (order, more = {}) =>
        woo
          .orders()
          .refunds(order.id)
          .create({ amount: '1.00', api_refund: false, ...more });
      const unrefund = (order, { id }) => woo.orders().refunds(order.id).delete(id, { force: true });
      const refunds = () => column(db, 'SELECT id FROM woo_refunds WHERE data IS NOT NULL ORDER BY id');
      /** Moves the watermark on, so that no overlap reads the two orders again. */
      async function settle() {
        clock.now += HOUR;
        shop.orders.add();
        await made.run('orders');
      }
      return { ...made, a, b, refund, unrefund, refunds, settle };
    }

    it.each([true, false])('stores a refund with its own day and lines (shop-wide route: %s)', async (hasRoute) => {
      const { shop, db, run, a, refund } = await withOrders();
      if (!hasRoute) shop.inject({ ...NO_ROUTE, path: '/v3/refunds' } as any);
      const line_items = [
        { id: a.line_items[0]!.id, quantity: 1, refund_total: '10.00' },
        { id: a.shipping_lines[0]!.id, refund_total: '4.00' },
      ];
      const { id } = await refund(a, { amount: '14.00', reason: 'Broken', line_items });
      await run('orders');
      expect(await stored(db, 'woo_orders', a.id)).toMatchObject({
        created_at: '2021-07-31T22:30:00Z',
        created_day: '2021-08-01',
        paid_day: '2021-08-01',
        completed_day: '2021-08-01',
        modified_day: '2021-08-02',
      });
      expect(await stored(db, 'woo_refunds', id)).toMatchObject({
        order_id: a.id,
        reason: 'Broken',
        currency: 'EUR',
        created_at: '2021-08-01T22:30:00Z',
        created_day: '2021-08-02',
        data: { amount: '14.00', parent_id: a.id },
      });
      const lines = await db.query(
        'SELECT kind, order_line_id, sku, CAST(total AS INTEGER) AS n FROM woo_refund_lines ORDER BY position',
      );
      expect(lines.map(Object.values)).toEqual([
        ['product', line_items[0]!.id, 'MUG', -10],
        ['shipping', line_items[1]!.id, null, -4],
      ]);
    });

    it('drops a deleted refund, though its order keeps its date and another refund takes its place', async () => {
      const { woo, db, a, b, refund, unrefund, refunds, settle } = await withOrders();
      const first = await refund(a, { line_items: [{ id: a.line_items[0]!.id, refund_total: '1.00' }] });
      await settle();
      await unrefund(a, first);
      const second = await refund(b);
      const changed: number[] = [];
      await sync(woo, { db, resources: ['orders'], onChange: ({ id }) => changed.push(id) });
      expect(await refunds()).toEqual([second.id]);
      expect(await db.query('SELECT * FROM woo_refund_lines')).toEqual([]);
      expect(changed).toEqual([b.id, a.id]);
    });

    it("drops a trashed order's refunds, notices a deletion beside that, and restores them", async () => {
      const { shop, run, a, b, refund, unrefund, refunds, settle } = await withOrders();
      const [ofA, ofB] = [await refund(a), await refund(b)];
      await settle();
      shop.orders.update(a.id, { status: 'trash' });
      await unrefund(b, ofB);
      await run('orders');
      expect(await refunds()).toEqual([]);
      await run('orders');
      expect(shop.requests).toHaveLength(4);
      shop.orders.update(a.id, { status: 'completed' });
      await run('orders');
      expect(await refunds()).toEqual([ofA.id]);
      shop.orders.remove(a.id);
      await run('orders');
      expect(await refunds()).toEqual([]);
    });

    it('keeps the amounts and warns once where refunds may not be read', async () => {
      const { shop, db, run, warnings, a, b, refund } = await withOrders();
      const ids = [(await refund(a)).id, (await refund(b)).id];
      shop.inject({ ...NO_ROUTE, status: 403, path: '/refunds' } as any);
      await run('orders');
      expect(await column(db, 'SELECT id FROM woo_refunds WHERE amount = 1 ORDER BY id')).toEqual(ids);
      expect(shop.requests.filter(({ path }) => path.endsWith('/refunds'))).toHaveLength(2);
      expect(warnings).toMatchObject([{ code: 'sync_failed' }]);
    });

    it('fetches refunds in bulk, also those that a webhook named', async () => {
      const { shop, woo, db, run, a, b, refund, refunds } = await withOrders();
      await run('orders');
      const ids = [(await refund(a)).id, (await refund(b)).id];
      for (const { id } of [a, b]) await db.apply(woo, wooEvent('order.updated', shop.orders.get(id)));
      expect(await column(db, 'SELECT id FROM woo_refunds ORDER BY id')).toEqual(ids);
      await run('orders');
      expect(await refunds()).toEqual(ids);
      expect(shop.requests.filter(({ path }) => /orders\/\d+/.test(path))).toEqual([]);
    });
  });
}
