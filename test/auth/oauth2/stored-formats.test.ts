import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import Keyv from 'keyv';
import { describe, expect, test, vi } from 'vitest';
import { encryptedStore } from '../../../src/auth/index.js';
import { ConfigError, memoryStore } from '../../../src/core/index.js';
import { everyRendering, failureOf, useFakeClock } from '../../support/http.js';
import { createClient, createServer } from './support.js';

const v1 = JSON.parse(readFileSync(new URL('fixtures/stored-token-v1.json', import.meta.url), 'utf8'));
const otherKey = 'ab'.repeat(32);
const encrypt = (key) => (store) => encryptedStore(store, { key });
const plain = (store) => store;

function holding(text) {
  const store = memoryStore();
  store.set(v1.name, text);
  return store;
}

test.each([
  ['plain', v1.plain, plain],
  ['encrypted', v1.encrypted, encrypt(v1.key)],
  ['encrypted under an older key', v1.encrypted, encrypt([otherKey, v1.key])],
])('a version 1 token opens: %s', async (_, text, wrap) => {
  useFakeClock();
  vi.setSystemTime('2026-01-01T00:10:00Z');
  const server = createServer();
  server.valid.add('sample-access');
  const tokenStore = wrap(holding(text));
  const start = (code) => createClient(server, { tokenStore, grant: { type: 'authorization_code', code } });
  expect((await failureOf(start('sample-lost-code').call())).code).toBe('grant_unconfirmed');
  expect(await start('sample-code').call()).toBe('sample-access');
  vi.setSystemTime('2026-01-01T01:00:00Z');
  expect(await start('sample-code').call()).toBe('access-1');
  expect(server.tokenCalls[0].params.refresh_token).toBe('refresh-0');
});

test.each([
  ['a wrong key', v1.encrypted, encrypt(otherKey), 'another key'],
  ['a cut-off entry', v1.encrypted.slice(0, -8), encrypt(v1.key), 'cannot be decrypted'],
  ['a newer cipher', v1.encrypted.replace(':1:', ':2:'), encrypt(v1.key), 'version 2. Upgrade'],
  ['a plain entry', v1.plain, encrypt(v1.key), 'is not encrypted'],
  ['a missing wrapper', v1.encrypted, plain, 'Wrap the store'],
  ['a newer record', v1.plain.replace('"version":1', '"version":2'), plain, 'version 2. Upgrade'],
  ['a damaged record', v1.plain.replace('"expiresAt"', '"x"'), plain, 'not a stored token'],
])('%s gives a clear error, and nothing is lost', async (_, text, wrap, message) => {
  const server = createServer();
  const store = holding(text);
  const grant = { type: 'authorization_code', code: 'code-one' };
  const error = await failureOf(createClient(server, { tokenStore: wrap(store), grant }).call());
  expect(error).toBeInstanceOf(ConfigError);
  expect(error.message).toContain(message);
  expect(everyRendering(error)).not.toMatch(/sample-access|refresh-0/);
  expect([store.get(v1.name), server.tokenCalls]).toEqual([text, []]);
});

describe('encryptedStore', () => {
  test('gives back any text, from Keyv too', async () => {
    const store = encryptedStore(new Keyv(), { key: otherKey });
    const roundTrip = async (name, value) => {
      await store.set(name, `\ufeff${value}`);
      expect(await store.get(name)).toBe(`\ufeff${value}`);
      await store.delete(name);
      expect(await store.get(name)).toBeUndefined();
    };
    await fc.assert(fc.asyncProperty(fc.string(), fc.string({ unit: 'binary' }), roundTrip), { seed: 1, numRuns: 50 });
  });

  test('binds a value to its name', async () => {
    const store = memoryStore();
    store.set('elsewhere', v1.encrypted);
    await expect(encryptedStore(store, { key: v1.key }).get('elsewhere')).rejects.toThrow('changed or moved');
  });

  test('encrypts with the first key, differently each time', async () => {
    const store = memoryStore();
    const rotating = encryptedStore(store, { key: [otherKey, v1.key] });
    await rotating.set('a', 'private');
    const first = store.get('a');
    await rotating.set('a', 'private');
    expect(store.get('a')).toMatch(/^storewire:enc:1:[\w+/]{16}:[\w+/=]{32}$/);
    expect(store.get('a')).not.toBe(first);
    expect(await encryptedStore(store, { key: otherKey }).get('a')).toBe('private');
  });

  test.each(['hex', 'base64url', undefined] as const)('takes a key as %s', async (encoding) => {
    const bytes = Buffer.from(v1.key, 'base64');
    const key = encoding ? bytes.toString(encoding) : bytes;
    expect(await encryptedStore(holding(v1.encrypted), { key }).get(v1.name)).toBe(v1.plain);
  });

  test.each([[undefined], [''], ['a password of thirty-two letters'], [new Uint8Array(16)], [[]], [[otherKey, 1]]])(
    'refuses the key %j',
    (key: any) => expect(() => encryptedStore(memoryStore(), { key })).toThrow(ConfigError),
  );

  test('passes on expiry, add and lock, and invents neither', async () => {
    useFakeClock();
    const inner = { ...memoryStore(), lock: vi.fn((_key, work) => work()) };
    const store = encryptedStore(inner, { key: otherKey });
    await store.set('b', 'x', 1000);
    expect([await store.add!('a', 'first', 1000), await store.add!('a', 'second', 1000)]).toEqual([true, false]);
    expect(await store.lock!('turn', async () => store.get('a'))).toBe('first');
    expect(inner.lock).toHaveBeenCalledWith('turn', expect.any(Function));
    vi.advanceTimersByTime(1000);
    expect([await store.get('a'), await store.get('b')]).toEqual([undefined, undefined]);
    expect(Object.keys(encryptedStore(new Keyv(), { key: otherKey }))).toEqual(['get', 'set', 'delete']);
  });
});
