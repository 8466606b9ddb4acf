import { createHmac } from 'node:crypto';
import { ConfigError, memoryStore } from 'storewire';
import { describe, expect, test } from 'vitest';
import { createSite } from '../../../docs/examples/shoprenter-app/site.js';
import { createServer } from '../../auth/oauth2/support.js';
import { createApp, credentials, get, now } from './support.js';

const hmacOf = (text) => createHmac('sha256', credentials.clientSecret).update(text).digest('hex');
const at = (path, query) => new Request(`https://app.example${path}${query}`);

describe('uninstallSecret', () => {
  const uninstallSecret = 'long/random+text';
  const encoded = encodeURIComponent(uninstallSecret);

  test('keeps an entry URL from passing as an uninstall, on an instance that never saw it', async () => {
    const [first, second] = [createApp({ uninstallSecret }), createApp({ uninstallSecret })];
    const query = await first.app.sign({ shop: 'demo' });
    expect((await first.app.handleEntry(get(query))).status).toBe(200);
    for (const path of ['/uninstall?', '/uninstall/long?', `/uninstall/${encoded}x?`, '/uninstall/%?secret=&'])
      expect((await second.app.handleUninstall(at(path, query))).status).toBe(403);
    expect(await second.app.verify('uninstall', query)).toEqual({ ok: false, reason: 'bad_signature' });
    expect(second.onUninstall).not.toHaveBeenCalled();
    expect(second.onWarning.mock.calls[0]![0].message).toContain('does not carry the uninstallSecret');
    expect((await second.app.handleEntry(get(query))).status).toBe(200);
  });

  test.each([
    [`/uninstall/${encoded}?`, {}],
    [`/${encoded}/uninstall?`, {}],
    [`/uninstall?key=${encoded}&`, {}],
    [`/uninstall?key=${encoded}&`, { form: 'all', params: { extra: '1' } }],
    ['/uninstall?', { form: 'all', params: { key: uninstallSecret } }],
  ])('is found in %s with %j, and does not reach the hook', async (path, options: any) => {
    const { app, onUninstall, onWarning } = createApp({ uninstallSecret });
    expect((await app.handleUninstall(at(path, await app.sign({ shop: 'demo', ...options })))).status).toBe(200);
    expect(onUninstall.mock.calls).toMatchObject([[{ shop: 'demo' }]]);
    expect(JSON.stringify(onUninstall.mock.calls)).not.toContain('random');
    expect(onWarning).not.toHaveBeenCalled();
  });

  test('is no substitute for the signature', async () => {
    const { app } = createApp({ uninstallSecret });
    expect((await app.handleUninstall(at(`/${encoded}?`, `${await app.sign({ shop: 'demo' })}0`))).status).toBe(403);
  });

  test('may be left out, with one warning', async () => {
    const { app, onUninstall, onWarning } = createApp();
    for (const shop of ['one', 'two']) await app.handleUninstall(get(await app.sign({ shop })));
    expect(onUninstall).toHaveBeenCalledTimes(2);
    expect(onWarning.mock.calls).toMatchObject([[{ code: 'app_uninstall_unguarded' }]]);
  });

  test.each(['', ' ', null, 5, credentials.clientSecret])('cannot be %j', (value) => {
    expect(() => createApp({ uninstallSecret: value })).toThrow(ConfigError);
  });
});

describe('shopName', () => {
  test.each([
    'shopName=demo&code=c&timestamp=T',
    'code=c&shopName=demo&timestamp=T',
    'shopname=demo&code=c&timestamp=T',
  ])('is accepted under the signed text %s', async (text) => {
    const { app, onUninstall } = createApp();
    const timestamp = String(now());
    const query = `shopName=demo&code=c&timestamp=${timestamp}&hmac=${hmacOf(text.replace('T', timestamp))}`;
    expect((await app.handleUninstall(get(query.replace('demo', 'other')))).status).toBe(403);
    expect((await app.handleUninstall(get(query))).status).toBe(200);
    expect(onUninstall.mock.calls).toEqual([[{ shop: 'demo', code: 'c', timestamp: +timestamp, unsigned: {} }]]);
  });

  test('does not outrank the signed shopname, or free a used signature', async () => {
    const { app } = createApp();
    const query = String(await app.sign({ shop: 'demo' }));
    expect(await app.verify('entry', `shopName=other&${query}`)).toMatchObject({ event: { shop: 'demo' } });
    expect(await app.verify('uninstall', query.replace('shopname', 'shopName'))).toMatchObject({ reason: 'replayed' });
  });
});

