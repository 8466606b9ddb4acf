import { inspect } from 'node:util';
import { ShopRenter } from 'storewire';
import { buildShopRenterDelivery } from 'storewire/testing';
import { expect, test, vi } from 'vitest';
import { secret, setUp } from './support.js';

const line = { innerId: '5', sku: 'MUG', name: 'Bögre & "tál" + 5%', price: '1000', quantity: '2' };
const order = {
  storeName: 'sample',
  innerId: '172',
  total: '2000',
  totalGross: 2540.5,
  couponGrossPrice: null,
  orderHistory: { status: '1', dateAdded: '2026-01-05 10:00:00' },
  orderProducts: { orderProduct: [line] },
};
const delivery = (options = {}) => buildShopRenterDelivery({ secret, topic: 'order_confirm', data: order, ...options });
const setUpShopRenter = (options = {}) => setUp({ scheme: 'shoprenter', ...options });
const post = (query, body = JSON.stringify({ orders: { order: [order] } }), headers = {}) =>
  new Request(`https://app.example/?${query}`, { method: 'POST', body, headers });

test.each(['multipart', 'urlencoded', 'json'])('reads a %s order', async (encoding) => {
  const { send, events, warnings } = setUpShopRenter();
  expect(await send(delivery({ encoding }))).toBe(200);
  expect(events).toMatchObject([{ resource: 'order', topic: 'order_confirm', source: 'sample' }]);
  expect(events[0].data).toMatchObject({
    innerId: 172,
    totalGross: '2540.5',
    couponGrossPrice: '',
    orderHistory: { status: 1, dateAdded: '2026-01-05T10:00:00' },
    orderProducts: [{ name: line.name, price: '1000', quantity: 2 }],
  });
  expect(warnings).toEqual([]);
});

test('a repeat is told by its data, whatever the multipart boundary', async () => {
  const { send, events } = setUpShopRenter();
  for (const change of [{}, {}, { encoding: 'json' }, { topic: 'order_status_change' }]) await send(delivery(change));
  expect(events.map((event) => event.topic)).toEqual(['order_confirm', 'order_status_change']);
});

test('leaving the newsletter again after joining again is no repeat, nor the other way round', async () => {
  const { send, events } = setUpShopRenter();
  const changes = ['subscribe', 'subscribe', 'unsubscribe', 'unsubscribe', 'subscribe', 'unsubscribe'];
  for (const change of changes) {
    const data = { id: '4', email: 'reader@example.com', status: change === 'subscribe' ? 1 : 0 };
    await send(delivery({ topic: `newsletter_${change}`, data }));
  }
  expect(events.map((event) => event.data.status)).toEqual([1, 0, 1, 0]);
});

test('each order is an event, and only the failed ones run again', async () => {
  const { receiver, send, events } = setUpShopRenter();
  receiver.on('order.*', vi.fn().mockRejectedValueOnce(new Error()));
  const data = [order, { innerId: 'x' }, { ...order, innerId: '173' }];
  expect([await send(delivery({ data })), await send(delivery({ data }))]).toEqual([500, 400]);
  expect(events.map((event) => event.data.innerId)).toEqual([172, 173, 172]);
});

test('a lone order or line need not be in a list', async () => {
  const { send, events } = setUpShopRenter();
  await send(
    delivery({ data: JSON.stringify({ orders: { order: { ...order, orderProducts: { orderProduct: line } } } }) }),
  );
  expect(events[0].data.orderProducts).toMatchObject([{ sku: 'MUG' }]);
});

test('newsletter, cart and unknown events', async () => {
  const { receiver, send, events } = setUpShopRenter();
  const onNewsletter = vi.fn();
  receiver.on('newsletter.*', onNewsletter);
  for (const topic of ['newsletter_unsubscribe', 'abandoned_cart', 'something_new']) {
    await send(delivery({ topic, data: { id: '4' }, url: 'https://app.example/?shop=sample' }));
  }
  expect(events.map(({ resource, source, data }) => [resource, source, data.id])).toEqual([
    ['newsletter', 'sample', 4],
    ['cart', 'sample', '4'],
    ['unknown', 'sample', '4'],
  ]);
  expect(onNewsletter).toHaveBeenCalledOnce();
});

