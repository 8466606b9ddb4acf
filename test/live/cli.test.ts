import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { WooCommerce } from 'storewire';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { cli, folder, lines, records, start, until } from '../cli/support.js';
import { liveShopOptions } from './shop.js';

const options = liveShopOptions();
const { url: WOO_URL, consumerKey: WOO_KEY, consumerSecret: WOO_SECRET } = options;
const env = { WOO_URL, WOO_KEY, WOO_SECRET, WEBHOOK_SECRET: crypto.randomUUID() };
const woo = new WooCommerce(options);

// The shop may have no orders of its own.
let order: any;
beforeAll(async () => {
  order = await woo.orders().create({ fee_lines: [{ name: 'Sample', total: '12.34', tax_status: 'none' }] });
});
afterAll(() => woo.orders().delete(order.id, { force: true }));

test('each format holds the orders that the shop counts', async () => {
  const cwd = folder();
  const count = Number((await cli('orders --count', { env })).out);
  const exported = async (file) => {
    expect((await cli(`orders --fields id,total,billing.email --out ${file}`, { env, cwd })).code).toBe(0);
    return readFileSync(join(cwd, file), 'utf8');
  };
  const rows = JSON.parse(await exported('orders.json'));
  expect(rows).toContainEqual(expect.objectContaining({ id: order.id, total: '12.34' }));
  expect(rows).toHaveLength(count);
  expect(records(await exported('orders.ndjson'))).toHaveLength(count);
  expect(lines(await exported('orders.csv'))).toHaveLength(count + 1);
  expect(lines(await exported('orders.txt'))).toHaveLength(count + 1);
});

test('a second sync creates nothing', async () => {
  const cwd = folder();
  const sync = async () => records((await cli('sync orders --db shop.db', { env, cwd })).out)[0];
  const first = await sync();
  expect(first.created).toBeGreaterThan(0);
  expect(await sync()).toMatchObject({ created: 0, total: first.total });
});

test('doctor passes the right keys and fails wrong ones', async () => {
  expect((await cli('doctor', { env })).code).toBe(0);
  const wrong = await cli('doctor', { env: { ...env, WOO_SECRET: 'cs_wrong' } });
  expect(wrong).toMatchObject({ code: 1, out: expect.stringMatching(/failed +auth/) });
});

test('listen takes a delivery from the shop', async () => {
  const listener = start('webhook listen --port 0', { env });
  const [delivery_url] = await until(() => /http:\S+/.exec(listener.stderr.text));
  const webhook = await woo.webhooks().create({ topic: 'coupon.created', delivery_url, secret: env.WEBHOOK_SECRET });
  onTestFinished(async () => void (await woo.webhooks().delete(webhook.id, { force: true })));
  const coupon = await woo.coupons().create({ code: `cli-${crypto.randomUUID()}`, amount: '1' });
  onTestFinished(async () => void (await woo.coupons().delete(coupon.id, { force: true })));
  const event = await until(() => records(listener.stdout.text).find(({ data }) => data.id === coupon.id));
  expect(event).toMatchObject({ topic: 'coupon.created', source: woo.url, data: { code: coupon.code } });
});
