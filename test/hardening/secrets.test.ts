import { text as readText } from 'node:stream/consumers';
import { memoryStore, ShopRenter, ShopRenterApp, Utb, unified, WooCommerce, WordPress } from 'storewire';
import { buildOrder } from 'storewire/testing';
import { createReceiver, createSender, memoryQueue, signWebhook } from 'storewire/webhooks';
import { describe, expect, test } from 'vitest';
import { cli, configured } from '../cli/support.js';
import { everyRendering, html, json, listen } from '../support/http.js';

/** Every secret starts with this, so that one which was cut short is found too. */
const MARK = 'Zq7plant';
const planted = (name) => `${MARK}/${name}+0123456789=abcdefghij`;
const url = 'https://shop.example';
const TOKEN_REPLY = { access_token: planted('token'), token_type: 'Bearer', expires_in: 3600 };

/** All that a server learns from a request, as it arrived and decoded. */
function heard(address, { headers, body }) {
  const { searchParams, pathname } = new URL(address);
  const values = [...new Headers(headers).values()];
  const basic = values.filter((value) => value.startsWith('Basic ')).map((value) => atob(value.slice(6)));
  const parts = [address, ...pathname.split('/'), ...searchParams.values(), ...values, ...basic, String(body)];
  const secret = [...parts, ...basic.flatMap((pair) => pair.split(':'))].filter((part) => part.includes(MARK));
  // These do not show the mark, but stand for a secret.
  const proofs = [searchParams.get('oauth_signature'), values.find((value) => value.startsWith('Basic '))?.slice(6)];
  return { secret, proofs: proofs.filter(Boolean) };
}

const refusal = (text, status) =>
  json(
    { code: 'no', error: 'no', message: text, error_description: text, data: { status: 400, [text]: text } },
    status,
  );
const entities = (text) => text.replace(/[/+=]/g, (mark) => `&#x${mark.charCodeAt(0).toString(16).toUpperCase()};`);

