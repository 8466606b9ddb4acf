import { AuthError, ConfigError, NotFoundError, ResponseError, Utb } from 'storewire';
import { describe, expect, it } from 'vitest';
import { everyRendering, failureOf, json, scripted } from '../support/http.js';

const url = 'https://shop.example';
const apiKey = 'sample-utb-key';
const client = (fetch, options = {}) => new Utb({ url, apiKey, fetch, rateLimit: false, ...options });
const range = (count) => Array.from({ length: count }, (_, index) => count - index);
const idsOf = (rows) => rows.map((row) => row.order.id);

/** Order n was placed n hours into 2026. */
const order = (id) => ({
  order: {
    id,
    status: 'completed',
    total: '9.50',
    currency: 'EUR',
    date_created: new Date(Date.UTC(2026, 0, 1, id)).toJSON().slice(0, 19).replace('T', ' '),
  },
  customer: { id: 0, email: 'buyer@example.com' },
  items: [{ product_id: 7, flow_id: id % 2 ? 'odd' : 'even', form_data: [] }],
});

const ENVELOPES = {
  bare: (orders) => orders,
  orders: (orders, total) => ({ success: true, total, orders }),
  data: (data, total) => ({ data, pagination: { total: String(total) } }),
  nested: (orders, total) => ({ data: { orders, total } }),
  'total of the page': (orders) => ({ orders, total: orders.length }),
};

/** A site that ignores every filter. */
function site(ids, { wrap = ENVELOPES.orders, paging = true, cap = 100 } = {}) {
  return scripted(({ url: { pathname, searchParams } }) => {
    if (pathname === '/wp-json/') return json({ timezone_string: 'Europe/Budapest' });
    const start = paging ? (Number(searchParams.get('page') ?? 1) - 1) * cap : 0;
    return json(wrap(ids.slice(start, start + cap).map(order), ids.length));
  });
}

describe.each(Object.entries(ENVELOPES))('with the envelope "%s"', (_, wrap) => {
  it.each([0, 3, 100, 250])('lists, counts and pages %i orders', async (count) => {
    const orders = client(site(range(count), { wrap })).orders();
    expect(idsOf(await orders.get())).toEqual(range(count));
    expect(await orders.count()).toBe(count);
    const page = await orders.paginate(60, 2);
    expect([idsOf(page.data), page.total]).toEqual([range(count).slice(60, 120), count]);
  });

  it('is right or loud when the site ignores page', async () => {
    expect(
      idsOf(
        await client(site(range(30), { wrap, paging: false }))
          .orders()
          .get(),
      ),
    ).toEqual(range(30));
    const orders = client(site(range(250), { wrap, paging: false })).orders();
    await expect(orders.get()).rejects.toThrow('ignores the paging parameters');
    await expect(orders.paginate(100, 2)).rejects.toThrow(ResponseError);
  });

  it('skips no order when the loop moves each out of the list', async () => {
    const ids = range(450);
    const visited = [];
    for await (const row of client(site(ids, { wrap })).orders()) {
      visited.push(row.order.id);
      ids.splice(ids.indexOf(row.order.id), 1);
    }
    expect(visited).toEqual(range(450));
  });
});

it('fails when the site lists fewer orders than it counts', async () => {
  await expect(
    client(site(range(90), { cap: 20 }))
      .orders()
      .get(),
  ).rejects.toThrow('counted 90 UTB orders but listed 20');
});

it.each([{}, { success: false, orders: [] }, { results: [] }, [{ id: 4 }]])(
  'never takes %j for a list',
  async (body) => {
    await expect(
      client(scripted(json(body)))
        .orders()
        .get(),
    ).rejects.toThrow(ResponseError);
  },
);

