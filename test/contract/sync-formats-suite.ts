import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import * as clients from '../../src/index.js';
import { openDatabase, sync } from '../../src/sync/index.js';
import * as fakes from '../../src/testing/index.js';
import { fixtureShops } from '../sync/fixtures/shops.js';
import { column, connectForTest, openForTest, type Scratch } from './sync-support.js';

/** Runs a script of several statements where a database is to be. */
export type RunScript = (location: string, script: string) => Promise<void>;

export const runSqliteScript: RunScript = async (location, script) => {
  await (await connectForTest(location)).write(async (sql) => {
    for (const statement of script.split(';\n').filter(Boolean)) await sql.run(statement);
  });
};

/** Databases that earlier builds wrote. test/sync/fixtures/make.ts makes them. */
export function syncFormatsSuite(dialect: 'sqlite' | 'postgres', scratch: Scratch, runScript: RunScript): void {
  async function fixture(format: number, usersOwn = '') {
    const location = await scratch();
    const script = readFileSync(new URL(`../sync/fixtures/format-${format}.${dialect}.sql`, import.meta.url), 'utf8');
    await runScript(location, script + usersOwn);
    return location;
  }

  async function contents(location) {
    const driver = await connectForTest(location);
    return driver.read(async (sql) => {
      const tables: Record<string, any[]> = {};
      for (const name of await driver.tables(sql)) {
        const order = name === 'storewire_schema' ? '1' : '1, 2, 3';
        tables[name] = await sql.all(`SELECT * FROM ${name} ORDER BY ${order}`);
      }
      return tables;
    });
  }

  const layoutOf = (db) =>
    db.query(
      dialect === 'sqlite'
        ? 'SELECT t.name, c.name AS column, c.type FROM sqlite_master t LEFT JOIN pragma_table_info(t.name) c ORDER BY 1, 2'
        : `SELECT relname, attname, atttypid FROM pg_attribute JOIN pg_class c ON c.oid = attrelid
           WHERE relnamespace = current_schema()::regnamespace AND attnum > 0 ORDER BY 1, 2`,
    );
  const numbers = async (db, sql) => (await column(db, sql)).map(Number);

  describe(`${dialect}: earlier formats`, () => {
    it.each([1, 2])('opens format %i whole, with the tables of a new database', async (format) => {
      const location = await fixture(format);
      const { storewire_schema: _, ...before } = await contents(location);
      const db = await openForTest(location);
      // The upgrade has each variation read again.
      if (format === 1) before.sync_rows!.find(({ resource }) => resource === 'variations').doubted = 1;
      expect(before.woo_orders).toHaveLength(2);
      expect(await contents(location)).toMatchObject(before);
      expect(await layoutOf(db)).toEqual(await layoutOf(await openForTest(await scratch())));
    });

    it('fills the days, lines and refunds of format 1 from its data', async () => {
      const db = await openForTest(await fixture(1));
      const days = 'SELECT created_day, modified_day, paid_day, completed_day FROM woo_orders WHERE deleted_at IS NULL';
      expect((await db.query(days)).map(Object.values)).toEqual([
        ['2021-08-01', '2021-08-02', '2021-08-01', '2021-08-01'],
      ]);
      expect(await column(db, "SELECT count(*) FROM woo_orders WHERE completed_at = '2021-07-31T22:30:00Z'")).toEqual([
        2,
      ]);
      expect(await db.query('SELECT created_day, modified_day FROM shoprenter_orders')).toEqual([
        { created_day: '2021-08-01', modified_day: '2021-08-02' },
      ]);
      for (const table of ['woo_products', 'woo_customers', 'wp_posts', 'shoprenter_products', 'shoprenter_customers'])
        expect(await column(db, `SELECT DISTINCT length(created_day) FROM ${table}`), table).toEqual([10]);

      expect(await numbers(db, "SELECT total FROM woo_order_shipping_lines WHERE name = 'Courier'")).toEqual([4, 4]);
      expect(await numbers(db, "SELECT total FROM woo_order_fee_lines WHERE name = 'Gift wrap'")).toEqual([2, 2]);
      expect(await numbers(db, "SELECT discount FROM woo_order_coupon_lines WHERE code = 'welcome10'")).toEqual([3, 3]);
      expect(await numbers(db, 'SELECT tax_total + shipping_tax_total FROM woo_order_tax_lines')).toEqual(
        (await numbers(db, 'SELECT total_tax FROM woo_orders')).map((tax) => expect.closeTo(tax)),
      );
      expect(await numbers(db, "SELECT total FROM shoprenter_order_totals WHERE type = 'TOTAL'")).toEqual(
        await numbers(db, 'SELECT total FROM shoprenter_orders'),
      );
      // Not those of the deleted order.
      expect(await numbers(db, 'SELECT amount FROM woo_refunds WHERE created_day IS NULL ORDER BY id')).toEqual([
        9, 1.5,
      ]);
    });

    it.each([1, 2])('continues format %i where it stopped, and ends with every refund', async (format) => {
      const db = await openForTest(await fixture(format));
      const { shop, woo, removedId } = await fixtureShops({ ...clients, ...fakes });
      shop.orders.remove(removedId);
      shop.requests.length = 0;
      const topics: string[] = [];
      await sync(woo, { db, resources: ['orders'], onChange: ({ topic }) => topics.push(topic) });
      const scans = shop.requests.filter(({ path, query }) => path.endsWith('/orders') && !query._fields);
      expect(scans.map(({ query }) => 'modified_after' in query)).toEqual([true]);
      expect(topics).toEqual(format === 1 ? [] : ['order.deleted']);
      expect(await column(db, 'SELECT created_day FROM woo_refunds')).toEqual(['2021-08-02', '2021-08-02']);
      expect(await numbers(db, "SELECT total FROM woo_refund_lines WHERE sku = 'MUG-1'")).toEqual([-9]);
    });

    it("keeps users' own tables, views and indexes", async () => {
      const location = await fixture(
        1,
        `CREATE TABLE notes (shop TEXT, order_id BIGINT, position INTEGER, note TEXT,
           FOREIGN KEY (shop, order_id, position) REFERENCES woo_order_lines (shop, order_id, position) ON DELETE CASCADE);
         INSERT INTO notes SELECT shop, order_id, position, 'mine' FROM woo_order_lines;
         CREATE VIEW noted AS SELECT o.*, note FROM woo_orders o JOIN notes ON order_id = o.id;
         CREATE INDEX by_currency ON woo_orders (currency);\n`,
      );
      const db = await openForTest(location);
      expect(await column(db, 'SELECT note FROM noted')).toEqual(['mine', 'mine']);
      expect(JSON.stringify(await layoutOf(db))).toContain('by_currency');
    });

    it.each([
      ['woo_refunds', 'CREATE TABLE woo_refunds (a TEXT, b TEXT, c TEXT);\n'],
      ['paid_day', 'ALTER TABLE woo_orders ADD COLUMN paid_day TEXT;\n'],
    ])("names a user's own %s, and changes nothing", async (name, statement) => {
      const location = await fixture(1, statement);
      const before = await contents(location);
      await expect(openDatabase(location)).rejects.toThrow(new RegExp(`${name}.*Rename yours`));
      expect(await contents(location)).toEqual(before);
    });

    it('is upgraded once when opened twice at the same time', async () => {
      const location = await fixture(1);
      const [db] = await Promise.all([openForTest(location), openForTest(location)]);
      expect(await column(db, 'SELECT count(*) FROM woo_order_fee_lines')).toEqual([2]);
    });
  });
}
