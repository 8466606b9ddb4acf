import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { connectForTest, openForTest, scratchFile } from '../contract/sync-support.js';

it('runs the jobs of a database of format 1, waiting or left by a dead worker', async () => {
  const file = scratchFile();
  const dump = readFileSync(new URL('fixtures/format-1.sql', import.meta.url), 'utf8');
  await (await connectForTest(file)).write(async (sql) => {
    for (const line of dump.split('\n')) if (/^(?:CREATE|INSERT)/.test(line)) await sql.run(line);
    await sql.run(`INSERT INTO webhook_jobs VALUES (2, 'sender', 'left', '{"version":1}', 2, 0, 'a1b2')`);
    await sql.run('UPDATE webhook_jobs SET due_at = position');
  });
  const queue = (await openForTest(file)).queue('sender');
  const runs: unknown[] = [];
  queue.work(async ({ id, payload }, attempt) => void runs.push([id, payload, attempt]));
  await queue.idle();
  expect(runs).toEqual([
    ['sample', '{"version":1}', 1],
    ['left', '{"version":1}', 3],
  ]);
});
