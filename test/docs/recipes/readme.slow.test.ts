import { expect, test } from 'vitest';
import { recipe } from '../recipe.js';

test("the README's command prints what it shows", async () => {
  const page = recipe('README.md');
  const [command, ...shown] = page.blocks('console')[0].split('\n');
  const args = [...command.replace('$ npx storewire ', '').split(' '), '--format', 'table'];
  expect(await page.storewire({ args })).toMatchObject({ code: 0, stdout: shown.join('\n') });
});
