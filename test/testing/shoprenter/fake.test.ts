import { ConfigError } from 'storewire';
import { createFakeShopRenter } from 'storewire/testing';
import { expect, it } from 'vitest';

function raw(options = {}) {
  const fake = createFakeShopRenter({ orders: 30, ...options });
  const authorization = `Basic ${btoa(`${fake.options.clientId}:${fake.options.clientSecret}`)}`;
  const call = async (path: string, init: RequestInit = {}) => {
    const response = await fake.fetch(`https://demo.api.myshoprenter.hu/${path}`, {
      headers: { authorization },
      ...init,
    });
    return { status: response.status, body: await response.json() };
  };
  return { fake, call };
}

it('lists links from page 0, and falls back to 25 for an oversized limit', async () => {
  const { body } = await raw().call('orders?limit=500');
  expect(body).toMatchObject({ page: 0, pageCount: 2, limit: 25, previous: null });
  expect(Object.keys(body.items[0])).toEqual(['href']);
});

it.each([
  ['orders?page=2', {}, 400, 40008],
  ['orders?createdAtMin=2026-01-01T00:00:00Z', {}, 400, 40009],
  ['orders?phone=1', {}, 400, 40010],
  ['orders/nonsense', {}, 400, 40007],
  ['orders', { headers: {} }, 401, 40101],
  ['products', { method: 'POST', body: '{}' }, 400, 40003],
])('refuses %s %j', async (path, init, status, error) => {
  expect(await raw().call(path, init)).toMatchObject({ status, body: { error } });
});

it('creates a row when an unknown id is updated', async () => {
  const { fake, call } = raw();
  expect((await call('orders/typo', { method: 'PUT', body: '{"comment":"x"}' })).status).toBe(201);
  expect(fake.orders.get('typo')?.innerId).toBe(31);
});

it('lists in the order that the quirk names', async () => {
  const { fake, call } = raw({ orders: 8 });
  const listed = async (order: typeof fake.quirks.order) => {
    fake.quirks.order = order;
    return (await call('orders?full=1')).body.items.map((row: any) => row.innerId).join('');
  };
  fake.orders.update(2, { dateUpdated: '2030-01-01T00:00:00' });
  expect([await listed('ascending'), await listed('descending'), await listed('modified')]).toEqual([
    '12345678',
    '87654321',
    '13456782',
  ]);
  expect(await listed('scrambled')).toBe(await listed('scrambled'));
  expect(['12345678', '87654321']).not.toContain(await listed('scrambled'));
  expect(await listed('random')).not.toBe(await listed('random'));
});

it('makes the same rows from the same seed, and refuses bad options and rows', () => {
  const totals = (seed: number) =>
    createFakeShopRenter({ seed })
      .orders.all()
      .map((order) => order.total);
  expect(totals(2)).toEqual(totals(2));
  expect(totals(2)).not.toEqual(totals(3));
  expect(() => createFakeShopRenter({ quirks: { order: 'sideways' as never } })).toThrow(ConfigError);
  const { orders } = createFakeShopRenter();
  for (const row of [{ innerId: 1 }, { status: 'Done' }, { currency: { id: 'none' } }, { dateCreated: 'today' }])
    expect(() => orders.add(row)).toThrow(ConfigError);
});
