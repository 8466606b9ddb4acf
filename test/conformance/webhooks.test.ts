import { readFileSync } from 'node:fs';
import { buildShopRenterDelivery } from 'storewire/testing';
import { verifyWebhook } from 'storewire/webhooks';
import { describe, expect, test, vi } from 'vitest';
import { secret, setUp } from '../webhooks/receiver/support.js';

const read = (path) => readFileSync(new URL(`../../../shared/${path}`, import.meta.url), 'utf8');
const toRequest = ({ headers, body }) => new Request('https://app.example/', { method: 'POST', headers, body });
const [ping, ...deliveries] = JSON.parse(read('woocommerce/webhooks.json'));

describe('WooCommerce', () => {
  test('the ping gets 200 and is no event', async () => {
    const { send, events } = setUp();
    expect([await send(toRequest(ping)), events]).toEqual([200, []]);
  });

  test.each(deliveries.map((each) => [each.headers['x-wc-webhook-topic'], each]))(
    '%s',
    async (topic, recorded: any) => {
      const { secret, body, headers } = recorded;
      const signature = headers['x-wc-webhook-signature'];
      expect(await verifyWebhook({ scheme: 'woocommerce', secret, body, signature })).toBe(true);

      const { receiver, send, warnings } = setUp({ secret, validation: 'strict' });
      const handler = vi.fn();
      receiver.on(topic, handler);
      expect([await send(toRequest(recorded)), warnings]).toEqual([200, []]);
      const [[event]] = handler.mock.calls;
      const sent = JSON.parse(body);
      expect([event.resource, event.data.id]).toEqual([headers['x-wc-webhook-resource'], sent.id]);
      expect(Object.keys(event.data)).toEqual(expect.arrayContaining(Object.keys(sent)));
      expect(event.data.date_created_gmt).toBe(sent.date_created_gmt && `${sent.date_created_gmt}Z`);
    },
  );

  test('sent twice over, each distinct event arrives once', async () => {
    const { send, events } = setUp({ secret: deliveries.map((each) => each.secret) });
    for (const each of [...deliveries, ...deliveries]) expect(await send(toRequest(each))).toBe(200);
    const distinct = new Set(deliveries.map((each) => each.headers['x-wc-webhook-topic'] + each.body));
    expect(events.map((event) => event.topic + event.body)).toEqual([...distinct]);
  });
});

describe.each(['multipart', 'urlencoded', 'json'] as const)('ShopRenter as %s', (encoding) => {
  const order = { innerId: 190, total: '9945', totalGross: '11206', shippingNetPrice: '970.0714' };
  test.each([
    ['order', 'order_confirm', { ...order, orderProducts: [{ quantity: 1, price: '945' }, { sku: 'TTA1234' }] }],
    ['newsletter', 'newsletter_subscribe', { id: 1, status: 1, subscribe_date: '2023-01-20T11:11:11' }],
  ])('%s', async (name, topic, expected) => {
    const { send, events, warnings } = setUp({ scheme: 'shoprenter', validation: 'strict' });
    const data = read(`shoprenter/examples/delivery.${name}.json`);
    expect([await send(buildShopRenterDelivery({ secret, topic, data, encoding })), warnings]).toEqual([200, []]);
    expect(events).toMatchObject([{ resource: name, data: expected }]);
    expect(Object.keys(events[0].data)).toEqual(Object.keys(JSON.parse(events[0].body)));
  });
});
