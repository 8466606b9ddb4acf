import fc from 'fast-check';
import { expect, it } from 'vitest';
import { openDatabase, sync } from '../../src/sync/index.js';
import { WooCommerce } from '../../src/woocommerce/client.js';
import { MINUTE, shopForTest } from '../contract/sync-support.js';

const pick = (list, n) => list[n % list.length];

/** Each takes a number to choose its row by. */
function stepsOf(shop, woo) {
  const order = (n) => pick(shop.orders.all(), n);
  const variation = (n) => pick(shop.variations.all(), n);
  const product = (n) => pick(shop.products.ids(), n);
  const variationsOf = ({ parent_id }) => woo.products().variations(parent_id);
  const sell = (line) => woo.orders().create({ status: 'processing', line_items: [{ ...line, quantity: 1 }] });
  return [
    (n) => sell({ product_id: product(n) }),
    (n) => sell({ product_id: variation(n).parent_id, variation_id: variation(n).id }),
    (n) => woo.orders().update(order(n).id, { status: pick(['completed', 'cancelled', 'pending'], n) }),
    (n) => woo.orders().delete(order(n).id, { force: n % 2 === 0 }),
    (n) =>
      woo
        .orders()
        .refunds(order(n % 3).id)
        .create({ amount: '0.10', api_refund: false }),
    (n) =>
      woo
        .orders()
        .refunds(order(n % 3).id)
        .delete(pick(order(n % 3).refunds, n)?.id ?? 1, { force: true }),
    (n) => woo.products().update(product(n), { manage_stock: true, stock_quantity: n % 3 }),
    (n) => woo.products().delete(product(n), { force: n % 2 === 0 }),
    (n) => variationsOf(variation(n)).update(variation(n).id, { regular_price: `${1 + (n % 9)}` }),
    (n) => variationsOf(variation(n)).delete(variation(n).id, { force: n % 2 === 0 }),
    (n) => woo.customers().delete(pick(shop.customers.ids(), n), { force: true }),
  ];
}

async function copyIn(db) {
  const copy = {};
  for (const table of ['woo_orders', 'woo_products', 'woo_customers', 'woo_refunds']) {
    const rows = await db.query(`SELECT * FROM ${table} ORDER BY id`);
    copy[table] = rows
      .filter((row) => !row.deleted_at)
      .map((row) => ({ ...row, data: { ...JSON.parse(row.data), related_ids: [], _links: {} } }));
  }
  return copy;
}

it('leaves the copy equal to a fresh read after any series of changes', async () => {
  const rounds = fc.array(fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 3 }), { minLength: 3, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(fc.noBias(rounds), async (series) => {
      const { shop, clock } = shopForTest({ orders: 15, products: 12 });
      const woo = new WooCommerce({ ...shop.options, retries: 0, pageSize: 5, onWarning() {} });
      const steps = stepsOf(shop, woo);
      const [db, fresh] = [await openDatabase(':memory:'), await openDatabase(':memory:')];
      await sync(woo, { db });
      for (const round of series) {
        for (const [step, n] of round) {
          clock.now += MINUTE;
          // The shop refuses some, such as trashing an order twice.
          await (async () => pick(steps, step)(n))().catch(() => {});
        }
        await sync(woo, { db, overlapMs: 0 });
      }
      await sync(woo, { db: fresh });
      expect(await copyIn(db)).toEqual(await copyIn(fresh));
      await Promise.all([db.close(), fresh.close()]);
    }),
    { seed: 1, numRuns: 5, endOnFailure: true },
  );
});
