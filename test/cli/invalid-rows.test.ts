import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, lines, records, serveShop } from './support.js';

async function serveOddOrder() {
  const served = await serveShop({ orders: 5 });
  const odd = records((await cli('orders --fields id', served)).out)[2].id;
  const spoil = (row) => (row.id === odd && 'total' in row ? { ...row, total: 'n/a' } : row);
  const spoilOrder = () =>
    served.shop.inject({
      type: 'rewrite',
      path: /orders/,
      times: Infinity,
      body: (json) => (Array.isArray(json) ? json.map(spoil) : spoil(json)),
    });
  return { cwd: served.cwd, odd, spoilOrder };
}

test('an export goes on, names the row and exits with 8', async () => {
  const { cwd, odd, spoilOrder } = await serveOddOrder();
  spoilOrder();
  const { code, err } = await cli('orders -q --fields id,total --out orders.csv', { cwd });
  expect([code, lines(readFileSync(join(cwd, 'orders.csv'), 'utf8')).length]).toEqual([8, 5]);
  expect(lines(err)).toEqual([
    expect.stringMatching(`^warning: A row was left out. In orders ${odd}, total is "n/a".* with --fields.$`),
    'error: Done, but without 1 row that could not be read.',
  ]);
  expect((await cli(`orders ${odd}`, { cwd })).code).toBe(6);
});

test('sync exits with 8 at each run until the row is repaired, and then has it', async () => {
  const { cwd, odd, spoilOrder } = await serveOddOrder();
  const repair = spoilOrder();
  for (let run = 0; run < 2; run++) {
    const { code, out, err } = await cli('sync orders --db shop.db', { cwd });
    expect([code, records(out), err]).toMatchObject([
      8,
      [{ invalid: 1, total: 4 }],
      expect.stringContaining(`orders ${odd}`),
    ]);
  }
  repair();
  const { code, out } = await cli('sync orders --db shop.db', { cwd });
  expect([code, records(out)]).toMatchObject([0, [{ created: 1, total: 5 }]]);
});

test('a stored row that turns unreadable is not taken for deleted', async () => {
  const { cwd, spoilOrder } = await serveOddOrder();
  await cli('sync orders --db shop.db', { cwd });
  spoilOrder();
  const { code, out } = await cli('sync orders --db shop.db --full', { cwd });
  expect([code, records(out)]).toMatchObject([8, [{ invalid: 1, deleted: 0, total: 5 }]]);
});
