import fc from 'fast-check';
import { StorewireError } from 'storewire';
import { expect } from 'vitest';
import { endOfValue, nestsTooDeep, tryParse } from '../../src/core/json.js';
import { findJson } from '../../src/http/json.js';
import { html } from '../support/http.js';
import { connect } from '../support/things.js';
import { holds, soupOf } from './runs.js';

const tricky = soupOf('[', ']', '{', '}', '"', '\\', '[]', '<!--', '-->', '<script>', '\n', '#0 ', ',', ':', '<html>');
const value = fc.oneof(tricky, fc.jsonValue({ maxDepth: 3 }), fc.constantFrom([], [{ id: 9 }]));
const row = fc.dictionary(fc.oneof(tricky, fc.constant('__proto__')), value, { maxKeys: 4 });
const listText = fc.tuple(fc.array(row, { minLength: 1, maxLength: 4 }), fc.constantFrom(0, 4)).map(([rows, indent]) =>
  JSON.stringify(
    rows.map((fields) => ({ id: 1, ...fields })),
    null,
    indent,
  ),
);
const noise = fc
  .array(
    fc.constantFrom(
      '\ufeff',
      '\r\n',
      '<br />\n<b>Warning</b>:  Undefined array key "x" in <b>a.php</b> on line <b>12</b><br />\n',
      'Deprecated: $items[] and {closure} in a.php on line 3\n',
      '<!-- Cached {"hit":true} [{"id":7}] -->',
      '<script>var rows = [{"id":7}];</script>',
      '\n#0 a.php(3): f(\'[{"id":1,"na...\')\n',
    ),
    { maxLength: 4 },
  )
  .map((parts) => parts.join(''));

holds(
  'a list is recovered unchanged from any run of notices and comments',
  fc.property(noise, listText, noise, (before, text, after) => {
    expect(JSON.stringify(findJson(before + text + after, 'list')?.value)).toBe(JSON.stringify(JSON.parse(text)));
  }),
);

holds(
  'a list that lost its end is never recovered, whole or in part',
  fc.property(noise, listText, fc.nat(), (before, text, cut) => {
    expect(findJson(before + text.slice(0, cut % text.length), 'list')).toBeUndefined();
  }),
);

holds(
  'two lists are never taken for one',
  fc.property(listText, noise, listText, (first, between, second) => {
    expect(findJson(first + between + second, 'list')).toBeUndefined();
  }),
);

const depthOf = (json) => (typeof json === 'object' && json ? 1 + Math.max(0, ...Object.values(json).map(depthOf)) : 0);

holds(
  'the end and the depth of a value are found whatever its strings hold',
  fc.property(listText, fc.integer({ min: 504, max: 513 }), tricky, (text, wraps, after) => {
    expect(endOfValue(text + after, 0)).toBe(text.length);
    const wrapped = '['.repeat(wraps) + text + ']'.repeat(wraps);
    const isTooDeep = wraps + depthOf(JSON.parse(text)) > 512;
    expect([nestsTooDeep(wrapped), tryParse(wrapped) === undefined]).toEqual([isTooDeep, isTooDeep]);
  }),
);

const { loose } = fc.letrec((tie) => ({
  loose: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, 1, 400, 500, '', 'x', true),
    fc.array(tie('loose'), { maxLength: 2 }),
    fc.dictionary(
      fc.constantFrom('id', 'code', 'message', 'data', 'status', 'error', 'create', '0', 'toString', '__proto__'),
      tie('loose'),
    ),
  ),
}));
const body = fc.oneof(
  tricky,
  loose.map((json) => JSON.stringify(json)),
  loose.map((status) => JSON.stringify({ code: 'x', message: 'y', data: { status } })),
);

holds(
  'any reply gives rows or one of our errors, and a write that got 2xx never counts as unsent',
  fc.asyncProperty(fc.constantFrom(200, 201, 202, 302, 400, 404, 500), body, async (status, text) => {
    const { things } = connect({ fetch: async () => html(text, status) });
    for (const [isWrite, call] of [
      [false, () => things.limit(1).get()],
      [false, () => things.find(1)],
      [true, () => things.create({})],
      [true, () => things.batch({ create: [{}] })],
    ] as const) {
      await call().catch((error) => {
        expect(error).toBeInstanceOf(StorewireError);
        if (!isWrite || status < 300) expect(error.outcomeUnknown).toBe(isWrite);
      });
    }
  }),
);
