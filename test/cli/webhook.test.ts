import { createHmac } from 'node:crypto';
import { join } from 'node:path';
import { openDatabase } from 'storewire/sync';
import { buildWooDelivery } from 'storewire/testing';
import { describe, expect, test } from 'vitest';
import { sleep } from '../../src/core/abort.js';
import { cli, folder, records, serveShop, start, until } from './support.js';

const secret = 'sample-secret';
const env = { WEBHOOK_SECRET: secret };
const hmac = (body, encoding) => createHmac('sha256', secret).update(body).digest(encoding);

async function listen(flags = '', options = {}) {
  const listener = start(`webhook listen --port 0 ${flags}`, { env, ...options });
  const [url] = await until(() => /http:\S+/.exec(listener.stderr.text));
  return { ...listener, url };
}

describe('sign and verify', () => {
  test('take the bytes as they are, from a file or from standard input', async () => {
    const body = Buffer.from([0xef, 0xbb, 0xbf, 0xff, 0x0d, 0x0a]);
    const cwd = folder({ body });
    expect((await cli('webhook sign body', { env, cwd })).out).toBe(`${hmac(body, 'base64')}\n`);
    const other = { env: { OTHER: secret }, input: body };
    expect((await cli('webhook sign --scheme utb --secret-env OTHER', other)).out).toBe(`${hmac(body, 'hex')}\n`);
    expect((await cli(`webhook verify body --signature ${hmac(body, 'base64')}`, { env, cwd })).code).toBe(0);
  });

  test.each([
    ['{"id":2}', 'base64', 'The secret differs'],
    ['{"id":1}\n', 'base64', 'without the line break'],
    ['{"id":1}', 'hex', '--scheme utb'],
  ])('refuse %j with a %s signature, and say why', async (input, encoding, cause) => {
    const result = await cli(`webhook verify --signature ${hmac('{"id":1}', encoding)}`, { env, input });
    expect(result).toEqual({ code: 1, out: '', err: expect.stringContaining(cause) });
  });

  test.each([
    ['', {}, 'Set WEBHOOK_SECRET'],
    [`--secret-env ${secret}`, env, 'not the secret'],
    [`--secret ${secret}`, env, 'never flags'],
    ['--demo', env, 'no effect'],
  ])('refuse the flags %j', async (flags, env, cause) => {
    const { code, err } = await cli(`webhook sign ${flags}`, { env });
    expect([code, err.includes(cause), err.includes(secret)]).toEqual([2, true, false]);
  });
});

describe('listen', () => {
  test('prints authentic events only, and stops at its limit', async () => {
    const { url, done } = await listen('--limit 1');
    const post = async (secret, id) =>
      (
        await fetch(
          await buildWooDelivery({
            url,
            secret,
            topic: 'order.created',
            data: { id, status: 'pending', total: '1.00' },
          }),
        )
      ).status;
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect([await post('wrong', 1), await post(secret, 2)]).toEqual([401, 200]);
    const { code, out, err } = await done;
    expect(code).toBe(0);
    expect(records(out)).toMatchObject([{ topic: 'order.created', data: { id: 2 } }]);
    expect(err).toContain('warning:');
  });

  test('explains a port that is taken', async () => {
    const { url } = await listen();
    const result = await cli(`webhook listen --port ${new URL(url).port}`, { env });
    expect(result).toMatchObject({ code: 2, err: expect.stringContaining('Choose another --port') });
  });

  test('applies events to a database', async () => {
    const { cwd, url: source } = await serveShop();
    const [data] = records((await cli('orders --limit 1', { cwd })).out);
    const { url, done } = await listen('--db shop.db --limit 1', { cwd });
    await fetch(await buildWooDelivery({ url, secret, source, topic: 'order.created', data }));
    expect(records((await done).out)).toMatchObject([{ applied: 'created' }]);
    const database = await openDatabase(join(cwd, 'shop.db'));
    expect(await database.query('SELECT id FROM woo_orders').finally(() => database.close())).toEqual([
      { id: data.id },
    ]);
  });
});

describe('send and log', () => {
  test('deliver an order, and record both outcomes', async () => {
    const { cwd } = await serveShop();
    const listener = await listen();
    const send = (env) => cli(`webhook send 1001 --url ${listener.url} --db log.db`, { cwd, env });
    expect((await send(env)).code).toBe(0);
    expect(await send({ WEBHOOK_SECRET: 'wrong' })).toMatchObject({ code: 1, err: expect.stringContaining('401') });
    expect(records((await listener.interrupt()).out)).toMatchObject([{ topic: 'order.updated', data: { id: 1001 } }]);

    const log = async (flags) => (await cli(`webhook log --db log.db ${flags}`, { cwd })).out;
    expect(await log('--fields status,response_code --format csv')).toBe(
      'status,response_code\nfailed,401\nsuccess,200\n',
    );
    expect(records(await log('--status failed --order 1001'))).toHaveLength(1);
    expect(records(await log('--stats'))).toMatchObject([{ successes24h: 1, failures24h: 1 }]);
    expect(records(await log('--prune 90d'))).toEqual([{ removed: 0 }]);
    await sleep(1100);
    expect(records(await log('--prune 1s'))).toEqual([{ removed: 2 }]);
    expect((await cli('webhook log --db mistyped.db', { cwd })).code).toBe(7);
  });

  test("guard a product's destination until it is allowed", async () => {
    const { cwd, shop } = await serveShop();
    const listener = await listen('--scheme utb');
    const meta_data = [{ key: '_utb_order_metadata', value: JSON.stringify({ webhook_url: listener.url }) }];
    const product = shop.products.add({ name: 'Sample', regular_price: '1', meta_data });
    const { id } = shop.orders.add({ status: 'completed', line_items: [{ product_id: product.id, quantity: 1 }] });
    const send = (flags) => cli(`webhook send ${id} ${flags}`, { cwd, env });
    expect(await send('')).toMatchObject({ code: 1, err: expect.stringContaining('--allow-http') });
    expect(await send('--allow-http')).toMatchObject({ code: 1, err: expect.stringContaining('--allow-private') });
    expect((await send('--allow-http --allow-private 127.0.0.1')).code).toBe(0);
    expect(records((await listener.interrupt()).out)).toMatchObject([{ topic: 'order_completed' }]);
  });
});
