import { WooCommerce } from 'storewire';
import { createFakeShop } from 'storewire/testing';
import { expect, test } from 'vitest';
import { freePort, recipe, serve } from '../recipe.js';

test('the program takes webhooks, and prints once what it missed while it was down', async () => {
  const page = recipe('docs/recipes/webhooks-catch-up.md');
  const [PORT, WEBHOOK_SECRET] = [await freePort(), 'an-invented-secret'];
  const answers: number[] = [];
  const shop = createFakeShop({
    deliver: (request) =>
      fetch(request).then(
        ({ status }) => answers.push(status),
        () => {},
      ),
  });
  const env = { ...(await serve(shop)), PORT, WEBHOOK_SECRET, WEBHOOK_URL: `http://127.0.0.1:${PORT}/` };
  const woo = new WooCommerce({
    url: env.WOO_URL,
    consumerKey: env.WOO_KEY,
    consumerSecret: env.WOO_SECRET,
    onWarning() {},
  });

  const first = page.start('catch-up.ts', { env });
  await first.printed('Listening');
  await woo.orders().update(1003, { status: 'awaiting-review' });
  await expect.poll(() => answers, { timeout: 45_000 }).toContain(200);
  await first.printed('awaiting-review');
  expect((await first.stop()).stdout).toBe('Listening\nOrder 1003 is now awaiting-review\n');

  await woo.orders().update(1001, { status: 'cancelled' });
  shop.orders.add({ id: 2001 });
  shop.orders.remove(1002);
  const second = page.start('catch-up.ts', { env });
  await second.printed('Listening');
  expect((await second.stop()).stdout).toBe(page.blocks('text')[0]);
});
