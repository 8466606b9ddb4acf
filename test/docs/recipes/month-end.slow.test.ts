import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli } from '../../cli/support.js';
import { mayShop } from '../../ledger/support.js';
import { recipe, serve } from '../recipe.js';

test('the program prints what the page shows', async () => {
  const page = recipe('docs/recipes/month-end.md');
  const env = await serve((await mayShop()).shop);
  const ran = await page.run('month-end.ts', { env, args: ['2026-05-01', '2026-06-01'] });
  expect(ran).toMatchObject({ code: 0, stdout: page.blocks('text')[1] });
});

test('the commands work on the sample data', async () => {
  const page = recipe('docs/recipes/month-end.md');
  for (const command of page.blocks('sh')[0]!.trim().split('\n')) {
    const { code, err } = await cli(`${command.replace('npx storewire', '')} --demo`, { cwd: page.folder });
    expect({ code, err }).toEqual({ code: 0, err: expect.stringContaining('(here completed') });
  }
  const revenue = await cli('report revenue --month 2026-02 --demo --format table');
  expect(revenue.out).toBe(page.blocks('text')[0]);
  expect(existsSync(join(page.folder, 'lines.xlsx'))).toBe(true);
});
