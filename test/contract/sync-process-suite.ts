import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { sync } from '../../src/sync/index.js';
import { WooCommerce } from '../../src/woocommerce/client.js';
import { column, HOUR, liveIds, openForTest, type Scratch, shopForTest } from './sync-support.js';

const CHILD = fileURLToPath(new URL('sync-child.ts', import.meta.url));

/** `wrapper` is a command that runs the rest of its arguments. */
export async function runChild(task: object, wrapper: string[] = []) {
  const [command, ...args] = [...wrapper, process.execPath, '--import', 'tsx', CHILD, JSON.stringify(task)];
  const child = spawn(command!, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [output, [code, signal]] = await Promise.all([child.stdout.toArray(), once(child, 'close')]);
  return { code, signal, output: output.join('') };
}

export async function servedShop(orders: number) {
  const made = shopForTest({ orders });
  const served = await made.shop.listen();
  onTestFinished(() => served.close());
  return { ...made, client: served.options };
}

/** Real processes on one database. */
export function syncProcessSuite(name: string, scratch: Scratch): void {
  async function expectExactCopy(location, shop) {
    const db = await openForTest(location);
    const orders = shop.orders.all();
    expect(await db.query('SELECT id, status FROM woo_orders WHERE deleted_at IS NULL ORDER BY id')).toEqual(
      orders.map(({ id, status }) => ({ id, status })),
    );
    const lines =
      'SELECT l.id FROM woo_order_lines l JOIN woo_orders o ON o.id = l.order_id WHERE deleted_at IS NULL ORDER BY order_id, position';
    expect(await column(db, lines)).toEqual(orders.flatMap((order) => order.line_items.map((line) => line.id)));
    if (db.dialect === 'sqlite') expect(await column(db, 'PRAGMA integrity_check')).toEqual(['ok']);
  }

  describe(`${name}: processes`, { timeout: 300_000 }, () => {
    it("ends with exactly the shop's rows after being killed again and again", async () => {
      const { shop, clock, client } = await servedShop(1200);
      const db = await scratch();
      const signals: unknown[] = [];
      for (const [round, ms] of [0, 7, 25].entries()) {
        signals.push((await runChild({ db, client, killAfter: { pages: 2, ms } })).signal);
        clock.now += HOUR;
        shop.orders.update(shop.orders.ids()[round]!, { status: 'refunded' });
        shop.orders.add();
      }
      expect(signals[0]).toBe('SIGKILL');
      await sync(new WooCommerce(client), { db, resources: ['orders'] });
      await expectExactCopy(db, shop);

      shop.orders.remove(shop.orders.ids()[5]!);
      expect(await runChild({ db, client, full: true, killAfter: { pages: 3, ms: 3 } })).toMatchObject({
        signal: 'SIGKILL',
      });
      await sync(new WooCommerce(client), { db, resources: ['orders'] });
      await expectExactCopy(db, shop);
    });

    it('survives runs that start together on a new database', async () => {
      const { shop, client } = await servedShop(400);
      const db = await scratch();
      const runs = await Promise.all([false, true, true].map((full) => runChild({ db, client, full })));
      expect(runs).toMatchObject([
        { code: 0, output: '' },
        { code: 0, output: '' },
        { code: 0, output: '' },
      ]);
      await expectExactCopy(db, shop);
      expect(await liveIds(await openForTest(db), 'woo_orders')).toHaveLength(400);
    });

    it('offers a change again whose handler was killed, and none that was handled', async () => {
      const { shop, client } = await servedShop(3);
      const db = await scratch();
      await sync(new WooCommerce(client), { db, resources: ['orders'] });
      const ids = shop.orders.ids().map((id) => shop.orders.update(id, { customer_note: 'edited' }).id);
      expect(await runChild({ db, client, dieOnChange: ids[1] })).toMatchObject({ signal: 'SIGKILL' });
      const offered: number[] = [];
      await sync(new WooCommerce(client), { db, resources: ['orders'], onChange: ({ id }) => offered.push(id) });
      expect(offered).toEqual(ids.slice(1));
    });

    it('runs a job again whose process was killed', async () => {
      const db = await scratch();
      const job = { id: 'a', payload: '{"version":1}' };
      expect(await runChild({ db, job })).toMatchObject({ signal: 'SIGKILL' });
      const queue = (await openForTest(db)).queue('sender');
      const runs: unknown[] = [];
      queue.work(async (...given) => void runs.push(given));
      await queue.idle();
      expect(runs).toEqual([[job, 2]]);
    });

    it('counts the deaths of a job that kills each of its workers', async () => {
      const db = await scratch();
      for (let round = 0; round < 3; round++) await runChild({ db, job: { id: 'a', payload: '{"version":1}' } });
      expect(await column(await openForTest(db), 'SELECT deaths FROM webhook_jobs')).toEqual([2]);
    });
  });
}
