import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { openDatabase, sync } from '../../src/sync/index.js';
import { WooCommerce } from '../../src/woocommerce/client.js';
import { runChild, servedShop } from '../contract/sync-process-suite.js';
import { column, connectForTest, liveIds, openForTest, scratchFile, shopForTest } from '../contract/sync-support.js';

const onPosix = it.skipIf(process.platform === 'win32');

it('leaves every byte of a foreign database and of any other file', async () => {
  const [database, text] = [scratchFile(), scratchFile()];
  const other = await connectForTest(database);
  await other.write((sql) => sql.run('CREATE TABLE notes (text TEXT)'));
  writeFileSync(text, 'id,total\n'.repeat(100));
  for (const path of [database, text]) {
    const before = readFileSync(path);
    await expect(openDatabase(path)).rejects.toMatchObject({ code: 'foreign' });
    expect(readFileSync(path)).toEqual(before);
    expect(readdirSync(dirname(path))).toEqual(['shop.db']);
  }
});

it('explains a path that cannot be a database', async () => {
  const folder = dirname(scratchFile());
  for (const path of [folder, join(folder, 'missing', 'shop.db')]) {
    await expect(openDatabase(path)).rejects.toMatchObject({
      code: 'unavailable',
      message: expect.stringMatching(/its folder exists/),
    });
  }
});

onPosix('creates a file that only its owner can read', async () => {
  const path = scratchFile();
  await openForTest(path);
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

it("leaves no trace of a purged shop's customers in its files", async () => {
  const { shop, woo } = shopForTest({ orders: 20 });
  shop.orders.add({ billing: { email: 'forget-me@example.com' } });
  const path = scratchFile();
  const db = await openForTest(path);
  const files = () =>
    readdirSync(dirname(path))
      .map((name) => readFileSync(join(dirname(path), name), 'latin1'))
      .join();
  await sync(woo, { db });
  expect(files().includes('forget-me')).toBe(true);
  await db.purge(woo);
  expect(files().includes('forget-me')).toBe(false);
});

it('reports a database that is full, and loses nothing', async () => {
  const { shop, woo } = shopForTest({ orders: 400 });
  const db = await openForTest(scratchFile());
  await db.query('PRAGMA max_page_count = 150');
  await expect(sync(woo, { db, resources: ['orders'] })).rejects.toMatchObject({ code: 'full' });
  expect(await liveIds(db, 'woo_orders')).not.toHaveLength(0);
  await db.query('PRAGMA max_page_count = 100000');
  expect((await sync(woo, { db, resources: ['orders'] })).resources).toMatchObject([{ resumed: true }]);
  expect(await liveIds(db, 'woo_orders')).toEqual(shop.orders.ids());
});

onPosix('reports a write that the system refuses, and loses nothing', { timeout: 300_000 }, async () => {
  const { shop, client } = await servedShop(600);
  const db = scratchFile();
  const { output } = await runChild({ db, client }, ['sh', '-c', 'ulimit -f 6000 && exec "$@"', 'sh']);
  expect(JSON.parse(output)).toMatchObject({ code: 'full', message: expect.stringMatching(/free some space/) });
  await sync(new WooCommerce(client), { db, resources: ['orders'] });
  expect(await liveIds(await openForTest(db), 'woo_orders')).toEqual(shop.orders.ids());
});

it('continues from a database of format 1, which ends up with the tables of a new one', async () => {
  const path = scratchFile();
  const statements = readFileSync(new URL('fixtures/format-1.sql', import.meta.url), 'utf8')
    .split(/;\n/)
    .filter(Boolean);
  await (await connectForTest(path)).write(async (sql) => {
    for (const statement of statements) await sql.run(statement);
  });
  const db = await openForTest(path);
  const layout =
    'SELECT t.name, c.name AS column, c.type FROM sqlite_master t LEFT JOIN pragma_table_info(t.name) c ORDER BY 1, 2';
  expect(await db.query(layout)).toEqual(await (await openForTest(':memory:')).query(layout));

  const { shop, woo } = shopForTest();
  await sync(woo, { db, resources: ['orders'] });
  expect(shop.requests.some(({ query }) => query.modified_after)).toBe(true);
  expect(await column(db, 'SELECT count(*) FROM woo_orders')).toEqual([2]);
  expect(await db.deliveryLog().list()).toHaveLength(1);
  expect(await column(db, 'SELECT id FROM webhook_jobs')).toEqual(['sample']);
});
