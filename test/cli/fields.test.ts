import { expect, test } from 'vitest';
import { cli, records, serveShopRenter } from './support.js';

test.each([
  ['posts', 'meta.foo', { meta: { foo: null } }],
  ['pages', 'meta.foo.deeper', { meta: { foo: null } }],
  ['posts', '_links.nothing', {}],
  ['orders', 'meta_data.value.inner', {}],
  ['orders', 'line_items.meta_data.value.inner', {}],
])('%s --fields %s is a key of something with free keys', async (resource, field, shape) => {
  const { code, out, err } = await cli(`${resource} --demo -q --limit 1 --fields id,${field}`);
  expect([code, err]).toEqual([0, '']);
  expect(records(out)).toMatchObject([shape]);
});

test("a link's id is a field, even when no row has the link", async () => {
  const { cwd } = await serveShopRenter({ products: 0 });
  expect(await cli('products --fields sku,parentProduct.id', { cwd })).toMatchObject({ code: 0, err: '' });
});

test.each([
  ['--fields totl', 'There is no field "totl". Did you mean "total"?'],
  ['--fields billing.emial', 'Did you mean "billing.email"?'],
  ['--fields biling.email', 'Did you mean "billing"?'],
  ['--fields line_items.quantiy', 'Did you mean "line_items.quantity"? Choose from line_items.id,'],
  ['--fields total.net', 'There is no field "total.net". Choose from id,'],
  ['--where custmer=1', 'Did you mean "customer"?'],
  ['--sort colour', 'The key of --sort must be one of'],
  ['--sort id:down', 'The direction of --sort must be one of asc, desc'],
])('orders %s is explained', async (args, message) => {
  expect(await cli(`orders --demo ${args}`)).toMatchObject({ code: 2, out: '', err: expect.stringContaining(message) });
});
