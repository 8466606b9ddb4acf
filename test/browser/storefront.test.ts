import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { WooCommerce } from 'storewire';
import { createFakeShop } from 'storewire/testing';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { serveSite } from '../../docs/examples/storefront/server.js';
import { root } from '../package/entries.js';
import { launchChromium } from './chromium.js';

const MARKUP = '<img src=x onerror="document.title=1">';
const ADDRESS = {
  'Last name': 'Minta',
  Email: 'anna@example.com',
  Street: 'Példa utca 1',
  City: 'Győr',
  Postcode: '9021',
};
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

let browser: any;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

async function visit(url) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(url);
  const card = (name) => page.locator('#products li', { hasText: name });
  return {
    page,
    card,
    add: (name) => card(name).getByRole('button').click(),
    text: (id) => () => page.locator(`#${id}`).textContent(),
    async fillAddress(firstName = 'Anna') {
      for (const [label, value] of Object.entries({ 'First name': firstName, ...ADDRESS }))
        await page.getByLabel(label).fill(value);
    },
  };
}

async function openShop(options = {}) {
  const products = [
    { name: 'Tea &amp; cake', regular_price: '10.00', stock_quantity: 3 },
    { name: `Odd ${MARKUP.replace('<', '&lt;').replace('>', '&gt;')}`, regular_price: '1.00' },
  ];
  const fake = createFakeShop({ products, orders: 0, ...options });
  const shop = await fake.listen();
  const site = await serveSite(shop.url, 0);
  onTestFinished(() => Promise.all([site.close(), shop.close()]).then(() => {}));
  return { fake, shop, ...(await visit(site.url)) };
}

test('one command starts the page on the fake shop, where a variation can be bought', async () => {
  const child = spawn(process.execPath, ['--import', 'tsx', 'docs/examples/storefront/main.ts'], {
    cwd: root,
    env: { ...process.env, PORT: '0', SHOP_URL: '' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill());
  const [greeting] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  const { page, card, add, text, fillAddress } = await visit(/http:\S+/.exec(String(greeting))![0]);

  await card('Blue T-shirt').getByRole('combobox').selectOption('L');
  await add('Blue T-shirt');
  await eventually(text('lines')).toContain('Blue T-shirt, L');
  await fillAddress();
  await page.getByRole('button', { name: 'Place order' }).click();
  await eventually(text('order')).toMatch(/number \d+\. It comes to €\d+\.\d\d, and is on-hold/);
});

test('a purchase across origins becomes the order that the page showed', async () => {
  const { fake, page, add, text, fillAddress } = await openShop();
  await add('Tea & cake');
  await add('Tea & cake');
  await eventually(text('total')).toBe('€31.62');
  await page.reload();
  await eventually(text('total')).toBe('€31.62');

  await page.getByLabel('Coupon').fill('WELCOME10');
  await page.getByRole('button', { name: 'Apply' }).click();
  await eventually(text('lines')).toContain('Coupon welcome10');
  await page.getByLabel('Shipping').selectOption('flat_rate:2');
  await eventually(text('total')).toBe('€34.29');
  await page.getByLabel('Payment').selectOption('cod');
  await fillAddress();
  await page.getByRole('button', { name: 'Place order' }).click();

  await eventually(text('order')).toContain('It comes to €34.29, and is processing.');
  expect(fake.orders.all()).toMatchObject([
    {
      total: '34.29',
      billing: { city: 'Győr' },
      line_items: [{ quantity: 2 }],
      shipping_lines: [{ method_title: 'Courier' }],
    },
  ]);
  expect(fake.requests.some(({ method }) => method === 'OPTIONS')).toBe(true);
  expect(await text('error')()).toBe('');
});

test('a price that has changed is shown before it is charged', async () => {
  const { fake, page, add, text, fillAddress } = await openShop();
  await add('Tea & cake');
  await eventually(text('total')).toBe('€18.92');
  const woo = new WooCommerce(fake.options);
  await woo.products().update((await woo.products().search('Tea').get())[0]!.id, { regular_price: '20' });
  await fillAddress();
  await page.getByRole('button', { name: 'Place order' }).click();
  await eventually(text('error')).toContain('now comes to 31.62, not 18.92');
  expect(await text('total')()).toBe('€31.62');
  await page.getByRole('button', { name: 'Place order' }).click();
  await eventually(text('order')).toContain('It comes to €31.62');
});

test('the browser hides the shop from a page without a token', async () => {
  const { shop, page, card } = await openShop();
  await card('Tea').waitFor();
  const read = (withToken) =>
    page.evaluate(
      ([url, token]) =>
        fetch(url, { headers: token ? { 'Cart-Token': localStorage.cart } : {} }).then(({ status }) => status, String),
      [`${shop.url}/wp-json/wc/store/v1/products`, withToken],
    );
  expect(await read(false)).toContain('Failed to fetch');
  await eventually(() => read(true)).toBe(200);
});

test("the shop's and the shopper's text stays text", async () => {
  const { page, add, text, fillAddress } = await openShop();
  await add('Odd <img src=x');
  await eventually(text('lines')).toContain('Odd <img src=x');
  await page.getByLabel('Coupon').fill('&lt;img src=x&gt;');
  await page.getByRole('button', { name: 'Apply' }).click();
  await eventually(text('error')).toMatch(/^Coupon "<img src=x>" cannot/);
  await fillAddress('&lt;img src=x&gt;');
  await page.getByRole('button', { name: 'Place order' }).click();
  await eventually(text('order')).toContain('Thank you, <img src=x>.');
  expect(await page.locator('img').count()).toBe(0);
});

test('a lost checkout reply still ends in thanks, and in one order', async () => {
  const { fake, page, add, text, fillAddress } = await openShop();
  await add('Tea & cake');
  await fillAddress();
  fake.inject({ type: 'reset', method: 'POST', path: '/checkout', applied: true });
  await page.getByRole('button', { name: 'Place order' }).click();
  await eventually(text('order')).toContain('is on-hold');
  expect(fake.orders.all()).toMatchObject([{ status: 'on-hold' }]);
});

test('a cart that has expired is replaced on the next visit', async () => {
  let now = Date.now();
  const { page, add, text } = await openShop({ now: () => now });
  await add('Tea & cake');
  await eventually(text('lines')).toContain('Tea & cake');
  now += 49 * 3600_000;
  await page.reload();
  await add('Odd');
  await eventually(text('lines')).toContain('Odd');
  expect(await text('lines')()).not.toContain('Tea');
});
