import { createHmac } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { createReceiver } from '../../../src/webhooks/receiver/index.js';
import { everyRendering, fastForward, json, listen, useFakeClock } from '../../support/http.js';
import { type Call, HOOK, line, oauthConfig, order, SECRET, setUp } from './support.js';

const isTokenRequest = ({ url }: Call) => url.startsWith('https://login.example');
const token = (access_token) => json({ access_token, expires_in: 3600 });

describe('the request', () => {
  it('reaches a real server signed, with the default body', async () => {
    const seen: any[] = [];
    const url = await listen(async (request, response) => {
      seen.push({ headers: request.headers, path: request.url, body: await text(request) });
      response.end('Thanks');
    });
    const config = { webhook_url: `${url}/in?key=a%2Bb` };
    const { deliver } = setUp({ config, fetch: undefined, allowHttp: true, allowPrivate: true });
    const line_items = [
      line(7, {
        meta_data: [
          { key: 'Név', value: 'Ő 🎁' },
          { key: '_reduced_stock', value: '1' },
        ],
      }),
      line(0, {
        sku: null,
        meta_data: [
          { key: 'flow_id', value: 5 },
          { key: '_utb_form_data', value: '{"a":1}' },
        ],
      }),
    ];
    const log = await deliver(order({ line_items }));

    const [{ headers, path, body }] = seen;
    expect(path).toBe('/in?key=a%2Bb');
    expect(JSON.parse(body)).toEqual({
      order: { id: 42, status: 'completed', total: '19.90', currency: 'EUR', date_created: '2026-07-01T12:00:00' },
      customer: { id: 3, email: 'buyer@shop.example', first_name: 'Sample', last_name: 'Buyer' },
      items: [
        { product_id: 7, product_name: 'Course 7', sku: 'SKU-7', quantity: 1, flow_id: '', form_data: { Név: 'Ő 🎁' } },
        { product_id: 0, product_name: 'Course 0', sku: '', quantity: 1, flow_id: '5', form_data: { a: 1 } },
      ],
    });
    expect(headers).toMatchObject({
      'content-type': 'application/json',
      'x-utb-webhook-signature': createHmac('sha256', SECRET).update(body).digest('hex'),
      'x-utb-webhook-id': '42',
      'x-utb-webhook-attempt': '1',
    });
    expect(log).toEqual([
      {
        delivery_id: headers['x-storewire-delivery-id'],
        shop: null,
        order_id: 42,
        event: 'order_completed',
        product_id: 7,
        destination: null,
        webhook_url: `${url}/…`,
        status: 'success',
        attempt: 1,
        response_code: 200,
        response_body: 'Thanks',
        error_message: null,
        created_at: expect.stringMatching(/^\d{4}-.*\.\d{3}Z$/),
      },
    ]);
  });

  it.each(['utb', 'woocommerce'] as const)('is accepted by a receiver of the %s scheme', async (scheme) => {
    const events: any[] = [];
    const receiver = createReceiver({ scheme, secret: 'secret-of-main' } as any);
    receiver.on('*', (event) => void events.push(event));
    const reply = ({ url, headers, body }) => receiver.handle(new Request(url, { method: 'POST', headers, body }));
    const { deliver } = setUp({ scheme, reply, secret: async ({ shop }) => `secret-of-${shop}` });
    expect(await deliver(order(), { shop: 'main' })).toMatchObject([{ status: 'success' }]);
    expect(events).toMatchObject([{ data: scheme === 'utb' ? { order: { id: 42 } } : order() }]);
  });

  it.each([
    'https://shop.example/store/wp-json/wc/v3/orders/42',
    'https://shop.example/store/index.php/wp-json/wc/v3/orders/42',
    'https://shop.example/store/index.php?rest_route=/wc/v3/orders/42',
  ])('looks like WooCommerce’s own for an order at %s', async (href) => {
    const { calls, deliver } = setUp({ scheme: 'woocommerce' });
    const line_items = [line(7, { meta_data: [{ key: '_utb_order_metadata', value: 'credentials' }] })];
    await deliver(order({ line_items, _links: { self: [{ href }] } }));
    expect(calls[0]!.headers.get('x-wc-webhook-source')).toBe('https://shop.example/store/');
    expect(JSON.parse(calls[0]!.body)).toMatchObject({
      date_modified_gmt: '2026-07-01T10:30:00',
      line_items: [{ meta_data: [] }],
    });
  });

  it("carries the sender's headers, and the destination's over them", async () => {
    const destinations = { crm: { url: HOOK, headers: { 'x-b': 'own' } } };
    const { calls, deliver } = setUp({ findProduct: undefined, destinations, headers: { 'X-A': 'all', 'X-B': 'all' } });
    await deliver();
    expect(Object.fromEntries(calls[0]!.headers)).toMatchObject({ 'x-a': 'all', 'x-b': 'own' });
  });
});

