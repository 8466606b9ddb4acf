import { describe, expect, test, vi } from 'vitest';
import { forgetTokens } from '../../../src/auth/oauth2/index.js';
import {
  AuthError,
  ConfigError,
  memoryStore,
  RedirectError,
  ResponseError,
  TimeoutError,
} from '../../../src/core/index.js';
import { everyRendering, failureOf, fastForward, html, json, useFakeClock } from '../../support/http.js';
import { createClient, createDatabase, createServer, credentials, TOKEN_URL, times } from './support.js';

const skip = (seconds) => vi.setSystemTime(Date.now() + seconds * 1000);

describe('the token request', () => {
  test("is JSON, and has no part in the shop's throttle or headers", async () => {
    const server = createServer();
    const acquire = vi.fn(async () => {});
    await createClient(server, {}, { limiter: { acquire }, headers: { 'x-shop-key': 'private' } }).call();
    const [{ url, method, params, headers, redirect }] = server.tokenCalls;
    expect([method, url, redirect]).toEqual(['POST', TOKEN_URL, 'manual']);
    expect(params).toEqual({
      grant_type: 'client_credentials',
      client_id: 'sample-client',
      client_secret: 'sample-secret',
    });
    expect(headers.get('content-type')).toBe('application/json');
    expect(headers.has('x-shop-key')).toBe(false);
    expect(acquire).toHaveBeenCalledTimes(1);
  });

  test('is a form with Basic client auth and a scope', async () => {
    const server = createServer();
    const options = {
      style: 'form',
      clientId: 'a:b',
      clientSecret: 'é+ x',
      scope: 'a b',
      tokenUrl: `${TOKEN_URL}?p=1`,
    };
    await createClient(server, options).call();
    const [{ url, params, headers }] = server.tokenCalls;
    expect(url).toBe(`${TOKEN_URL}?p=1`);
    expect(params).toEqual({ grant_type: 'client_credentials', scope: 'a b' });
    expect(headers.get('authorization')).toBe(`Basic ${btoa('a%3Ab:%C3%A9%2B%20x')}`);
  });

  test.each([
    ['a refusal', AuthError, json({ error: 'invalid_client', error_description: 'Not sample-secret' }, 401)],
    ['a refusal with status 200', AuthError, json({ error: 'invalid_client' })],
    ['a 404', AuthError, html('<html>Not found</html>', 404)],
    ['a redirect', RedirectError, html('', 307, { location: 'https://elsewhere.example/token' })],
    ['a cut-off reply', ResponseError, html('{"access_token":"leaky-token","exp')],
    ['no token', ResponseError, json({ token: 'leaky-token' })],
    ['a token with a line break', ResponseError, json({ access_token: 'leaky-token\nx' })],
    ['another type of token', ResponseError, json({ access_token: 'leaky-token', token_type: 'mac' })],
    ['a reply over the limit', ResponseError, json({ access_token: 'leaky-token'.repeat(100) })],
  ])('reports %s without a secret, and does not send the write', async (_, type, reply) => {
    const server = createServer();
    server.intercept = () => reply;
    const error = await failureOf(
      createClient(server, {}, { maxResponseBytes: 500 }).call('orders', { method: 'POST' }),
    );
    expect(error).toBeInstanceOf(type);
    expect(error.outcomeUnknown).toBe(false);
    expect(everyRendering(error)).not.toMatch(/sample-secret|leaky-token/);
    expect([server.tokenCalls.length, server.used.length]).toEqual([1, 0]);
  });

  test('times out, and is retried', async () => {
    useFakeClock();
    const server = createServer();
    server.intercept = () => new Promise(() => {});
    const { call } = createClient(server, {}, { retries: 2, timeoutMs: 100_000 });
    const failure = failureOf(call());
    await vi.waitFor(() => expect(server.tokenCalls).toHaveLength(1), { timeout: 30_000 });
    expect(await fastForward(failure)).toBeInstanceOf(TimeoutError);
    expect(server.tokenCalls).toHaveLength(3);
  });
});

describe('renewal', () => {
  test.each([
    [{}, 3600, 3300],
    [{ renewBeforeMs: 60_000 }, '3600', 3540],
    [{ renewBeforeMs: 0 }, 3600, 3600],
    [{}, 60, 30],
    [{}, 301, 150.5],
    [{}, null, 3300],
  ])('with %j and a life of %j comes after %d s', async (options, life, seconds) => {
    useFakeClock();
    const { call } = createClient(createServer({ life }), options);
    await call();
    skip(seconds - 0.5);
    expect(await call()).toBe('access-1');
    skip(0.5);
    expect(new Set(await times(20, () => call()))).toEqual(new Set(['access-2']));
  });

  test('that fails early keeps the valid token, pauses, and fails once it has expired', async () => {
    useFakeClock();
    const server = createServer();
    const { call, warnings } = createClient(server, {}, { retries: 3 });
    await call();
    server.intercept = () => html('', 503);
    skip(3400);
    for (let index = 0; index < 10; index++) expect(await call()).toBe('access-1');
    expect(server.tokenCalls).toHaveLength(2);
    expect(warnings.map(({ code }) => code)).toEqual(['token_renewal_failed']);
    skip(200);
    server.intercept = () => json({ error: 'invalid_client' }, 401);
    expect((await failureOf(call())).code).toBe('invalid_client');
    server.intercept = undefined;
    expect(await call()).toBe('access-4');
  });

  test("survives its first caller's abort", async () => {
    const server = createServer();
    const controller = new AbortController();
    server.intercept = (issue) => {
      controller.abort(new Error('gave up'));
      return issue();
    };
    const { call } = createClient(server);
    const [aborted, other] = await Promise.all([failureOf(call('orders', { signal: controller.signal })), call()]);
    expect([aborted.message, other]).toEqual(['gave up', 'access-1']);
  });

  test('after a 401 happens once for all callers, each time that a token is revoked', async () => {
    const server = createServer();
    const { call } = createClient(server);
    for (const expected of ['access-1', 'access-2', 'access-3']) {
      expect(new Set(await times(20, () => call()))).toEqual(new Set([expected]));
      server.valid.clear();
    }
    expect(server.tokenCalls).toHaveLength(3);
  });

  test('does not loop on a missing scope, across requests either', async () => {
    useFakeClock();
    const server = createServer();
    const { call } = createClient(server);
    for (let id = 0; id < 10; id++) {
      const error = await failureOf(call(`forbidden/${id}`));
      expect(error).toBeInstanceOf(AuthError);
      expect(everyRendering(error)).not.toMatch(/access-\d/);
    }
    expect([server.tokenCalls.length, server.used.length]).toEqual([2, 11]);
    skip(60);
    server.valid.clear();
    expect(await call()).toBe('access-3');
  });
});

