import { inspect } from 'node:util';
import { ConfigError } from 'storewire';
import { createReceiver } from 'storewire/webhooks';
import { expect, it } from 'vitest';
import { QUIRKS } from '../../src/testing/shoprenter/quirks.js';
import { failure, setUp } from './setup.js';

const secret = 'S3CRET &+=/token-0123456789';
const url = 'https://app.example/hooks?shop=demo';
const wanted = [
  { event: 'order_confirm', url, secret },
  { event: 'newsletter_subscribe', url, secret },
] as const;
const sizes = (result: object) =>
  Object.fromEntries(Object.entries(result).flatMap(([key, list]) => (list.length ? [[key, list.length]] : [])));

it.each(QUIRKS.oneItem)('registers each event once, where a list of one is an %s', async (oneItem) => {
  const { sr, sent } = setUp({ quirks: { oneItem } });
  expect(sizes(await sr.webhooks().ensure(wanted))).toEqual({ created: 2 });
  expect(sizes(await sr.webhooks().limit(1).ensure(wanted))).toEqual({ unchanged: 2 });
  expect(sent().filter(({ method }) => method !== 'GET')).toHaveLength(2);
});

it('builds URLs that the receiver accepts', async () => {
  const { sr } = setUp();
  await sr.webhooks().ensure([wanted[1]]);
  const target = (await sr.webhooks().first())!.webHookParameters[0]!.url;
  const receiver = createReceiver({ scheme: 'shoprenter', secret });
  const topics: string[] = [];
  receiver.on('*', (event) => void topics.push(event.topic));
  const body = new URLSearchParams({
    data: JSON.stringify({ newsletter: { subscriber: [{ id: '1', email: 'a@example.com' }] } }),
  });
  expect((await receiver.handle(new Request(target, { method: 'POST', body }))).ok).toBe(true);
  expect(topics).toEqual(['newsletter_subscribe']);
});

it('mends a disabled webhook with an old token, and keeps its label, delay, fields and other targets', async () => {
  const { sr } = setUp({ quirks: { omitted: 'cleared' } });
  const other = { type: 'xml', url: 'https://erp.example/' };
  const old = { type: 'json', url: `${url}&amp;token=old`, fields: ['order_innerId'] };
  const kept = { label: 'Mine', webHookDelay: [{ delay: 2, delayUnit: 'hour' }] };
  const { id } = await sr
    .webhooks()
    .create({ ...kept, event: 'order_confirm', status: false, webHookParameters: [old, other] });
  expect(sizes(await sr.webhooks().ensure([wanted[0]]))).toEqual({ updated: 1 });
  const hook = await sr.webhooks().findOrFail(id);
  expect(hook).toMatchObject({ ...kept, status: true, webHookParameters: [{ fields: old.fields }, other] });
  expect(Object.fromEntries(new URL(hook.webHookParameters[0]!.url).searchParams)).toEqual({
    shop: 'demo',
    token: secret,
    event: 'order_confirm',
  });
});

it("deletes spare webhooks at its addresses and claimed ones, but nobody else's", async () => {
  const { sr } = setUp();
  const add = (label: string, event: string, address: string) =>
    sr.webhooks().create({ label, event, status: true, webHookParameters: [{ type: 'json', url: address }] });
  await sr.webhooks().ensure(wanted);
  await add('twin', 'order_confirm', `${url}&token=old`);
  await add('moved', 'order_confirm', 'https://old.example/?token=S3CRET');
  await add('foreign', 'order_confirm', 'https://app.example/hooks?shop=other');
  const result = await sr.webhooks().ensure([wanted[0]], { owns: (hook) => hook.label === 'moved' });
  expect(sizes(result)).toEqual({ unchanged: 1, deleted: 3 });
  expect(JSON.stringify(result)).not.toContain('token');
  expect((await sr.webhooks().get()).map((hook) => hook.label)).toEqual(['storewire order_confirm', 'foreign']);
});

it('keeps the token out of results, errors, events and the cache', async () => {
  const seen: unknown[] = [];
  const store = new Map();
  const { sr, fake } = setUp({}, { cache: { ttl: 60, store }, onRequest: (event: unknown) => seen.push(event) });
  seen.push(await sr.webhooks().ensure(wanted));
  const echoed = (await sr.webhooks().first())!.webHookParameters[0]!.url;
  fake.inject({ type: 'status', status: 400, method: 'POST', body: { error: 40005, message: `Bad ${echoed}` } });
  seen.push(await failure(sr.webhooks().ensure([{ event: 'abandoned_cart', url, secret }])));
  seen.push(
    await failure(sr.webhooks().ensure([{ event: 'abandoned_cart', url: `ftp://a/?token=${secret}`, secret }])),
  );
  expect(echoed).toContain('S3CRET');
  expect(inspect([seen, store], { depth: 9 })).not.toContain('S3CRET');
});

it.each([
  [[wanted[0], wanted[0]]],
  [[{ ...wanted[0], event: 'product_update' }]],
  [[{ ...wanted[0], secret: ' ' }]],
  [wanted[0]],
])('refuses %j', async (input) => {
  const { sr, sent } = setUp();
  expect(await failure(sr.webhooks().ensure(input as never))).toBeInstanceOf(ConfigError);
  expect(sent()).toEqual([]);
});
