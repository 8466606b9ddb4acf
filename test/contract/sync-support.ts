import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openDatabase } from '../../src/sync/index.js';
import { connect } from '../../src/sync/sql/connect.js';
import { createFakeShop } from '../../src/testing/woocommerce/index.js';
import { WooCommerce } from '../../src/woocommerce/client.js';

/** Gives the location of a new, empty database, which is removed when the current test ends. */
export type Scratch = () => string | Promise<string>;

export function scratchFile() {
  const folder = mkdtempSync(join(tmpdir(), 'storewire-sync-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, 'shop.db');
}

export async function openForTest(location, options = {}) {
  const db = await openDatabase(location, options);
  onTestFinished(() => db.close());
  return db;
}

/** A connection that takes any SQL, as another program's would. */
export async function connectForTest(location) {
  const driver = await connect(location, { create: true, lockTimeoutMs: 30_000 });
  onTestFinished(() => driver.close());
  return driver;
}

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

/** A fake shop whose clock stands years behind ours, and moves only when told. */
export function shopForTest({ start = '2021-06-01T10:00:00Z', ...options }: any = {}) {
  const clock = { now: Date.parse(start) };
  const empty = { orders: 0, products: 3, customers: 2, posts: 0 };
  const shop = createFakeShop({ ...empty, now: () => clock.now, ...options });
  /** Each runs once, after the shop has made its reply to a request that it matches and before the client has it. */
  const races: { matches(url: URL): boolean; run(): unknown }[] = [];
  async function fetch(url, init) {
    const response = await shop.fetch(url, init);
    const index = races.findIndex((race) => race.matches(new URL(url)));
    if (index >= 0) await races.splice(index, 1)[0]!.run();
    return response;
  }
  return {
    shop,
    clock,
    woo: new WooCommerce({ ...shop.options, fetch, retries: 0 }),
    /** Runs while the first page of rows is on its way. */
    duringScan: (run) => races.push({ matches: (url) => url.searchParams.get('order') === 'asc', run }),
    duringFind: (id, run) => races.push({ matches: (url) => url.pathname.endsWith(`/${id}`), run }),
  };
}

export function wooEvent(topic, data) {
  return { scheme: 'woocommerce', resource: topic.split('.')[0], topic, source: 'https://shop.example', data };
}

export async function column(db, sql) {
  return (await db.query(sql)).map((row) => Object.values(row)[0]);
}

export const liveIds = (db, table) => column(db, `SELECT id FROM ${table} WHERE deleted_at IS NULL ORDER BY id`);

/** A row with its DTO parsed and its times as text, whichever database holds it. */
export async function stored(db, table, id) {
  const [row] = await db.query(`SELECT * FROM ${table} WHERE id = ${id}`);
  if (!row) return undefined;
  const plain = (value) => (value instanceof Date ? value.toISOString().replace('.000', '') : value);
  const data = typeof row.data === 'string' ? JSON.parse(row.data) : row.data;
  return { ...Object.fromEntries(Object.entries(row).map(([name, value]) => [name, plain(value)])), data } as any;
}
