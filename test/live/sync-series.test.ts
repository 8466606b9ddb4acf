import { setTimeout as sleep } from 'node:timers/promises';
import { WooCommerce } from 'storewire';
import { sync } from 'storewire/sync';
import { expect, onTestFinished, test } from 'vitest';
import { openForTest, scratchFile } from '../contract/sync-support.js';
import { liveShopOptions } from './shop.js';

const SEED = Number(process.env.STOREWIRE_SEED ?? 1);
const woo = new WooCommerce({ ...liveShopOptions(), onWarning() {} });
const unique = () => `storewire-${crypto.randomUUID().slice(0, 13)}`;

/** Park and Miller's generator. */
function randomFrom(seed: number) {
  let state = seed;
  return (below: number) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
}

/** A few products and orders of our own, and the things that a day in a shop does to them. */
async function shopDay(random) {
  const pick = (list) => list[random(list.length)];
  const take = (list) => list.splice(random(list.length), 1)[0];
  const ours = { orders: [] as number[], products: [] as number[], customers: [] as number[] };
  onTestFinished(async () => {
    for (const resource of ['orders', 'products', 'customers'] as const)
      await woo[resource]().batch({ delete: ours[resource] });
  }, 300_000);
  async function create(resource, input) {
    const row = await woo[resource]().create(input);
    ours[resource].push(row.id);
    return row;
  }

  const product = (fields) => create('products', { name: unique(), sku: unique(), ...fields });
  const counted = await product({ regular_price: '7.90', manage_stock: true, stock_quantity: 40 });
  const uncounted = await product({ regular_price: '3' });
  const stocked = [counted, uncounted];
  const parent = await product({ type: 'variable', manage_stock: true, stock_quantity: 4, weight: '1' });
  const variations = woo.products().variations(parent.id);
  async function addVariation() {
    const { id } = await variations.create({ regular_price: String(5 + random(5)) });
    ours.products.push(id);
    return id;
  }
  const sold = [await addVariation(), await addVariation()];
  const orders: any[] = [];
  const trashed: any[] = [];
  const refunds: [order: number, refund: number][] = [];
  const live = () => pick(orders).id;

  async function sell() {
    const order = await create('orders', {
      status: 'processing',
      customer_id: customerId,
      line_items: [
        { product_id: parent.id, variation_id: pick(sold), quantity: 1 },
        { product_id: pick(stocked).id, quantity: 1 + random(3) },
      ],
      shipping_lines: [{ method_id: 'flat_rate', method_title: 'Courier', total: '4.00' }],
      fee_lines: [{ name: 'Gift wrap', total: '1.50' }],
    });
    orders.push(order);
  }
  async function refund() {
    const { id, line_items } = pick(orders);
    const lines = random(3) ? [{ id: line_items[0].id, refund_total: '0.50' }] : [];
    const made = await woo.orders().refunds(id).create({ amount: '0.50', line_items: lines, api_refund: false });
    refunds.push([id, made.id]);
  }
  async function deleteRefund() {
    const ofLive = () => refunds.find(([id]) => orders.some((order) => order.id === id));
    if (!ofLive()) return refund();
    const [orderId, id] = refunds.splice(refunds.indexOf(ofLive()!), 1)[0]!;
    await woo.orders().refunds(orderId).delete(id, { force: true });
  }
  async function trashOrder() {
    trashed.push(take(orders));
    await woo.orders().delete(trashed.at(-1).id);
  }
  const spare = await product({});
  const spareVariations = [await addVariation()];
  let { id: customerId } = await create('customers', { email: `${unique()}@example.com` });
  for (let count = 0; count < 3; count++) await sell();
  for (let count = 0; count < 3; count++) await refund();

  const steps = [
    ...[sell, sell, refund, refund, deleteRefund, deleteRefund],
    () => sell().then(trashOrder),
    () => woo.orders().update(live(), { status: pick(['completed', 'cancelled', 'on-hold']) }),
    () => woo.orders().update(live(), { customer_note: unique() }),
    () => sell().then(() => woo.orders().delete(take(orders).id, { force: true })),
    () => trashed.length > 0 && woo.orders().update(take(trashed).id, { status: 'pending' }),
    () => woo.products().update(parent.id, { sku: unique(), weight: '2' }),
    () => woo.products().update(counted.id, { sku: unique(), regular_price: '8.90' }),
    () => variations.update(pick(sold), { regular_price: '4.20' }),
    () => variations.delete(take(spareVariations), { force: true }),
    addVariation,
    () => woo.products().delete(spare.id),
    () => woo.products().delete(stocked.pop().id, { force: true }),
    () => product({ status: 'draft' }),
    async () => {
      await woo.customers().delete(customerId, { force: true });
      customerId = 0;
    },
  ];
  return { ours, nextStep: () => take(steps) };
}

