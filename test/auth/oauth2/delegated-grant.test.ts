import { beforeEach, describe, expect, test, vi } from 'vitest';
import { encryptedStore, forgetTokens } from '../../../src/auth/oauth2/index.js';
import { AuthError, memoryStore } from '../../../src/core/index.js';
import { ShopRenter } from '../../../src/shoprenter/index.js';
import { everyRendering, failureOf, html, json } from '../../support/http.js';
import { createClient, createDatabase, createServer, credentials, times } from './support.js';

const code = { type: 'authorization_code', code: 'code-one' };
const seeded = { type: 'refresh_token', refreshToken: 'refresh-0' };
const stored = { type: 'refresh_token' };
const skip = (seconds) => vi.setSystemTime(Date.now() + seconds * 1000);

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['Date'] });
  return () => vi.useRealTimers();
});

function setUp(serverOptions = {}) {
  const server = createServer(serverOptions);
  const database = createDatabase();
  const start = (grant, more = {}) => createClient(server, { tokenStore: database.connect(), grant, ...more });
  const spent = () => server.tokenCalls.map(({ params }) => params.code ?? params.refresh_token);
  return { server, database, start, spent };
}

function loseReply(issue) {
  issue();
  throw new TypeError('fetch failed', { cause: { code: 'ECONNRESET' } });
}

test('a code is exchanged once, and later processes continue with rotated refresh tokens', async () => {
  const { server, start, spent } = setUp();
  await start({ ...code, redirectUri: 'https://app.example/back', codeVerifier: 'verifier' }).call();
  expect(server.tokenCalls[0].params).toMatchObject({
    grant_type: 'authorization_code',
    redirect_uri: 'https://app.example/back',
    code_verifier: 'verifier',
  });
  for (const grant of [code, stored]) {
    skip(3600);
    await start(grant).call();
  }
  expect(spent()).toEqual(['code-one', 'refresh-1', 'refresh-2']);
});

test('8 processes never spend a refresh token twice', async () => {
  const { start, spent } = setUp();
  const clients = await times(8, () => start(seeded));
  for (let round = 0; round < 3; round++) {
    await Promise.all(clients.map(({ call }: any) => call()));
    skip(3400);
  }
  expect(spent()).toEqual(['refresh-0', 'refresh-1', 'refresh-2']);
});

test('clients that each wrap the same store share a renewal', async () => {
  const { start, spent } = setUp();
  const store = memoryStore();
  await times(8, () => start(seeded, { tokenStore: encryptedStore(store, { key: '0'.repeat(64) }) }).call());
  expect(spent()).toEqual(['refresh-0']);
});

test('a new client secret keeps the refresh token, but not the access token', async () => {
  const { start, spent } = setUp();
  await start(code).call();
  expect(await start(stored, { clientSecret: 'changed-secret' }).call()).toBe('access-2');
  expect(spent()).toEqual(['code-one', 'refresh-1']);
});

test('a newer authorization replaces the stored one, whose clients do not get its tokens', async () => {
  const { start, spent } = setUp();
  await start(code).call();
  await start({ ...code, code: 'code-two' }).call();
  expect((await failureOf(start(code).call())).code).toBe('grant_replaced');
  expect(await start(stored).call()).toBe('access-2');
  expect(await start({ type: 'client_credentials' }).call()).toBe('access-3');
  expect(spent()).toEqual(['code-one', 'code-two', undefined]);
});

test('a refused code leaves the stored authorization alone, and is not quoted', async () => {
  const { start, database } = setUp();
  await start(code).call();
  const before = database.record();
  const error = await failureOf(start({ ...code, code: 'wrong-code' }).call());
  expect(error).toBeInstanceOf(AuthError);
  expect(error.code).toBe('invalid_grant');
  expect(everyRendering(error)).not.toContain('wrong-code');
  expect(database.record()).toEqual(before);
});

test('deleted tokens stay deleted, and the spent code is not sent again', async () => {
  const { start, database, spent } = setUp();
  const client = start(code);
  await client.call();
  await forgetTokens({ ...credentials, tokenStore: database.connect() }, { timeoutMs: 1000, retries: 0 });
  skip(3600);
  for (const { call } of [client, start(stored)]) expect((await failureOf(call())).code).toBe('grant_missing');
  expect(spent()).toEqual(['code-one']);
});

