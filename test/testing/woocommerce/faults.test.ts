import { AuthError, ConfigError, NetworkError, ResponseError, TimeoutError, WooCommerce } from 'storewire';
import { createFakeShop } from 'storewire/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

describe.each(['as a fetch', 'on a port'])('faults %s', (mode) => {
  async function open(clientOptions = {}, orders = 3) {
    const shop = createFakeShop({ orders });
    const served = mode === 'on a port' ? await shop.listen() : undefined;
    onTestFinished(() => served?.close());
    const warnings: unknown[] = [];
    const onWarning = (warning: unknown) => void warnings.push(warning);
    return {
      shop,
      warnings,
      woo: new WooCommerce({ ...(served ?? shop).options, retries: 0, onWarning, ...clientOptions }),
    };
  }

  it('strikes only matching requests, after skip and as often as asked', async () => {
    const { shop, woo } = await open();
    shop.inject({ type: 'status', status: 503, method: 'get', path: '/orders', skip: 1, times: 2 });
    for (const query of [woo.orders(), woo.products(), woo.orders(), woo.orders(), woo.orders()])
      await query.count().catch(() => {});
    expect(shop.requests.map(({ status }) => status)).toEqual([200, 200, 503, 503, 200]);
  });

  it('strikes one after another when each hides the next', async () => {
    const { shop, woo } = await open({ retries: 2 });
    shop.inject({ type: 'status', status: 429, headers: { 'retry-after': '0' } });
    shop.inject({ type: 'reset' });
    expect(await woo.orders().count()).toBe(3);
    expect(shop.requests.map(({ status }) => status)).toEqual([429, undefined, 200]);
  });

  it.each([
    [false, 3],
    [true, 4],
  ])('resets a write, applied: %s', async (applied, count) => {
    const { shop, woo } = await open({ retries: 3 });
    shop.inject({ type: 'reset', method: 'POST', applied });
    const error = await woo
      .orders()
      .create({})
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(NetworkError);
    expect([error.outcomeUnknown, shop.orders.ids().length]).toEqual([true, count]);
  });

  it('stalls until the client gives up, and can be withdrawn', async () => {
    const { shop, woo } = await open({ timeoutMs: 50 });
    const withdraw = shop.inject({ type: 'stall', times: Infinity });
    await expect(woo.orders().count()).rejects.toThrow(TimeoutError);
    withdraw();
    expect(await new WooCommerce(shop.options).orders().count()).toBe(3);
  });

  it('wraps, cuts and rewrites the JSON', async () => {
    const { shop, woo, warnings } = await open();
    shop.inject({ type: 'junk' });
    expect(await woo.orders().get()).toHaveLength(3);
    expect(warnings).toHaveLength(1);
    shop.inject({ type: 'truncate' });
    await expect(woo.orders().get()).rejects.toThrow(ResponseError);
    shop.inject({ type: 'rewrite', body: (order: any) => ({ ...order, total: 9.5 }) });
    expect(await woo.orders().find(1001)).toMatchObject({ total: '9.5' });
  });

  it('strips headers, and repeats a page', async () => {
    const { shop, woo } = await open({}, 250);
    shop.inject({ type: 'stripHeaders', names: ['X-WP-Total'], times: Infinity });
    expect(await woo.orders().count()).toBe(250);
    expect(shop.requests.length).toBeGreaterThan(2);
    shop.clearFaults();
    shop.inject({ type: 'stale', times: Infinity });
    await expect(woo.orders().select('id').get()).rejects.toThrow(ResponseError);
  });
});

it('strips Authorization on the way in', async () => {
  const shop = createFakeShop();
  shop.inject({ type: 'stripHeaders', names: ['authorization'] });
  await expect(new WooCommerce(shop.options).orders().count()).rejects.toThrow(AuthError);
});

it('refuses a connection, after which a write is safe to resend', async () => {
  const shop = createFakeShop({ orders: 0 });
  shop.inject({ type: 'refuse' });
  await new WooCommerce(shop.options).orders().create({});
  expect([shop.requests.length, shop.orders.ids().length]).toEqual([2, 1]);
});

it('answers only after its latency', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const shop = createFakeShop({ latencyMs: 200 });
  const reply = shop.fetch(`${shop.url}/wp-json/`);
  await vi.advanceTimersByTimeAsync(199);
  expect(shop.requests).toMatchObject([{ status: undefined }]);
  await vi.advanceTimersByTimeAsync(1);
  expect((await reply).status).toBe(200);
});

it.each([
  { type: 'flood' },
  { type: 'status' },
  { type: 'reset', time: 2 },
  { type: 'reset', times: 0 },
  { type: 'stripHeaders' },
])('refuses the fault %j', (fault: any) => expect(() => createFakeShop().inject(fault)).toThrow(ConfigError));

it('says when a port is taken', async () => {
  const served = await createFakeShop().listen();
  onTestFinished(served.close);
  await expect(createFakeShop().listen({ port: Number(new URL(served.url).port) })).rejects.toThrow(
    /Cannot listen on port/,
  );
});