describe('a shared store', () => {
  test('without a lock gives clients in one process one renewal', async () => {
    const server = createServer();
    const tokenStore = memoryStore();
    await times(8, () => createClient(server, { tokenStore }).call());
    expect(server.tokenCalls).toHaveLength(1);
  });

  test('with a lock gives 8 processes one renewal, early and after a 401', async () => {
    useFakeClock();
    const server = createServer();
    const database = createDatabase();
    const clients = await times(8, () => createClient(server, { tokenStore: database.connect() }));
    const tokens = async () => [...new Set(await Promise.all(clients.map(({ call }: any) => call())))];
    expect(await tokens()).toEqual(['access-1']);
    skip(3400);
    expect(await tokens()).toEqual(['access-2']);
    server.valid.clear();
    expect(await tokens()).toEqual(['access-3']);
    expect([...database.keys]).toEqual([expect.stringMatching(/^storewire:token:[\da-f]{64}$/)]);
  });

  test.each(['owner', 'clientId', 'clientSecret', 'scope', 'tokenUrl'])('keeps another %s apart', async (name) => {
    const server = createServer();
    const tokenStore = memoryStore();
    const other = { tokenStore, [name]: 'https://other.example/token' };
    expect(await createClient(server, { tokenStore }).call()).toBe('access-1');
    expect(await createClient(server, other).call()).toBe('access-2');
  });

  test.each([
    ['get', () => Promise.reject(new Error('redis://user:hunter2@db'))],
    ['set', () => false],
    ['lock', () => Promise.reject(new Error('down'))],
  ])('whose %s fails costs only the sharing', async (method, failure) => {
    const { call, warnings } = createClient(createServer(), { tokenStore: { ...memoryStore(), [method]: failure } });
    expect([await call(), await call()]).toEqual(['access-1', 'access-1']);
    expect(warnings.map(({ code }) => code)).toEqual(['token_store_failed']);
    expect(everyRendering(warnings)).not.toContain('hunter2');
  });

  test.each(['get', 'lock'])('whose %s hangs is given up on', async (method) => {
    useFakeClock();
    const hang = vi.fn(() => new Promise(() => {}));
    const result = createClient(createServer(), { tokenStore: { ...memoryStore(), [method]: hang } }).call();
    await vi.waitFor(() => expect(hang).toHaveBeenCalled(), { timeout: 30_000 });
    vi.runOnlyPendingTimers();
    expect(await result).toBe('access-1');
  });

  test('forgets one owner, also during a renewal', async () => {
    const server = createServer();
    const tokenStore = memoryStore();
    await createClient(server, { tokenStore, owner: 'other' }).call();
    let forgotten: unknown;
    server.intercept = (issue) => {
      forgotten ??= forgetTokens({ ...credentials, tokenStore }, { timeoutMs: 1000, retries: 0 });
      return issue();
    };
    expect(await createClient(server, { tokenStore }).call()).toBe('access-2');
    await forgotten;
    expect(await createClient(server, { tokenStore }).call()).toBe('access-3');
    expect(await createClient(server, { tokenStore, owner: 'other' }).call()).toBe('access-1');
  });
});

test.each([
  [{ clientSecret: '' }, 'clientSecret is missing'],
  [{ renewBeforeMs: -1 }, 'renewBeforeMs'],
  [{ tokenStore: {} }, 'get, set and delete'],
  [{ grant: 'refresh_token' }, 'must be an object'],
  [{ grant: { type: 'password' } }, 'grant.type'],
  [{ grant: { type: 'refresh_token' } }, 'needs a tokenStore'],
  [{ grant: { type: 'refresh_token', refresh_token: 'x' } }, 'no option "refresh_token"'],
  [{ grant: { type: 'authorization_code' }, tokenStore: memoryStore() }, 'grant.code is missing'],
])('refuses the options %j', (options, message) => {
  expect(() => createClient(createServer(), options)).toThrow(ConfigError);
  expect(() => createClient(createServer(), options)).toThrow(message);
});

test('calls that were waiting for their turn share a failed token request, and a later call tries again', async () => {
  const server = createServer();
  const { call } = createClient(server);
  server.intercept = () => json({ error: 'invalid_client' }, 401);
  const errors = await times(100, () => failureOf(call()));
  expect(errors).toEqual(Array(100).fill(expect.objectContaining({ code: 'invalid_client' })));
  expect(server.tokenCalls).toHaveLength(1);
  server.intercept = undefined;
  expect(await call()).toBe('access-2');
});
