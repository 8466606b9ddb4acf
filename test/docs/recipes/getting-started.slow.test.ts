import { ShopRenter, WooCommerce } from 'storewire';
import { buildShopRenterDelivery, buildWooDelivery, createFakeShop, createFakeShopRenter } from 'storewire/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { freePort, recipe, serve } from '../recipe.js';

async function webhookSettings() {
  const PORT = await freePort();
  return { PORT, WEBHOOK_URL: `http://127.0.0.1:${PORT}/`, WEBHOOK_SECRET: 'a-secret-of-thirty-two-characters' };
}

describe('WooCommerce', () => {
  const orders = [
    { id: 1001, status: 'processing', total: '19.90' },
    { id: 1002, status: 'on-hold', total: '49.00' },
    { id: 1003, status: 'completed', total: '5.00' },
  ];

  test('lists the open orders as the page shows', async () => {
    const page = recipe('docs/getting-started/woocommerce.md');
    const result = await page.run('orders.ts', { env: await serve(createFakeShop({ orders })) });
    expect(result).toEqual({ code: 0, stdout: page.blocks('text')[0], stderr: '' });
  });

  test("registers a webhook, and handles only the shop's deliveries", async () => {
    const page = recipe('docs/getting-started/woocommerce.md');
    const shop = createFakeShop({ orders, deliver: (request) => fetch(request) });
    const settings = await webhookSettings();
    const program = page.start('webhook.ts', { env: { ...(await serve(shop)), ...settings } });
    await program.printed('Waiting');

    const forged = { url: settings.WEBHOOK_URL, secret: 'another', topic: 'order.updated', data: orders[1] };
    expect((await fetch(await buildWooDelivery(forged))).status).toBe(401);
    await new WooCommerce(shop.options).orders().update(1001, { status: 'completed' });
    await program.printed('completed');
    expect(program.output.stdout).toBe(page.blocks('text')[1]);
  });
});

describe('ShopRenter', () => {
  /** No variable names the API's host, so the program's `fetch` is sent to the fake by a preloaded file. */
  async function setUp() {
    const page = recipe('docs/getting-started/shoprenter.md');
    const fake = createFakeShopRenter({ orders: 0 });
    for (const email of ['anna@example.com', 'bence@example.com']) fake.orders.add({ status: 'Pending', email });
    const served = await fake.listen();
    onTestFinished(() => served.close());
    const { shop, clientId, clientSecret, baseUrl, tokenUrl } = served.options;
    page.write(
      'to-fake.mjs',
      `const send = fetch;
      globalThis.fetch = (url, init) =>
        send(url.endsWith('/token') ? '${tokenUrl}' : '${baseUrl}' + url.slice(url.indexOf('/api/') + 4), init);`,
    );
    const env = {
      NODE_OPTIONS: '--import ./to-fake.mjs',
      SHOPRENTER_SHOP: shop,
      SHOPRENTER_CLIENT_ID: clientId,
      SHOPRENTER_CLIENT_SECRET: clientSecret,
    };
    const sr = new ShopRenter(fake.options);
    const [bence, anna] = await sr.orders().get();
    return { page, env, sr, anna, bence };
  }

  test('lists the newest orders', async () => {
    const { page, env, anna, bence } = await setUp();
    const stdout = `#${bence.innerId} bence@example.com\n#${anna.innerId} anna@example.com\n`;
    expect(await page.run('orders.ts', { env })).toEqual({ code: 0, stdout, stderr: '' });
  });

  test('registers a webhook, and trusts the shop over the delivery', async () => {
    const { page, env, sr, anna } = await setUp();
    const settings = await webhookSettings();
    const program = page.start('webhook.ts', { env: { ...env, ...settings } });
    await program.printed('Waiting');

    const [webhook] = await sr.webhooks().get();
    const delivery = await buildShopRenterDelivery({
      url: settings.WEBHOOK_URL,
      secret: settings.WEBHOOK_SECRET,
      topic: 'order_status_change',
      data: { innerId: anna.innerId, email: 'stale@example.com' },
    });
    expect(
      (await fetch(webhook.webHookParameters[0].url, { method: 'POST', body: await delivery.formData() })).status,
    ).toBe(200);
    await program.printed(`#${anna.innerId} of anna@example.com has changed`);
  });
});