describe('a refresh without an answer', () => {
  test.each([
    ['a broken connection', loseReply],
    ['a 502', () => html('Bad gateway', 502)],
    ['a cut-off reply', () => html('{"refresh_token":"refresh-2","acc')],
  ])('after %s is resent by no process', async (_, intercept) => {
    const { server, database, start, spent } = setUp();
    const client = createClient(server, { tokenStore: database.connect(), grant: code }, { retries: 3 });
    await client.call();
    skip(3600);
    server.intercept = intercept;
    for (const { call } of [client, client, start(stored)]) {
      const error = await failureOf(call('orders', { method: 'POST' }));
      expect(error).toMatchObject({ code: 'grant_unconfirmed', outcomeUnknown: false });
      expect(everyRendering(error)).not.toMatch(/refresh-\d|may have been applied/);
    }
    expect(spent()).toEqual(['code-one', 'refresh-1']);

    server.intercept = undefined;
    await start({ ...code, code: 'code-two' }).call();
    expect(database.record().unconfirmed).toBeUndefined();
  });

  test('leaves the valid access token in use, in a new process too', async () => {
    const { server, start, spent } = setUp();
    await start(code).call();
    skip(3400);
    server.intercept = loseReply;
    expect([await start(stored).call(), await start(stored).call()]).toEqual(['access-1', 'access-1']);
    expect(spent()).toHaveLength(2);
  });

  test.each([
    ['it was never sent', {}, seeded, () => Promise.reject(Object.assign(new Error('no'), { code: 'ECONNREFUSED' }))],
    ['the server refused it for now', {}, seeded, () => json({ error: 'temporarily_unavailable' }, 503)],
    ['the server does not rotate', { rotate: false }, seeded, loseReply],
    ['the user allows it', {}, { ...seeded, resendUnconfirmed: true }, () => html('', 502)],
  ])('is resent when %s', async (_, serverOptions, grant, intercept) => {
    const { server, start } = setUp(serverOptions);
    await start(grant).call();
    skip(3600);
    server.intercept = intercept;
    await failureOf(start(grant).call());
    server.intercept = undefined;
    expect(await start(grant).call()).toBe('access-3');
  });
});

describe('a store that fails', () => {
  test('before the refresh costs no refresh token', async () => {
    const { database, start, spent } = setUp();
    const { call } = start(seeded);
    database.failsOn = () => true;
    expect((await failureOf(call())).message).toContain('tokenStore failed with TypeError');
    expect(spent()).toEqual([]);
    database.failsOn = () => false;
    expect(await call()).toBe('access-1');
  });

  test('while saving keeps the rotated token, unused, until it is saved', async () => {
    const { server, database, start, spent } = setUp();
    const { call } = start(seeded);
    database.failsOn = (value) => value.includes('refresh-1');
    for (const error of [await failureOf(call()), await failureOf(call())]) {
      expect(error.message).toContain('kept in memory');
      expect(everyRendering(error)).not.toMatch(/hunter2|refresh-\d|access-\d/);
    }
    expect((await failureOf(start(seeded).call())).code).toBe('grant_unconfirmed');
    expect(server.used).toEqual([]);

    database.failsOn = () => false;
    expect([await call(), await start(seeded).call()]).toEqual(['access-1', 'access-1']);
    expect(database.record().refreshToken).toBe('refresh-1');
    expect(spent()).toEqual(['refresh-0']);
  });

  test('silently, as Keyv does, loses nothing either', async () => {
    const { server, start, spent } = setUp();
    const memory = memoryStore();
    let down = false;
    const tokenStore = {
      ...memory,
      get: (key) => (down ? undefined : memory.get(key)),
      set: (key, value) => !down && memory.set(key, value),
    };
    server.intercept = (issue) => {
      down = true;
      return issue();
    };
    const { call } = start(seeded, { tokenStore });
    await failureOf(call());
    await failureOf(call());
    down = false;
    expect(await call()).toBe('access-1');
    expect(spent()).toEqual(['refresh-0']);
  });

  test('does not later overwrite a newer authorization with what it owed', async () => {
    const { database, start } = setUp();
    const { call } = start(seeded);
    database.failsOn = (value) => value.includes('refresh-1');
    await failureOf(call());
    database.failsOn = () => false;
    await start(code).call();
    await failureOf(call());
    expect(database.record().refreshToken).toBe('refresh-2');
  });
});

test('a ShopRenter client takes both grants', async () => {
  const { server, spent } = setUp();
  const options = {
    shop: 'demo',
    clientId: 'id',
    clientSecret: 'secret',
    fetch: server.fetch,
    tokenStore: memoryStore(),
  };
  await new ShopRenter({ ...options, grant: { type: 'authorization_code', code: 'code-one' } }).request(
    'GET',
    'orders',
  );
  skip(3600);
  await new ShopRenter({ ...options, grant: { type: 'refresh_token' } }).request('GET', 'orders');
  expect([spent(), server.used]).toEqual([
    ['code-one', 'refresh-1'],
    ['access-1', 'access-2'],
  ]);
});
