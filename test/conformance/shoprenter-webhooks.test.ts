import { readFileSync } from 'node:fs';
import { buildShopRenterDelivery } from 'storewire/testing';
import { describe, expect, test } from 'vitest';
import { secret, setUp } from '../webhooks/receiver/support.js';

const read = (path) => readFileSync(new URL(`../../../shared/${path}`, import.meta.url), 'utf8');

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
