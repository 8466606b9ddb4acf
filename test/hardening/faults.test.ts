import { expect, onTestFinished, test } from 'vitest';
import { bundle } from './child.js';
import { FAULT_NAMES } from './fault-proxy.js';

const CALLS = 10_000;

// In a process of its own, which an unhandled rejection ends with an error and a hang or a stray timer keeps alive.
test('through resets, stalls, 429, 5xx and junk, no row is lost or repeated and no write is applied twice', async () => {
  const script = await bundle('fault-run.ts');
  onTestFinished(script.remove);
  const seed = process.env.SEED ?? '1';
  const { problems, timers, tally, struck } = await script.run([seed, String(CALLS)], { timeout: 290_000 });

  expect(problems).toEqual([]);
  expect(timers).toBe(0);
  expect(Object.values<number>(tally).reduce((sum, count) => sum + count)).toBe(CALLS);
  for (const counts of [struck.read, struck.write]) expect(Object.keys(counts).sort()).toEqual(FAULT_NAMES.toSorted());
  // A client that gave up on everything would break no rule above. Without retries, one find in ten would fail.
  expect(tally['find failed'] ?? 0).toBeLessThan(tally['find ok'] / 20);
  for (const name of ['missing', 'count', 'list', 'scan']) expect(tally[`${name} ok`]).toBeGreaterThan(20);
  for (const name of ['create', 'update', 'batch']) {
    expect(tally[`${name} unknown`]).toBeGreaterThan(0);
    expect(tally[`${name} ok`]).toBeGreaterThan(tally[`${name} unknown`]);
  }
}, 300_000);
