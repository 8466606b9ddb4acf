import { createHmac } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { ConfigError } from '../../src/core/errors.js';
import { signWebhook, verifyWebhook } from '../../src/webhooks/signature.js';
import recorded from './receiver/fixtures/deliveries.json';

const body = '{"name":"Árvíztűrő 👕"}';
const base64 = (key, data = body) => createHmac('sha256', key).update(data).digest('base64');

describe.each(['node:crypto', 'Web Crypto'])('with %s', (engine) => {
  beforeEach(() => {
    if (engine === 'Web Crypto') vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined);
  });
  afterEach(() => vi.restoreAllMocks());

  test('uses that engine', async () => {
    const sign = vi.spyOn(crypto.subtle, 'sign');
    await signWebhook({ scheme: 'utb', secret: 's', body });
    expect(sign).toHaveBeenCalledTimes(engine === 'Web Crypto' ? 1 : 0);
  });

  test("reproduces a shop's signatures", async () => {
    for (const { secret, body, headers } of recorded.slice(1)) {
      expect(await signWebhook({ scheme: 'woocommerce', secret, body })).toBe(headers['x-wc-webhook-signature']);
    }
  });

  test('signs any bytes, and notices any changed one', async () => {
    const property = fc.asyncProperty(fc.uint8Array({ minLength: 1 }), fc.nat(), async (bytes, position) => {
      const signature = await signWebhook({ scheme: 'utb', secret: 'kő', body: bytes });
      expect(signature).toBe(createHmac('sha256', 'kő').update(bytes).digest('hex'));
      expect(await verifyWebhook({ scheme: 'utb', secret: 'kő', body: bytes, signature })).toBe(true);
      bytes[position % bytes.length] ^= 1;
      expect(await verifyWebhook({ scheme: 'utb', secret: 'kő', body: bytes, signature })).toBe(false);
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test('takes text, buffers and views into larger buffers', async () => {
    const bytes = new TextEncoder().encode(body);
    for (const form of [body, bytes, bytes.buffer, Buffer.from(`xx${body}yy`).subarray(2, -2)]) {
      expect(await verifyWebhook({ scheme: 'woocommerce', secret: 's', body: form, signature: base64('s') })).toBe(
        true,
      );
    }
  });

  test('accepts any secret of a list, and no other', async () => {
    const verify = (key) =>
      verifyWebhook({ scheme: 'woocommerce', secret: ['new', 'old'], body, signature: base64(key) });
    expect(await Promise.all(['new', 'old', 'other'].map(verify))).toEqual([true, true, false]);
  });

  const good = base64('s');
  test.each([
    [undefined],
    [null],
    [''],
    ['%%%'],
    [good.slice(0, -1)],
    [`${good}A`],
    [good.toLowerCase()],
    [[good, good]],
    [7],
  ])('gives false for the signature %j', async (signature) => {
    expect(await verifyWebhook({ scheme: 'woocommerce', secret: 's', body, signature })).toBe(false);
  });

  test("reads hex in either case, and not the other scheme's form", async () => {
    const hex = createHmac('sha256', 's').update(body).digest('hex');
    expect(await verifyWebhook({ scheme: 'utb', secret: 's', body, signature: [hex.toUpperCase()] })).toBe(true);
    expect(await verifyWebhook({ scheme: 'utb', secret: 's', body, signature: good })).toBe(false);
  });
});

test.each([
  ['&amp;&lt;&gt;&quot;&#39;&#0039;&#X27;&#x022;&#60;&#062;&#38;&#x26;', `&<>"'''"<>&&`],
  ['&amp;lt;', '&lt;'],
  ['&apos;&nbsp;&#65;&#x3c;&AMP;', '&apos;&nbsp;&#65;&#x3c;&AMP;'],
])('the WooCommerce secret %s signs as %s, and the UTB one as it is', async (secret, key) => {
  expect(await signWebhook({ scheme: 'woocommerce', secret, body })).toBe(base64(key));
  expect(await signWebhook({ scheme: 'utb', secret, body })).toBe(
    createHmac('sha256', secret).update(body).digest('hex'),
  );
});

test.each([
  [{ secret: '' }, /secret is missing/],
  [{ secret: undefined }, /secret is missing/],
  [{ secret: [] }, /secret is missing/],
  [{ secret: ['s', ''] }, /secret is missing/],
  [{ body: { id: 1 } }, /already parsed.*express\.raw/],
  [{ body: undefined }, /raw text or bytes/],
  [{ scheme: 'shoprenter' }, /woocommerce, utb/],
])('%j is a ConfigError, even without a signature', async (change, message) => {
  for (const call of [signWebhook, verifyWebhook]) {
    const error = await call({ scheme: 'utb', secret: 's', body, signature: null, ...change } as any).catch((e) => e);
    expect(error).toBeInstanceOf(ConfigError);
    expect(error.message).toMatch(message);
  }
});

test('verifyWebhook alone bundles to at most 3 kB', async () => {
  const resolveDir = fileURLToPath(new URL('../../src/webhooks', import.meta.url));
  const { outputFiles } = await build({
    stdin: { contents: "export { verifyWebhook } from './index.ts';", resolveDir },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThanOrEqual(3000);
});
