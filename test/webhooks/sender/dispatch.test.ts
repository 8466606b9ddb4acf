import { expect, it, vi } from 'vitest';
import { ConfigError } from '../../../src/core/errors.js';
import { createSender, memoryQueue } from '../../../src/webhooks/sender/index.js';
import { HOOK, line, oauthConfig, order, product, SECRET, setUp, withMeta } from './support.js';

it.each([
  ['completed', {}, 1],
  ['processing', {}, 0],
  ['completed', { webhook_events: [] }, 1],
  ['completed', { webhook_events: ['order_refunded'] }, 0],
  ['refunded', { webhook_events: { 2: 'order_refunded' } }, 1],
  ['failed', { webhook_events: 'order_pending, order_failed' }, 1],
  ['on-hold', {}, 0],
  ['completed', { enviar_automatico: '1' }, 1],
  ['completed', { enviar_automatico: 'on' }, 1],
  ['completed', { enviar_automatico: 'false' }, 0],
  ['completed', { enviar_automatico: undefined }, 0],
  ['completed', { enviar_automatico: false, webhook_auth_type: 'digest' }, 0],
  ['completed', { webhook_url: '' }, 0],
  ['completed', { custom_json_enabled: false, custom_json_template: '{', webhook_auth_type: 'none' }, 1],
])('routes a %s order under %j to %i destinations', async (status, config, count) => {
  const { calls, deliver } = setUp({ config });
  expect(await deliver(order({ status }))).toHaveLength(count);
  expect(calls).toHaveLength(count);
});

it('takes the event from the caller when it is given', async () => {
  const { deliver } = setUp({ config: { webhook_events: ['order_pending'] } });
  expect(await deliver(order(), { event: 'order_pending' })).toMatchObject([{ event: 'order_pending' }]);
});

it('sends once for each product, and lets no deleted, plain or broken product stop the rest', async () => {
  const products = {
    1: withMeta('{"webhook_auth_token": secret-token', 1),
    2: product({ webhook_url: 'https://two.example/' }, 2),
    3: { id: 3, meta_data: [] },
    5: withMeta({ enviar_automatico: true, webhook_url: 'https://five.example/' }, 5),
  };
  const findProduct = vi.fn((id) => products[id] ?? null);
  const { sender, calls, ended } = setUp({ findProduct, destinations: { crm: { url: HOOK } } });
  const results = await sender.dispatch(order({ line_items: [0, 1, 2, 2, 3, 4, 5].map((id) => line(id)) }));
  await sender.idle();
  expect(results).toMatchObject([
    { destination: 'crm', productId: null, queued: true },
    {
      productId: 1,
      queued: false,
      error: '_utb_order_metadata of product 1 is not a JSON object. Save its settings again.',
    },
    { productId: 2, queued: true },
    { productId: 5, queued: true },
  ]);
  expect(calls.map(({ url }) => url).sort()).toEqual([HOOK, 'https://five.example/', 'https://two.example/']);
  expect(ended.filter(({ status }) => status === 'failed')).toMatchObject([{ product_id: 1 }]);
  expect(findProduct).not.toHaveBeenCalledWith(0, expect.anything());
});

it.each([
  [{}, 1],
  [{ custom_json_enabled: true, custom_json_template: '[{product_id}]' }, 2],
])('merges the deliveries of two products only when they are the same request (%j)', async (config, count) => {
  const { deliver } = setUp({ config });
  expect(await deliver(order({ line_items: [line(7), line(8)] }))).toHaveLength(count);
});

it('ignores a repeat of a queued change, but not a later change or another shop', async () => {
  const queue = memoryQueue();
  const { sender } = setUp({ queue, work: false });
  await sender.dispatch(order());
  await sender.dispatch(order());
  await sender.dispatch(order(), { shop: 'other' });
  await sender.dispatch(order({ date_modified_gmt: '2026-07-01T10:31:00' }));
  const worker = setUp({ queue });
  await queue.idle();
  expect(worker.calls).toHaveLength(3);
});

