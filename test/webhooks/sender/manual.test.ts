import { expect, it } from 'vitest';
import { HOOK, line, order, setUp } from './support.js';

it('sends whatever the status and the switch say, once, and logs it', async () => {
  const { sender, calls, ended } = setUp({
    config: { enviar_automatico: false },
    reply: (_call, count) => [500, 200][count - 1],
  });
  const held = order({ status: 'on-hold' });
  expect(await sender.send(held)).toEqual({ success: false, error: expect.stringContaining('answered 500') });
  expect(await sender.send(held)).toEqual({ success: true, error: null });
  await sender.idle();
  expect(calls).toMatchObject([{ url: HOOK }, { url: HOOK }]);
  expect(ended).toEqual((await sender.log.list()).reverse());
  expect(ended).toMatchObject([{ status: 'failed', product_id: 7 }, { status: 'success' }]);
});

it.each([
  ['https://crm.example/other', true],
  ['https://crm.example:8443/hook', false],
  ['https://other.example/hook', false],
])("sends the template to %s, with the destination's credentials: %s", async (url, trusted) => {
  const crm = {
    url: HOOK,
    template: '[{order_id}]',
    auth: { type: 'bearer', token: 't' },
    headers: { 'x-key': 'k' },
  } as const;
  const { sender, calls } = setUp({ destinations: { crm } });
  await sender.send(order(), { destination: 'crm', url });
  expect(calls).toMatchObject([{ url, body: '[42]' }]);
  expect([calls[0]!.headers.has('authorization'), calls[0]!.headers.has('x-key')]).toEqual([trusted, trusted]);
});

it('sends the default body to a URL alone, which a resend needs again', async () => {
  const { sender, calls, ended } = setUp({ findProduct: undefined });
  await sender.send(order(), { url: HOOK });
  expect(JSON.parse(calls[0]!.body).order.id).toBe(42);
  await expect(sender.resend(ended[0], order())).rejects.toThrow('Pass { url } again');
  expect(await sender.resend(ended[0], order(), { url: HOOK })).toMatchObject({ success: true });
});

it('resends a failed delivery under its id, with the corrected settings', async () => {
  const config = { webhook_url: 'https://wrong.example/' };
  const { sender, calls, deliver } = setUp({ config, reply: ({ url }) => (url === HOOK ? 200 : 404) });
  const [failed] = await deliver(order(), { shop: 'main' });
  config.webhook_url = HOOK;
  await expect(sender.resend(failed!, order({ id: 43 }))).rejects.toThrow('not one of order 43');
  expect(await sender.resend(failed!, order())).toEqual({ success: true, error: null });
  expect(calls[1]!.body).toBe(calls[0]!.body);
  expect(await sender.log.list({ status: 'success' })).toMatchObject([
    { delivery_id: failed!.delivery_id, shop: 'main' },
  ]);
});

it.each([
  [{ webhook_url: '' }, 'No webhook_url is set for order 42'],
  [{ webhook_auth_type: 'bearer' }, 'webhook_auth_token of product 7'],
])('gives the fault in the settings %j as its result', async (config, message) => {
  expect(await setUp({ config }).sender.send(order())).toEqual({
    success: false,
    error: expect.stringContaining(message),
  });
});

it.each([
  [{}, 'several destinations: product 7, product 8'],
  [{ productId: 9 }, 'no line with the product id 9'],
  [{ destination: 'constructor' }, 'no destination "constructor"'],
  [{ productId: 7, destination: 'crm' }, 'not both'],
])('refuses %j', async (options, message) => {
  const { sender, calls } = setUp();
  await expect(sender.send(order({ line_items: [line(7), line(8)] }), options)).rejects.toThrow(message);
  expect(calls).toEqual([]);
});

it('stops when its signal aborts', async () => {
  const controller = new AbortController();
  const { sender } = setUp({ reply: () => new Promise(() => controller.abort(new Error('Stop'))) });
  await expect(sender.send(order(), { signal: controller.signal })).rejects.toThrow('Stop');
});
