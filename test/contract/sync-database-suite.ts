import { describe, expect, it, vi } from 'vitest';
import { sleep } from '../../src/core/abort.js';
import { openDatabase, sync } from '../../src/sync/index.js';
import { migrate } from '../../src/sync/store/migrate.js';
import { MIGRATIONS } from '../../src/sync/store/migrations.js';
import { deliveryLogSuite, logEntry } from './delivery-log-suite.js';
import { queueSuite } from './queue-suite.js';
import { column, connectForTest, liveIds, openForTest, type Scratch, shopForTest } from './sync-support.js';

/** The format, locks, the queue and the log, on every database. */
export function syncDatabaseSuite(name: string, scratch: Scratch): void {
  const fresh = async () => openForTest(await scratch());
  queueSuite(name, async (options) => ({ queue: (await fresh()).queue('test', options) }));
  deliveryLogSuite(name, async () => ({ log: (await fresh()).deliveryLog() }));

  describe(`${name}: the database`, () => {
    it.each([
      ['foreign', ['CREATE TABLE woo_orders (x INTEGER)']],
      ['newer', ['CREATE TABLE storewire_schema (version INTEGER)', 'INSERT INTO storewire_schema VALUES (999)']],
    ])('refuses a %s database untouched', async (code, statements) => {
      const location = await scratch();
      const other = await connectForTest(location);
      for (const statement of statements) await other.alter(async (sql) => void (await sql.run(statement)));
      await expect(openDatabase(location)).rejects.toMatchObject({ name: 'DatabaseError', code });
      expect(await other.read(other.tables)).toHaveLength(1);
    });

    it('refuses to set one up when told not to', async () => {
      await expect(openDatabase(await scratch(), { create: false })).rejects.toMatchObject({ code: 'unavailable' });
    });

    it('upgrades in one step or not at all', async () => {
      const location = await scratch();
      const db = await openForTest(location);
      const driver = await connectForTest(location);
      const upgrade = (...statements) => migrate(driver, { create: true, steps: [...MIGRATIONS, () => statements] });
      const addColumn = 'ALTER TABLE woo_orders ADD COLUMN extra TEXT';
      await expect(upgrade(addColumn, 'not SQL')).rejects.toMatchObject({ code: 'failed' });
      await upgrade(addColumn);
      expect(await column(db, 'SELECT version FROM storewire_schema')).toEqual([MIGRATIONS.length + 1]);
    });

    it('reports a lock, and works again once it is gone', async () => {
      const { woo } = shopForTest({ orders: 3 });
      const location = await scratch();
      await (await openDatabase(location)).close();
      const db = await openForTest(location, { lockTimeoutMs: 50 });
      await (await connectForTest(location)).write(async (sql) => {
        if (db.dialect === 'postgres') await sql.run('LOCK TABLE sync_shops');
        await expect(sync(woo, { db })).rejects.toMatchObject({
          code: 'locked',
          message: expect.stringMatching(/Nothing was lost/),
        });
      });
      await sync(woo, { db });
      expect(await liveIds(db, 'woo_orders')).toHaveLength(3);
    });

    it('lets query() read and nothing else, and says when it is closed', async () => {
      const db = await fresh();
      const parameter = db.dialect === 'sqlite' ? '?' : '$1';
      expect(await db.query(`SELECT version FROM storewire_schema WHERE version > ${parameter}`, [0])).toEqual([
        { version: MIGRATIONS.length },
      ]);
      await expect(db.query('DELETE FROM storewire_schema')).rejects.toMatchObject({ code: 'failed' });
      expect(await column(db, 'SELECT count(*) FROM storewire_schema')).toEqual([1]);
      await db.close();
      await expect(db.status()).rejects.toThrow(/has been closed/);
    });

    it('gives the parameters of query() the same meaning everywhere', async () => {
      const { woo, shop } = shopForTest({ orders: 1 });
      const location = await scratch();
      const db = await openForTest(location);
      await sync(woo, { db, resources: ['orders'] });
      await (await connectForTest(location)).write((sql) =>
        sql.run("UPDATE woo_orders SET number = '3', total = 1250, customer_id = 1, created_at = ?, email = ?", [
          '2021-05-01T10:00:00Z',
          'a\uFFFDb',
        ]),
      );
      const id = shop.orders.ids()[0]!;
      const cases: [condition: string, params: any[], isFound: boolean][] = [
        ['number = ?', [null], false],
        ['coalesce(?, number) = number', [null], true],
        ['? IS NULL OR number = ?', [null, null], true],
        ['? IS NULL OR number = ?', [4, 4], false],
        ['number = ?', [3], true],
        ['number = ?', [3n], true],
        ['number = ?', [3.5], false],
        ['number IN (?, ?)', [2, 3], true],
        ['id = ?', [`${id}`], true],
        ['id < ?', [2n ** 62n], true],
        ['total = ? AND total > ?', ['1250.00', 1249.5], true],
        ['customer_id > ? AND customer_id < ?', [0.5, 1.5], true],
        ['customer_id = ?', [1.2], false],
        ["customer_id * $1 = 0.25 AND '$1' <> $2", [0.25, 'x'], true],
        ['total / ? = 12.5', [100], true],
        ['customer_id = ? AND (id < 0) = ?', [true, false], true],
        ['created_at = ?', [new Date('2021-05-01T12:00:00.500+02:00')], true],
        ['created_at > ?', [new Date('2021-05-01T10:00:00Z')], false],
        ['email = ?', ['a\0b'], true],
        ['number = $2 AND id = $1 AND id >= $1', [id, 3], true],
        ["'?' <> '$1''?' /* ? */ AND number = ? -- $2 ?\n", [3], true],
        ['1 = 1 LIMIT ?', [0], false],
      ];
      for (const [condition, params, isFound] of cases) {
        const found = await db.query(`SELECT id FROM woo_orders WHERE ${condition}`, params);
        expect(found, condition).toEqual(isFound ? [{ id }] : []);
      }

      const own = db.dialect === 'sqlite' ? 'number = :n AND :n = ?1' : "data ? 'id' AND number = $1";
      expect(await db.query(`SELECT id FROM woo_orders WHERE ${own}`, [3])).toEqual([{ id }]);
      for (const bad of [[], [1, 2], [undefined], [Number.NaN], [{}], [[1]], [2n ** 63n], [new Date(Number.NaN)]]) {
        await expect(db.query('SELECT $1', bad as any)).rejects.toMatchObject({ name: 'ConfigError' });
      }
    });

    it('stops waiting for a lock when the signal aborts', async () => {
      const { woo } = shopForTest({ orders: 3 });
      const location = await scratch();
      const db = await openForTest(location);
      await (await connectForTest(location)).write(async (sql) => {
        if (db.dialect === 'postgres') await sql.run('LOCK TABLE sync_shops');
        await expect(sync(woo, { db, signal: AbortSignal.timeout(100) })).rejects.toMatchObject({
          name: 'TimeoutError',
        });
      });
    });

    it('prunes the log up to a time, however long it is', async () => {
      const location = await scratch();
      const db = await openForTest(location);
      const kept = logEntry({ created_at: '2021-06-01T00:00:00.000Z' });
      const old = Array(2001).fill(logEntry({ created_at: '2021-05-31T23:59:59.999Z' }));
      await (await connectForTest(location)).write((sql) => sql.insert('webhook_log', [{ ...kept }, ...old]));
      for (const bad of [undefined, 30, '2021-06-01', new Date(Number.NaN), new Date(8e15)]) {
        await expect(db.pruneDeliveryLog(bad as any)).rejects.toThrow(/takes a valid Date/);
      }
      expect(await db.pruneDeliveryLog(new Date(kept.created_at))).toBe(2001);
      expect(await db.deliveryLog().list()).toEqual([kept]);
    });

    it('inserts new rows and replaces known ones, in any mix', async () => {
      const location = await scratch();
      const db = await openForTest(location);
      const driver = await connectForTest(location);
      const put = (shops, revision) =>
        driver.write((sql) =>
          sql.insert(
            'sync_shops',
            shops.map((shop) => ({ shop, epoch: 'e', revision })),
            ['shop'],
          ),
        );
      await put(['s15', 's39'], 1);
      await put(
        Array.from({ length: 40 }, (_, index) => `s${index}`),
        2,
      );
      expect(await column(db, 'SELECT revision FROM sync_shops')).toEqual(Array(40).fill(2));
      await expect(put(['other'], null)).rejects.toMatchObject({ code: 'failed' });
    });

    it('logs a reply with a NUL in it, and purges a shop from the log', async () => {
      const db = await fresh();
      await db.deliveryLog().append(logEntry({ shop: 'a', response_body: 'x\0y\ud83d' }));
      expect(await db.deliveryLog().list()).toMatchObject([{ response_body: 'x\uFFFDy\uFFFD' }]);
      expect(await db.purge('a')).toEqual({ webhook_log: 1 });
    });
  });

  describe(`${name}: the queue`, () => {
    const job = { id: 'a', payload: '{"version":1}' };

    it('keeps a pending retry over a restart, in its own queue only', async () => {
      const location = await scratch();
      const before = await openForTest(location);
      await before.queue('sender').add(job);
      const closed = new Promise((resolve) => {
        before.queue('sender').work(async () => {
          resolve(before.close());
          return { retryInMs: 100 };
        });
      });
      await closed;
      const after = await openForTest(location);
      await after.queue('receiver').idle();
      const handler = vi.fn(async () => undefined);
      after.queue('sender').work(handler);
      await after.queue('sender').idle();
      expect(handler.mock.calls).toEqual([[job, 2]]);
    });

    it('extends the lease of a job that is still running', async () => {
      const db = await fresh();
      const queue = db.queue('sender', { leaseMs: 300, concurrency: 1 });
      const dueAt = async () => (await column(db, 'SELECT due_at FROM webhook_jobs'))[0] as number;
      await queue.add(job);
      queue.work(async () => {
        for (const first = await dueAt(); (await dueAt()) <= first; ) await sleep(20);
        return undefined;
      });
      await queue.idle();
      expect(await queue.failed()).toEqual([]);
    });

    /** Leaves jobs as workers do that have died under them. */
    async function abandoned(deaths: number, ...ids: string[]) {
      const location = await scratch();
      const onWarning = vi.fn();
      const queue = (await openForTest(location)).queue('sender', { onWarning, pollMs: 20 });
      for (const id of ids) await queue.add({ ...job, id });
      const abandon = "UPDATE webhook_jobs SET lease = 'gone', due_at = 0, attempts = 1, deaths = ?";
      await (await connectForTest(location)).write((sql) => sql.run(abandon, [deaths - 1]));
      return { queue, onWarning };
    }

    it.each([
      [25, []],
      [26, [job]],
    ])('runs a job that has killed its worker up to 25 times, and then sets it aside (%i)', async (deaths, failed) => {
      const { queue, onWarning } = await abandoned(deaths, job.id);
      const handler = vi.fn(async () => undefined);
      queue.work(handler);
      await queue.idle();
      expect(await queue.failed()).toEqual(failed);
      expect(onWarning.mock.calls).toMatchObject(failed.map(() => [{ message: expect.stringContaining('26 times') }]));
      await queue.retryFailed();
      await queue.idle();
      expect(handler).toHaveBeenCalledOnce();
    });

    it('runs jobs apart that keep dying together, so that the sound ones get through', async () => {
      const { queue } = await abandoned(3, 'a', 'b');
      const events: string[] = [];
      queue.work(async ({ id }) => {
        events.push(`start ${id}`);
        await sleep(150);
        return void events.push(`end ${id}`);
      });
      await queue.idle();
      expect(events).toEqual(['start a', 'end a', 'start b', 'end b']);
    });

    it('keeps a failed job until it is retried', async () => {
      const onWarning = vi.fn();
      const queue = (await fresh()).queue('sender', { onWarning });
      queue.work(vi.fn().mockRejectedValueOnce(new Error('Unreadable')).mockResolvedValue(undefined));
      await queue.add(job);
      await queue.idle();
      expect(await queue.failed()).toEqual([job]);
      expect(onWarning.mock.calls).toMatchObject([[{ code: 'job_failed' }]]);
      await queue.retryFailed();
      await queue.idle();
      expect(await queue.failed()).toEqual([]);
      await expect(queue.add({ ...job, id: 'a\0b' })).rejects.toThrow(/NUL/);
    });
  });
}