describe('filters', () => {
  it('are sent under their names', () => {
    const query = client(site([]))
      .orders()
      .where('product_id', 7)
      .where('status', 'completed')
      .where('date_from', '2026-01-02');
    expect(query.toRequest().query).toEqual({
      product_id: '7',
      status: 'completed',
      date_from: '2026-01-02',
      per_page: '100',
    });
  });

  it('hold even when the site ignores an inferred one', async () => {
    const orders = client(site(range(250))).orders();
    expect(idsOf(await orders.where('order_id', 5).get())).toEqual([5]);
    expect(await orders.where('order_id', 999).first()).toBeNull();
    expect(await orders.where('flow_id', 'odd').count()).toBe(125);
    expect(idsOf((await orders.where('flow_id', 'odd').paginate(2, 2)).data)).toEqual([245, 243]);
    expect(idsOf(await orders.where('date_to', '2026-01-01').get())).toEqual(range(23));
  });

  it('bound by the second, though the API knows days', async () => {
    const fetch = site(range(250));
    const orders = client(fetch).orders();
    expect(idsOf(await orders.after('2026-01-02T00:00:00').before('2026-01-02T02:00:00').get())).toEqual([25, 24]);
    expect(idsOf(await orders.after('2026-01-01T23:00:00Z').before(new Date('2026-01-02T01:00:00Z')).get())).toEqual([
      25, 24,
    ]);
    expect(Object.fromEntries(fetch.calls.at(-1).url.searchParams)).toMatchObject({
      date_from: '2026-01-02',
      date_to: '2026-01-03',
    });
  });

  it('fail on a row that cannot be checked', async () => {
    const orders = client(scripted(json([{ order: { id: 1 } }]))).orders();
    await expect(orders.where('date_to', '2026-01-01').get()).rejects.toThrow('date_created');
    await expect(orders.where('flow_id', 'odd').get()).rejects.toThrow('items');
  });

  it.each([
    ['customer', 1],
    ['date_from', '2026-02-30'],
    ['date_to', '2026-01-01T10:00'],
    ['status', ['a', 'b']],
    ['page', 2],
  ])('refuse %s=%s', (key, value) => expect(() => client(site([])).orders().where(key, value)).toThrow(ConfigError));
});

describe('find', () => {
  it.each([order(4), { success: true, data: order(4) }, { order: order(4) }])(
    'reads a bare or wrapped order (%#)',
    async (body) => {
      expect(
        await client(scripted(json(body)))
          .orders()
          .find(4),
      ).toMatchObject({
        order: { id: 4, total: '9.50', date_created: '2026-01-01T04:00:00' },
        items: [{ form_data: {} }],
      });
    },
  );

  it('tells a missing order from a missing plugin and from a wrong order', async () => {
    const find = (reply) => client(scripted(reply)).orders().find(4);
    expect(await find(json({ code: 'order_not_found', message: 'No.' }, 404))).toBeNull();
    await expect(find(json({ code: 'rest_no_route', message: 'No.' }, 404))).rejects.toThrow(NotFoundError);
    await expect(find(json(order(5)))).rejects.toThrow('sent order 5');
  });
});

describe('the key', () => {
  it('travels in one header or the other', async () => {
    const fetch = scripted(json([]));
    await client(fetch).orders().get();
    await Utb.fromEnv({ fetch, auth: 'bearer' }, { UTB_URL: url, UTB_API_KEY: apiKey }).request('GET', 'orders');
    expect(fetch.calls.map(({ headers }) => [headers.get('x-utb-api-key'), headers.get('authorization')])).toEqual([
      [apiKey, null],
      [null, `Bearer ${apiKey}`],
    ]);
    expect(fetch.calls[1].url.href).toBe(`${url}/wp-json/utb/v1/orders`);
  });

  it.each([
    ['rest_forbidden', 401],
    ['invalid_api_key', 403],
    ['api_key_not_configured', 500],
  ])('is not retried after %s, and stays out of the error', async (code, status) => {
    const fetch = scripted(json({ code, message: `Not ${apiKey}`, data: { status } }, status));
    const utb = client(fetch);
    const error = await failureOf(utb.orders().get());
    expect(error).toBeInstanceOf(AuthError);
    expect([error.code, fetch.calls.length]).toEqual([code, 1]);
    expect(everyRendering(error) + everyRendering(utb)).not.toContain(apiKey);
  });

  it('is checked with the other options', () => {
    expect(() => Utb.fromEnv({}, { UTB_URL: url })).toThrow('UTB_API_KEY');
    expect(() => new Utb({ url, apiKey: 'kulcső' })).toThrow(ConfigError);
    expect(() => new Utb({ url, apiKey, auth: 'basic' })).toThrow('header, bearer');
    expect(() => new Utb({ url, key: apiKey })).toThrow('no option "key"');
  });
});

it('says how to do without the time zone when the site hides its index', async () => {
  const fetch = async () => Response.json({ code: 'rest_no_route', message: 'No route' }, { status: 404 });
  const orders = new Utb({ url: 'https://shop.example', apiKey: 'sample-key', fetch }).orders();
  await expect(orders.after(new Date(0)).get()).rejects.toThrow(/time zone cannot be read.*without a zone/);
});
