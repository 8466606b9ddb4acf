import { ConfigError, WooCommerce } from 'storewire';
import { createFakeShop } from 'storewire/testing';
import { expect, it } from 'vitest';
import { json } from '../../support/http.js';

const FLAG = '_storewire_once_completed';
const options = { note: 'Ready', notifyCustomer: true, once: true };

/** A shop with orders on hold. `intercept` may answer a write in its place. */
async function setUp(count, intercept?: any) {
  const { options: wooOptions } = createFakeShop();
  const settings = { ...wooOptions, rateLimit: false, retries: 0 };
  const orders = new WooCommerce(settings).orders();
  const { create } = await orders.batch({ create: Array.from({ length: count }, () => ({ status: 'on-hold' })) });
  const writes = [];
  async function fetch(url, init) {
    const send = (body = init.body) => wooOptions.fetch(url, { ...init, body });
    if (init.method === 'GET') return send();
    writes.push(url);
    return intercept?.(JSON.parse(init.body), send, writes.length) ?? send();
  }
  const sentTo = async (id) => (await orders.notes(id).where('type', 'customer').get()).map((it) => it.note);
  const woo = new WooCommerce({ ...settings, fetch, cache: { ttl: 60 } });
  return { woo, orders, writes, sentTo, ids: create.map((result) => result.data.id) };
}

it('moves every order of a query that shrinks as it goes, in batches', async () => {
  const { woo, orders, ids, writes } = await setUp(130);
  const query = woo.orders().where('status', 'on-hold');
  const expected = await query.count();
  const results = await woo.orders().transition(query, 'completed');
  expect(results.filter((result) => result.ok && result.moved)).toHaveLength(expected);
  expect(await orders.where('include', ids.slice(0, 100)).where('status', 'completed').count()).toBe(100);
  expect([await query.count(), writes.length]).toEqual([0, Math.ceil(expected / 25)]);
});

it('reads past the cache, which would hide another run', async () => {
  const { woo, orders, ids, sentTo } = await setUp(1);
  await woo.orders().where('include', ids).get();
  await orders.transition(ids, 'completed', options);
  expect(await woo.orders().transition(ids, 'completed', options)).toMatchObject([{ skipped: true }]);
  expect(await sentTo(ids[0])).toEqual(['Ready']);
});

it('stops after a batch that fails, and says how far it came', async () => {
  const { woo, ids } = await setUp(60, (_, __, nth) => (nth === 2 ? json({}, 503) : undefined));
  const results = await woo.orders().transition(ids, 'completed');
  expect(results.map((result) => result.ok || result.error.outcomeUnknown)).toEqual([
    ...Array(50).fill(true),
    ...Array(10).fill(false),
  ]);
  expect(results.filter((result) => result.ok)).toHaveLength(25);
  expect(results[50].error.message).toContain('not tried');
});

it('adds no note and leaves no mark when a plugin overrules the status', async () => {
  const overrule = (body, send) => send(JSON.stringify(body).replace('"status":"completed"', '"status":"on-hold"'));
  const { woo, orders, ids, sentTo } = await setUp(1, overrule);
  expect(await woo.orders().transition(ids, 'completed', options)).toMatchObject([
    { ok: false, moved: false, noted: false },
  ]);
  expect(await sentTo(ids[0])).toEqual([]);
  expect(await orders.transition(ids, 'completed', options)).toMatchObject([{ ok: true, moved: true, noted: true }]);
});

it('adds no note when the shop does not keep the mark', async () => {
  const { woo, ids, sentTo } = await setUp(1, (body, send) => send(JSON.stringify(body).replace(FLAG, 'lost')));
  const [result] = await woo.orders().transition(ids, 'completed', options);
  expect([result.error.message, await sentTo(ids[0])]).toEqual([expect.stringContaining('once cannot work'), []]);
});

it('is not misled by the same note from before the interrupted run', async () => {
  const { woo, orders, ids, sentTo } = await setUp(1, (body) => body.note && json({}, 503));
  await orders.notes(ids[0]).create({ note: 'Ready', customer_note: true });
  expect(await woo.orders().transition(ids, 'completed', options)).toMatchObject([
    { ok: false, moved: true, noted: false },
  ]);
  expect(await orders.transition(ids, 'completed', options)).toMatchObject([{ ok: true, moved: false, noted: true }]);
  expect(await sentTo(ids[0])).toEqual(['Ready', 'Ready']);
});

it('sends nothing, and says so once, when a later customer note may be its own', async () => {
  const { orders, ids, sentTo } = await setUp(1);
  await orders.update(ids[0], { status: 'completed', meta_data: [{ key: FLAG, value: 'pending:0' }] });
  await orders.notes(ids[0]).create({ note: 'Ready at 10:00', customer_note: true });
  expect(await orders.transition(ids, 'completed', options)).toMatchObject([{ ok: false, noted: false }]);
  expect(await orders.transition(ids, 'completed', options)).toMatchObject([{ ok: true, skipped: true }]);
  expect(await sentTo(ids[0])).toEqual(['Ready at 10:00']);
});

it('does not move an order back that has gone on since an interrupted run', async () => {
  const { orders, ids } = await setUp(1);
  await orders.update(ids[0], { status: 'cancelled', meta_data: [{ key: FLAG, value: 'pending:0' }] });
  expect(await orders.transition(ids, 'completed', options)).toMatchObject([{ ok: false, moved: false }]);
  expect((await orders.find(ids[0])).status).toBe('cancelled');
});

it('leaves alone only the order whose note function fails', async () => {
  const { orders, ids } = await setUp(3);
  const note = ({ id }) => (id === ids[0] ? JSON.parse('?') : id === ids[1] ? undefined : 'Fine');
  expect((await orders.transition(ids, 'completed', { note })).map((result) => [result.ok, result.moved])).toEqual([
    [false, false],
    [false, false],
    [true, true],
  ]);
});

it('rejects once it is aborted, and writes no more', async () => {
  const controller = new AbortController();
  const { woo, ids, writes } = await setUp(30, () => void controller.abort(new Error('Enough')));
  await expect(woo.orders().transition(ids, 'completed', { ...options, signal: controller.signal })).rejects.toThrow(
    'Enough',
  );
  expect(writes).toHaveLength(1);
});

it('writes nothing for bad input or an empty list', async () => {
  const { woo, ids, writes } = await setUp(1);
  const other = new WooCommerce({ url: 'https://other.example', consumerKey: 'ck_1', consumerSecret: 'cs_1' });
  for (const args of [
    [woo.products(), 'completed'],
    [other.orders(), 'completed'],
    [ids[0], 'completed'],
    [[ids[0], undefined], 'completed'],
    [ids, ''],
    [ids, 'complete'],
    [ids, 'completed', { notifyCustomer: true }],
    [ids, 'completed', { note: ' ' }],
    [ids, 'completed', { once: '' }],
    [ids, 'completed', { notify: true }],
  ]) {
    await expect(woo.orders().transition(...args)).rejects.toThrow(ConfigError);
  }
  await expect(woo.orders().where('status', 'pending').transition(ids, 'completed')).rejects.toThrow(
    'would ignore the filter',
  );
  expect(await woo.orders().transition([], 'completed')).toEqual([]);
  expect(await woo.orders().transition(woo.orders().where('include', []), 'completed')).toEqual([]);
  expect(writes).toEqual([]);
});
