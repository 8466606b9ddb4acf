import { WooCommerce } from 'storewire';
import { createFakeShop } from 'storewire/testing';
import { expect, test } from 'vitest';
import { freePort, recipe, serve } from '../recipe.js';

const secret = 'sample-secret';
const products = [
  { id: 5, name: 'Mug', sku: 'MUG-1', price: '10.00', manage_stock: true, stock_quantity: 12 },
  { id: 6, name: 'Draft', sku: 'DRAFT', status: 'draft' },
];

/** Plays the host on Node: `routing` imports the page's files and defines `handle(request)`. */
async function host(path: string, topic: string, routing: string) {
  const page = recipe(path);
  const shop = createFakeShop({ products, orders: 0, deliver: (request) => fetch(request) });
  const port = await freePort();
  page.write(
    'host.ts',
    `import { serve } from '@hono/node-server';
    ${routing}
    serve({ fetch: handle, hostname: '127.0.0.1', port: ${port} }, () => console.log('Listening'));`,
  );
  const program = page.start('host.ts', { env: { ...(await serve(shop)), WEBHOOK_SECRET: secret } });
  await program.printed('Listening');
  const url = `http://127.0.0.1:${port}`;
  const woo = new WooCommerce(shop.options);
  await woo.webhooks().create({ topic, delivery_url: `${url}/webhooks`, secret });
  return { shown: page.blocks('text')[0].trim(), program, url, woo };
}

const textAt = async (url: string) => (await fetch(url)).text();

test("Next.js's routes list published products and take a webhook", async () => {
  const { shown, program, url, woo } = await host(
    'docs/recipes/nextjs.md',
    'order.created',
    `import { GET } from './app/products/route.js';
    import { POST } from './app/webhooks/route.js';
    const handle = (request) => (request.method === 'POST' ? POST(request) : GET());`,
  );
  expect(await textAt(`${url}/products`)).toBe(shown);
  const order = await woo.orders().create({});
  await program.printed(`New order #${order.number}`);
});

test('the Worker tells the stock, and a webhook clears its cache', async () => {
  const { shown, url, woo } = await host(
    'docs/recipes/workers.md',
    'product.updated',
    `import worker from './worker.js';
    const handle = (request) => worker.fetch(request, process.env);`,
  );
  expect(await textAt(`${url}/?sku=MUG-1`)).toBe(shown);
  for (const query of ['', '?sku=DRAFT']) expect((await fetch(`${url}/${query}`)).status).toBe(404);
  await woo.products().update(5, { stock_quantity: 3 });
  expect(await textAt(`${url}/?sku=MUG-1`)).toBe('{"sku":"MUG-1","stock":3}');
});