it('queues nothing when a lookup fails', async () => {
  const findProduct = async (id) => (id === 8 ? Promise.reject(new Error('Shop down')) : product());
  const { sender, calls } = setUp({ findProduct });
  await expect(sender.dispatch(order({ line_items: [line(7), line(8)] }))).rejects.toThrow('Shop down');
  await sender.idle();
  expect(calls).toEqual([]);
});

it.each([
  [{ webhook_events: ['completed'] }, 'Each of webhook_events of product 7 must be one of'],
  [{ enviar_automatico: 'maybe' }, 'enviar_automatico of product 7 must be true or false'],
  [{ custom_json_enabled: true }, 'custom_json_template of product 7 is empty'],
  [{ custom_json_enabled: 1, custom_json_template: '"{nope}"' }, 'unknown variable'],
  [{ webhook_auth_type: 'digest' }, 'webhook_auth_type of product 7 must be bearer, basic or oauth2'],
  [{ webhook_auth_type: 'bearer' }, 'webhook_auth_token of product 7 is missing'],
  [{ webhook_auth_type: 'bearer', webhook_auth_token: 'a\r\nX-Admin: 1' }, 'line break'],
  [{ webhook_auth_type: 'bearer', webhook_auth_token: 'kulcső' }, 'not ASCII'],
  [{ webhook_auth_type: 'basic', webhook_auth_token: 'password' }, 'must be user:password'],
  [{ ...oauthConfig, webhook_oauth_url: '' }, 'webhook_oauth_url of product 7 is missing'],
  [{ ...oauthConfig, webhook_oauth_credentials: 'id:' }, 'webhook_oauth_credentials of product 7 is missing'],
])('checkProduct refuses %j', (config, message) => {
  expect(() => setUp().sender.checkProduct(product(config))).toThrow(message);
});

it('checkProduct tells whether a product sends automatically', () => {
  const products = [product(), product({ enviar_automatico: false }), withMeta(''), { id: 1, meta_data: [] }];
  expect(products.map(setUp().sender.checkProduct)).toEqual([true, false, false, false]);
});

it.each([
  [{ id: 42, status: 'completed' }, {}, 'lacks total'],
  [null, {}, 'lacks id'],
  [order(), { event: 'completed' }, 'event must be one of'],
  [order(), { shop: '' }, 'shop must be'],
  [order(), { events: [] }, 'no option "events"'],
])('refuses bad input to dispatch (%#)', async (given, options, message) => {
  await expect(setUp().sender.dispatch(given as any, options as any)).rejects.toThrow(message);
});

it('refuses to dispatch with nowhere to send', async () => {
  await expect(setUp({ findProduct: undefined }).sender.dispatch(order())).rejects.toThrow('nowhere to send');
});

it.each([
  { secret: undefined },
  { secret: ['a', 'b'] },
  { scheme: 'shoprenter' },
  { retries: 3 },
  { retryDelaysMs: [-1] },
  { retryDelaysMs: 5 },
  { timeoutMs: 0 },
  { allowHttp: 'false' },
  { allowPrivate: 'false' },
  { allowPrivate: ['https://erp.internal'] },
  { timeZone: 'Mars/Olympus' },
  { work: false },
  { queue: {} },
  { log: {} },
  { findProduct: {} },
  { headers: { 'X-UTB-Webhook-Signature': 'x' } },
  { headers: { 'X-Key': 'a\nb' } },
  { destinations: [{ url: HOOK }] },
  { destinations: { crm: { url: HOOK, event: 'order_failed' } } },
  { destinations: { crm: { url: HOOK, events: [] } } },
  { destinations: { crm: { url: HOOK, template: '{id: 1}' } } },
  { destinations: { crm: { url: HOOK, auth: { type: 'basic', username: 'a' } } } },
])('refuses the options %j', (options) => {
  expect(() => createSender({ secret: SECRET, ...options } as any)).toThrow(ConfigError);
});
