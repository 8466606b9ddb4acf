import { WooCommerce, WordPress } from 'storewire';
import { sync } from 'storewire/sync';
import { expect, onTestFinished, test } from 'vitest';
import { openForTest, scratchFile, stored } from '../contract/sync-support.js';
import { liveShopOptions } from './shop.js';

const woo = new WooCommerce(liveShopOptions());
const slow = { timeout: 600_000 };
const unique = () => `storewire-${crypto.randomUUID()}`;

/** Creates a row that is deleted when the test ends, if it is still there. */
async function create(resource, input) {
  const row = await resource.create(input);
  onTestFinished(async () => {
    if (await resource.find(row.id)) await resource.delete(row.id, { force: true });
  }, 120_000);
  return row;
}

async function copyOf(client, resource, table) {
  const db = await openForTest(scratchFile());
  return {
    run: (options = {}) => sync(client, { db, resources: [resource], ...options }),
    row: (id) => stored(db, table, id),
  };
}

const MARKED = { deleted_at: expect.any(String) };

test('follows an order through a change, the trash and its deletion', slow, async () => {
  const { run, row } = await copyOf(woo, 'orders', 'woo_orders');
  const [edited, removed] = [await create(woo.orders(), {}), await create(woo.orders(), {})];
  await run();
  await woo.orders().update(edited.id, { status: 'on-hold' });
  await run();
  expect(await row(edited.id)).toMatchObject({ status: 'on-hold', deleted_at: null });
  await woo.orders().delete(edited.id);
  await woo.orders().delete(removed.id, { force: true });
  await run();
  expect([await row(edited.id), await row(removed.id)]).toMatchObject([{ status: 'trash', ...MARKED }, MARKED]);
});

test("takes a new draft, a variation's own change, and deletions", slow, async () => {
  const { run, row } = await copyOf(woo, 'products', 'woo_products');
  const product = await create(woo.products(), { name: unique(), type: 'variable' });
  const variations = woo.products().variations(product.id);
  const [changed, removed] = [
    await variations.create({ regular_price: '5' }),
    await variations.create({ regular_price: '6' }),
  ];
  await run();
  const draft = await create(woo.products(), { name: unique(), status: 'draft' });
  await variations.update(changed.id, { manage_stock: true, stock_quantity: 3 });
  await run();
  expect(await row(draft.id)).toMatchObject({ status: 'draft' });
  expect(Number((await row(changed.id)).stock_quantity)).toBe(3);
  await woo.products().delete(draft.id);
  await variations.delete(removed.id, { force: true });
  await run();
  expect(await row(draft.id)).toMatchObject({ status: 'trash', ...MARKED });
  expect([await row(changed.id), await row(removed.id)]).toMatchObject([{ deleted_at: null }, MARKED]);
  await woo.products().delete(product.id, { force: true });
  await run();
  expect([await row(product.id), await row(changed.id)]).toMatchObject([MARKED, MARKED]);
});

test('marks a deleted customer', slow, async () => {
  const { run, row } = await copyOf(woo, 'customers', 'woo_customers');
  const { id } = await create(woo.customers(), { email: `${unique()}@example.com` });
  await run();
  await woo.customers().delete(id, { force: true });
  await run();
  expect(await row(id)).toMatchObject(MARKED);
});

test('takes a backdated post and the trash, and a visitor loses no draft', slow, async () => {
  const wp = WordPress.fromEnv({ rateLimit: false, timeoutMs: 120_000 });
  const visitor = new WordPress({ url: wp.url, rateLimit: false, timeoutMs: 120_000 });
  const db = await openForTest(scratchFile());
  const run = (client, full = false) => sync(client, { db, resources: ['posts'], full });
  await run(wp);
  const draft = await create(wp.posts(), { title: unique(), status: 'draft' });
  const backdated = { title: unique(), status: 'publish', date: '2015-01-01T10:00:00' };
  const [seen, unseen] = [await create(wp.posts(), backdated), await create(wp.posts(), backdated)];
  await run(wp);
  await wp.posts().delete(seen.id);
  await run(wp);
  expect(await stored(db, 'wp_posts', seen.id)).toMatchObject({ status: 'trash', ...MARKED });
  await wp.posts().delete(unseen.id);
  await run(visitor, true);
  expect(await stored(db, 'wp_posts', unseen.id)).toMatchObject(MARKED);
  expect(await stored(db, 'wp_posts', draft.id)).toMatchObject({ deleted_at: null });
});
