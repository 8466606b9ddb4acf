import { once } from 'node:events';
import { createServer } from 'node:http';
import { WooCommerce } from 'storewire';
import { createReceiver, toNodeHandler } from 'storewire/webhooks';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';

const { WOO_URL: url, WOO_KEY: consumerKey, WOO_SECRET: consumerSecret, STOREWIRE_LIVE_WRITES } = process.env;
if (!url || !consumerKey || !consumerSecret || STOREWIRE_LIVE_WRITES !== '1') {
  throw new Error(
    'This suite writes to a real shop. Set WOO_URL, WOO_KEY and WOO_SECRET for a throwaway one that may deliver webhooks to this machine on 127.0.0.1, and STOREWIRE_LIVE_WRITES=1.',
  );
}

const woo = new WooCommerce({ url, consumerKey, consumerSecret });
const run = crypto.randomUUID();
// The shop decodes the first two entities before it signs, and leaves the third.
const secret = `${run}&amp;&#039;&apos;ő`;
const events: any[] = [];
const answers: number[] = [];
const errors: unknown[] = [];
const receiver = createReceiver({ scheme: 'woocommerce', secret, onError: (error) => errors.push(error) });
receiver.on('*', (event) => events.push(event));
const server = createServer(toNodeHandler(receiver));
server.on('request', (_request, response) => response.on('finish', () => answers.push(response.statusCode)));
const leftovers: string[] = [];

async function create(path, body): Promise<any> {
  const row: any = await woo.request('POST', `wc/v3/${path}`, { body });
  leftovers.unshift(`wc/v3/${path}/${row.id}`);
  return row;
}

async function subscribe(...topics) {
  const delivery_url = `http://127.0.0.1:${(server.address() as any).port}/`;
  for (const topic of topics) await create('webhooks', { name: `storewire test ${run}`, topic, delivery_url, secret });
}

function arrival(topic, id) {
  const matches = (event) => event.topic === topic && (event.data.id ?? event.data.arg) === id;
  return vi.waitUntil(() => events.find(matches), 45_000);
}

beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterEach(async () => {
  for (const path of leftovers.splice(0)) await woo.request('DELETE', path, { query: { force: true } });
  expect([errors, answers.filter((status) => status !== 200)]).toEqual([[], []]);
}, 120_000);
afterAll(() => void server.close());

test("an order's life reaches the handler", async () => {
  const action = 'action.woocommerce_order_status_completed';
  await subscribe('order.created', 'order.updated', 'order.deleted', action);
  const note = 'Árvíztűrő "👕" / 1+1';
  const { id } = await create('orders', { customer_note: note, fee_lines: [{ name: 'Sample', total: '12.50' }] });
  const created = await arrival('order.created', id);
  expect(created.data).toMatchObject({ customer_note: note, fee_lines: [{ total: '12.50' }] });
  expect(created.data.date_created_gmt).toMatch(/Z$/);
  expect(created.source).toMatch(/^https?:\/\/.*[^/]$/);

  await woo.request('PUT', `wc/v3/orders/${id}`, { body: { status: 'completed' } });
  await arrival('order.updated', id);
  await arrival(action, id);
  await woo.request('DELETE', `wc/v3/orders/${id}`);
  expect((await arrival('order.deleted', id)).data).toEqual({ id });
});

test('a product, its variation, a customer and a coupon each arrive as what they are', async () => {
  await subscribe('product.created', 'customer.created', 'coupon.created');
  const product = await create('products', { name: `Sample ${run}`, type: 'variable' });
  const variation = await create(`products/${product.id}/variations`, { regular_price: '3.50' });
  const customer = await create('customers', { email: `${run}@example.com` });
  const coupon = await create('coupons', { code: run, amount: '5' });

  expect((await arrival('product.created', product.id)).data.type).toBe('variable');
  expect((await arrival('product.created', variation.id)).data).toMatchObject({
    type: 'variation',
    parent_id: product.id,
  });
  expect((await arrival('customer.created', customer.id)).data.email).toBe(`${run}@example.com`);
  expect((await arrival('coupon.created', coupon.id)).data.amount).toBe('5.00');
});
