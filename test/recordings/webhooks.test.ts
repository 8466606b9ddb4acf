import { verifyWebhook } from 'storewire/webhooks';
import { describe, expect, test, vi } from 'vitest';
import { setUp } from '../webhooks/receiver/support.js';
import { load } from './recordings.js';

const toRequest = ({ headers, body }) => new Request('https://app.example/', { method: 'POST', headers, body });
const [ping, ...deliveries] = load('webhooks.json');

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
