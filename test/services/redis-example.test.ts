import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { administer, scratchSchema } from './postgres.js';
import { ownRedis } from './support/redis-processes.js';

it('the example syncs 12 shops into PostgreSQL from two workers', { timeout: 120_000 }, async () => {
  const server = await ownRedis();
  const env = { ...process.env, REDIS_URL: server.url, DATABASE_URL: scratchSchema() };
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    ['--import', 'tsx', 'docs/examples/sync-many-shops/demo.ts'],
    { env, cwd: fileURLToPath(new URL('../..', import.meta.url)), timeout: 110_000 },
  );

  expect(stderr).not.toContain('failed');
  expect(stdout.match(/^shop-\d+: /gm)).toHaveLength(12);
  const schema = new URL(env.DATABASE_URL).searchParams.get('schema');
  const rows = await administer(`SELECT count(*)::int AS orders FROM ${schema}.woo_orders GROUP BY shop ORDER BY 1`);
  expect(rows).toEqual(Array.from({ length: 12 }, (_, index) => ({ orders: 10 * (index + 1) })));
  expect(await server.client().keys('bull:shop-syncs:job-*')).toEqual([]);
});
