import { existsSync } from 'node:fs';
import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import { ConfigError } from '../../src/core/errors.js';
import { loadPeer } from '../../src/core/peers.js';
import { openDatabase, sync } from '../../src/sync/index.js';
import { scratchFile, shopForTest } from '../contract/sync-support.js';

it.each([
  [{ resources: ['posts'] }, /one of products, orders, customers/],
  [{ resources: [] }, /one or more/],
  [{ resources: 'orders' }, /one or more/],
  [{ full: 'false' }, /true or false/],
  [{ overlapMs: -1 }, /overlapMs/],
  [{ onProgress: true }, /must be a function/],
  [{ fulll: true }, /no option "fulll"/],
  [{ db: undefined }, /db must be/],
  [{ db: Promise.resolve() }, /awaited/],
])('refuses %j before it sends or creates anything', async (options, message) => {
  const { shop, woo } = shopForTest();
  const db = scratchFile();
  await expect(sync(woo, { db, ...options } as any)).rejects.toThrow(message);
  expect([shop.requests, existsSync(db)]).toEqual([[], false]);
});

it('refuses what is not a client', async () => {
  await expect(sync({ db: 'shop.db' } as any, undefined as any)).rejects.toThrow(/client as its first argument/);
});

it.each([
  '',
  'mysql://user:hunter2@db.invalid/shop',
  'postgres:/user:hunter2@db.invalid/shop',
  '"postgres://user:hunter2@db.invalid/shop"',
  'host=db.invalid password=hunter2',
  'postgres://user:hunter2#x@db.invalid/shop',
  'postgres://user:12/hunter2@db.invalid/shop',
  'postgres://user:hunter2@db.invalid/shop?schema=a"b',
])('refuses the location %j without repeating it', async (location) => {
  const error = await openDatabase(location).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ConfigError);
  expect(inspect(error)).not.toContain('hunter2');
});

it('names the command that installs a missing driver', async () => {
  const missing = Object.assign(new Error('Cannot find package'), { code: 'ERR_MODULE_NOT_FOUND' });
  await expect(loadPeer('pg', 'PostgreSQL', () => Promise.reject(missing))).rejects.toThrow(
    /is not installed. Run: npm install pg$/,
  );
});
