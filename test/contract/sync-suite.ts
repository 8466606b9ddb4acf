import { describe, expect, it } from 'vitest';
import { sync } from '../../src/sync/index.js';
import { WooCommerce } from '../../src/woocommerce/client.js';
import { column, HOUR, liveIds, MINUTE, openForTest, type Scratch, shopForTest, stored } from './sync-support.js';

/** What a sync of WooCommerce must do on every database. */
export function syncSuite(name: string, scratch: Scratch): void {
  async function setUp(options = {}) {
    const made = shopForTest(options);
    const db = await openForTest(await scratch());
    const run = async (resource, more = {}) => (await sync(made.woo, { db, resources: [resource], ...more })).resources;
    const orders = async (more = {}) => (await run('orders', more))[0]!;
    return { ...made, db, run, orders };
  }

  describe(`${name}: copying`, () => {
    it('copies every resource, with columns, lines and the whole DTO', async () => {
      const { shop, woo, db } = await setUp({ orders: 230, products: 12 });
      const billing = {
        first_name: 'Sample',
        last_name: 'Buyer',
        email: 'Buyer@Example.com',
        phone: '+36 (1) 555-0100',
      };
      const { id } = shop.orders.update(shop.orders.ids()[0]!, { billing, status: 'awaiting-review' });
      const progress: any[] = [];
      const result = await sync(woo, { db, onProgress: (step) => progress.push(step) });

      expect(result.shop).toBe('https://shop.example');
      expect(result.resources.map(({ resource, created, total }) => [resource, created, total])).toEqual([
        ['products', 12, 12],
        ['variations', shop.variations.ids().length, shop.variations.ids().length],
        ['orders', 230, 230],
        // The administrator may buy too.
        ['customers', 3, 3],
      ]);
      expect(await liveIds(db, 'woo_orders')).toEqual(shop.orders.ids());
      const order = await woo.orders().findOrFail(id);
      expect(await stored(db, 'woo_orders', id)).toMatchObject({
        status: 'awaiting-review',
        name: 'Sample Buyer',
        email: 'buyer@example.com',
        phone_digits: '3615550100',
        modified_at: '2021-06-01T10:00:00Z',
        deleted_at: null,
        data: order,
      });
      expect(await column(db, `SELECT id FROM woo_order_lines WHERE order_id = ${id} ORDER BY position`)).toEqual(
        order.line_items.map((line) => line.id),
      );
      expect(progress.findLast((step) => step.resource === 'orders')).toMatchObject({ read: 230, expected: 230 });
      expect(await db.status()).toContainEqual({
        shop: shop.url,
        resource: 'orders',
        syncedAt: expect.any(String),
        unfinished: false,
      });
    });

    it('compares amounts as numbers, and keeps their digits', async () => {
      const totals = ['9.50', '100.10', '-3.00', '12345678901234567.89'];
      const { db, shop, orders } = await setUp({ orders: 4 });
      shop.inject({
        type: 'rewrite',
        path: '/orders',
        times: Infinity,
        body: (rows: any) => rows.map((row) => ({ ...row, total: totals[shop.orders.ids().indexOf(row.id)] })),
      });
      await orders();
      const exact = db.dialect === 'sqlite' ? "data ->> 'total'" : 'total';
      expect(
        await column(db, `SELECT ${exact} FROM woo_orders WHERE total < 20 OR total > 99 ORDER BY woo_orders.total`),
      ).toEqual(['-3.00', '9.50', '100.10', '12345678901234567.89']);
    });

    it('stores any text that a customer can type', async () => {
      const { shop, db, orders } = await setUp();
      const note = `'); DROP TABLE woo_orders;-- ? $1 \\u0000 🎁 ő`;
      const phone = Array.from({ length: 200 }, () => crypto.randomUUID()).join('');
      const { id } = shop.orders.add({
        customer_note: note,
        billing: { first_name: 'a\0b', last_name: 'c\ud83d', phone },
      });
      await orders();
      const row = await stored(db, 'woo_orders', id);
      expect(row).toMatchObject({ name: 'a\uFFFDb c\uFFFD', data: { customer_note: note, billing: { phone } } });
      expect(row.data.billing.first_name).toBe(db.dialect === 'sqlite' ? 'a\0b' : 'a\uFFFDb');
    });

    it('keeps shops apart, and purges one', async () => {
      const { db, woo, orders } = await setUp({ orders: 5 });
      const other = shopForTest({ orders: 7, url: 'https://other.example' });
      await orders();
      await sync(other.woo, { db, resources: ['orders'] });
      expect(await db.purge('https://shop.example/')).toEqual({
        woo_orders: 5,
        woo_order_lines: expect.any(Number),
        woo_order_shipping_lines: 5,
        woo_order_tax_lines: 5,
      });
      for (const table of [
        'woo_orders',
        'woo_order_lines',
        'woo_order_tax_lines',
        'sync_rows',
        'sync_state',
        'sync_shops',
      ]) {
        expect(await column(db, `SELECT DISTINCT shop FROM ${table}`)).toEqual(['https://other.example']);
      }
      expect(await db.purge(woo)).toEqual({});
      expect(await orders()).toMatchObject({ created: 5 });
    });

    it('stops a run whose shop is purged under it', async () => {
      const { db, woo, orders, duringScan } = await setUp({ orders: 5 });
      duringScan(() => db.purge(woo));
      await expect(orders()).rejects.toMatchObject({ code: 'purged' });
      expect(await orders()).toMatchObject({ created: 5 });
    });
  });

  describe(`${name}: later runs`, () => {
    it.each([
      ['a current shop', undefined],
      [
        'a shop without the list of statuses',
        { type: 'status', status: 404, body: { code: 'rest_no_route', message: 'No route' } },
      ],
    ])('takes three requests when no order has changed, on %s', async (_, fault: any) => {
      const { shop, clock, orders } = await setUp();
      if (fault) shop.inject({ ...fault, path: '/orders/statuses', times: Infinity });
      for (let count = 0; count < 250; count++) shop.orders.add();
      clock.now += HOUR;
      await orders();
      shop.requests.length = 0;
      expect(await orders()).toMatchObject({ created: 0, updated: 0, total: 250 });
      expect(shop.requests).toHaveLength(3);
    });

    describe('just after an import', () => {
      async function imported(fault?) {
        const made = await setUp({ orders: 1 });
        const { shop, clock, orders } = made;
        if (fault) shop.inject({ ...fault, path: '/orders/statuses', times: Infinity });
        const [old] = shop.orders.ids() as [number];
        shop.orders.update(old, { date_modified_gmt: new Date(clock.now - HOUR) });
        const ids: number[] = [];
        for (let count = 0; count < 250; count++) {
          if (count % 10 === 0) clock.now += 1000;
          ids.push(shop.orders.add().id);
        }
        await orders();
        const edit = (id, agoMs) =>
          shop.orders.update(id, { customer_note: 'edited', date_modified_gmt: new Date(clock.now - agoMs) });
        async function quietRun() {
          shop.requests.length = 0;
          expect(await orders()).toMatchObject({ created: 0, updated: 0, total: 251 });
          expect(shop.requests).toHaveLength(3);
        }
        return { ...made, old, ids, edit, quietRun };
      }

      it.each([
        ['a current shop', undefined],
        ['an older one', { type: 'status', status: 404, body: { code: 'rest_no_route', message: 'No route' } }],
      ])('takes three requests on %s, also after a run that found a change', async (_, fault) => {
        const { clock, orders, old, edit, quietRun } = await imported(fault);
        await quietRun();
        clock.now += MINUTE;
        await quietRun();
        edit(old, 0);
        expect(await orders()).toMatchObject({ updated: 1 });
        await quietRun();
      });

      it('at once takes a change within the same second, and a slow one to an older order', async () => {
        const { orders, old, ids, edit } = await imported();
        edit(ids.at(-1), 0);
        edit(ids[0], 0);
        expect(await orders()).toMatchObject({ updated: 2 });
        edit(old, MINUTE);
        expect(await orders()).toMatchObject({ updated: 1 });
      });

      it('takes a slow change that no count shows once the overlap has passed', async () => {
        const { clock, orders, ids, edit, quietRun } = await imported();
        edit(ids[0], 20_000);
        await orders();
        clock.now += 5 * MINUTE;
        expect(await orders()).toMatchObject({ updated: 1 });
        await quietRun();
      });

      it('reads them all while more than a page shares the second of the last run', async () => {
        const { shop, orders } = await setUp();
        const ids = Array.from({ length: 250 }, () => shop.orders.add().id);
        await orders();
        for (const id of [ids[0], ids[125], ids[249]]) shop.orders.update(id!, { customer_note: 'edited' });
        expect(await orders()).toMatchObject({ updated: 3 });
      });
    });

    it('takes a second change within the same second, and replaces the lines', async () => {
      const { shop, db, orders } = await setUp({ orders: 3 });
      const { id } = shop.orders.update(shop.orders.ids()[0]!, { status: 'on-hold' });
      await orders({ overlapMs: 0 });
      shop.orders.update(id, { status: 'completed', line_items: [] });
      expect(await orders({ overlapMs: 0 })).toMatchObject({ updated: 1 });
      expect((await stored(db, 'woo_orders', id)).status).toBe('completed');
      expect(await column(db, `SELECT id FROM woo_order_lines WHERE order_id = ${id}`)).toEqual([]);
    });

    it('does not pass a row that changed after the scan had read it', async () => {
      const { shop, db, clock, orders, duringScan } = await setUp({ orders: 150 });
      const ids = shop.orders.ids();
      duringScan(() => {
        shop.orders.update(ids[0]!, { customer_note: 'early' });
        clock.now += HOUR;
        shop.orders.update(ids.at(-1)!, { customer_note: 'late' });
      });
      await orders();
      await orders();
      expect((await stored(db, 'woo_orders', ids[0])).data.customer_note).toBe('early');
    });

    it('takes a change that was slow to appear, one after a future date, and a backdated import', async () => {
      const { shop, db, clock, orders } = await setUp({ orders: 3 });
      const [slow, future, plain] = shop.orders.ids() as [number, number, number];
      shop.orders.update(plain, {});
      shop.orders.update(future, { date_modified_gmt: new Date(clock.now + 48 * HOUR) });
      await orders();
      shop.orders.update(slow, { customer_note: 'slow', date_modified_gmt: new Date(clock.now - 2 * MINUTE) });
      const old = new Date('2015-01-01T00:00:00Z');
      shop.orders.add({ date_created_gmt: old, date_modified_gmt: old });
      expect(await orders()).toMatchObject({ created: 1, updated: 1 });
      expect(await liveIds(db, 'woo_orders')).toEqual(shop.orders.ids());
    });

    it.each(['orders', 'products'])('misses no %s when the clocks go back', async (resource) => {
      const { shop, db, clock, run } = await setUp({ orders: 2, start: '2021-10-31T00:50:00Z' });
      const [first, second] = shop[resource].ids();
      shop[resource].update(first, {});
      await run(resource);
      // 02:10 in winter time, after 02:50 in summer time.
      clock.now += 20 * MINUTE;
      shop[resource].update(second, { status: 'pending' });
      await run(resource);
      expect(await stored(db, `woo_${resource}`, second)).toMatchObject({
        status: 'pending',
        modified_at: '2021-10-31T01:10:00Z',
      });
    });

    it('follows orders into the trash, out of it, and into a draft', async () => {
      const { shop, db, clock, orders } = await setUp({ orders: 3 });
      const [binned, draft, early] = shop.orders.ids() as [number, number, number];
      shop.orders.update(early, { status: 'trash' });
      await orders();
      expect(await stored(db, 'woo_orders', early)).toBeUndefined();
      clock.now += HOUR;
      shop.orders.update(binned, { status: 'trash' });
      shop.orders.update(draft, { status: 'checkout-draft' });
      expect(await orders()).toMatchObject({ deleted: 1, updated: 1, total: 1 });
      clock.now += HOUR;
      for (const id of [binned, early]) shop.orders.update(id, { status: 'pending' });
      await orders();
      expect(await liveIds(db, 'woo_orders')).toEqual([binned, draft, early]);
    });

    it.each([true, false])(
      'takes a variation that changed without its product (shop-wide route: %s)',
      async (hasRoute) => {
        const { shop, db, clock, run } = await setUp({ products: 12 });
        const body = { code: 'rest_no_route', message: 'No route' };
        if (!hasRoute) shop.inject({ type: 'status', status: 404, body, path: '/v3/variations', times: Infinity });
        await run('products');
        clock.now += HOUR;
        const [changed, removed] = shop.variations.ids() as [number, number];
        const { parent_id } = shop.variations.update(changed, { sku: 'NEW-SKU' });
        await run('products');
        expect(await stored(db, 'woo_products', changed)).toMatchObject({
          sku: 'NEW-SKU',
          type: 'variation',
          parent_id,
        });
        shop.variations.remove(removed);
        expect((await run('products', { full: true }))[1]).toMatchObject({
          deleted: 1,
          total: shop.variations.ids().length,
        });
      },
    );

    it('rescans customers, past the cache', async () => {
      const { shop, db } = await setUp();
      const woo = new WooCommerce({ ...shop.options, cache: { ttl: 3600 } });
      const id = shop.customers.ids()[0]!;
      await woo.customers().find(id);
      await sync(woo, { db, resources: ['customers'] });
      shop.customers.update(id, { email: 'new@example.com' });
      expect((await sync(woo, { db, resources: ['customers'] })).resources).toMatchObject([{ updated: 1 }]);
      shop.customers.remove(id);
      expect((await sync(woo, { db, resources: ['customers'], full: true })).resources).toMatchObject([{ deleted: 1 }]);
    });

    it('continues an interrupted run where it stopped, and catches up on what changed meanwhile', async () => {
      const { shop, db, clock, orders } = await setUp({ orders: 450 });
      const stop = new AbortController();
      await expect(
        orders({ signal: stop.signal, onProgress: ({ read }) => read > 250 && stop.abort() }),
      ).rejects.toMatchObject({ name: 'AbortError' });
      expect(await db.status()).toMatchObject([{ syncedAt: null, unfinished: true }]);
      clock.now += HOUR;
      const [edited, ...rest] = shop.orders.ids() as [number, ...number[]];
      shop.orders.update(edited, { customer_note: 'meanwhile' });
      // The unread rows slide forward.
      for (const id of rest.slice(0, 30)) shop.orders.remove(id);
      const counts = await orders();
      expect(counts).toMatchObject({ resumed: true, created: 152, updated: 1, deleted: 30, total: 420 });
      expect(counts.read).toBeLessThan(250);
    });
  });

  describe(`${name}: full runs`, () => {
    it('marks deleted rows only after a complete scan', async () => {
      const { shop, db, orders } = await setUp({ orders: 150 });
      await orders();
      shop.orders.remove(shop.orders.ids()[0]!);
      const { fetch } = shop.options;
      const failing = new WooCommerce({
        ...shop.options,
        retries: 0,
        fetch: (url, init) => (url.includes('offset=') ? Promise.reject(new Error('down')) : fetch(url, init)),
      });
      await expect(sync(failing, { db, resources: ['orders'], full: true })).rejects.toMatchObject({
        name: 'NetworkError',
      });
      expect(await liveIds(db, 'woo_orders')).toHaveLength(150);
      expect(await orders({ full: true })).toMatchObject({ deleted: 1, updated: 0 });
      expect(await liveIds(db, 'woo_orders')).toEqual(shop.orders.ids());
    });

    it('leaves rows that the credentials may not see, and keeps those that a list leaves out', async () => {
      const { shop, orders } = await setUp({ orders: 3 });
      await orders();
      shop.inject({ type: 'rewrite', path: '/orders', times: Infinity, body: () => [] });
      shop.inject({ type: 'stripHeaders', path: '/orders', names: ['x-wp-total'], times: Infinity });
      const body = { code: 'woocommerce_rest_cannot_view', message: 'Not allowed' };
      shop.inject({ type: 'status', status: 403, body, path: `/orders/${shop.orders.ids()[0]}` });
      expect(await orders({ full: true })).toMatchObject({ read: 0, deleted: 0, hidden: 1, total: 3 });
    });

    it('believes a shop that was restored from a backup', async () => {
      const { shop, clock, orders } = await setUp({ orders: 1 });
      const { id } = shop.orders.update(shop.orders.ids()[0]!, { status: 'completed' });
      await orders();
      shop.orders.update(id, { status: 'pending', date_modified_gmt: new Date(clock.now - HOUR) });
      expect(await orders()).toMatchObject({ updated: 0 });
      expect(await orders({ full: true })).toMatchObject({ updated: 1 });
    });
  });
}