describe('the code grant', () => {
  function instance(server, store) {
    const redirectUri = 'https://app.example/install';
    const made = createApp({
      store,
      client: { fetch: server.fetch, rateLimit: false, retries: 0, grant: { type: 'refresh_token' } },
      onInstall: (event) => made.app.exchangeCode(event, { redirectUri }),
    });
    return made;
  }
  const tokenOf = async ({ app }) => (await app.clientFor('demo').request('GET', 'orders')).token;

  test('turns an install into tokens that every instance uses and renews, until the uninstall', async () => {
    const [server, store] = [createServer(), memoryStore()];
    const [first, second] = [instance(server, store), instance(server, store)];
    const install = await first.app.sign({ shop: 'demo', code: 'code-one' });
    for (const { app } of [first, second]) expect((await app.handleInstall(get(install))).status).toBe(302);
    expect(server.tokenCalls).toMatchObject([
      { params: { grant_type: 'authorization_code', code: 'code-one', redirect_uri: 'https://app.example/install' } },
    ]);
    expect(await tokenOf(second)).toBe('access-1');
    server.valid.clear();
    expect(await tokenOf(second)).toBe('access-2');
    expect(server.tokenCalls[1].params).toMatchObject({ grant_type: 'refresh_token', refresh_token: 'refresh-1' });

    await second.app.handleInstall(get(await second.app.sign({ shop: 'demo', code: 'code-two' })));
    expect(await tokenOf(second)).toBe('access-3');
    await second.app.handleUninstall(get(await second.app.sign({ shop: 'demo' })));
    await expect(tokenOf(second)).rejects.toMatchObject({ code: 'grant_missing' });
  });

  test('fails the install when the code is refused, without showing it', async () => {
    const { app, onError } = instance(createServer(), memoryStore());
    expect((await app.handleInstall(get(await app.sign({ shop: 'demo', code: 'stale-code' })))).status).toBe(500);
    expect(onError.mock.calls[0]![0]).toMatchObject({ code: 'invalid_grant' });
    expect(onError.mock.calls[0]![0].message).not.toContain('stale-code');
  });

  test('is refused where the clients would not use its tokens', async () => {
    const { app, server } = createApp();
    await expect(app.exchangeCode({ shop: 'demo', code: 'code-one' })).rejects.toThrow("type: 'refresh_token'");
    expect(server.tokenCalls).toEqual([]);
  });
});

describe("the example ties an install to the app's user", () => {
  const as = (user, path, site = 'same-origin') =>
    new Request(`https://app.example${path}`, { headers: { cookie: user, 'sec-fetch-site': site } });

  test.each([
    ['who asked for that shop', as('anna', '/connect?shop=demo.myshoprenter.hu'), 'anna', 'anna'],
    ['not if they asked for another shop', as('anna', '/connect?shop=other'), 'anna', undefined],
    ['not if someone else asked', as('bela', '/connect?shop=demo'), 'anna', undefined],
    ['not if another site asked for them', as('anna', '/connect?shop=demo', 'cross-site'), 'anna', undefined],
    ['not without a session', as('anna', '/connect?shop=demo'), '', undefined],
  ])('%s', async (_name, connect, installer, owner) => {
    const options = { ...credentials, uninstallSecret: 'secret', store: memoryStore() };
    const { app, handle, shops } = createSite(options, (request) => request.headers.get('cookie') || undefined);
    const install = `/install?${await app.sign({ shop: 'demo' })}`;
    await handle(connect);
    await handle(as(installer, install));
    expect([...shops]).toEqual([['demo', owner]]);

    await handle(as('cecil', '/connect?shop=demo'));
    await handle(as('cecil', install));
    expect(shops.get('demo')).toBe(owner ?? 'cecil');
  });
});
