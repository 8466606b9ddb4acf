import { describe, expect, it } from 'vitest';
import { ShopRenter } from '../../src/shoprenter/client.js';
import { sync } from '../../src/sync/index.js';
import { createFakeShopRenter } from '../../src/testing/shoprenter/index.js';
import { createReceiver } from '../../src/webhooks/index.js';
import { WordPress } from '../../src/wordpress/client.js';
import { column, HOUR, MINUTE, openForTest, type Scratch, shopForTest, wooEvent } from './sync-support.js';

const named = (changes) => changes.map(({ topic, id }) => `${topic} ${id}`);
const fail = () => Promise.reject(new Error('The handler failed'));

/** The change feed, on every database. */
export function syncChangesSuite(name: string, scratch: Scratch): void {
  async function setUp(options = {}) {
    const made = shopForTest({ orders: 4, ...options });
    const db = await openForTest(await scratch());
    async function changes(more = {}, client: any = made.woo) {
      const got: any[] = [];
      await sync(client, { db, onChange: (change) => got.push(change), ...more });
      made.clock.now += HOUR;
      return got;
    }
    const backlog = async () => (await column(db, 'SELECT count(*) FROM sync_changes'))[0];
    return { ...made, db, changes, backlog, ids: made.shop.orders.ids() as number[] };
  }

  describe(`${name}: the change feed`, () => {
    it('is silent on the first copy, and then gives each change with the row and its previous form', async () => {
      const { shop, woo, changes, ids } = await setUp();
      const [edited, binned, removed] = ids;
      const before = await Promise.all([edited, binned, removed].map((id) => woo.orders().find(id!)));
      expect(await changes()).toEqual([]);
      shop.orders.update(edited!, { customer_note: 'edited' });
      shop.orders.update(binned!, { status: 'trash' });
      shop.orders.remove(removed!);
      const { id } = shop.orders.add();
      const now = (of) => woo.orders().find(of);
      expect(await changes()).toEqual(
        [
          { topic: 'order.updated', id: edited, data: await now(edited), previous: before[0] },
          { topic: 'order.deleted', id: binned, data: await now(binned), previous: before[1] },
          { topic: 'order.created', id, data: await now(id), previous: null },
          { topic: 'order.deleted', id: removed, data: before[2], previous: before[2] },
        ].map((change) => ({ ...change, shop: shop.url })),
      );
      expect([await changes(), await changes({ full: true })]).toEqual([[], []]);
    });

    it('tells of a restore, but not of what happens within the trash', async () => {
      const { shop, changes, ids } = await setUp();
      await changes();
      for (const id of ids.slice(0, 3)) shop.orders.update(id, { status: 'trash' });
      await changes();
      shop.orders.update(ids[0]!, { status: 'pending' });
      shop.orders.update(ids[1]!, { customer_note: 'in the trash' });
      shop.orders.remove(ids[2]!);
      expect(await changes()).toMatchObject([{ topic: 'order.updated', id: ids[0], previous: { status: 'trash' } }]);
    });

    it("is silent when only the labels of a line's attributes change, as when its product is deleted", async () => {
      const { woo, db, changes, ids } = await setUp();
      await changes();
      const order = await woo.orders().findOrFail(ids[0]!);
      const got: any[] = [];
      async function deliver(value, display_key) {
        const meta_data = [{ id: 1, key: 'size', value, display_key, display_value: display_key + value }];
        const data = { ...order, line_items: [{ ...order.line_items[0], meta_data }] };
        await db.apply(woo, wooEvent('order.updated', data), { onChange: (change) => got.push(change) });
        return got.splice(0).length;
      }
      expect([await deliver('m', 'Size'), await deliver('m', 'size'), await deliver('l', 'size')]).toEqual([1, 0, 1]);
    });

    it('takes a cart for an order only once it is placed', async () => {
      const { shop, changes } = await setUp();
      const renter = createFakeShopRenter({ orders: 1 });
      const sr = new ShopRenter(renter.options);
      const both = async () => [...(await changes()), ...(await changes({}, sr))];
      await both();
      const [placed, left] = [1, 2].map(() => shop.orders.add({ status: 'checkout-draft' }).id);
      const cart = renter.orders.add({ orderStatus: null });
      expect(await both()).toEqual([]);

      shop.orders.update(placed!, { status: 'processing' });
      shop.orders.remove(left!);
      const [status] = await sr.orderStatuses().get();
      await sr.orders().update(cart.id, { orderStatus: { id: status!.id } });
      expect(await both()).toMatchObject([
        { topic: 'order.created', id: placed, previous: null },
        { topic: 'order.created', id: cart.innerId, previous: null },
      ]);
    });

    it('is silent on a first copy that was interrupted, and on a resource that joins later', async () => {
      const { changes } = await setUp({ orders: 150 });
      const stop = new AbortController();
      const first = changes({ resources: ['orders'], signal: stop.signal, onProgress: () => stop.abort() });
      await expect(first).rejects.toMatchObject({ name: 'AbortError' });
      expect([await changes({ resources: ['orders'] }), await changes()]).toEqual([[], []]);
    });

    it('covers products, variations, customers, posts and ShopRenter', async () => {
      const { shop, changes } = await setUp({ products: 12, posts: 2 });
      const wp = new WordPress(shop.wordpressOptions);
      const renter = createFakeShopRenter({ orders: 2, products: 3, customers: 2 });
      const sr = new ShopRenter(renter.options);
      for (const client of [undefined, wp, sr]) expect(await changes({}, client)).toEqual([]);

      const [variation, customer, post] = [shop.variations, shop.customers, shop.posts].map((rows) => rows.ids()[0]!);
      const product = shop.products.add({ name: 'New' });
      shop.variations.update(variation!, { sku: 'NEW' });
      shop.customers.remove(customer!);
      shop.posts.remove(post!);
      expect(named(await changes())).toEqual([
        `product.created ${product.id}`,
        `product.updated ${variation}`,
        `customer.deleted ${customer}`,
      ]);
      expect(named(await changes({}, wp))).toEqual([`post.deleted ${post}`]);

      const [order, gone] = [renter.orders.all()[0]!, renter.products.all()[0]!];
      await sr.orders().update(order.id, { email: 'new@example.com' });
      renter.products.remove(gone.id);
      expect(await changes({}, sr)).toMatchObject([
        { topic: 'product.deleted', shop: 'demo', id: gone.innerId },
        {
          topic: 'order.updated',
          id: order.innerId,
          data: { email: 'new@example.com' },
          previous: { email: order.email },
        },
      ]);
    });

    it('offers a change again after a throw, in order, and even while the shop is down', async () => {
      const { shop, woo, db, changes, ids } = await setUp();
      await changes();
      for (const id of ids) shop.orders.update(id, { customer_note: 'edited' });
      const handled: number[] = [];
      await expect(changes({ onChange: ({ id }) => (id === ids[2] ? fail() : handled.push(id)) })).rejects.toThrow(
        'The handler failed',
      );
      expect(handled).toEqual(ids.slice(0, 2));
      shop.inject({ type: 'refuse', times: Infinity });
      await expect(sync(woo, { db, onChange: ({ id }) => handled.push(id) })).rejects.toMatchObject({
        name: 'NetworkError',
      });
      expect(handled).toEqual(ids);
    });

    it('repeats no change after a clean stop', async () => {
      const { shop, changes, ids } = await setUp();
      await changes();
      for (const id of ids) shop.orders.update(id, { customer_note: 'edited' });
      const stop = new AbortController();
      await expect(changes({ signal: stop.signal, onChange: () => stop.abort() })).rejects.toThrow(/abort/);
      expect((await changes()).map(({ id }) => id)).toEqual(ids.slice(1));
    });

    it('keeps changes only for resources that have used it, until they are dropped', async () => {
      const { shop, woo, db, clock, changes, backlog, ids } = await setUp();
      async function editAndSync(more = {}) {
        clock.now += HOUR;
        shop.orders.update(ids[0]!, { customer_note: `at ${clock.now}` });
        shop.products.update(shop.products.ids()[0]!, { name: `at ${clock.now}` });
        await sync(woo, { db, ...more });
        return backlog();
      }
      expect([await editAndSync(), await editAndSync()]).toEqual([0, 0]);
      expect(await changes({ resources: ['orders'] })).toEqual([]);
      expect([await editAndSync(), await editAndSync()]).toEqual([1, 2]);
      expect(await changes({ resources: ['orders'] })).toHaveLength(2);
      expect([await editAndSync(), await editAndSync({ dropChanges: true }), await editAndSync()]).toEqual([1, 0, 0]);
    });

    it('loses its waiting changes with a purge', async () => {
      const { shop, woo, db, changes, backlog } = await setUp();
      await changes();
      shop.orders.add();
      await expect(changes({ onChange: fail })).rejects.toThrow();
      await db.purge(woo);
      expect(await backlog()).toBe(0);
    });

    it('is silent about what a webhook brought, but not about a further change in that second', async () => {
      const { shop, woo, db, changes, ids } = await setUp({ products: 12 });
      await changes();
      const apply = (topic, data) => db.apply(woo, wooEvent(topic, data));
      await apply('order.created', shop.orders.add());
      await apply('order.updated', shop.orders.update(ids[0]!, { customer_note: 'delivered' }));
      await apply('order.deleted', { id: shop.orders.update(ids[1]!, { status: 'trash' }).id });
      await apply('order.updated', shop.orders.update(ids[2]!, { customer_note: 'delivered' }));
      shop.orders.update(ids[2]!, { customer_note: 'missed' });
      // A variation is delivered in the shape of a product.
      const { sku } = shop.variations.update(shop.variations.ids()[0]!, { sku: 'DELIVERED' });
      await apply(
        'product.updated',
        await woo
          .products()
          .sku(sku as string)
          .first(),
      );
      expect(await changes()).toMatchObject([{ id: ids[2], data: { customer_note: 'missed' } }]);
    });

    it('feeds one set of handlers from webhooks and sync, and misses nothing while the receiver is down', async () => {
      const secret = 'an-invented-secret';
      const receiver = createReceiver({ scheme: 'woocommerce', secret });
      let isUp = true;
      const { woo, db, clock, ids } = await setUp({
        deliver: (request) => (isUp ? receiver.handle(request) : new Response(null, { status: 502 })),
      });
      for (const topic of ['order.created', 'order.updated', 'order.deleted'])
        await woo.webhooks().create({ topic, secret, delivery_url: 'https://app.example/hooks' } as any);

      const seen: string[] = [];
      const onChange = ({ topic, id, data }) => seen.push(`${topic} ${id} ${data.status}`);
      receiver.on('*', (event) => db.apply(woo, event, { onChange }));
      const catchUp = () => sync(woo, { db, resources: ['orders'], onChange });
      function later() {
        clock.now += MINUTE;
        return woo.orders();
      }
      await catchUp();

      const a = await later().create({ status: 'pending' });
      await expect.poll(() => seen).toEqual([`order.created ${a.id} pending`]);
      isUp = false;
      await later().update(a.id, { status: 'on-hold' });
      const [b, c] = [await later().create({ status: 'pending' }), await later().create({ status: 'pending' })];
      const gone = await later().delete(ids[0]!, { force: true });
      isUp = true;
      await later().update(c.id, { status: 'cancelled' });
      await expect.poll(() => seen).toHaveLength(2);
      await catchUp();
      await catchUp();
      expect(seen).toEqual([
        `order.created ${a.id} pending`,
        `order.created ${c.id} cancelled`,
        `order.updated ${a.id} on-hold`,
        `order.created ${b.id} pending`,
        `order.deleted ${ids[0]} ${gone.status}`,
      ]);
    });

    it("offers an event's change again when its handler threw, and lets a handler apply an event", async () => {
      const { shop, woo, db, changes, ids } = await setUp();
      await changes();
      const edited = (id) => wooEvent('order.updated', shop.orders.update(id, { customer_note: 'edited' }));
      await expect(db.apply(woo, edited(ids[0]), { onChange: fail })).rejects.toThrow('The handler failed');
      const handled: number[] = [];
      async function onChange({ id }) {
        if (id === ids[0]) await db.apply(woo, edited(ids[1]), { onChange });
        handled.push(id);
      }
      await changes({ onChange });
      expect(handled).toEqual(ids.slice(0, 2));
    });
  });
}
