import { ResponseError, unified, WooCommerce } from 'storewire';
import { createFakeShop } from 'storewire/testing';
import { describe, expect, test } from 'vitest';

/** A shop of nine orders, whose replies hold `change(order)` in place of the one at `position`, newest first. */
async function shopWith(position, change, options = {}) {
  const shop = createFakeShop({ orders: 9 });
  const ids = (await new WooCommerce(shop.options).orders().get()).map(({ id }) => id);
  const spoil = (row) => (row?.id === ids[position] ? change(row) : row);
  const repair = shop.inject({
    type: 'rewrite',
    times: Infinity,
    body: (json) => (Array.isArray(json) ? json.map(spoil) : spoil(json)),
  });
  const reported: any[] = [];
  const woo = new WooCommerce({ ...shop.options, pageSize: 3, onInvalidRow: (row) => reported.push(row), ...options });
  return { woo, reported, repair, odd: ids[position]!, others: ids.toSpliced(position, 1) };
}

const badTotal = (order) => ({ ...order, total: 'n/a' });
const idsOf = (rows) => rows.map(({ id }) => id);

describe('onInvalidRow', () => {
  test.each([0, 2, 3, 8])('a list reports the row at %i once, as it was sent, and goes on', async (position) => {
    const { woo, reported, odd, others } = await shopWith(position, badTotal);
    expect(idsOf(await woo.orders().get())).toEqual(others);
    expect(reported).toEqual([
      { resource: 'orders', id: odd, error: expect.any(ResponseError), raw: await woo.request('GET', `orders/${odd}`) },
    ]);
    expect(reported[0].error.message).toContain('total is "n/a"');
  });

  test.each([0, 1, 2, 4, 8])('so it does for a row at %i that has no id', async (position) => {
    for (const change of [(order) => ({ ...order, id: 'x' }), () => null]) {
      const { woo, reported, others } = await shopWith(position, change);
      expect([idsOf(await woo.orders().get()), reported.length]).toEqual([others, 1]);
    }
  });

  test('iterating, paginating and limit() leave it out too, and no page is empty', async () => {
    const { woo, reported, others } = await shopWith(0, badTotal);
    const seen: number[] = [];
    for await (const { id } of woo.orders()) seen.push(id);
    expect(seen).toEqual(others);
    expect(await woo.orders().paginate(2)).toMatchObject({ data: [{ id: others[0] }], total: 9, hasNext: true });
    expect((await woo.orders().limit(1).pages().next()).done).toBe(true);
    expect(reported).toHaveLength(3);
  });

  test('find() and first() still throw, because null means that there is none', async () => {
    const { woo, reported, odd } = await shopWith(0, badTotal);
    await expect(woo.orders().find(odd)).rejects.toThrow('total is "n/a"');
    await expect(woo.orders().first()).rejects.toThrow('total is "n/a"');
    await expect(unified(woo).orders().first()).rejects.toThrow('total is "n/a"');
    expect(reported).toEqual([]);
  });

  test('without it, the list throws', async () => {
    const { woo } = await shopWith(4, badTotal, { onInvalidRow: undefined });
    await expect(woo.orders().get()).rejects.toThrow(ResponseError);
  });

  test('its rejection ends the list', async () => {
    const { woo } = await shopWith(4, badTotal, { onInvalidRow: () => Promise.reject(new Error('Enough')) });
    await expect(woo.orders().get()).rejects.toThrow('Enough');
  });

  test('the cache does not keep the row from its repair', async () => {
    const { woo, repair } = await shopWith(4, badTotal, { cache: { ttl: 60 } });
    expect(await woo.orders().get()).toHaveLength(8);
    repair();
    expect(await woo.orders().get()).toHaveLength(9);
  });
});
