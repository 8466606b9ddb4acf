import { afterAll, expect, test } from 'vitest';
import { bundle } from './child.js';

const script = await bundle('oversized.ts');
afterAll(script.remove);

const deepReply = /^ResponseError: .* nested more than 512 levels/;
const deepWebhook = /^400 .* nested more than 512 levels/;
const deepInput = /^ConfigError: .* nested more than 512 levels/;
const stuck = /^ResponseError: .* makes no progress/;

const EXPECTED = {
  size: {
    'a reply without end': /^ResponseError: .* more than 67108864 bytes.* maxResponseBytes/,
    'a gzip bomb': /^ResponseError: .* more than 67108864 bytes/,
    'a webhook body without end': /^413 .* over 5242880 bytes/,
    "a destination's reply without end": /"success":true/,
    'a huge template': /^ConfigError: .* longer than 1,000,000 characters/,
    'a huge error': /^ApiError: .* refused with 400/,
    'a page of empty lists': /^ResponseError: .* no complete JSON/,
  },
  nesting: {
    'a reply of opening brackets': deepReply,
    'a deep reply': deepReply,
    'a deep row, through the cache': deepReply,
    'a deep row after a notice': deepReply,
    'a row at the limit': /^1018$/,
    'a deep WooCommerce webhook': deepWebhook,
    'a deep UTB webhook': deepWebhook,
    'a deep ShopRenter webhook': deepWebhook,
    'a deep template': deepInput,
    'a deep order to send': deepInput,
    "a customer's deep form": /"success":true/,
    'a deep body': deepInput,
    'a body just past the limit': deepInput,
    'a deep query': /^ConfigError: .* nested more than 64 levels/,
    'a circular parameter': /^ConfigError: .* nested more than 64 levels/,
  },
  pages: {
    'new rows without end': /^ConfigError: More than 100,000 orders/,
    'a total past the limit': /^ConfigError: More than 100,000 orders/,
    'two pages in turn, by offset': stuck,
    'two pages in turn, by number': stuck,
    'empty pages under a huge total': stuck,
    'one ShopRenter page without end': stuck,
  },
};

test.each(Object.entries(EXPECTED))(
  'input past a limit of %s is refused within a 128 MB heap',
  async (group, expected) => {
    const { outcomes, peakMib } = await script.run([group], { flags: ['--max-old-space-size=128'], timeout: 110_000 });
    const patterns = Object.entries(expected).map(([name, pattern]) => [name, expect.stringMatching(pattern)]);
    expect(outcomes).toEqual(Object.fromEntries(patterns));
    // Buffers and the parser's stack lie outside the heap. The floods are twice this size.
    expect(peakMib).toBeLessThan(512);
  },
  120_000,
);
