import { AuthError, ConfigError, WooCommerce, WordPress } from 'storewire';
import { buildOrder, createFakeShop } from 'storewire/testing';
import { createReceiver } from 'storewire/webhooks';
import { describe, expect, it, vi } from 'vitest';

const NOW = '2026-03-01T12:00:00Z';

function open(options = {}, clientOptions = {}) {
  const shop = createFakeShop({ now: NOW, ...options });
  return { shop, woo: new WooCommerce({ ...shop.options, validation: 'strict', ...clientOptions }) };
}

/** A request that no client has tidied. */
async function raw(shop: any, path: string, pair = [shop.options.consumerKey, shop.options.consumerSecret]) {
  const response = await shop.fetch(`${shop.url}${path}`, {
    headers: { authorization: `Basic ${btoa(pair.join(':'))}` },
  });
  return { status: response.status, headers: response.headers, body: await response.json() };
}

describe('sample data', () => {
  it('has processing orders whose totals add up, all in the past', async () => {
    const { woo } = open();
    const orders = await woo.orders().get();
    const cents = (text: string) => Number(text.replace('.', ''));
    expect(orders).toHaveLength(25);
    expect(orders.filter(({ status }) => status === 'processing').length).toBeGreaterThan(4);
    for (const order of orders) {
      const lines = [...order.line_items, ...order.shipping_lines];
      expect(cents(order.total)).toBe(lines.reduce((sum, line) => sum + cents(line.total) + cents(line.total_tax), 0));
      expect(cents(order.total_tax)).toBeGreaterThan(0);
      expect(order.date_created_gmt! < NOW).toBe(true);
      expect(order.billing.email).toMatch(/@example\.com$/);
    }
  });

  it('follows the seed', () => {
    const rows = (seed: number) => createFakeShop({ seed, now: NOW }).orders.all();
    expect(rows(7)).toEqual(rows(7));
    expect(rows(7)).not.toEqual(rows(8));
  });

  it('gives a large shop lines of their own, which a write to another order leaves alone', async () => {
    const { shop, woo } = open({ orders: 1500 });
    const [first, ...others] = shop.orders.all() as any[];
    const lineIds = [first, ...others].flatMap((order) => order.line_items.map((line: any) => line.id));
    expect(new Set(lineIds).size).toBe(lineIds.length);
    await woo
      .orders()
      .update(first.id, { billing: { city: 'Elsewhere' }, line_items: [{ id: first.line_items[0].id, total: '1' }] });
    expect(shop.orders.all().slice(1)).toEqual(others);
  });

  it('makes orders without products or customers', async () => {
    const { woo } = open({ products: 0, customers: 0, orders: 2 });
    expect(await woo.orders().get()).toMatchObject(
      Array(2).fill({ customer_id: 0, line_items: [{ name: 'Sample item' }] }),
    );
  });

  it('takes rows, partial or built, and fills in the rest', async () => {
    const built = buildOrder({ id: 7, total: '99.00' });
    const { woo } = open({
      products: [{ id: 5, name: 'Cup', price: '10', categories: [{ id: 99, name: 'Cups' }] }],
      customers: [{ id: 1, first_name: 'One' }],
      orders: [built, { line_items: [{ product_id: 5, quantity: 2 }], billing: { country: 'DE' } }],
    });
    expect(await woo.orders().get()).toMatchObject([
      { total: '23.80', line_items: [{ name: 'Cup' }] },
      { id: 7, total: '99.00' },
    ]);
    expect(await woo.products().category('cups').count()).toBe(1);
    expect(await woo.customers().get()).toMatchObject([{ id: 1, first_name: 'One' }]);
    const { line_items } = await woo.orders().update(7, { line_items: [{ product_id: 5, quantity: 1 }] });
    expect(new Set(line_items.map(({ id }) => id)).size).toBe(2);
  });

  it.each([
    [{ order: 3 }, /no option "order"/],
    [{ orders: -1 }, /orders/],
    [{ orders: [{ id: 1 }, { id: 1 }] }, /already has a row 1/],
    [{ orders: [{ date_created: 'yesterday' }] }, /date_created must be/],
    [{ orders: [null] }, /must be an object/],
    [{ orders: [{ line_items: 'mug' }] }, /line_items must be a list/],
    [{ customers: [{ billing: null }] }, /billing must be an object/],
    [{ timeZone: 'Mars/Olympus' }, /not a time zone/],
    [{ now: 'soon' }, /now/],
    [{ latencyMs: -1 }, /latencyMs/],
  ])('refuses %j', (options: any, message) => {
    expect(() => createFakeShop(options)).toThrow(ConfigError);
    expect(() => createFakeShop(options)).toThrow(message);
  });
});

