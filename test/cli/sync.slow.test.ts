import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { duration } from '../../src/cli/commands/options.js';
import { cli, folder, lines, records, serveShop, serveShopRenter, start, until } from './support.js';

const totals = ({ out }) => Object.fromEntries(records(out).map(({ table, total }) => [table, total]));

test('syncs, continues, marks what is gone, and with --full reads all again', async () => {
  const { cwd, shop } = await serveShop();
  const sync = async (flags = '') => records((await cli(`sync orders --db shop.db ${flags}`, { cwd })).out);
  expect(await sync()).toMatchObject([{ resource: 'orders', created: 25, total: 25 }]);
  shop.orders.remove(1001);
  expect(await sync()).toMatchObject([{ created: 0, deleted: 1, total: 24 }]);
  expect(await sync('--full')).toMatchObject([{ read: 24, deleted: 0, total: 24 }]);
});

test('--changes prints each change once, and keeps those that nobody read', async () => {
  const { cwd, shop } = await serveShop();
  const args = 'sync orders --db shop.db --changes';
  expect(await cli(args, { cwd })).toMatchObject({ code: 0, out: '' });
  shop.orders.update(1001, { customer_note: 'edited' });
  shop.orders.remove(1002);
  const unread = start(args, { cwd });
  unread.stdout.destroy();
  expect((await unread.done).code).toBe(0);
  expect(records((await cli(args, { cwd })).out)).toMatchObject([
    { topic: 'order.updated', id: 1001, data: { customer_note: 'edited' }, previous: { id: 1001 } },
    { topic: 'order.deleted', id: 1002 },
  ]);

  const loop = start(`${args} --every 1s`, { cwd });
  const { id } = shop.orders.add();
  await until(() => loop.stdout.text !== '');
  expect(records((await loop.interrupt()).out)).toMatchObject([{ topic: 'order.created', id, previous: null }]);

  shop.orders.add();
  await cli('sync orders --db shop.db', { cwd });
  expect((await cli(`${args} --drop-changes`, { cwd })).out).toBe('');
});

test('goes on past a resource that fails, and ends with its code', async () => {
  const { env, wpEnv, shop } = await serveShop();
  shop.inject({ type: 'status', status: 403, body: { code: 'no', message: 'No' }, path: '/customers' });
  const run = await cli('sync --db shop.db', { env: { ...env, ...wpEnv } });
  expect([run.code, totals(run)]).toMatchObject([3, { woo_orders: 25, wp_posts: 3 }]);
});

test('goes on past a row that cannot be read, names it, and ends with 8', async () => {
  const { cwd, shop } = await serveShop();
  const body = (rows: any) => rows.map((row) => (row.id === 1001 && row.total ? { ...row, total: 'n/a' } : row));
  shop.inject({ type: 'rewrite', path: '/orders', times: Infinity, body });
  const { code, out, err } = await cli('sync orders --db shop.db', { cwd });
  expect([code, records(out), err]).toMatchObject([8, [{ total: 24, invalid: 1 }], expect.stringContaining('1001')]);
});

test('without names, syncs all that is set up', async () => {
  const { env, wpEnv } = await serveShop();
  const both = await cli('sync', { env: { ...env, ...wpEnv, STOREWIRE_DB: 'shop.db' } });
  expect(totals(both)).toMatchObject({ woo_orders: 25, wp_posts: 3 });
  const { cwd } = await serveShopRenter({ orders: 3 });
  expect(totals(await cli('sync --db shop.db', { cwd }))).toMatchObject({ shoprenter_orders: 3 });
});

