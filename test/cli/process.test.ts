import { once } from 'node:events';
import { closeSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { folder, launch, lines, serveShop, until } from './support.js';

test('the exit code and the two streams reach the caller', async () => {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  expect(await launch('--version').finish()).toEqual({ code: 0, out: `${version}\n`, err: '' });
  expect(await launch('orders 1 --demo -q').finish()).toEqual({
    code: 4,
    out: '',
    err: expect.stringMatching(/^error/),
  });
});

test('a closed pipe ends the export quietly', async () => {
  const { cwd, shop } = await serveShop({ orders: 2000 });
  const { child, finish } = launch('orders', { cwd });
  await once(child.stdout!, 'readable');
  child.stdout!.destroy();
  expect(await finish()).toMatchObject({ code: 0, err: '' });
  expect(shop.requests.length).toBeLessThan(20);
});

test('a reader that waits holds back the requests, and then gets every row', async () => {
  const { cwd, shop } = await serveShop({ orders: 2000 });
  const { child, finish } = launch('orders', { cwd });
  await once(child.stdout!, 'readable');
  await setTimeout(1500);
  expect(shop.requests.length).toBeLessThan(12);
  const { code, out } = await finish();
  expect(code).toBe(0);
  expect(lines(out)).toHaveLength(2000);
});

test('a signal ends an export that nobody reads', async () => {
  const { cwd } = await serveShop({ orders: 500 });
  const { child, exited } = launch('orders', { cwd });
  await once(child.stdout!, 'readable');
  child.kill('SIGTERM');
  expect(await exited).toBe(143);
});

test('Ctrl-C leaves no file, and a whole run leaves a whole one', async () => {
  const { cwd, shop } = await serveShop({ orders: 150 });
  shop.inject({ type: 'stall', skip: 1 });
  const { child, finish } = launch('orders --out orders.ndjson', { cwd });
  await until(() => shop.requests.length === 2);
  child.kill('SIGINT');
  expect(await finish()).toEqual({ code: 130, out: '', err: '' });
  expect(readdirSync(cwd)).toEqual(['storewire.config.json']);

  expect((await launch('orders --out orders.ndjson', { cwd }).finish()).code).toBe(0);
  expect(lines(readFileSync(join(cwd, 'orders.ndjson'), 'utf8'))).toHaveLength(150);
});

test('--out /dev/stdout adds to the file that the shell opened, and does not replace it', async () => {
  const path = join(folder({ log: 'earlier\n' }), 'log');
  const stdout = openSync(path, 'a');
  await launch('orders --demo --count --format csv --out /dev/stdout', { stdout }).finish();
  closeSync(stdout);
  expect(readFileSync(path, 'utf8')).toBe('earlier\n25\n');
});

test('a signal is the normal end of a listener', async () => {
  const { child, seen, finish } = launch('webhook listen --port 0', { env: { WEBHOOK_SECRET: 'sample' } });
  await until(() => seen.err.includes('Listening on http://127.0.0.1:'));
  child.kill('SIGTERM');
  expect((await finish()).code).toBe(0);
});
