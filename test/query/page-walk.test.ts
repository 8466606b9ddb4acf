import fc from 'fast-check';
import { ApiError } from 'storewire';
import { expect, test } from 'vitest';
import { PageSize } from '../../src/query/page-size.js';
import { scanByOffset, scanByPage } from '../../src/query/scan.js';

const scenario = fc.record({
  count: fc.nat(120),
  pageSize: fc.integer({ min: 1, max: 20 }),
  serves: fc.integer({ min: 2, max: 25 }),
  direction: fc.constantFrom('asc', 'desc'),
  totals: fc.boolean(),
  drainEvery: fc.nat(3),
  hidden: fc.option(fc.tuple(fc.integer({ min: 2, max: 40 }), fc.nat(30)), { freq: 2 }),
  /** What happens before each request: a row leaves, and perhaps another arrives, so that the total stays. */
  changes: fc.array(fc.record({ leave: fc.array(fc.nat(), { maxLength: 4 }), arrive: fc.boolean() }), {
    maxLength: 12,
  }),
});

test.each([
  ['page number', scanByPage],
  ['offset, over hidden rows', scanByOffset],
])('a scan by %s delivers each lasting row once, at any page size', async (_, scan) => {
  const property = fc.asyncProperty(scenario, async ({ count, direction, hidden, changes, ...given }) => {
    const all = Array.from({ length: count }, (_, index) => index + 1);
    const isVisible = (id) => !hidden || id % hidden[0] >= hidden[1] % hidden[0];
    const live = new Set(all);
    const lost = new Set();
    const seen: number[] = [];
    let requests = 0;

    async function load(offset, size) {
      if (requests > 5000) throw new Error('The scan does not end.');
      // At two or three rows a page, a list that changes with every request looks like a stuck cache.
      const change = changes[Math.min(given.pageSize, given.serves) < 4 ? 4 * requests++ : requests++];
      for (const pick of change?.leave ?? []) {
        const id = [...live][pick % live.size];
        live.delete(id);
        lost.add(id);
      }
      if (change?.arrive && direction === 'asc') live.add(count + requests);
      if (size > given.serves) throw new ApiError('Too heavy', { status: 504 });
      const cut = [...live].sort((a, b) => (direction === 'asc' ? a - b : b - a)).slice(offset, offset + size);
      // Without a total, a page with hidden rows cannot be told from the last.
      const total = given.totals || hidden ? (cut.length > 0 ? live.size : 0) : undefined;
      return { rows: cut.filter(isVisible), total };
    }

    const size = new PageSize(given.pageSize);
    const list = { name: 'rows', size, idOrder: direction, hidesRows: true, warn() {}, idOf: (id) => id, load };
    for await (const { rows } of scan(list, undefined)) {
      for (const id of rows as number[]) {
        seen.push(id);
        if (given.drainEvery > 0 && id % given.drainEvery === 0) live.delete(id);
      }
    }
    expect(new Set(seen).size).toBe(seen.length);
    expect(all.filter((id) => isVisible(id) && !lost.has(id) && !seen.includes(id))).toEqual([]);
  });
  await fc.assert(property, { seed: 11, numRuns: Number(process.env.PROPERTY_RUNS ?? 500) });
});