test.each([
  ['event=order_confirm', 401],
  ['token=&event=order_confirm', 401],
  [`token=${secret}x&event=order_confirm`, 401],
  [`token=${secret.slice(0, -1)}&event=order_confirm`, 401],
  [`token=${secret}&token=x&event=order_confirm`, 401],
  [`token=${secret}`, 400],
  [`token=${secret}&event=order_confirm?token=${secret}`, 400],
  [`token=${secret}&event=newsletter_subscribe`, 400],
])('?%s gives %i, and the token is not told', async (query, status) => {
  const { send, events, errors, warnings } = setUpShopRenter();
  expect(await send(post(query))).toBe(status);
  expect([events.length, errors.length + warnings.length]).toEqual([0, 1]);
  expect(inspect([errors, warnings], { depth: 9 })).not.toContain(secret.slice(0, -1));
});

test.each([
  ['data=%3Corders%2F%3E', 'application/x-www-form-urlencoded'],
  ['<orders/>', 'text/xml'],
  ['--x\r\nbroken', 'multipart/form-data; boundary=x'],
  ['{"orders":{"order":[]}}', 'application/json'],
])('400 for %j', async (body, type) => {
  const request = post(`token=${secret}&event=order_confirm`, body, { 'content-type': type });
  expect(await setUpShopRenter().send(request)).toBe(400);
});

test('with a token per shop, the body cannot name another', async () => {
  const { send, events } = setUpShopRenter({ secret: ({ source }) => `token of ${source} &+=` });
  await send(delivery({ secret: 'token of mine &+=', url: 'https://app.example/?shop=mine' }));
  expect(events).toMatchObject([{ source: 'mine' }]);
});

test('a URL that was stored HTML-escaped still works', async () => {
  const lookUp = ({ source, url }) => (source === 'a' && url.searchParams.get('tenant') === '7' ? secret : undefined);
  const { send, events } = setUpShopRenter({ secret: lookUp });
  expect(await send(post(`app=1&amp;shop=a&amp;tenant=7&amp;token=${secret}&amp;event=order_confirm`))).toBe(200);
  expect(events).toMatchObject([{ source: 'a' }]);
});

function createClient(reply, options = {}) {
  const fetch = async (url, init) => Response.json(await reply(new Request(url, init)));
  return new ShopRenter({
    shop: 'sample',
    username: 'user',
    password: 'password',
    rateLimit: false,
    fetch,
    ...options,
  });
}

test('accepts a delivery at the URL that ensure() registers', async () => {
  const pasted = ' a+b&c=ő \n';
  let registered: any;
  const sr = createClient(async (request) => {
    if (request.method === 'GET') return { items: [], page: 0, pageCount: 0 };
    const sent = await request.json();
    registered = sent.data ?? sent;
    return { id: 'aWQ=', ...registered };
  });
  await sr.webhooks().ensure([{ event: 'order_status_change', url: 'https://app.example/?shop=mine', secret: pasted }]);

  const { send, events } = setUpShopRenter({ secret: pasted });
  expect(await send(post(new URL(registered.webHookParameters[0].url).search.slice(1)))).toBe(200);
  expect(events).toMatchObject([{ topic: 'order_status_change', source: 'mine' }]);
});

test('refetch reads the order by its number, past the cache', async () => {
  const asked: (string | null)[] = [];
  function reply({ url }) {
    const total = String(asked.push(new URL(url).searchParams.get('innerId')));
    return { items: [{ id: 'an-outer-id', innerId: '172', total }], page: 0, pageCount: 1 };
  }
  const sr = createClient(reply, { cache: { ttl: 60 } });
  await sr.orders().findOrFail(172);

  const { send, events } = setUpShopRenter();
  await send(delivery({ data: { ...order, innerResourceId: 'orders/../customers' } }));
  expect((await events[0].refetch(sr)).total).toBe('2');
  expect(asked).toEqual(['172', '172']);
  expect(structuredClone(events[0]).data.innerId).toBe(172);
});

test('an abandoned cart is read like an order, with or without the envelope', async () => {
  const { send, events } = setUpShopRenter();
  const cart = {
    storeName: 'sample',
    email: 'a@example.com',
    reloadLink: 'https://shop.example/r',
    orderProducts: { orderProduct: line },
  };
  for (const body of [{ orders: { order: [cart, { ...cart, innerId: '7' }] } }, { ...cart, innerId: '8' }])
    await send(delivery({ topic: 'abandoned_cart', data: JSON.stringify(body) }));
  const read = {
    reloadLink: cart.reloadLink,
    totalGross: '',
    orderProducts: [{ sku: 'MUG', quantity: Number(line.quantity) }],
  };
  expect(events.map(({ data }) => data)).toMatchObject([0, 7, 8].map((innerId) => ({ ...read, innerId })));
  expect(events[0].data.orders).toEqual({ order: [cart] });
});
