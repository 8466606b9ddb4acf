import { ConfigError, memoryStore, refundOrder, WooCommerce } from 'storewire';
import { createFakeShop } from 'storewire/testing';
import { expect, it, vi } from 'vitest';
import { json, useFakeClock } from '../../support/http.js';

const HOUR = 3_600_000;
const input = { status: 'processing', fee_lines: [{ name: 'Ticket', total: '10' }] };

/** `intercept` may answer a POST in the shop's place. */
function setUp(shopOptions = {}) {
  const shop = createFakeShop({ orders: 0, ...shopOptions });
  const requests = [];
  function client(options = {}, intercept?: any): any {
    function fetch(url, init) {
      requests.push(`${url}`);
      const send = (change = {}) =>
        shop.options.fetch(url, {
          ...init,
          signal: undefined,
          body: init.body && JSON.stringify({ ...JSON.parse(init.body), ...change }),
        });
      return (init.method === 'POST' && intercept?.(send)) || send();
    }
    return new WooCommerce({ ...shop.options, retries: 0, fetch, ...options });
  }
  const create = (woo, key = 'cart') => woo.orders().create(input, { key });
  return { shop, client, create, requests, count: () => client().orders().count() };
}

/** Runs a call through the seconds that it waits for the shop. */
async function hurried(call) {
  useFakeClock();
  const timer = setInterval(() => vi.advanceTimersByTime(50), 1);
  return call().finally(() => clearInterval(timer));
}

it("finds the order a day later, behind many others, by the shop's clock", async () => {
  let now = Date.now() - 100 * HOUR;
  const { client, create, requests } = setUp({ now: () => now });
  const { id } = await create(client());
  await client()
    .orders()
    .batch({ create: Array(250).fill({}) });
  now += 24 * HOUR;
  const woo = client();
  expect((await create(woo)).id).toBe(id);
  requests.length = 0;
  await create(woo, 'another cart');
  expect(requests).toHaveLength(3);
});

it("finds an order in a plugin's status that a list of any status leaves out", async () => {
  const { shop, client, create, count } = setUp({ statuses: ['packed'] });
  const fetch = (url, init) => shop.options.fetch(`${url}`.replace('status=any', 'status=processing'), init);
  const warm = client({ fetch });
  await create(warm, 'another cart');
  const { id } = await create(client());
  await client().orders().update(id, { status: 'packed' });
  expect([(await create(client({ fetch }))).id, (await create(warm)).id, await count()]).toEqual([id, id, 2]);
});

it('goes on when a status has gone with its plugin, or the list of statuses is blocked', async () => {
  const [before, after] = [setUp({ statuses: ['packed'] }), setUp({ statuses: [] })];
  let { shop } = before;
  const woo = before.client({ fetch: (url, init) => shop.options.fetch(url, init) });
  await before.create(woo, 'another cart');
  ({ shop } = after);
  const { id } = await before.create(woo);
  const blocking = (url, init) =>
    `${url}`.includes('statuses') ? new Response('<h1>Forbidden</h1>', { status: 403 }) : shop.options.fetch(url, init);
  expect([(await after.create(after.client({ fetch: blocking }))).id, await after.count()]).toEqual([id, 1]);
});

it('waits for a create that the shop carries out after the gateway gave up', async () => {
  const { client, create, count } = setUp();
  const late = (send) => setTimeout(send, 2000) && json({}, 504);
  expect(await hurried(() => create(client({}, late)))).toMatchObject({ status: 'processing' });
  expect(await count()).toBe(1);
});

it('waits for the create of a call that was aborted, through the store', async () => {
  const { client, create, count } = setUp();
  const [store, controller] = [memoryStore(), new AbortController()];
  async function abandon(send) {
    setTimeout(send, 2000);
    controller.abort();
    throw controller.signal.reason;
  }
  await hurried(async () => {
    await expect(
      client({ store }, abandon).orders().create(input, { key: 'cart', signal: controller.signal }),
    ).rejects.toMatchObject({ outcomeUnknown: true });
    await create(client({ store }));
    await new Promise((resolve) => setTimeout(resolve, 3000));
  });
  expect(await count()).toBe(1);
});

