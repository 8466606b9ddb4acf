import { createFakeShop } from 'storewire/testing';
import { expect, test } from 'vitest';
import { cli } from '../../cli/support.js';
import { recipe, serve } from '../recipe.js';

const PAGE = 'docs/recipes/supplier-file.md';

test('the commands print what the page shows', async () => {
  const page = recipe(PAGE);
  page.write('supplier.csv', page.blocks('csv')[0]!);
  const [plan, mapped] = page.blocks('sh').map((block) => block.replace('npx storewire', '').trim());
  const options = { cwd: page.folder, terminal: 100, env: { NO_COLOR: '1' } };
  expect(await cli(`${plan} --demo`, options)).toMatchObject({ code: 0, out: page.blocks('text')[0] });
  const applied = { code: 0, err: expect.stringContaining('2 updated') };
  expect(await cli(`${plan} --apply --demo`, options)).toMatchObject(applied);

  page.write('supplier.csv', page.blocks('csv')[0]!.replace('Price;Stock', 'Unit price;On hand'));
  const words = mapped!.match(/'[^']*'|\S+/g)!.map((word) => word.replaceAll("'", ''));
  expect(await cli([...words, '--demo'], options)).toMatchObject(applied);
});

test('the program prints what the page shows, and writes it', async () => {
  const page = recipe(PAGE);
  const shop = createFakeShop();
  const feed = Object.entries({ 'MUG-002': 40, 'POLO-004': 23, 'CAP-001': 12 });
  page.write('feed.json', JSON.stringify(feed.map(([code, pieces]) => ({ code, pieces }))));
  const ran = await page.run('supplier-feed.ts', { env: await serve(shop), args: ['feed.json'] });
  expect(ran).toMatchObject({ code: 0, stdout: page.blocks('text')[1] });
  expect(shop.products.all().find(({ sku }) => sku === 'MUG-002')?.stock_quantity).toBe(40);
});
