import { expect, it } from 'vitest';
import { serialise } from '../../src/sync/store/serialise.js';

it('keeps each row whole, whatever its size and whatever follows it', () => {
  const rows = [0, 1, 30_000, 90_000, 400_000, 2].flatMap((size) => [
    { id: size, note: '€ő🎁'.repeat(size) },
    { id: size, note: '€'.repeat(size), related_ids: [1], _links: { self: 'ő' } },
  ]);
  expect(rows.map((row) => serialise(row)).map(({ json }) => JSON.parse(json.toString()))).toEqual(rows);
});

it('hashes as format 1 does, without the fields that change by themselves', () => {
  expect(serialise({ id: 1, name: 'ő', _links: {}, related_ids: [2] }).hash).toBe('AYcUK0dkr0606BcgTyFnGi');
});