it('never sends a create twice by itself, and lets the next call send it', async () => {
  const { client, create, count } = setUp();
  let sent = 0;
  const woo = client({ retries: 3 }, () => ++sent === 1 && json({}, 502));
  await hurried(async () => {
    await expect(create(woo)).rejects.toMatchObject({ status: 502, outcomeUnknown: true });
    expect([sent, await count()]).toEqual([1, 0]);
    await create(woo);
  });
  expect(await count()).toBe(1);
});

it('does not take an order that never got its status for a success', async () => {
  const { client, create, count } = setUp();
  const crash = (send) => send({ status: undefined }).then(() => json({}, 500));
  await hurried(async () => {
    await expect(create(client({}, crash))).rejects.toMatchObject({ outcomeUnknown: true });
    await expect(create(client())).rejects.toThrow('half made');
  });
  expect(await count()).toBe(1);
});

it.each(['trash', 'checkout-draft'])(
  'passes over an order that was never paid, once its status is %s',
  async (status) => {
    const { client } = setUp();
    const create = (woo) => woo.orders().create({ ...input, set_paid: true }, { key: 'cart' });
    const { id } = await create(client({ onWarning() {} }, (send) => send({ status: undefined, set_paid: false })));
    await (status === 'trash' ? client().orders().delete(id) : client().orders().update(id, { status }));
    expect(await create(client())).toMatchObject({ id: expect.toSatisfy((made) => made > id), status: 'processing' });
  },
);

it('does not refund again when the shop stopped before it marked the refund', async () => {
  const { client, create } = setUp();
  const { id } = await create(client());
  const store = memoryStore();
  const refund = (woo) => woo.orders().refunds(id).create({ amount: 2, api_refund: false }, { key: 'return' });
  await client().orders().refunds(id).create({ amount: 2, api_refund: false });
  const crash = (send) => send({ meta_data: [] }).then(() => json({}, 500));
  await hurried(async () => {
    await expect(refund(client({ store }, crash))).rejects.toMatchObject({ outcomeUnknown: true });
    await expect(refund(client({ store }))).rejects.toThrow('half made');
  });
  expect(await client().orders().refunds(id).count()).toBe(2);
});

it('goes by the store when a plugin hides the mark', async () => {
  const { client, create, count } = setUp();
  const woo = client({ onWarning() {} }, (send) => send({ meta_data: [] }));
  const { id } = await create(woo);
  const refund = (amount) => woo.orders().refunds(id).create({ amount, api_refund: false }, { key: 'return' });
  expect([(await create(woo)).id, await count()]).toEqual([id, 1]);
  expect((await refund(2)).id).toBe((await refund(2)).id);
  await expect(refund(3)).rejects.toThrow('other input');
});

it('waits for the claim of another process in a store that has add but no lock', async () => {
  const { client, create } = setUp();
  const { lock: _lock, ...store } = memoryStore();
  const answers = [false, false, true];
  await create(client({ store: { ...store, add: () => answers.shift() } }, () => void expect(answers).toEqual([])));
  expect(answers).toEqual([]);
});

it('sends nothing when the store is down, but returns an order that was made before it failed', async () => {
  const { client, create, count } = setUp();
  const failingAt = (nth, calls = 0) => ({
    ...memoryStore(),
    set: async () => ++calls >= nth && Promise.reject(new Error('Down')),
  });
  await expect(create(client({ store: failingAt(1) }))).rejects.toThrow('Down');
  expect(await count()).toBe(0);
  expect(await create(client({ store: failingAt(2) }))).toMatchObject({ status: 'processing' });
});

it('sends nothing for bad input', async () => {
  const { client, create, requests } = setUp();
  for (const key of ['', 7, {}]) await expect(create(client(), key)).rejects.toThrow(ConfigError);
  await expect(client().orders().create(input, { kye: 'cart' })).rejects.toThrow(ConfigError);
  await expect(refundOrder(client().orders(), 1)).rejects.toThrow(ConfigError);
  await expect(refundOrder(client(), 1, { line_items: [] })).rejects.toThrow(ConfigError);
  expect(() => client({ store: {} })).toThrow(ConfigError);
  expect(requests).toEqual([]);
});
