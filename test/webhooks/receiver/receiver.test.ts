import { inspect } from 'node:util';
import { buildUtbDelivery, buildWooPing } from 'storewire/testing';
import { createReceiver } from 'storewire/webhooks';
import { describe, expect, test, vi } from 'vitest';
import { ConfigError, ResponseError } from '../../../src/core/errors.js';
import { delivery, order, payload, secret, setUp } from './support.js';

const url = 'https://app.example/webhooks';
const rows = {
  order,
  product: payload('product.created'),
  customer: payload('customer.created'),
  coupon: payload('coupon.created'),
};

describe('WooCommerce events', () => {
  test('carry a DTO, their source and their text, as plain data', async () => {
    const { send, events, warnings } = setUp();
    expect(await send(delivery())).toBe(200);
    expect(events).toMatchObject([
      { scheme: 'woocommerce', resource: 'order', topic: 'order.created', source: 'https://shop.example', attempt: 1 },
    ]);
    expect(events[0].data.date_created_gmt).toBe(`${order.date_created_gmt}Z`);
    expect(JSON.parse(events[0].body)).toEqual(order);
    expect(JSON.parse(JSON.stringify(events[0]))).toEqual(events[0]);
    expect(warnings).toEqual([]);
  });

  test('are accepted only when the body fits the topic', async () => {
    const bodies = { ...rows, deleted: { id: 5 }, action: { action: 'hook', arg: 5 }, list: [], nothing: null };
    const topics = Object.keys(rows).flatMap((name) =>
      ['created', 'updated', 'restored', 'deleted'].map((change) => [
        `${name}.${change}`,
        change === 'deleted' ? change : name,
      ]),
    );
    for (const [topic, fitting] of [...topics, ['action.hook', 'action'], ['action.other', 'none']]) {
      for (const [kind, data] of Object.entries(bodies)) {
        const { send, events, errors } = setUp();
        const status = await send(delivery({ topic, data: JSON.stringify(data) }));
        const expected = kind === fitting ? [200, 1, 0] : [400, 0, 1];
        expect([status, events.length, errors.length], `${kind} under ${topic}`).toEqual(expected);
      }
    }
  });

  test('a bare id is no empty order, and the error says so', async () => {
    const { send, errors } = setUp();
    expect(await send(delivery({ data: '{"id":1}' }))).toBe(400);
    expect(errors[0].error.message).toMatch(/just an id, as a deletion does.*add a field/);
    expect(await send(delivery({ data: '{"id":1,"status":"pending"}' }))).toBe(200);
  });

  test('may have been trimmed or added to by a plugin', async () => {
    const { send, events } = setUp();
    await send(delivery({ data: { id: 1, status: 'processing', total: '5.00', email: 'a@example.com' } }));
    await send(delivery({ topic: 'order.deleted', data: '{"id":"7","site":2}' }));
    expect(events.map((event) => event.data)).toMatchObject([
      { id: 1, line_items: [] },
      { id: 7, site: 2 },
    ]);
  });

  test('reach the matching handlers in the order added, each once', async () => {
    const { receiver, send } = setUp();
    const calls: string[] = [];
    for (const pattern of ['order.*', 'order.updated', 'product.*', 'order.created', ['*', 'order.*']]) {
      receiver.on(pattern, () => calls.push(String(pattern)));
    }
    receiver.on('order.created', () => calls.push('removed'))();
    await send(delivery());
    expect(calls).toEqual(['order.*', 'order.created', '*,order.*']);
  });

  test.each(['subscription.created', 'order.paid', 'constructor.created'])('%s reaches only *', async (topic) => {
    const { receiver, send, events } = setUp();
    const typed = vi.fn();
    receiver.on(['order.*', 'error'], typed);
    expect(await send(delivery({ topic, data: { any: 1 } }))).toBe(200);
    expect(events).toMatchObject([{ resource: 'unknown', topic, data: { any: 1 } }]);
    expect(typed).not.toHaveBeenCalled();
  });

  test('a signed error is an event of its own', async () => {
    const { receiver, send, warnings } = setUp();
    const [onOrder, onFailure] = [vi.fn(), vi.fn()];
    receiver.on('order.*', onOrder);
    receiver.on('error', onFailure);
    const data = { code: 'woocommerce_rest_cannot_view', message: 'No.', data: { status: 401 } };
    expect(await send(delivery({ data }))).toBe(200);
    expect(onOrder).not.toHaveBeenCalled();
    expect(onFailure.mock.calls[0][0].data).toEqual({
      topic: 'order.created',
      code: data.code,
      message: 'No.',
      status: 401,
    });
    expect(warnings).toMatchObject([{ code: 'webhook_error_payload' }]);
  });

  test('an odd value warns, or under strict validation is refused; an odd amount always is', async () => {
    const odd = { ...order, date_paid: 'yesterday' };
    const lenient = setUp();
    expect(await lenient.send(delivery({ data: odd }))).toBe(200);
    expect(lenient.warnings).toMatchObject([{ code: 'invalid_value', path: 'date_paid' }]);
    expect(await setUp({ validation: 'strict' }).send(delivery({ data: odd }))).toBe(400);
    expect(await lenient.send(delivery({ data: { ...order, total: 'lots' } }))).toBe(400);
    expect(lenient.errors[0].error).toBeInstanceOf(ResponseError);
    expect(JSON.parse(lenient.errors[0].body).total).toBe('lots');
  });
});

