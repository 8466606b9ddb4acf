import { join } from 'node:path';
import { createFakeShop } from 'storewire/testing';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { recipe, serve } from '../docs/recipe.js';
import { installEngines } from './setup.js';
import { serveWorker } from './workers/serve.js';

beforeAll(installEngines, 1_800_000);

test("the manual's Worker answers on workerd", async () => {
  const page = recipe('docs/recipes/workers.md');
  const shop = createFakeShop({ products: [{ sku: 'MUG-1', manage_stock: true, stock_quantity: 12 }], orders: 0 });
  const bindings = { ...(await serve(shop)), WEBHOOK_SECRET: 'sample-secret' };
  page.write('bound.js', "import worker from './worker.ts'; export default { fetch: (r) => worker.fetch(r, SETUP) };");
  const worker = await serveWorker(bindings, 'compatibilityDate = "2025-05-05"', join(page.folder, 'bound.js'));
  onTestFinished(worker.close);

  expect(await (await fetch(`${worker.url}/?sku=MUG-1`)).text()).toBe(page.blocks('text')[0].trim());
  expect((await fetch(`${worker.url}/webhooks`, { method: 'POST', body: '{"id":1}' })).status).toBe(401);
});
