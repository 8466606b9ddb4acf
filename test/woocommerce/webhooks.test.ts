import { expect, test } from 'vitest';
import { ConfigError, ResponseError } from '../../src/core/index.js';
import { refusal, shop } from './support.js';

const OURS = 'https://app.example/hook';
const wanted = (topic) => ({ topic, delivery_url: OURS, secret: 'sample secret' });

function shopWith(existing, more = {}) {
  const hooks = existing.map((hook, index) => ({ id: index + 1, status: 'active', delivery_url: OURS, ...hook }));
  const byId = hooks.flatMap((hook) => [
    [`PUT webhooks/${hook.id}`, (_query, body) => ({ ...hook, ...body })],
    [`DELETE webhooks/${hook.id}`, hook],
  ]);
  return shop({
    'GET webhooks': ({ page = 1 }) => hooks.slice((page - 1) * 100, page * 100),
    'POST webhooks': (_query, body) => ({ id: 999, ...body }),
    ...Object.fromEntries(byId),
    ...more,
  });
}

test('ensure() creates, re-enables and deletes, and leaves other addresses alone', async () => {
  const { woo, requests, routes } = shopWith([
    { topic: 'order.created' },
    { topic: 'order.updated', status: 'disabled' },
    { topic: 'order.created' },
    { topic: 'coupon.created' },
    { topic: 'product.created', delivery_url: 'https://other.example/hook', status: 'disabled' },
  ]);
  expect(await woo.webhooks().ensure(['order.created', 'order.updated', 'product.created'].map(wanted))).toMatchObject({
    created: [{ id: 999, topic: 'product.created' }],
    updated: [{ id: 2, status: 'active' }],
    unchanged: [{ id: 1 }],
    deleted: [{ id: 3 }, { id: 4 }],
  });
  expect(requests[1]!.body).toEqual({ status: 'active', secret: 'sample secret' });
  expect(routes().join()).not.toContain('webhooks/5');
});

test('ensure() deletes at other addresses only what `owns` claims, and nothing after a failure', async () => {
  const old = [{ topic: 'order.created', delivery_url: 'https://old.example/hook' }];
  const owns = (hook) => hook.delivery_url.includes('old.');
  expect((await shopWith(old).woo.webhooks().ensure([])).deleted).toEqual([]);
  expect((await shopWith(old).woo.webhooks().ensure([], { owns })).deleted).toMatchObject([{ id: 1 }]);
  const { woo, routes } = shopWith(old, {
    'POST webhooks': refusal(400, 'woocommerce_rest_shop_webhook_invalid_topic'),
  });
  await expect(woo.webhooks().ensure([wanted('order.made')], { owns })).rejects.toThrow(/invalid_topic/);
  expect(routes()).not.toContain('DELETE webhooks/1');
});

test.each([
  [[wanted('order.created'), wanted('order.created')]],
  [[{ ...wanted('order.created'), secret: undefined }]],
  [[wanted('orders')]],
])('ensure() refuses %j', async (list) => {
  const { woo, requests } = shopWith([]);
  await expect(woo.webhooks().ensure(list)).rejects.toThrow(ConfigError);
  expect(requests).toEqual([]);
});

test('webhooks are paged by number, since the shop ignores offset', async () => {
  const { woo } = shopWith(Array(230).fill({ topic: 'order.created' }));
  expect(new Set((await woo.webhooks().get()).map(({ id }) => id)).size).toBe(230);
  expect(await woo.webhooks().select('id').paginate(2, 51)).toMatchObject({
    data: [{ id: 101 }, { id: 102 }],
    total: 230,
  });
  const samePage = Array.from({ length: 100 }, (_, id) => ({ id }));
  await expect(shop({ '*': samePage }).woo.webhooks().get()).rejects.toThrow(ResponseError);
});