describe('auth', () => {
  it.each([
    ['bearer', ' abc ', 'Bearer abc'],
    ['bearer', 'Bearer abc', 'Bearer abc'],
    ['basic', 'user:pő:ss', `Basic ${Buffer.from('user:pő:ss').toString('base64')}`],
    ['basic', 'key:', `Basic ${btoa('key:')}`],
  ])('sends %s %j', async (webhook_auth_type, webhook_auth_token, header) => {
    const { calls, deliver } = setUp({ config: { webhook_auth_type, webhook_auth_token } });
    await deliver();
    expect(calls[0]!.headers.get('authorization')).toBe(header);
  });

  it.each(['id:secret', btoa('id:secret\n')])('gets one token for many deliveries with %j', async (credentials) => {
    const config = { ...oauthConfig, webhook_oauth_credentials: credentials, webhook_oauth_scope: 'a b' };
    const { sender, calls } = setUp({ config, reply: (call) => (isTokenRequest(call) ? token('issued') : 200) });
    await Promise.all([1, 2, 3, 4, 5, 6, 7].map((id) => sender.dispatch(order({ id }))));
    await sender.idle();
    const sent = calls.map(({ headers }) => headers.get('authorization'));
    expect(sent).toEqual([`Basic ${btoa('id:secret')}`, ...Array(7).fill('Bearer issued')]);
    expect(calls[0]!.body).toBe('grant_type=client_credentials&scope=a+b');
  });

  it.each([
    [200, 'success'],
    [401, 'failed'],
  ])('renews a refused token once, and takes the %i that follows', async (last, status) => {
    const { calls, deliver } = setUp({
      config: oauthConfig,
      reply: (_call, count) => [token('first'), 401, token('second'), last][count - 1],
    });
    expect(await deliver()).toMatchObject([{ status }]);
    expect(calls).toHaveLength(4);
    expect(calls[3]!.headers.get('authorization')).toBe('Bearer second');
  });

  it.each([
    [503, 3],
    [401, 1],
  ])('makes, when the token server answers %i, %i attempts and no delivery', async (status, attempts) => {
    const { calls, deliver } = setUp({ config: oauthConfig, reply: () => json({ error: 'no' }, status) });
    expect(await deliver()).toHaveLength(attempts);
    expect(calls.map(isTokenRequest)).toEqual(Array(attempts).fill(true));
  });
});

describe('the reply', () => {
  const stream = (pull) => new Response(new ReadableStream({ pull }));

  it('is read only so far, and a long one is still a success', async () => {
    let chunks = 0;
    const reply = () => stream((controller) => controller.enqueue(Buffer.from('🎁'.repeat(++chunks && 1024))));
    expect(await setUp({ reply }).deliver()).toMatchObject([{ status: 'success', response_body: '🎁'.repeat(500) }]);
    expect(chunks).toBeLessThan(25);
  });

  it.each([
    ['stalls', () => new Promise(() => {})],
    ['breaks off', (controller) => controller.error(new Error('terminated'))],
  ])('causes no second delivery when its body %s after a 200', async (_name, pull) => {
    useFakeClock();
    expect(await fastForward(setUp({ reply: () => stream(pull) }).deliver())).toMatchObject([{ status: 'success' }]);
  });

  it('reaches the log without control characters', async () => {
    const [entry] = await setUp({ reply: () => new Response('a\0\u001b[2J\nb') }).deliver();
    expect(entry!.response_body).toBe('a [2J b');
  });
});

describe('secrets', () => {
  const webhook_url = 'https://crm.example/hook/T0PATHKEY?sig=query%20key';
  const configs = {
    bearer: { webhook_auth_type: 'bearer', webhook_auth_token: 'bearer-token' },
    basic: { webhook_auth_type: 'basic', webhook_auth_token: 'basic-user:basic-password' },
    oauth2: { ...oauthConfig, webhook_oauth_url: 'https://login.example/T0TENANTKEY/token?k=token-query' },
  };
  const SECRETS =
    /T0PATHKEY|query.{1,3}key|bearer-token|basic-password|client-secret|issued-token|T0TENANTKEY|token-query|header-key|signing-secret/;

  function echo({ url, headers }: Call): string {
    const [, basic = ''] = headers.get('authorization')?.split('Basic ') ?? [];
    const { pathname, searchParams } = new URL(url);
    const parts = [atob(basic), url, pathname.split('/'), [...searchParams.values()], [...headers.values()]];
    return parts.join(' ') + (url.includes('crm') ? SECRET : '');
  }
  const echoes = {
    'a reply': (call) => (isTokenRequest(call) ? token('issued-token') : new Response(echo(call), { status: 500 })),
    'an error': (call) => (isTokenRequest(call) ? token('issued-token') : Promise.reject(new Error(echo(call)))),
    'a refusal': (call) => json({ error: 'invalid_client', error_description: echo(call) }, 400),
  };

  describe.each(Object.entries(configs))('of %s auth', (_type, config) => {
    it.each(Object.entries(echoes))(
      'stay out of the log, the hook and the result when %s echoes them',
      async (_how, reply) => {
        const headers = { 'x-custom': 'header-key' };
        const { sender, calls, warnings, ended, deliver } = setUp({
          config: { ...config, webhook_url },
          headers,
          reply,
        });
        const shown = everyRendering([await deliver(), await sender.send(order()), warnings, ended, sender]);
        expect(shown).toContain('[redacted]');
        expect(shown).not.toMatch(SECRETS);
        for (const { headers } of calls) {
          expect(shown).not.toContain(headers.get('authorization')!.split(' ')[1]);
          if (headers.has('x-utb-webhook-id')) expect(shown).not.toContain(headers.get('x-utb-webhook-signature'));
        }
      },
    );
  });

  it.each([
    ['the excerpt', 'Z'.repeat(40), (secret) => '.'.repeat(480) + secret],
    ['the read limit', `${'Z'.repeat(2999)}y`, (secret) => secret.repeat(30)],
  ])('leave no half behind at the end of %s', async (_cut, secret, body) => {
    const config = { webhook_auth_type: 'bearer', webhook_auth_token: secret };
    const [entry] = await setUp({ config, reply: () => new Response(body(secret)) }).deliver();
    expect(entry).toMatchObject({ status: 'success', response_body: expect.not.stringContaining('Z') });
  });
});