describe('UTB events', () => {
  const data = {
    order: { id: 9, status: 'completed', total: '10.00', currency: 'EUR', date_created: '2026-01-05 10:00:00' },
    customer: { id: 0, email: 'buyer@example.com', first_name: 'Sample', last_name: 'Buyer' },
    items: [{ product_id: 3, product_name: 'Mug', sku: 'MUG', flow_id: '', form_data: [] }],
  };

  test('are named by the signed status; a retry is a repeat, another status is not', async () => {
    const { send, events } = setUp({ scheme: 'utb' });
    const refunded = { ...data, order: { ...data.order, status: 'refunded' } };
    for (const each of [{ data }, { data, attempt: 2 }, { data: refunded }]) {
      expect(await send(buildUtbDelivery({ secret, url: `${url}?shop=one`, ...each }))).toBe(200);
    }
    expect(events).toMatchObject([
      { resource: 'order', topic: 'order_completed', source: 'one', data: { items: [{ form_data: {} }] } },
      { topic: 'order_refunded' },
    ]);
  });

  test.each([[{ ref: 9 }], [{ order: data.order }], [[1]]])('the body %j is custom, and untouched', async (custom) => {
    const { send, events } = setUp({ scheme: 'utb' });
    await send(buildUtbDelivery({ secret, data: custom }));
    expect(events.map(({ topic, data }) => [topic, data])).toEqual([['custom', custom]]);
  });

  test("another scheme's delivery or ping is refused", async () => {
    const { send } = setUp({ scheme: 'utb' });
    expect([await send(delivery()), await send(buildWooPing())]).toEqual([401, 401]);
  });
});

describe('answers', () => {
  test('200 for the ping, with no handler and no secret looked up', async () => {
    const lookUp = vi.fn();
    const { send, events } = setUp({ secret: lookUp });
    expect(await send(buildWooPing())).toBe(200);
    expect(await send(new Request(url, { method: 'POST', body: 'webhook_id=1&x=2' }))).toBe(401);
    expect([events, lookUp.mock.calls]).toEqual([[], []]);
  });

  test('401 before anything is parsed', async () => {
    const { send, errors, warnings } = setUp();
    expect(await send(delivery({ secret: 'wrong', data: '{' }))).toBe(401);
    expect(errors).toEqual([]);
    expect(warnings).toMatchObject([{ code: 'webhook_unauthorized' }]);
  });

  test.each(['', '{', '<html>'])('400 for the signed body %j', async (data) => {
    expect(await setUp().send(delivery({ data }))).toBe(400);
  });

  test.each([null, 'error', '*', 'order.*'])('400 for the topic header %j', async (topic) => {
    const request = await delivery();
    if (topic) request.headers.set('x-wc-webhook-topic', topic);
    else request.headers.delete('x-wc-webhook-topic');
    expect(await setUp().send(request)).toBe(400);
  });

  test('405 names the method', async () => {
    const { handle } = setUp().receiver;
    const response = await handle(new Request(url));
    expect([response.status, response.headers.get('allow')]).toEqual([405, 'POST']);
  });

  test('413 stops reading an endless body just past 5 MiB', async () => {
    let mebibytes = 0;
    const cancel = vi.fn();
    const pull = (controller) => controller.enqueue(new Uint8Array(2 ** 20).fill(++mebibytes));
    const body = new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
    expect(await setUp().send(new Request(url, { method: 'POST', body, duplex: 'half' } as any))).toBe(413);
    expect(mebibytes).toBe(6);
    expect(cancel).toHaveBeenCalled();
  });

  test('a body of exactly the limit passes', async () => {
    const small = { topic: 'order.deleted', data: '{"id":1}' };
    expect(await setUp({ maxBodyBytes: 8 }).send(delivery(small))).toBe(200);
    expect(await setUp({ maxBodyBytes: 7 }).send(delivery(small))).toBe(413);
  });

  test('500 without details when a handler throws; the others still run', async () => {
    const { receiver, errors } = setUp();
    const error = new Error('db password');
    const later = vi.fn();
    receiver.on('order.created', () => Promise.reject(error));
    receiver.on('order.created', later);
    const response = await receiver.handle(await delivery());
    expect([response.status, await response.text()]).toEqual([500, 'The delivery could not be handled.']);
    expect(errors).toMatchObject([{ error, event: { topic: 'order.created' }, willRetry: false }]);
    expect(later).toHaveBeenCalledOnce();
  });

  test('a failing error hook changes nothing, and without one the error is printed', async () => {
    expect(await setUp({ onError: () => Promise.reject(new Error()) }).send(delivery({ data: '{' }))).toBe(400);
    const print = vi.spyOn(console, 'error').mockImplementation(() => {});
    await setUp({ onError: undefined }).send(delivery({ data: '{' }));
    expect(print).toHaveBeenCalledOnce();
    print.mockRestore();
  });

  test('500 with the cause when the body was read before', async () => {
    const { send, errors } = setUp();
    const request = await delivery();
    await request.json();
    expect(await send(request)).toBe(500);
    expect(errors[0].error.message).toMatch(/raw body/);
  });
});

