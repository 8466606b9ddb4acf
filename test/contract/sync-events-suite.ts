import { describe, expect, it } from 'vitest';
import { sync } from '../../src/sync/index.js';
import { HOUR, liveIds, MINUTE, openForTest, type Scratch, shopForTest, stored, wooEvent } from './sync-support.js';

/** How webhook events and syncs must combine on every database. */
export function syncEventsSuite(name: string, scratch: Scratch): void {
  async function setUp() {
    const made = shopForTest({ orders: 2 });
    const { shop, woo, clock } = made;
    const db = await openForTest(await scratch());
    const id = shop.orders.ids()[0]!;
    return {
      ...made,
      db,
      id,
      orders: async (more = {}) => (await sync(woo, { db, resources: ['orders'], ...more })).resources[0],
      apply: (topic, data) => db.apply(woo, wooEvent(topic, data)),
      /** Changes the order in the shop, and gives what a webhook would carry. */
      change(status, afterMs = MINUTE) {
        clock.now += afterMs;
        shop.orders.update(id, { status });
        return woo.orders().findOrFail(id);
      },
      row: () => stored(db, 'woo_orders', id),
    };
  }

  describe(`${name}: webhook events`, () => {
    it('never lets an older version overwrite a newer one', async () => {
      const { apply, change, row } = await setUp();
      const created = await change('pending');
      const sameSecond = await change('processing', 0);
      const later = await change('completed');
      expect(await apply('order.updated', sameSecond)).toBe('created');
      expect(await apply('order.created', created)).toBe('unchanged');
      expect(await apply('order.updated', later)).toBe('updated');
      expect(await apply('order.updated', later)).toBe('unchanged');
      expect(await apply('order.updated', sameSecond)).toBe('unchanged');
      expect((await row()).status).toBe('completed');
    });

    it('lets the next sync settle two versions of one second, however late they came', async () => {
      const { shop, clock, apply, change, orders, row } = await setUp();
      const first = await change('processing');
      await change('completed', 0);
      clock.now += HOUR;
      shop.orders.add();
      await orders();
      await apply('order.updated', first);
      await orders();
      expect((await row()).status).toBe('completed');
    });

    it.each([true, false])('keeps a deleted row deleted after a late update (stored before: %s)', async (wasStored) => {
      const { id, db, apply, change, orders } = await setUp();
      if (wasStored) await orders();
      const late = await change('processing');
      expect(await apply('order.deleted', { id })).toBe(wasStored ? 'deleted' : 'unchanged');
      expect(await apply('order.updated', late)).toBe('unchanged');
      expect(await liveIds(db, 'woo_orders')).not.toContain(id);
      await apply('order.restored', await change('on-hold'));
      expect(await liveIds(db, 'woo_orders')).toContain(id);
    });

    it('undoes a deletion that arrived after the restore', async () => {
      const { id, shop, clock, apply, orders, row } = await setUp();
      clock.now += HOUR;
      shop.orders.add();
      await orders();
      await apply('order.deleted', { id });
      await orders();
      expect((await row()).deleted_at).toBeNull();
    });

    it.each([MINUTE, 0])('keeps an update that overtakes a page, %i ms newer', async (afterMs) => {
      const { apply, change, orders, row, duringScan } = await setUp();
      await change('pending');
      duringScan(async () => apply('order.updated', await change('completed', afterMs)));
      await orders({ full: true });
      expect((await row()).status).toBe('completed');
    });

    it('keeps a deletion that overtakes a page', async () => {
      const { id, shop, db, apply, orders, duringScan } = await setUp();
      duringScan(() => shop.orders.remove(id) && apply('order.deleted', { id }));
      await orders();
      expect(await liveIds(db, 'woo_orders')).toEqual(shop.orders.ids());
    });

    it('does not mark a row that was created during a full run', async () => {
      const { shop, woo, apply, orders, duringScan } = await setUp();
      duringScan(async () => apply('order.created', await woo.orders().find(shop.orders.add().id)));
      expect(await orders({ full: true })).toMatchObject({ deleted: 0, total: 3 });
    });

    it('does not mark a row that came back while the shop was being asked about it', async () => {
      const { id, shop, clock, apply, change, orders, duringFind } = await setUp();
      const order = await change('pending');
      await orders();
      shop.orders.remove(id);
      duringFind(id, () =>
        apply('order.restored', { ...order, date_modified_gmt: new Date(clock.now + MINUTE).toISOString() }),
      );
      expect(await orders({ full: true })).toMatchObject({ deleted: 0, total: 2 });
    });

    it('applies events that arrive together', async () => {
      const { apply, change, row } = await setUp();
      const versions = [await change('pending'), await change('processing'), await change('completed')];
      await Promise.all([2, 0, 1, 0, 1, 2, 0].map((index) => apply('order.updated', versions[index])));
      expect((await row()).status).toBe('completed');
    });

    it('stores products and customers, ignores the rest, and refuses what cannot be right', async () => {
      const { db, woo, apply } = await setUp();
      const product = (await woo.products().first())!;
      expect(await apply('product.updated', { ...product, type: 'variation', parent_id: 7 })).toBe('created');
      expect(await stored(db, 'woo_products', product.id)).toMatchObject({ type: 'variation', parent_id: 7 });
      expect(await apply('customer.created', await woo.customers().first())).toBe('created');
      expect(await apply('coupon.created', { id: 1 })).toBe('ignored');
      await expect(apply('order.updated', { code: 'forbidden' })).rejects.toThrow(/has no id/);
      const foreign = { ...wooEvent('order.deleted', { id: 1 }), source: 'https://other.example' };
      await expect(db.apply(woo, foreign)).rejects.toThrow(/comes from "https:\/\/other.example"/);
    });
  });
}
