import { buildShopRenterDelivery, buildUtbDelivery, buildWooDelivery, buildWooPing } from 'storewire/testing';
import { expect, test } from 'vitest';
import { ConfigError } from '../../../src/core/errors.js';
import recorded from '../../webhooks/receiver/fixtures/deliveries.json';

const contentOf = async (request) => ({ headers: Object.fromEntries(request.headers), body: await request.text() });

test("the ping and the deliveries equal a shop's", async () => {
  const [ping, ...deliveries] = recorded;
  expect(await contentOf(buildWooPing())).toEqual({ headers: ping.headers, body: ping.body });
  for (const { secret, headers, body } of deliveries) {
    const request = await buildWooDelivery({
      secret,
      data: body,
      topic: headers['x-wc-webhook-topic'],
      source: headers['x-wc-webhook-source'],
      webhookId: Number(headers['x-wc-webhook-id']),
      deliveryId: headers['x-wc-webhook-delivery-id'],
    });
    expect(await contentOf(request)).toEqual({ headers, body });
  }
});

test('a deletion keeps only the id', async () => {
  const request = await buildWooDelivery({ secret: 's', topic: 'order.deleted', data: { id: 3, total: '1' } });
  expect(await request.text()).toBe('{"id":3}');
});

test('a UTB delivery names the order and the attempt', async () => {
  const { headers } = await contentOf(await buildUtbDelivery({ secret: 's', data: { order: { id: 9 } }, attempt: 2 }));
  expect(headers).toMatchObject({ 'x-utb-webhook-id': '9', 'x-utb-webhook-attempt': '2' });
});

test('a ShopRenter delivery is a form with the rows in their envelope', async () => {
  const url = 'https://app.example/in?shop=a';
  const request = await buildShopRenterDelivery({ secret: 'a&b', topic: 'newsletter_subscribe', data: { id: 1 }, url });
  expect(request.url).toBe(`${url}&token=a%26b&event=newsletter_subscribe`);
  expect((await request.formData()).get('data')).toBe('{"newsletter":{"subscriber":[{"id":1}]}}');
});

test.each([{ secret: '' }, { data: undefined }, { topic: undefined }, { url: '/in' }, { body: '{}' }])(
  '%o is refused',
  async (change) => {
    for (const build of [buildWooDelivery, buildShopRenterDelivery]) {
      await expect(build({ secret: 's', topic: 'order.created', data: {}, ...change } as any)).rejects.toThrow(
        ConfigError,
      );
    }
  },
);