/** The shop picks `related_ids` at random, and `_links` depends on the route. */
const steady = ({ _links, related_ids, ...row }: any) => row;

async function copyOf(db, ours) {
  const rows = async (sql) =>
    (await db.query(sql)).map((row) => (row.data ? { ...row, data: steady(JSON.parse(row.data)) } : row));
  const copy: Record<string, any[]> = {};
  for (const [resource, ids] of Object.entries(ours))
    copy[resource] = await rows(
      `SELECT * FROM woo_${resource} WHERE id IN (${ids}) AND deleted_at IS NULL ORDER BY id`,
    );
  for (const table of ['order_lines', 'order_shipping_lines', 'order_fee_lines', 'order_tax_lines'])
    copy[table] = await rows(
      `SELECT * FROM woo_${table} WHERE order_id IN (${copy.orders!.map(({ id }) => id)}) ORDER BY id`,
    );
  for (const table of ['refunds', 'refund_lines'])
    copy[table] = await rows(`SELECT * FROM woo_${table} WHERE order_id IN (${ours.orders}) ORDER BY id`);
  return copy;
}

test('a series of changes between ordinary runs leaves the copy equal to a fresh read', {
  timeout: 1_800_000,
}, async () => {
  const random = randomFrom(SEED);
  const { ours, nextStep } = await shopDay(random);
  const db = await openForTest(scratchFile());
  // What a handler that mirrors the orders would hold.
  const mirror = new Map<number, string>();
  function onChange({ topic, id, data }) {
    if (topic === 'order.deleted') mirror.delete(id);
    else if (topic.startsWith('order.')) mirror.set(id, `${data.status} ${data.refunds.length}`);
  }
  // An overlap would read all of these rows again, and hide what a run misses.
  const run = () => sync(woo, { db, overlapMs: 0, onChange });
  await run();
  for (const { id, data } of (await copyOf(db, ours)).orders!) onChange({ topic: 'order.created', id, data });

  for (let round = 0; round < 5; round++) {
    for (let count = 0; count < 4; count++) {
      await sleep(1000);
      await nextStep()();
    }
    await run();
    const fresh = await openForTest(scratchFile());
    await sync(woo, { db: fresh });
    expect(await copyOf(db, ours), `round ${round} of seed ${SEED}`).toEqual(await copyOf(fresh, ours));
  }

  const copy = await copyOf(db, ours);
  const orders = (await woo.orders().where('include', ours.orders).get()).reverse();
  expect(copy.orders!.map(({ data }) => data)).toEqual(orders.map(steady));
  expect(copy.orders!.map(({ created_day }) => created_day)).toEqual(
    orders.map((order) => order.date_created!.slice(0, 10)),
  );
  const refundIds = orders.flatMap((order) => order.refunds.map(({ id }) => id)).sort((a, b) => a - b);
  expect(copy.refunds!.map(({ id, amount, data }) => [id, amount, data.amount])).toEqual(
    refundIds.map((id) => [id, 0.5, '0.50']),
  );
  expect(new Map([...mirror].filter(([id]) => ours.orders.includes(id)))).toEqual(
    new Map(orders.map(({ id, status, refunds }) => [id, `${status} ${refunds.length}`])),
  );
});
