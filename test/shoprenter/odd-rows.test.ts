import { ShopRenter } from 'storewire';
import { describe, expect, it } from 'vitest';
import { countDown, failure, numbers, setUp } from './setup.js';

describe.each([
  ['innerId', { innerId: 'n/a' }],
  ['id', { id: null }],
])('a row with an unreadable %s', (_, damage) => {
  function shop(order, odd: number[], options = {}) {
    const { fake } = setUp({ customers: 70, quirks: { order } });
    async function fetch(url, init) {
      const body = await (await fake.fetch(url, init)).json();
      for (const row of body.items ?? []) if (odd.includes(Number(row.innerId))) Object.assign(row, damage);
      return Response.json(body);
    }
    const reported: any[] = [];
    const onInvalidRow = (row) => reported.push(row);
    const sr = new ShopRenter({ ...fake.options, fetch, pageSize: 25, onInvalidRow, ...options });
    return { customers: sr.customers(), reported };
  }

  it.each([
    ['ascending', [3]],
    ['ascending', [40, 41]],
    ['descending', [2, 70]],
  ])('is reported once, and the rest of a list that is %s arrives in order (%j)', async (order, odd) => {
    const { customers, reported } = shop(order, odd);
    expect(numbers(await customers.get())).toEqual(countDown(70).filter((innerId) => !odd.includes(innerId)));
    expect(reported).toMatchObject(odd.map(() => ({ resource: 'customers', raw: damage })));
  });

  it('is left out of its page', async () => {
    const { customers, reported } = shop('descending', [68]);
    expect([numbers((await customers.paginate(5)).data), reported.length]).toEqual([[70, 69, 67, 66], 1]);
  });

  it('stops a client without onInvalidRow', async () => {
    const { customers } = shop('ascending', [3], { onInvalidRow: undefined });
    expect((await failure(customers.get())).name).toBe('ResponseError');
  });
});