describe('direct access', () => {
  it('stamps a change with the clock, unless it names a time', async () => {
    let now = Date.parse(NOW);
    const { shop, woo } = open({ now: () => now });
    const [a, b] = shop.orders.ids() as [number, number];
    now += 60_000;
    expect(shop.orders.update(a, { billing: { city: 'Pécs' } })).toMatchObject({
      billing: { city: 'Pécs', email: expect.stringContaining('@') },
      date_modified_gmt: '2026-03-01T12:01:00',
      date_modified: '2026-03-01T13:01:00',
    });
    expect(shop.orders.update(b, { date_modified: '2026-07-01T12:00:00' }).date_modified_gmt).toBe(
      '2026-07-01T10:00:00',
    );
    expect((await woo.orders().modifiedAfter(NOW).get()).map(({ id }) => id)).toEqual([b, a]);
    expect((await raw(shop, '/wp-json/')).headers.get('date')).toBe('Sun, 01 Mar 2026 12:01:00 GMT');
  });

  it('adds and removes rows, and hands out copies', async () => {
    const { shop, woo } = open({ orders: 0 });
    const order: any = shop.orders.add({ status: 'on-hold' });
    order.billing.city = 'Changed';
    expect(await woo.orders().get()).toMatchObject([{ id: order.id, status: 'on-hold', billing: { city: '' } }]);
    expect([shop.orders.remove(order.id), shop.orders.remove(order.id), await woo.orders().count()]).toEqual([
      true,
      false,
      0,
    ]);
    expect(shop.orders.add().id).toBe(order.id + 1);
    expect(() => shop.orders.update(order.id, {})).toThrow(ConfigError);
  });

  it('takes a post with plain or rendered text', async () => {
    const { shop } = open({ posts: [{ title: { rendered: 'Big news' }, content: 'Hi', status: 'publish' }] });
    const post = await new WordPress(shop.wordpressOptions).posts().slug('big-news').first();
    expect(post).toMatchObject({ title: { rendered: 'Big news' }, content: { rendered: '<p>Hi</p>\n' } });
  });

  it('ends a sale when the clock passes its end', async () => {
    let now = Date.parse(NOW);
    const sale = { regular_price: '5', sale_price: '4', date_on_sale_to_gmt: '2026-03-02T00:00:00' };
    const { woo } = open({ now: () => now, products: [sale], orders: 0 });
    const cheap = woo.products().where('max_price', '4');
    expect([await woo.products().onSale().count(), await cheap.count()]).toEqual([1, 1]);
    now += 86_400_000;
    expect([await cheap.count(), await woo.products().onSale().count()]).toEqual([0, 0]);
  });
});

describe('what it does not model', () => {
  it('is an error, unless a parameter is listed as ignored', async () => {
    const refused = { status: 400, code: 'fake_shop_not_modelled' };
    await expect(open().woo.orders().param('lang', 'hu').get()).rejects.toMatchObject(refused);
    await expect(open().woo.request('GET', 'products', { query: { orderby: 'random' } })).rejects.toMatchObject(
      refused,
    );
    await expect(open().woo.request('GET', 'system_status')).rejects.toMatchObject({ code: 'rest_no_route' });
    expect(
      await open({ ignoreParams: ['lang'] })
        .woo.orders()
        .param('lang', 'hu')
        .count(),
    ).toBe(25);
  });
});

