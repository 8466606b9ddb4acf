import { once } from 'node:events';
import { createServer } from 'node:net';
import { inspect } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';
import { openDatabase, sync } from '../../src/sync/index.js';
import { column, liveIds, openForTest, shopForTest } from '../contract/sync-support.js';
import { administer, POSTGRES_URL, scratchName } from './postgres.js';

async function scratchDatabase(settings = '') {
  const name = scratchName();
  await administer(`CREATE DATABASE ${name} ${settings}`);
  onTestFinished(async () => void (await administer(`DROP DATABASE ${name} WITH (FORCE)`)));
  return { name, url: Object.assign(new URL(POSTGRES_URL), { pathname: name }).href };
}

it('uses the default schema, and carries on after the server has dropped its connections', async () => {
  const { name, url } = await scratchDatabase();
  const { woo } = shopForTest({ orders: 3 });
  const db = await openForTest(url);
  await administer(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '${name}'`);
  await vi.waitFor(() => sync(woo, { db }), { timeout: 30_000 });
  expect(await liveIds(db, 'public.woo_orders')).toHaveLength(3);
  await expect(db.query('COMMIT; DELETE FROM woo_orders')).rejects.toMatchObject({ code: 'failed' });
  expect(await column(db, 'SELECT pg_typeof(total)::text FROM woo_orders LIMIT 1')).toEqual(['numeric']);
});

it('refuses a database that cannot hold every name', async () => {
  const { url } = await scratchDatabase("ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0");
  await expect(openDatabase(url)).rejects.toThrow(/encoding is LATIN1/);
});

it('keeps the password out of errors', async () => {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const broken = `127.0.0.1:${(server.address() as any).port}`;
  const { host } = new URL(POSTGRES_URL);
  const urls = [
    `postgres://nobody:hunter%402@${host}/none`,
    `postgres://${host}/none?user=nobody&password=hunter2`,
    `postgres://a:hunter2@${broken}/none`,
  ];
  for (const url of urls) {
    const error = await openDatabase(url).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'unavailable' });
    expect(inspect(error, { depth: 9, showHidden: true })).not.toContain('hunter');
  }
});