test('lists and purges one shop, without credentials', async () => {
  const cwd = folder();
  const [one, two] = [await serveShop(), await serveShop()];
  for (const { env } of [one, two]) await cli('sync orders --db shop.db', { cwd, env });
  expect(await cli('sync --db shop.db --purge other', { cwd })).toMatchObject({
    code: 4,
    err: expect.stringContaining(one.url),
  });
  const purged = await cli(`sync --db shop.db --purge ${one.url}/`, { cwd });
  expect(records(purged.out)).toContainEqual({ table: 'woo_orders', removed: 25 });
  expect(records((await cli('sync --db shop.db --status', { cwd })).out)).toMatchObject([{ shop: two.url }]);
});

test('keeps sample data and real data in different databases', async () => {
  const { cwd } = await serveShop();
  const code = async (args) => (await cli(`sync ${args}`, { cwd })).code;
  expect([await code('orders --db real.db'), await code('orders --db real.db --demo')]).toEqual([0, 2]);
  expect([await code('--db demo.db --demo'), await code('--db demo.db --demo'), await code('--db demo.db')]).toEqual([
    0, 0, 2,
  ]);
  expect([await code('--db demo.db --purge https://demo.invalid'), await code('orders --db demo.db')]).toEqual([0, 0]);
});

test('--every outlives a failed run, and ends with 0 on a signal', async () => {
  const { cwd, shop } = await serveShop();
  shop.inject({ type: 'status', status: 500 });
  const loop = start('sync orders --db shop.db --every 1s', { cwd });
  await until(() => lines(loop.stdout.text).length >= 2);
  const { code, out, err } = await loop.interrupt();
  expect(code).toBe(0);
  expect(records(out).slice(0, 2)).toMatchObject([{ created: 25 }, { created: 0 }]);
  expect(err).toContain('A run failed');
});

test('--every ends on credentials that never worked, and outlives a later refusal', async () => {
  const { env, shop } = await serveShop();
  const args = 'sync orders --db shop.db --every 1s';
  expect((await cli(args, { env: { ...env, WOO_SECRET: 'cs_wrong' } })).code).toBe(3);
  const loop = start(args, { env });
  await until(() => loop.stdout.text !== '');
  shop.inject({ type: 'status', status: 401, body: { code: 'woocommerce_rest_cannot_view' }, times: Infinity });
  await until(() => loop.stderr.text.includes('A run failed'));
  expect((await loop.interrupt()).code).toBe(0);
});

test('syncs every shop though nobody reads the counts', async () => {
  const cwd = folder();
  const { stdout, done } = start('sync --demo --db shop.db', { cwd });
  stdout.destroy();
  expect((await done).code).toBe(0);
  expect(records((await cli('sync --db shop.db --status', { cwd })).out)).toContainEqual(
    expect.objectContaining({ resource: 'pages', unfinished: false }),
  );
});

test.each([
  ['orders', 'Name the database'],
  ['coupons --db a.db', 'must be one of'],
  ['posts --db a.db', 'WP_URL'],
  ['--db a.db --every 60', 'such as 90s'],
  ['--db a.db --every 0s', 'from 1s'],
  ['--db a.db --every 1h --format json', 'ndjson'],
  ['--db a.db --changes --format csv', 'prints NDJSON'],
  ['--db a.db --changes --status', 'cannot be used with'],
  ['orders --db a.db --purge x', 'covers all resources'],
  ['--db a.db --purge x --full', 'cannot be used with'],
])('sync %s is refused, and makes no file', async (args, cause) => {
  const { cwd } = await serveShop();
  expect(await cli(`sync ${args}`, { cwd })).toEqual({ code: 2, out: '', err: expect.stringContaining(cause) });
  expect(readdirSync(cwd)).toEqual(['storewire.config.json']);
});

test('a file that is no database is a storage error', async () => {
  const cwd = folder({ 'notes.db': 'These are notes, and not a database. '.repeat(20) });
  expect((await cli('sync --demo --db notes.db', { cwd })).code).toBe(7);
});

test('an interval adds up its parts', () => {
  expect(['90s', '1h30m', '2d'].map(duration('--every'))).toEqual([90_000, 5_400_000, 172_800_000]);
});
