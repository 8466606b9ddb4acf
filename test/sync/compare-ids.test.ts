import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compareIds } from '../../src/sync/compare-ids.js';

const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

async function compare(known: number[], listed: number[], size: number, alter = (ids: number[]) => ids) {
  let requests = 0;
  const difference = await compareIds(known, listed.length, async (at) => {
    requests++;
    const offset = at - (at % size);
    return { offset, size, total: listed.length, ids: alter(listed.slice(offset, offset + size)) };
  });
  const sorted = (ids) => ids?.toSorted((a, b) => a - b);
  return { missing: sorted(difference?.missing), unknown: sorted(difference?.unknown), requests };
}

it('finds every deletion and every new row at the end, and reads no page twice', async () => {
  const shops = [fc.array(fc.boolean(), { size: 'large' }), fc.nat(1), fc.integer({ min: 1, max: 12 })] as const;
  await fc.assert(
    fc.asyncProperty(...shops, async (kept, added, size) => {
      const known = upTo(kept.length);
      const unknown = added ? [kept.length + 1] : [];
      const listed = [...known.filter((id) => kept[id - 1]), ...unknown];
      const found = await compare(known, listed, size);
      expect(found).toMatchObject({ missing: known.filter((id) => !kept[id - 1]), unknown });
      expect(found.requests).toBeLessThanOrEqual(Math.ceil(listed.length / size));
    }),
    { seed: 1 },
  );
});

it.each([
  ['five scattered rows', [7, 20_001, 48_500, 77_777, 99_000], 45],
  ['the oldest 5,000', upTo(5000), 12],
])('finds %s among 100,000 in tens of requests', async (_, missing, most) => {
  const gone = new Set(missing);
  const known = upTo(100_000);
  const found = await compare(
    known,
    known.filter((id) => !gone.has(id)),
    100,
  );
  expect(found.missing).toEqual(missing);
  expect(found.requests).toBeLessThanOrEqual(most);
});

it.each([
  ['out of order', (ids) => ids.toReversed()],
  ['short', (ids) => ids.slice(1)],
])('gives up on pages that are %s', async (_, alter) => {
  expect((await compare(upTo(21), upTo(20), 10, alter)).missing).toBeUndefined();
});
