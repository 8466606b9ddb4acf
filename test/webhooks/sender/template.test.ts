import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { ConfigError } from '../../../src/core/errors.js';
import { compileTemplate } from '../../../src/webhooks/sender/template.js';
import { useFakeClock } from '../../support/http.js';
import { line, order, setUp } from './support.js';

const render = (template, values) => compileTemplate('template', template)(values);
const withTemplate = (custom_json_template) => ({ custom_json_enabled: true, custom_json_template });

it('keeps a name that looks like JSON and a variable as just that name', async () => {
  const name = '", "x": "{order_key}';
  const { calls, deliver } = setUp({ config: withTemplate('{"name": "{customer_name}"}') });
  await deliver(order({ billing: { first_name: name } }));
  expect(JSON.parse(calls[0]!.body)).toEqual({ name });
});

it('fills any template with any text, and changes nothing else', () => {
  const awkward = fc.constantFrom('"', '\\', '{order_key}', '{order_id}', '$&', '$1', '\n', '\0', '\ud83d', '":', '}');
  const text = fc.array(fc.oneof(awkward, fc.string({ unit: 'binary', maxLength: 3 }))).map((parts) => parts.join(''));
  const literal = text.map((value) => value.replaceAll('{', '{ '));
  const piece = fc.oneof(
    literal.map((value) => ({ source: JSON.stringify(value).slice(1, -1), expected: () => value })),
    fc.constantFrom('customer_name', 'order_key', 'order_id').map((name) => ({
      source: `{${name}}`,
      expected: (values) => values[name],
    })),
  );
  const { node } = fc.letrec<any>((tie) => ({
    node: fc.oneof(
      { maxDepth: 3 },
      fc.array(piece, { maxLength: 4 }).map((pieces) => ({
        source: `"${pieces.map(({ source }) => source).join('')}"`,
        expected: (values) => pieces.map(({ expected }) => expected(values)).join(''),
      })),
      fc.constant({ source: '{order_id}', expected: (values) => Number(values.order_id) }),
      fc.tuple(literal, tie('node')).map(([key, child]: any) => ({
        source: `{${JSON.stringify(key)} :${child.source}}`,
        expected: (values) => ({ [key]: child.expected(values) }),
      })),
      fc.array(tie('node'), { maxLength: 3 }).map((children: any[]) => ({
        source: `[${children.map(({ source }) => source)}]`,
        expected: (values) => children.map(({ expected }) => expected(values)),
      })),
    ),
  }));
  const values = fc.record({ customer_name: text, order_key: text, order_id: fc.nat().map(String) });
  fc.assert(
    fc.property(node!, values, ({ source, expected }: any, given) => {
      expect(JSON.parse(render(source, given))).toEqual(expected(given));
    }),
    { seed: 20_260_701, numRuns: 500 },
  );
});

it.each([
  ['19.90', '[19.90,"19.90"]'],
  ['-007.50', '[-7.50,"-007.50"]'],
  ['12345678901234567890.01', '[12345678901234567890.01,"12345678901234567890.01"]'],
  ['', '[null,""]'],
  ['1,2', '[null,"1,2"]'],
])('writes the amount %j as %s', (order_total, expected) => {
  expect(render('[{order_total},"{order_total}"]', { order_total })).toBe(expected);
});

it('writes a literal brace from its escape', () => {
  expect(JSON.parse(render('"\\u007bname}"', {}))).toBe('{name}');
});

it.each([
  ['{"a": "{customer_phone}"}', 'unknown variable "customer_phone"'],
  ['{"a": {constructor}}', 'unknown variable'],
  ['{"a": "{order-id}"}', 'unknown variable'],
  ['{"a": {customer_name}}', 'Put it in quotes'],
  ['{"admin": false, "{customer_name}": true}', 'in a key'],
  ['{"a": {order_id},}', 'not valid JSON at position 17'],
  ['{"a": -{order_total}}', 'not valid JSON'],
  ['[{order_id}{order_id}]', 'not valid JSON'],
  ['"\\u00{order_id}"', 'not valid JSON'],
  ['"\\{customer_name}"', 'not valid JSON'],
  ['{"a": "{order_id}\\', 'not valid JSON'],
  [' ', 'empty'],
])('refuses %s', (template, message) => {
  expect(() => compileTemplate('template', template)).toThrow(ConfigError);
  expect(() => compileTemplate('template', template)).toThrow(message);
});

it('does not quote a broken template, which may hold a key', () => {
  expect(() => compileTemplate('template', '{"key": sk_live}')).toThrow(/^(?!.*sk_live).*not valid JSON/);
});

it.each([
  [undefined, '2026-07-02 01:30:05'],
  ['America/Bogota', '2026-07-01 18:30:05'],
])("gives every variable its value, from the product's own line, in the zone %s", async (timeZone, date_mysql) => {
  useFakeClock();
  vi.setSystemTime('2026-07-01T23:30:05.678Z');
  const expected = {
    order_id: '42',
    order_total: '19.90',
    customer_id: '3',
    product_id: '8',
    order_key: 'wc_order_sample',
    order_status: 'completed',
    order_currency: 'EUR',
    date_iso: '2026-07-01T23:30:05Z',
    date_mysql,
    customer_email: 'buyer@shop.example',
    customer_name: 'Sample Buyer',
    product_name: 'Course 8',
    product_sku: 'SKU-8',
    flow_id: 'diploma',
  };
  const template = Object.fromEntries(Object.keys(expected).map((name) => [name, `{${name}}`]));
  const { sender, calls } = setUp({ config: withTemplate(template), timeZone });
  const line_items = [line(7), line(8, { meta_data: [{ key: '_utb_flow_id', value: 'diploma' }] })];
  await sender.send(order({ line_items }), { productId: 8 });
  expect(JSON.parse(calls[0]!.body)).toEqual(expected);
});