/** Ways in which a server hands back what it heard. The padding puts it where messages and replies are cut. */
const ECHOES = {
  'a refusal': (text) => refusal(text, 400),
  'a 401': (text) => refusal(text, 401),
  'a refusal with status 200': (text) => refusal(text, 200),
  'a refusal that is cut in mid-secret': (text) => refusal('x'.repeat(488) + text, 400),
  'a refusal in HTML entities': (text) => refusal(entities(text), 400),
  'a page': (text) => html(text, 500),
  'a page that is cut in mid-secret': (text) => html('x'.repeat(88) + text, 500),
  'a page that is read to mid-secret': (text) => html(' '.repeat(19_988) + text, 500),
  'a page with lower-case escapes': (text) =>
    html(
      text.replace(/[/+=]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`),
      500,
    ),
  'a firewall': (text) => html(`<title>Just a moment ${text}</title>`, 403),
  'a redirect': (text) =>
    html('', 302, { location: `${url}/login/${encodeURIComponent(text)}?back=${encodeURIComponent(text)}` }),
  'a login redirect that encodes twice': (text) =>
    html('', 302, { location: `${url}/login/${encodeURIComponent(encodeURIComponent(text))}` }),
  'cut-off JSON': (text) => html(JSON.stringify([{ text }]).slice(0, -2)),
  'JSON of another shape': (text) => json({ [text]: text }),
  'a row with a bad id': (text) => json({ id: text, innerId: text, order: { id: text }, status: [text] }),
  'a row with bad values': (text) => json([{ id: 1, status: [text], title: [text], total: text }]),
  'a network error': (text) => {
    throw Object.assign(new Error(text, { cause: new Error(text) }), { name: text, code: text, request: text });
  },
};

/** Collects whatever leaves the package by any way but a request. */
function observe(echo, { tokenWorks = true, part = 0 }) {
  const seen: unknown[] = [];
  const proofs: string[] = [];
  const note = (...values) => void seen.push(values);
  let echoed = 0;
  async function fetch(address, init) {
    if (tokenWorks && /token/.test(new URL(address).pathname)) return json(TOKEN_REPLY);
    const found = heard(address, init);
    proofs.push(...(found.proofs as string[]));
    const parts = [...found.secret, ...found.proofs];
    echoed = Math.max(echoed, parts.length);
    return echo(parts[part % parts.length] ?? '');
  }
  const inner = memoryStore();
  // Tokens, and rows that a shop sends, belong in their stores; keys are shown by every tool that lists them.
  const keysOnly = {
    ...inner,
    set(key, value, ttl) {
      note(key);
      return inner.set(key, value, ttl);
    },
  };
  return {
    note,
    fetch,
    keysOnly,
    attempt: (call) =>
      Promise.resolve()
        .then(call)
        .then(() => {}, note),
    /** Gives the number of secrets that a request held. */
    check() {
      expect(echoed, 'no request carried a secret').toBeGreaterThan(0);
      const shown = everyRendering(seen);
      for (const secret of [MARK, ...proofs.map((proof) => proof.slice(0, 8))]) {
        const at = shown.indexOf(secret);
        expect(at === -1 ? '' : shown.slice(Math.max(0, at - 200), at + 60)).toBe('');
      }
      return echoed;
    },
  };
}

const keys = { url, consumerKey: planted('key'), consumerSecret: planted('secret') };
const login = { clientId: 'sample-client', clientSecret: planted('client') };
const CLIENTS = {
  'WooCommerce, Basic': (options) => new WooCommerce({ ...keys, ...options }),
  'WooCommerce, query keys': (options) => new WooCommerce({ ...keys, ...options, auth: 'query' }),
  'WooCommerce, OAuth1': (options) => new WooCommerce({ ...keys, ...options, auth: 'oauth1' }),
  WordPress: (options) => new WordPress({ url, username: 'admin', appPassword: planted('password'), ...options }),
  Utb: (options) => new Utb({ url, apiKey: planted('key'), ...options }),
  ShopRenter: (options, tokenStore) => new ShopRenter({ shop: 'demo', ...login, ...options, tokenStore }),
};
/** A request holds up to five secrets. Each gets its turn at the place where the echo is cut. */
const PARTS = [0, 1, 2, 3, 4];

describe.each(Object.entries<any>(ECHOES))('no secret shows when %s echoes it', (_, echo) => {
  test.each(Object.entries<any>(CLIENTS))('%s', async (name, create) => {
    for (const tokenWorks of name === 'ShopRenter' ? [true, false] : [true]) {
      for (const part of PARTS) {
        const { note, fetch, keysOnly, attempt, check } = observe(echo, { tokenWorks, part });
        const hooks = { onWarning: note, onRequest: note, cache: { ttl: 60, store: keysOnly } };
        const headers = { 'x-api-key': planted('header') };
        const client = create({ fetch, retries: 0, rateLimit: false, headers, ...hooks }, keysOnly);
        const query = client.orders?.() ?? client.posts();
        note(client, query, query.toRequest());
        await attempt(() => query.limit(1).get());
        await attempt(() => query.find(1));
        await attempt(() => client.request('POST', 'things', { body: {} }));
        if (query.batch)
          await attempt(async () => note(await query.batch({ delete: [name === 'ShopRenter' ? 'YQ==' : 1] })));
        if (/^Woo|^Shop/.test(name)) {
          note(unified(client));
          await attempt(() => unified(client).orders().first());
        }
        if (check() <= part + 1) break;
      }
    }
  });

  test('ShopRenterApp', async () => {
    const { note, fetch, keysOnly, attempt, check } = observe(echo, { tokenWorks: false });
    const app: ShopRenterApp = new ShopRenterApp({
      appId: 1,
      ...login,
      store: keysOnly,
      client: { fetch, retries: 0, rateLimit: false },
      onEntry: async ({ shop }) => Response.json(await app.clientFor(shop).orders().count()),
      onError: note,
      onWarning: note,
    });
    const query = await app.sign({ shop: 'demo' });
    for (const search of [`${query}`, `${query}0`]) {
      const response = await app.handleEntry(new Request(`https://app.example/?${search}`));
      note([...response.headers], await response.text());
    }
    await attempt(() => app.clientFor('demo').orders().first());
    note(app, app.clientFor('demo'), app.installUrl('demo'));
    check();
  });

  const tokenUrl = `https://login.example/${MARK}-path-0123456789/token?key=${MARK}-query-0123456789`;
  test.each<any>([
    [{ type: 'bearer', token: planted('bearer') }, true],
    [{ type: 'basic', username: planted('user'), password: planted('password') }, true],
    [{ type: 'oauth2', tokenUrl, clientId: planted('id'), clientSecret: planted('client') }, true],
    [{ type: 'oauth2', tokenUrl, clientId: planted('id'), clientSecret: planted('client') }, false],
  ])('the sender (%#)', async (auth, tokenWorks) => {
    for (const part of PARTS) {
      const { note, fetch, keysOnly, check } = observe(echo, { tokenWorks, part });
      const queue = memoryQueue();
      const sender = createSender({
        secret: planted('signing'),
        destinations: {
          crm: { url: `https://crm.example/${MARK}-hook-0123456789`, auth, headers: { 'x-own': planted('own') } },
        },
        queue: {
          add: (job) => queue.add(job).then(() => note(job)),
          work: (run) => queue.work(run),
          idle: () => queue.idle!(),
        },
        tokenStore: keysOnly,
        retryDelaysMs: [],
        onWarning: note,
        fetch,
      });
      const order = buildOrder({ status: 'completed' });
      note(await sender.dispatch(order), await sender.send(order));
      await sender.idle();
      note(sender, await sender.log.list());
      await sender.close();
      if (check() <= part + 1) break;
    }
  });
});

