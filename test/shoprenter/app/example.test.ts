import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { createFakeShopRenter } from 'storewire/testing';
import { expect, onTestFinished, test } from 'vitest';
import { createDemo } from '../../../docs/examples/shoprenter-app/demo.js';

const linkIn = (page, attribute) => new RegExp(`${attribute}="([^"]+)"`).exec(page)![1]!.replaceAll('&#38;', '&');

test('the example starts without credentials, and is connected, opened and uninstalled', async () => {
  const child = spawn(process.execPath, ['--import', 'tsx', 'docs/examples/shoprenter-app/main.ts'], {
    cwd: fileURLToPath(new URL('../../..', import.meta.url)),
    env: { ...process.env, PORT: '0', SHOPRENTER_APP_ID: '' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill());
  const [greeting] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  expect(String(greeting)).toContain('http://127.0.0.1:');
  const [origin] = /http:\S+/.exec(String(greeting))!;

  // Redirects are followed by hand, so that a wrong one fails the test and is not visited.
  const open = async (path, method = 'GET') => {
    expect(path).toMatch(/^\/(?!\/)/);
    const response = await fetch(origin + path, { method, redirect: 'manual' });
    return response.headers.has('location') ? open(response.headers.get('location')) : response.text();
  };

  const offer = await open(`${linkIn(await open('/'), 'action')}?shop=demo.myshoprenter.hu`);
  const admin = await open(linkIn(offer, 'href'));
  const entry = linkIn(admin, 'src');
  const orders = await open(entry);
  expect(orders).toContain('Latest orders of demo');
  expect(orders.match(/<tr><td>\d+<td>[^<]+@/g)).toHaveLength(5);

  expect(await open(entry.replace('/entry', '/uninstall/demo'))).toBe('Refused: replayed.');
  expect(await open('/admin')).toContain('<iframe');
  expect(await open(linkIn(admin, 'action'), 'POST')).toContain('Install the app');
  expect(await open('/connect?shop=other')).toContain('No such shop');
});

test("the example shows a visitor's and a shop's text as text", async () => {
  const fake = createFakeShopRenter();
  fake.orders.add({ email: '<b>@sample.example' });
  const { app, handle } = createDemo(fake);
  const refused = await handle(new Request('http://localhost/connect?shop="><b>'));
  expect(refused.status).toBe(400);
  expect(await refused.text()).toContain('value="&#34;&#62;&#60;b&#62;"');
  const entry = await handle(new Request(`http://localhost/entry?${await app.sign({ shop: 'demo' })}`));
  expect(await entry.text()).toContain('&#60;b&#62;@sample.example');
});