describe('the wire', () => {
  it('keeps the last of a repeated parameter, and reads brackets as a list', async () => {
    const { shop } = open();
    const statuses = async (query: string) =>
      new Set((await raw(shop, `/wp-json/wc/v3/orders?${query}`)).body.map((order: any) => order.status));
    expect(await statuses('status=pending&status=on-hold')).toEqual(new Set(['on-hold']));
    expect(await statuses('status[]=pending&status[]=on-hold')).toEqual(new Set(['pending', 'on-hold']));
  });

  it('takes plain keys only over https, and echoes query keys in Link', async () => {
    const keys = '?consumer_key=ck_fake_read_write&consumer_secret=cs_fake_read_write';
    const secure = await raw(createFakeShop(), `/wp-json/wc/v3/orders${keys}`, []);
    expect([secure.status, secure.headers.get('link')]).toEqual([200, expect.stringContaining('cs_fake_read_write')]);
    const plain = createFakeShop({ url: 'http://shop.example' });
    expect((await raw(plain, `/wp-json/wc/v3/orders${keys}`, [])).body.code).toBe('woocommerce_rest_cannot_view');
    expect((await raw(plain, '/wp-json/wc/v3/orders')).body.code).toBe('woocommerce_rest_cannot_view');
  });

  it('lets a read-only key read only', async () => {
    const { shop, woo } = open({}, createFakeShop().readOnlyKeys);
    expect(await woo.orders().count()).toBe(25);
    await expect(woo.orders().create({})).rejects.toThrow(AuthError);
    expect(shop.orders.ids()).toHaveLength(25);
  });

  it('refuses a signed request that is repeated, altered or old', async () => {
    const shop = createFakeShop({ url: 'http://shop.example/store', now: NOW });
    const urls: string[] = [];
    const fetch = (url: string, init: RequestInit) => shop.fetch(urls[urls.push(url) - 1]!, init);
    await new WooCommerce({ ...shop.options, fetch }).orders().count();
    const message = async (url: string) => (await (await shop.fetch(url)).json()).message;
    expect(await message(urls[0]!)).toMatch(/nonce/);
    expect(await message(`${urls[0]}&status=pending`)).toMatch(/signature does not match/);
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 16 * 60_000);
    const late = await message(urls[0]!).finally(() => clock.mockRestore());
    expect(late).toBe('Invalid timestamp.');
  });

  it('takes the application password, but no keys, through ?rest_route=', async () => {
    const { shop } = open({ timeZone: '+05:30' });
    const options = { ...shop.wordpressOptions, apiPath: '?rest_route=' };
    expect(await new WooCommerce(options).orders().count()).toBe(25);
    expect(await new WordPress(options).posts().category('news').count()).toBe(3);
    expect(await new WordPress(options).timeZone()).toBe('+05:30');
    expect((await raw(shop, '/?rest_route=/wc/v3/orders')).status).toBe(401);
  });

  it('logs the latest requests without credentials', async () => {
    const { shop, woo } = open({ maxRequests: 2 }, { auth: 'oauth1' });
    await woo.products().count();
    await woo.orders().where('status', 'pending').count();
    await woo.orders().update(1001, { customer_note: 'Hi' });
    expect(shop.requests).toMatchObject([
      { method: 'GET', path: '/wc/v3/orders', query: { status: 'pending' }, status: 200 },
      { method: 'PUT', path: '/wc/v3/orders/1001', body: { customer_note: 'Hi' } },
    ]);
    expect(JSON.stringify(shop.requests)).not.toMatch(/oauth|ck_/);
  });
});

describe('webhooks', () => {
  it('delivers signed events for active webhooks, and survives a failing receiver', async () => {
    const receiver = createReceiver({ scheme: 'woocommerce', secret: 'sample-secret' });
    const seen: unknown[] = [];
    receiver.on('order.*', ({ topic, data }: any) => void seen.push([topic, data.id, data.status]));
    let isDown = false;
    const deliver = (request: Request) => (isDown ? Promise.reject(new Error('down')) : receiver.handle(request));
    const { woo } = open({ deliver });
    const subscribe = (topic: any) =>
      woo.webhooks().create({ topic, delivery_url: 'https://app.example/hook', secret: 'sample-secret' });
    await subscribe('order.updated');
    await subscribe('order.deleted');
    await woo.webhooks().update((await subscribe('order.created')).id, { status: 'paused' });

    await woo.orders().create({});
    await woo.orders().update(1001, { status: 'completed' });
    await woo.orders().delete(1002);
    isDown = true;
    await woo.orders().update(1003, { status: 'completed' });
    expect(seen).toEqual([
      ['order.updated', 1001, 'completed'],
      ['order.deleted', 1002, undefined],
    ]);
  });
});
