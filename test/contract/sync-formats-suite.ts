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

    it("leaves users' own their names where format 2 wants them, and gives ours a prefix", async () => {
      const location = await fixture(
        1,
        `CREATE TABLE Woo_Refunds (shop TEXT, id BIGINT, note TEXT);
         INSERT INTO woo_refunds SELECT shop, id, 'mine' FROM woo_orders;
         CREATE INDEX woo_refunds_id ON woo_refunds (id);
         CREATE VIEW woo_order_fee_lines AS SELECT 'mine' AS note;
         CREATE TABLE sync_changes (a TEXT, b TEXT, c TEXT);
         ALTER TABLE woo_orders ADD COLUMN created_day TEXT;
         UPDATE woo_orders SET created_day = 'mine';
         ALTER TABLE sync_state ADD COLUMN keeps_changes TEXT;\n`,
      );
      await (await openDatabase(location)).close();
      const db = await openForTest(location);
      const { woo } = await fixtureShops({ ...clients, ...fakes });
      const topics: string[] = [];
      await sync(woo, { db, resources: ['orders'], onChange: ({ topic }) => topics.push(topic) });
      expect(topics).toEqual(['order.updated']);
      expect(await column(db, 'SELECT DISTINCT storewire_created_day FROM storewire_woo_refunds')).toEqual([
        '2021-08-02',
      ]);
      expect(await numbers(db, 'SELECT total FROM storewire_woo_order_fee_lines')).toEqual([2, 2]);
      expect((await db.query('SELECT created_day, storewire_created_day FROM woo_orders')).map(Object.values)).toEqual(
        Array(2).fill(['mine', '2021-08-01']),
      );
      await db.purge(woo);
      expect(await column(db, 'SELECT id FROM storewire_woo_refunds')).toEqual([]);
      expect(await column(db, 'SELECT note FROM woo_refunds')).toEqual(['mine', 'mine']);
      expect(await column(db, 'SELECT note FROM woo_order_fee_lines')).toEqual(['mine']);
    });

    it.each([
      `CREATE TABLE archive AS SELECT * FROM woo_orders;
       CREATE VIEW "all as they are" AS SELECT * FROM woo_orders;
       CREATE VIEW mine AS SELECT * FROM "all as they are" UNION ALL SELECT * FROM archive`,
      "CREATE VIEW mine AS SELECT *, 'mine' AS paid_day FROM woo_orders -- as I like it\n",
      `CREATE TABLE days AS SELECT id, 'mine' AS created_day FROM woo_orders;
       CREATE VIEW mine (id, day) AS WITH o AS (SELECT * FROM woo_orders) SELECT id, created_day FROM o JOIN days USING (id)`,
    ])("lets a user's view give what it gave: %s", async (statements) => {
      const location = await fixture(1, `${statements};\n`);
      const read = 'SELECT * FROM mine ORDER BY id';
      const before = await (await connectForTest(location)).query(read, []);
      expect(before.length).toBeGreaterThan(1);
      expect(await (await openForTest(location)).query(read)).toEqual(before);
    });

    it.runIf(dialect === 'sqlite')('keeps the triggers of such a view, and views that need the table', async () => {
      const location = await fixture(
        1,
        `CREATE VIEW mine AS SELECT *, 1 AS paid_day FROM woo_orders;
         CREATE TRIGGER keep INSTEAD OF DELETE ON mine BEGIN SELECT 1; END;
         CREATE VIEW numbered AS SELECT rowid AS n FROM woo_orders;
         CREATE VIEW broken AS SELECT * FROM nowhere;\n`,
      );
      const db = await openForTest(location);
      expect(await column(db, "SELECT name FROM sqlite_master WHERE type = 'trigger'")).toEqual(['keep']);
      expect(await column(db, 'SELECT n FROM numbered ORDER BY n')).toEqual([1, 2]);
      expect(await column(db, 'SELECT paid_day FROM mine')).toEqual([1, 1]);
    });

    it('is upgraded once when opened twice at the same time', async () => {
      const location = await fixture(1);
      const [db] = await Promise.all([openForTest(location), openForTest(location)]);
      expect(await column(db, 'SELECT count(*) FROM woo_order_fee_lines')).toEqual([2]);
    });
  });
}
