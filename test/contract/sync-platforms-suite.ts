import { describe, expect, it } from 'vitest';
import { ShopRenter } from '../../src/shoprenter/client.js';
import { sync } from '../../src/sync/index.js';
import { createFakeShopRenter } from '../../src/testing/shoprenter/index.js';
import { WordPress } from '../../src/wordpress/client.js';
import { column, HOUR, liveIds, openForTest, type Scratch, shopForTest, stored } from './sync-support.js';

/** WordPress and ShopRenter, on every database. */
export function syncPlatformsSuite(name: string, scratch: Scratch): void {
  describe(`${name}: WordPress`, () => {
    async function setUp() {
      const { shop, clock } = shopForTest({ posts: 0 });
      const db = await openForTest(await scratch());
      const posts = async (wp, more = {}) => (await sync(wp, { db, resources: ['posts'], ...more })).resources[0];
      const visitor = new WordPress({ url: shop.url, fetch: shop.fetch, rateLimit: false });
      return { shop, clock, db, posts, visitor, editor: new WordPress(shop.wordpressOptions) };
    }

    it('copies pages, and sees a scheduled post appear without a new modification time', async () => {
      const { shop, clock, db, posts, visitor, editor } = await setUp();
      const written = new Date(clock.now - 5 * HOUR);
      const { id } = shop.posts.add({ status: 'future', date_gmt: new Date(clock.now + HOUR), modified_gmt: written });
      shop.posts.add({ status: 'publish' });
      expect(await posts(visitor)).toMatchObject({ total: 1 });
      clock.now += HOUR;
      shop.posts.update(id, { status: 'publish', modified_gmt: written });
      expect(await posts(visitor)).toMatchObject({ created: 1 });
      const page = await editor.pages().create({ title: 'Opening hours', status: 'publish' });
      await sync(editor, { db });
      expect(await stored(db, 'wp_pages', page.id)).toMatchObject({ title: 'Opening hours', slug: 'opening-hours' });
    });

    it('reads everything again when it gains credentials, and loses no draft without them', async () => {
      const { shop, clock, db, posts, visitor, editor } = await setUp();
      const draft = shop.posts.add({ status: 'draft' });
      clock.now += 5 * HOUR;
      const published = shop.posts.add({ status: 'publish' });
      await posts(visitor);
      expect(await posts(editor)).toMatchObject({ created: 1 });
      shop.posts.update(published.id, { status: 'trash' });
      expect(await posts(visitor, { full: true })).toMatchObject({ hidden: 1, deleted: 1 });
      expect(await liveIds(db, 'wp_posts')).toEqual([draft.id]);
    });
  });

  describe(`${name}: ShopRenter`, () => {
    async function setUp() {
      const fake = createFakeShopRenter({ orders: 205, products: 3, customers: 2 });
      return { fake, sr: new ShopRenter(fake.options), db: await openForTest(await scratch()) };
    }

    it('copies a shop, then only its changes, and marks what a full run finds deleted', async () => {
      const { fake, sr, db } = await setUp();
      const order = fake.orders.add({ dateCreated: '2021-07-01T12:00:00', dateUpdated: '2021-07-01T12:00:00' });
      const first = await sync(sr, { db });
      expect(first).toMatchObject({ shop: 'demo', resources: [{ total: 3 }, { total: 206 }, { total: 2 }] });
      expect(await stored(db, 'shoprenter_orders', order.innerId)).toMatchObject({
        resource_id: order.id,
        created_at: '2021-07-01T10:00:00Z',
      });
      expect(await column(db, 'SELECT count(*) FROM shoprenter_order_lines')).toEqual([
        fake.orders.all().flatMap((row) => row.orderProducts).length,
      ]);
      expect(JSON.stringify(await db.query('SELECT data FROM shoprenter_customers'))).not.toMatch(/password/);

      await sr.orders().update(order.id, { email: 'new@example.com' });
      const [second] = (await sync(sr, { db, resources: ['orders'] })).resources;
      expect(second).toMatchObject({ updated: 1 });
      expect(second!.read).toBeLessThan(100);
      fake.products.remove(fake.products.ids()[0]!);
      expect((await sync(sr, { db, resources: ['products'], full: true })).resources).toMatchObject([
        { deleted: 1, total: 2 },
      ]);
    });

    it('fetches the order that an event names', async () => {
      const { fake, sr, db } = await setUp();
      const { innerId } = fake.orders.add({ status: 'Pending', email: 'real@example.com' });
      const event = {
        scheme: 'shoprenter',
        resource: 'order',
        topic: 'order_confirm',
        source: '',
        data: { innerId, email: 'forged@example.com' },
      };
      expect(await db.apply(sr, event)).toBe('created');
      expect(await stored(db, 'shoprenter_orders', innerId)).toMatchObject({
        email: 'real@example.com',
        status: 'Pending',
      });
    });
  });
}