test.each(['woocommerce', 'utb', 'shoprenter'] as const)('the %s receiver shows no secret', async (scheme) => {
  const secret = planted('webhook');
  const seen: unknown[] = [];
  const signatures: string[] = [];
  const note = (...values) => void seen.push(values);
  const failing = (key) => {
    note(key);
    throw new Error(`Cannot reach redis://default:${MARK}-store@cache.example:6379`);
  };
  const queue = memoryQueue();
  const statuses = new Set();
  for (const options of [
    {},
    { store: { get: failing, set: failing, delete: failing } },
    { queue: { add: async (job) => note(job), work: (run) => queue.work(run) } },
  ]) {
    const receiver = createReceiver({ scheme, secret, onWarning: note, onError: note, ...options });
    receiver.on('*', note);
    for (const [body, given] of [
      ['{"id":1}', secret],
      ['{"id":1}', `${secret}x`],
      ['{"id":', secret],
    ] as const) {
      const signature = scheme === 'shoprenter' ? given : await signWebhook({ scheme, secret: given, body });
      signatures.push(signature);
      const headers = {
        'x-wc-webhook-topic': 'order.deleted',
        'x-wc-webhook-signature': signature,
        'x-utb-webhook-signature': signature,
      };
      const address = `https://app.example/hook?event=abandoned_cart&token=${encodeURIComponent(given)}`;
      const response = await receiver.handle(new Request(address, { method: 'POST', headers, body }));
      statuses.add(response.status);
      note(receiver, [...response.headers], await response.text());
    }
  }
  expect([...statuses]).toEqual([200, 401, 400]);
  for (const text of [MARK, ...signatures]) expect(everyRendering(seen)).not.toContain(text);
});

test.each(['a refusal', 'a page', 'a redirect', 'cut-off JSON'])(
  'no command prints a secret that %s echoes',
  async (name) => {
    const site = await listen(async (request, response) => {
      const { secret, proofs } = heard(site + request.url, { headers: request.headers, body: await readText(request) });
      const reply: Response = ECHOES[name]([...secret, ...proofs].join(' '));
      response.writeHead(reply.status, [...reply.headers].flat()).end(await reply.text());
    });
    const quick = { retries: 0, rateLimit: false };
    for (const [resource, connection] of [
      ['orders', { platform: 'woocommerce', ...keys, url: site }],
      ['posts', { platform: 'wordpress', url: site, username: 'admin', appPassword: planted('password') }],
      ['orders', { platform: 'shoprenter', shop: 'demo', ...login, baseUrl: site, tokenUrl: `${site}/token` }],
    ] as const) {
      const cwd = configured({ main: { ...connection, ...quick } });
      const query = await cli(`${resource} --verbose`, { cwd });
      expect(query.err).toContain(site);
      for (const printed of [
        query,
        await cli('doctor --verbose', { cwd }),
        await cli('sync --db shop.db --verbose', { cwd }),
      ]) {
        expect(printed.out + printed.err).not.toContain(MARK);
      }
    }
  },
);