describe('sources', () => {
  const [a, b] = ['https://a.example', 'https://b.example'];

  test("a shop's secret proves only that shop", async () => {
    const secrets = new Map<string, any>([
      [a, 'sa'],
      [b, ['sb', 'old']],
    ]);
    const { send, events } = setUp({ secret: async ({ source }) => secrets.get(source) });
    const statuses = [];
    for (const [source, secret] of [
      [a, 'sa'],
      [b, 'old'],
      [b, 'sa'],
      ['https://c.example', 'sa'],
    ]) {
      statuses.push(await send(delivery({ source, secret })));
    }
    expect(statuses).toEqual([200, 200, 401, 401]);
    expect(events.map((event) => event.source)).toEqual([a, b]);
  });

  test.each([[{ source: `${a}/` }], [{ secret: () => ({ secret, source: a }) }]])(
    '%o overrides the header',
    async (options) => {
      const { send, events } = setUp(options);
      await send(delivery({ source: b }));
      await send(delivery({ source: 'https://c.example' }));
      expect(events.map((event) => event.source)).toEqual([a]);
    },
  );

  test('equal bodies from shops told apart only by the URL all arrive', async () => {
    const { send, events } = setUp({ scheme: 'utb', secret: ({ url }) => url.pathname });
    for (const path of ['/a', '/b', '/b']) {
      await send(buildUtbDelivery({ secret: path, url: `https://app.example${path}`, data: { id: 1 } }));
    }
    expect(events).toHaveLength(2);
  });

  test.each([() => '', () => ({ secret }), () => Promise.reject(new Error())])(
    'the lookup %s gives 500',
    async (lookUp) => {
      const { send, events, errors } = setUp({ secret: lookUp });
      expect([await send(delivery()), events.length, errors.length]).toEqual([500, 0, 1]);
    },
  );
});

describe('set-up', () => {
  test.each([
    { secret: '' },
    { scheme: 'shoprenter', secret: undefined },
    { scheme: 'shopify' },
    { secrets: ['x'] },
    { store: {} },
    { queue: {} },
    { source: '' },
    { source: 'a', secret: () => 's' },
    { repeatWindowMs: -1 },
    { retryDelaysMs: [1] },
    { onError: true },
  ])('%o is refused', (options) => {
    expect(() => setUp(options)).toThrow(ConfigError);
  });

  test.each(['order.craeted', 'order_confirm', 'orders.*', []])('the topic %j is refused', (pattern) => {
    expect(() => setUp().receiver.on(pattern, () => {})).toThrow(/has no topic/);
  });

  test('a Node request is pointed to toNodeHandler', async () => {
    await expect(setUp().receiver.handle({ headers: {} } as any)).rejects.toThrow(/toNodeHandler/);
  });

  test('a receiver shows no secret', () => {
    expect(inspect(createReceiver({ scheme: 'utb', secret }), { showHidden: true, depth: 9 })).not.toContain(secret);
  });
});
