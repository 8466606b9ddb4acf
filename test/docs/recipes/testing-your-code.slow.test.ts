import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { recipe } from '../recipe.js';

vi.setConfig({ testTimeout: 180_000 }); // Each test starts two programs.

test.each([
  ['restock.test.ts', 2],
  ['restock.nock.test.ts', 1],
])('%s passes, and fails when the code is wrong', async (file, tests) => {
  const page = recipe('docs/recipes/testing-your-code.md');
  expect(await page.run(file)).toMatchObject({ code: 0, stdout: expect.stringContaining(`pass ${tests}`) });

  page.write('restock.ts', readFileSync(join(page.folder, 'restock.ts'), 'utf8').replace('+ pieces', '- pieces'));
  expect(await page.run(file)).toMatchObject({ code: 1, stdout: expect.stringContaining('fail 1') });
});
